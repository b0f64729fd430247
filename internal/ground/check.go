package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// check returns the error of a function or a distribution in a question, if it has an argument that it cannot take.
func (s *Solver) check(r solver.Request, p posed) error {
	type key struct {
		of          *Solver
		given, term *model.Term
	}
	for i, t := range append([]*model.Term{p.given}, p.terms...) {
		own := key{s, nil, t}
		if i > 0 {
			own.given = p.given
		}
		if _, err := solver.Once(r, own, func() (bool, error) {
			if l := s.lowerer.Fork(r.Job); l.MayFail(t) {
				return false, check(r, l, s.product.Planner().General(), s.model, own.given, t)
			}
			return true, nil
		}); err != nil {
			return plan.Final(err)
		}
	}
	return nil
}

// check returns the first fault that has weight, of some terms under evidence, or with none of the model itself.
func check(r solver.Request, l *lower.Lowerer, planner plan.Planner, m *model.Model, given *model.Term, terms ...*model.Term) error {
	survey := l.Survey(nil, false, slices.Concat(l.Integrand(), []*model.Term{m.Weight(), given}, terms)...)
	if l = l.Fork(r.Job); survey.Tangle > 0 {
		l = l.Naming(r.Job, survey)
	}
	p, faults := l.Faults(given, terms...)
	occurs := func(faults []lower.Fault) (bool, error) {
		each := make([]problem.Formula, len(faults))
		for i, f := range faults {
			each[i] = f.Where
		}
		return planner.HasVolume(r, p, problem.Or(each...))
	}
	if found, err := occurs(faults); err != nil || !found {
		return err
	}
	for len(faults) > 1 {
		half := faults[:len(faults)/2]
		switch found, err := occurs(half); {
		case err != nil:
			return err
		case found:
			faults = half
		default:
			faults = faults[len(half):]
		}
	}
	return faults[0].Err
}
