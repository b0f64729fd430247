package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// posed is what a question holds.
type posed struct {
	given    *model.Term
	terms    []*model.Term
	observed bool // the distributions of the terms are wanted, and not their means
	lasting  bool // the answer goes on working within the request, so it cannot come from a race

	latent    []int         // the variables that it needs and the model lacks
	densities []*model.Term // of those
}

func (s *Solver) withLatent(r solver.Request, p posed) posed {
	p.latent, p.densities = s.lowerer.Fork(r.Job).Latent(append([]*model.Term{p.given}, p.terms...)...)
	return p
}

// question is evidence and some terms, lowered together in one way.
type question struct {
	of      *Solver
	lowerer *lower.Lowerer
	product *plan.Product

	given      *given
	terms      []*problem.Weight
	equalities []lower.Equality // in the terms
	isLayered  bool             // it is for a specialist, which takes all its factors at once
}

// ask returns what answer makes of a question, lowered in the way that suits it.
func ask[T any](s *Solver, r solver.Request, p posed, answer func(solver.Request, *question) (T, error)) (T, error) {
	if err := s.check(r, p); err != nil {
		var none T
		return none, err
	}
	p = s.withLatent(r, p)
	var special entry[T]
	if q, own := s.layered(r, p); q != nil {
		special = entry[T]{own, func(r solver.Request) (T, error) { return answer(r, q) }}
	}
	return contest(r, special, func(r solver.Request) (result T, err error) {
		general, err := s.general(r)
		if err != nil {
			return result, err
		}
		return askGenerally(general, r, p, answer)
	})
}

// askGenerally is ask for the engines that are no specialists.
func askGenerally[T any](s *Solver, r solver.Request, p posed, answer func(solver.Request, *question) (T, error)) (T, error) {
	named, v := s.weigh(r, p)
	product := s.product
	if p.lasting {
		v = v.decided()
	} else if v.isRace() {
		product = product.Unsolved()
	}
	return run(r, v, func(r solver.Request) (T, error) {
		named.product = product
		return answer(r, named)
	}, func(r solver.Request) (T, error) { return answer(r, s.substituted(r, product, p)) })
}

// weigh returns the verdict on a question, and the question with derived variables unless that rules them out.
func (s *Solver) weigh(r solver.Request, p posed) (*question, verdict) {
	if !mayName(r, s.product.Planner()) || s.lowerer.Len() == 0 && r.Lowering != solver.Naming && !s.isTangled(r, p) {
		return nil, substitute
	}
	l := s.lowerer.Fork(r.Job)
	survey := l.Survey(s.survey(), p.observed, slices.Concat([]*model.Term{p.given}, p.terms, p.densities)...)
	l = l.Naming(r.Job, survey)
	q := &question{of: s, lowerer: l, product: s.product, given: lowerGiven(l, p.given)}
	q.lower(p)
	weights := slices.Concat(q.given.Weights(), q.terms)
	if len(q.missing(weights...)) == 0 {
		return q, name
	}
	if r.Lowering != solver.Naming && survey.HasOnlyLongSums() && s.lowerer.Len() == 0 && s.product.HasPolytopes() {
		return q, substitute
	}
	if p.observed || len(q.terms) == 0 {
		return q, judge(r, q.elimination(r, weights...), survey.Tangle)
	}
	_, e := q.summands(r, q.given.Weights(), q.terms[0])
	return q, judge(r, e, survey.Tangle)
}

// isTangled reports whether substitution would do harm.
func (s *Solver) isTangled(r solver.Request, p posed) bool {
	l := s.lowerer.Fork(r.Job)
	return s.tangleOf(r, p.given) > 0 || l.Tangle(p.observed, p.terms...) > 0 || l.Tangle(false, p.densities...) > 0
}

// tangleOf returns that of some evidence, which many questions may have.
func (s *Solver) tangleOf(r solver.Request, given *model.Term) float64 {
	type key struct {
		of    *Solver
		given *model.Term
	}
	tangle, _ := solver.Once(r, key{s, given}, func() (float64, error) { return s.lowerer.Fork(r.Job).Tangle(false, given), nil })
	return tangle
}

// substituted returns a question whose intermediate values have no variables.
func (s *Solver) substituted(r solver.Request, product *plan.Product, p posed) *question {
	type key struct {
		of    *Solver
		given *model.Term
	}
	q := &question{of: s, product: product}
	q.given, _ = solver.Once(r, key{s, p.given}, func() (*given, error) { return lowerGiven(s.lowerer.Fork(r.Job), p.given), nil })
	q.lowerer = q.given.lowerer.Fork(r.Job)
	q.lower(p)
	return q
}

func (q *question) lower(p posed) {
	for _, t := range p.terms {
		if p.observed {
			q.terms = append(q.terms, q.lowerer.Pieces(t))
		} else {
			q.terms = append(q.terms, q.lowerer.Weight(t))
		}
	}
	q.equalities = q.lowerer.MeasureZero()
	q.lowerer.Include(p.latent)
}
