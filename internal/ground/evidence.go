package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// given is lowered evidence.
type given struct {
	lower.Evidence
	equalities []lower.Equality
	lowerer    *lower.Lowerer
}

func lowerGiven(l *lower.Lowerer, t *model.Term) *given {
	e := l.Evidence(t)
	return &given{e, l.MeasureZero(), l}
}

// likelihood returns the first likelihood of the evidence whose integral is not zero, or else the last.
func (q *question) likelihood(r solver.Request) (*problem.Weight, error) {
	return solver.Once(r, q.given, func() (likelihood *problem.Weight, err error) {
		for likelihood = range q.given.Likelihoods(r.Job) {
			if q.given.IsCertain() {
				break
			}
			if mass, err := q.integral(r, likelihood, problem.Int(1)); err != nil || !mass.MayBeZero() {
				return likelihood, err
			}
		}
		return likelihood, nil
	})
}

// Fraction is the two integrals whose ratio answers a query.
type Fraction struct {
	Part, Mass solver.Result
	Order      int // the deltas in the likelihood
}

// Fractions returns the fraction of a query under each likelihood of its
// evidence. The first whose Mass is not zero is the one that is meant.
func (s *Solver) Fractions(r solver.Request, query model.Query) ([]Fraction, error) {
	p := posed{given: query.Given, terms: []*model.Term{query.Term}}
	if l := s.lowerer.Fork(r.Job); query.Given != nil && l.Observes(query.Given) { // the list must mean the same in every part of a model, whichever way suits that
		if err := s.check(r, p); err != nil {
			return nil, err
		}
		general, err := s.general(r)
		if err != nil {
			return nil, err
		}
		return fractions(r, general.substituted(r, general.product, general.withLatent(r, p)))
	}
	return ask(s, r, p, fractions)
}

func fractions(r solver.Request, q *question) (fractions []Fraction, err error) {
	least, _ := q.given.Orders()
	for likelihood := range q.given.Likelihoods(r.Job) {
		f := Fraction{Order: least + len(fractions)}
		if f.Part, err = q.integral(r, likelihood, q.terms[0]); err != nil {
			return nil, err
		}
		if f.Mass, err = q.integral(r, likelihood, problem.Int(1)); err != nil {
			return nil, err
		}
		f.Part.HasExp = f.Part.HasExp || q.product.HasExp() || q.terms[0].HasExp
		fractions = append(fractions, f)
	}
	fractions[0].Part.Warnings, err = q.warnings(r, slices.Concat(q.given.equalities, q.equalities))
	return fractions, err
}
