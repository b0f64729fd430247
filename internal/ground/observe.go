package ground

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

type marginals = solver.Marginals[*problem.Weight]

// observe calls use with a solver of marginals, the likelihood of given, and the lowered terms.
func (s *Solver) observe(r solver.Request, given *model.Term, terms []*model.Term,
	use func(r solver.Request, m marginals, likelihood *problem.Weight, terms []*problem.Weight) error) error {
	e, err := s.evidence(r, given)
	if err != nil {
		return err
	}
	l, lowered := s.lowerer.Fork(r.Job), make([]*problem.Weight, len(terms))
	for i, t := range terms {
		if lowered[i] = problem.Within(r.Job, s.product.Box()).Weight(l.Weight(t)); lowered[i].Degree > 1 || lowered[i].HasExp {
			return plan.Final(errors.New("only a Boolean or a piecewise-linear term has a marginal"))
		}
	}
	return plan.With(r, s.product, lowered, func(r solver.Request, m marginals) error { return use(r, m, e.likelihood, lowered) })
}

// Marginal implements solver.Marginals.
func (s *Solver) Marginal(r solver.Request, given, term *model.Term) (d solver.Distribution, err error) {
	err = s.observe(r, given, []*model.Term{term}, func(r solver.Request, m marginals, given *problem.Weight, terms []*problem.Weight) (err error) {
		d, err = m.Marginal(r, given, terms[0])
		return err
	})
	return d, err
}

// Grid implements solver.Marginals.
func (s *Solver) Grid(r solver.Request, given *model.Term, terms [2]*model.Term, cuts [2][]axis.Cut) (cells solver.Cells, err error) {
	err = s.observe(r, given, terms[:], func(r solver.Request, m marginals, given *problem.Weight, terms []*problem.Weight) (err error) {
		cells, err = m.Grid(r, given, [2]*problem.Weight(terms), cuts)
		return err
	})
	return cells, err
}

// Dot implements solver.Graphs.
func (s *Solver) Dot(r solver.Request) (text []byte, err error) {
	err = plan.With(r, s.product, nil, func(r solver.Request, g solver.Graphs) (err error) {
		text, err = g.Dot(r)
		return err
	})
	return text, err
}
