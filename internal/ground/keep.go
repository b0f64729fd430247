package ground

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

var errNotElementary = errors.New("a cell has an integer, a named distribution or a function, and is no piecewise polynomial")

// Keeping returns the exact integral under given times each of some terms, as a
// function of the kept reals, which it numbers from 0. The box holds the range of each.
func (s *Solver) Keeping(r solver.Request, given *model.Term, times, kept []*model.Term) ([]xadd.Function, axis.Box, error) {
	results, box := make([]xadd.Function, len(times)), make(axis.Box, len(kept))
	s, err := s.general(r)
	switch {
	case err != nil:
		return nil, nil, err
	case !s.lowerer.IsElementary():
		return nil, nil, errNotElementary
	case s.product.IsZero():
		return results, box, nil
	}
	r.Exact = true
	q := s.substituted(r, s.product, posed{given: given})
	l := q.lowerer
	factors, terms := make([]*problem.Weight, len(times)), make([]*problem.Weight, len(kept))
	for i, t := range times {
		if factors[i] = l.Weight(t); factors[i].HasExp {
			return nil, nil, solver.ErrNoFraction
		}
	}
	if !l.IsElementary() {
		return nil, nil, errNotElementary
	}
	likelihood, err := q.firstWithWeight(r, factors)
	if err != nil {
		return nil, nil, err
	}
	space := xadd.NewSpace(r.Job, nil)
	if len(kept) == 0 {
		for i := 0; i < len(factors) && err == nil; i++ {
			var integral solver.Result
			integral, err = q.integral(r, likelihood, factors[i])
			exact, _ := integral.Exact()
			results[i] = space.Poly(symbolic.Constant(exact))
		}
		return results, box, err
	}
	for i, t := range kept {
		terms[i] = l.Weight(t)
		box[i] = problem.Shannon(r.Job, terms[i], func(w *problem.Weight) axis.Interval {
			return axis.Range(problem.LinearPiece(r.Job, w), s.product.Box().At)
		}, func(_ problem.Formula, a, b axis.Interval) axis.Interval { return a.Hull(b) })
	}
	return results, box, plan.With(r, s.product, likelihood, terms, func(r solver.Request, d solver.Densities[*problem.Weight, xadd.Function]) error {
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
				f = space.Substitute(f, v, symbolic.Variable(j))
			}
			results[i] = f
		}
		return nil
	})
}

// firstWithWeight returns the first likelihood under which the integral, or that
// times a factor, is not zero. Signs may cancel here and not in the whole that this model is part of.
func (q *question) firstWithWeight(r solver.Request, factors []*problem.Weight) (likelihood *problem.Weight, err error) {
	for likelihood = range q.given.Likelihoods(r.Job) {
		for _, factor := range append([]*problem.Weight{problem.Int(1)}, factors...) {
			if integral, err := q.integral(r, likelihood, factor); err != nil || !integral.IsZero() {
				return likelihood, err
			}
		}
	}
	return likelihood, nil
}
