package ground

import (
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

type marginals = solver.Marginals[*problem.Weight]

// observe returns what use makes of a solver of marginals, the likelihood of given, the lowered terms, and whether a constant was rounded.
func observe[T any](s *Solver, r solver.Request, given *model.Term, terms []*model.Term,
	use func(r solver.Request, m marginals, likelihood *problem.Weight, terms []*problem.Weight, rounded bool) (T, error)) (T, error) {
	return ask(s, r, posed{given: given, terms: terms, observed: true}, func(r solver.Request, q *question) (result T, err error) {
		likelihood, err := q.likelihood(r)
		if err != nil {
			return result, err
		}
		e, rest := q.extend(q.missing(append([]*problem.Weight{likelihood}, q.terms...)...), likelihood)
		product, err := q.solver(r, e)
		if err != nil {
			return result, err
		}
		lowered := make([]*problem.Weight, len(terms))
		for i, w := range q.terms {
			if lowered[i] = problem.Within(r.Job, product.Box()).Weight(w); lowered[i].Degree > 1 || lowered[i].HasExp {
				return result, solver.TooDear("the term is neither Boolean nor piecewise linear")
			}
		}
		err = plan.With(r, product, rest[0], lowered, func(r solver.Request, m marginals) (err error) {
			result, err = use(r, m, rest[0], lowered, q.lowerer.Rounded)
			return err
		})
		return result, err
	})
}

// Marginal implements solver.Marginals.
func (s *Solver) Marginal(r solver.Request, given, term *model.Term) (solver.Distribution, error) {
	return observe(s, r, given, []*model.Term{term}, func(r solver.Request, m marginals, given *problem.Weight, terms []*problem.Weight, rounded bool) (solver.Distribution, error) {
		d, err := m.Marginal(r, given, terms[0])
		if rounded && err == nil {
			d = blurredDistribution{d}
		}
		return d, err
	})
}

// Grid implements solver.Marginals.
func (s *Solver) Grid(r solver.Request, given *model.Term, terms [2]*model.Term, cuts [2][]axis.Cut) (solver.Cells, error) {
	return observe(s, r, given, terms[:], func(r solver.Request, m marginals, given *problem.Weight, terms []*problem.Weight, _ bool) (solver.Cells, error) {
		return m.Grid(r, given, [2]*problem.Weight(terms), cuts)
	})
}

// Dot implements solver.Graphs.
func (s *Solver) Dot(r solver.Request) (text []byte, err error) {
	if s, err = s.general(r); err != nil {
		return nil, err
	}
	err = plan.With(r, s.product, problem.Int(1), nil, func(r solver.Request, g solver.Graphs) (err error) {
		text, err = g.Dot(r)
		return err
	})
	return text, err
}
