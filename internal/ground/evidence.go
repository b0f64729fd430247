package ground

import (
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// evidence is a formula as the weight that it stands for, with the integral under that.
type evidence struct {
	likelihood *problem.Weight
	mass       solver.Result
}

// evidence returns the first likelihood of given whose integral is not zero, or the last if there is none.
func (s *Solver) evidence(r solver.Request, given *model.Term) (evidence, error) {
	type key struct {
		of    *Solver
		given *model.Term
	}
	return solver.Once(r, key{s, given}, func() (e evidence, err error) {
		l := s.lowerer.Fork(r.Job)
		for e.likelihood = range l.Evidence(given).Likelihoods(r.Job) {
			if e.mass, err = s.integral(r, e.likelihood, problem.Int(1)); err != nil {
				return e, err
			} else if !e.mass.MayBeZero() {
				break
			}
		}
		warnings, err := s.warnings(r, l)
		e.mass.Notes = e.mass.With(solver.Notes{Warnings: warnings})
		return e, err
	})
}

// Fraction is the two integrals whose ratio answers a query.
type Fraction struct{ Part, Mass solver.Result }

// Fractions returns the fraction of a query under each likelihood of its
// evidence. The first whose Mass is not zero is the one that is meant.
func (s *Solver) Fractions(r solver.Request, q model.Query) (fractions []Fraction, err error) {
	l := s.lowerer.Fork(r.Job)
	for likelihood := range l.Evidence(q.Given).Likelihoods(r.Job) {
		var f Fraction
		if f.Part, err = s.integral(r, likelihood, l.Weight(q.Term)); err != nil {
			return nil, err
		}
		if f.Mass, err = s.integral(r, likelihood, problem.Int(1)); err != nil {
			return nil, err
		}
		fractions = append(fractions, f)
	}
	return fractions, nil
}
