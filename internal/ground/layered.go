package ground

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Forests and networks have a third way of lowering, which keeps their layers, and engines of their own.

// fewLayeredCases is the tangle up to which no specialist is asked.
const fewLayeredCases = 32

// lastChance is how much less patience the general engines get for what has been too dear for the sole specialist.
const lastChance = 8

// The terms of a question beyond manyTerms are paid for in advance, and at long odds. In a race the
// sampler then goes first on a large forest, which takes longer to read and to decline than to estimate.
const (
	manyTerms    = 10_000
	stepsPerTerm = 10
)

// standing is that of the specialists against the general engines.
type standing struct {
	solver.Fit
	isAlone bool // a specialist was asked for, or has the answer already
}

// entry is the specialists' way to a result. With no function there is none.
type entry[T any] struct {
	standing
	run func(solver.Request) (T, error)
}

// contest returns the result of the specialists, or of the general engines if those finish first or are the only ones that can.
func contest[T any](r solver.Request, special entry[T], general func(solver.Request) (T, error)) (result T, err error) {
	switch {
	case special.run == nil:
		return general(r)
	case special.isAlone:
		return special.run(r)
	case !special.Sole:
		return run(r, verdict{named: favourite, substituted: rival}, special.run, general)
	}
	var obstacle error
	result, err = run(r, verdict{named: favourite, substituted: outsider}, func(r solver.Request) (result T, err error) {
		if result, err = special.run(r); errors.Is(err, solver.ErrTooDear) {
			obstacle, err = err, nil // which ends the race
		}
		return result, err
	}, general)
	if obstacle == nil {
		return result, err
	}
	if r.Patience /= lastChance; !patiently(r, func(job *work.Job) {
		own := r.Scratch()
		own.Job = job
		err = job.Attempt(func() (err error) {
			result, err = general(own)
			return err
		})
	}) {
		err = obstacle
	}
	return result, err
}

// mayLayer reports whether terms with some tangle are worth showing to the specialists.
func mayLayer(r solver.Request, planner plan.Planner, tangle func() float64) bool {
	return planner.OnlySpecialises() || planner.MaySpecialise() && r.Lowering == 0 && tangle() > fewLayeredCases
}

// layeredModel returns the specialists' way to compile a model, of which l is a lowerer.
func layeredModel(r solver.Request, m *model.Model, l *lower.Lowerer, planner plan.Planner) (e entry[*question]) {
	if !mayLayer(r, planner, l.IntegrandTangle) {
		return e
	}
	own := lower.New(r.Job, m).Layering(r.Job, l.Survey(nil, false, l.Integrand()...))
	p := own.Problem()
	equalities := own.MeasureZero()
	if e.isAlone = planner.OnlySpecialises(); !e.isAlone {
		if e.Fit = planner.Fit(r.Job, p); e.Reason == "" {
			return e
		}
	}
	e.run = func(r solver.Request) (*question, error) {
		return compiled(r, m, planner.Layered(), own, p, equalities)
	}
	return e
}

// layered returns a question for the specialists, or nil if none suits it.
func (s *Solver) layered(r solver.Request, p posed) (*question, standing) {
	planner, l := s.product.Planner(), s.lowerer.Fork(r.Job)
	terms := slices.Concat([]*model.Term{p.given}, p.terms, p.densities)
	isOwn := s.product.IsLayered()
	if p.observed || p.lasting || !isOwn && !mayLayer(r, planner, func() float64 { return max(s.tangleOf(r, p.given), l.Tangle(true, p.terms...)) }) {
		return nil, standing{}
	}
	survey := l.Survey(s.survey(), false, terms...)
	r.Job.Step(longOdds * stepsPerTerm * max(0, survey.Len()-manyTerms))
	l = l.Layering(r.Job, survey)
	q := &question{of: s, lowerer: l, product: s.product.Layered(), given: lowerGiven(l, p.given), isLayered: true}
	q.lower(p)
	if planner.OnlySpecialises() || p.given == nil && len(p.terms) == 0 {
		return q, standing{isAlone: true}
	}
	weights := slices.Clone(q.terms)
	for likelihood := range q.given.Likelihoods(r.Job) {
		weights = append(weights, likelihood)
		break
	}
	fit := planner.Fit(r.Job, q.planned(r, extension{q.missing(weights...), problem.Mul(weights...)}).Problem)
	if fit.Reason == "" && !isOwn {
		return nil, standing{}
	}
	return q, standing{Fit: fit}
}

// general returns the solver of the model for what no specialist does. That is s, unless one has compiled the model.
func (s *Solver) general(r solver.Request) (*Solver, error) {
	planner := s.product.Planner()
	if !s.product.IsLayered() && !planner.OnlySpecialises() {
		return s, nil
	}
	return solver.Cached(r, s, "general", func() (*Solver, int, error) {
		q, err := compileGenerally(r, s.model, lower.New(r.Job, s.model), planner.General())
		if err != nil {
			return nil, 0, err
		}
		return q.of, bytesPerDefinition * q.lowerer.Vars.Len(), nil
	})
}
