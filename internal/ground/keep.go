package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/fitted"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Kept is some integrals as functions of the reals that are not integrated, which are numbered from 0.
type Kept[V any] struct {
	Box     axis.Box    // the range of each
	ByOrder map[int][]V // by the number of deltas in the likelihood of the evidence
}

// Keeping returns the exact integral under given times each of some terms, as a function of the kept reals.
// The model must have no latent variable. It fails with solver.ErrNoFraction unless all is piecewise polynomial.
func (s *Solver) Keeping(r solver.Request, given *model.Term, times, kept []*model.Term) (Kept[xadd.Function], error) {
	r.Exact = true
	space := xadd.NewSpace(r.Job, nil)
	return keeping(s, r, given, times, kept, func(q *question, weights []*problem.Weight) bool {
		return q.lowerer.IsElementary() && !q.product.HasExp() && !slices.ContainsFunc(weights, func(w *problem.Weight) bool { return w.HasExp })
	}, func(f xadd.Function, from, to int) xadd.Function {
		return space.Substitute(f, from, symbolic.Variable(to))
	})
}

// KeepingFitted is Keeping for one real and any weight. The model must have been compiled for the engine fitted.
func (s *Solver) KeepingFitted(r solver.Request, given *model.Term, times []*model.Term, kept *model.Term) (Kept[fitted.Function], error) {
	return keeping(s, r, given, times, []*model.Term{kept}, func(q *question, weights []*problem.Weight) bool { return len(q.missing(weights...)) == 0 },
		func(f fitted.Function, from, _ int) fitted.Function {
			return fitted.OnLine(fitted.NewFitter(r.Job, r.Depth), f, from)
		})
}

// keeping is Keeping in any algebra, which must take the question.
func keeping[V any](s *Solver, r solver.Request, given *model.Term, times, kept []*model.Term,
	takes func(*question, []*problem.Weight) bool, renamed func(f V, from, to int) V) (Kept[V], error) {
	result := Kept[V]{make(axis.Box, len(kept)), map[int][]V{}}
	s, err := s.general(r)
	if err != nil || s.product.IsZero() {
		return result, err
	}
	q := s.substituted(r, s.product, posed{given: given})
	factors, terms := make([]*problem.Weight, len(times)), make([]*problem.Weight, len(kept))
	for i, t := range times {
		factors[i] = q.lowerer.Weight(t)
	}
	if !takes(q, slices.Concat(factors, q.given.Weights())) {
		return result, solver.ErrNoFraction
	}
	for i, t := range kept {
		terms[i] = q.lowerer.Weight(t)
		result.Box[i] = problem.Shannon(r.Job, terms[i], func(w *problem.Weight) axis.Interval {
			return axis.Range(problem.LinearPiece(r.Job, w), s.product.Box().At)
		}, func(_ problem.Formula, a, b axis.Interval) axis.Interval { return a.Hull(b) })
	}
	order, _ := q.given.Orders()
	for likelihood := range q.given.Likelihoods(r.Job) {
		functions := make([]V, len(factors))
		err := plan.With(r, s.product, held(likelihood, factors), terms, func(r solver.Request, d solver.Densities[*problem.Weight, V]) error {
			for i, factor := range factors {
				var products []*problem.Weight
				for _, w := range likelihood.Terms() {
					products = append(products, problem.Mul(w, factor))
				}
				f, vars, err := d.Density(r, problem.Add(products...), terms)
				if err != nil {
					return err
				}
				for j, v := range vars {
					f = renamed(f, v, j)
				}
				functions[i] = f
			}
			return nil
		})
		if err != nil {
			return result, err
		}
		result.ByOrder[order], order = functions, order+1
	}
	return result, nil
}

// held returns a weight that holds all that a likelihood and some factors do, so that the integers among them are counted.
func held(likelihood *problem.Weight, factors []*problem.Weight) *problem.Weight {
	terms := []*problem.Weight{likelihood}
	for i, w := range factors {
		terms = append(terms, w.Times(symbolic.Int(int64(i+1))))
	}
	return problem.Add(terms...)
}
