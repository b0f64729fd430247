package lifted

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/fitted"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Lifter lifts questions about one model, on one goroutine. It solves each template once.
type Lifter struct {
	// Insists makes it lift also what is quicker to ground.
	Insists bool

	request solver.Request
	planner plan.Planner
	model   *model.Model
	sizes   []int64
	solved  map[wire.ID]*solution
}

// NewLifter returns that of m at some sizes, none smaller than the named members. The planner integrates the templates.
func NewLifter(r solver.Request, planner plan.Planner, m *model.Model, sizes []int64) *Lifter {
	r.Precision = solver.Precision{Exact: r.Exact}
	return &Lifter{false, r, planner, m, sizes, map[wire.ID]*solution{}}
}

// mass is one integral of a template: a number, an exact function of the shared reals, or a fitted one.
type mass struct {
	number   value.Value
	function xadd.Function
	curve    fitted.Function
}

func (m mass) mayBeZero() bool {
	return m.number.MayBeZero() && m.function.IsZero() && len(m.curve) == 0
}

// solution is the integrals of a template times each of some terms.
type solution struct {
	byOrder map[int][]mass // the number of densities on which the evidence lies
	box     axis.Box       // of the shared reals

	// Unless it is nil, total is a fraction that the masses add up to, with one more.
	total   *value.Value
	outside mass
}

// refined returns the values of some masses. The largest is the total less the rest if that is closer:
// its n-th power needs the digits, and one less 1e-12 has hardly any by itself.
func (s *solution) refined(masses []mass, at func(mass) value.Value) (values []value.Value) {
	largest := 0
	for i, m := range masses {
		if values = append(values, at(m)); values[i].Float64() > values[largest].Float64() {
			largest = i
		}
	}
	if s.total != nil && len(values) > 0 {
		others := value.Sum(slices.Concat(values[:largest], values[largest+1:], []value.Value{at(s.outside)}))
		if own := s.total.Add(others.Mul(value.Of(symbolic.Int(-1)))); !own.MayBeZero() && own.RelativeError() < values[largest].RelativeError() {
			values[largest] = own
		}
	}
	return values
}

// mode says what the masses are.
type mode struct {
	byAtoms  bool // some are no fractions
	isFitted bool // they are fitted functions of a shared real
	deepened int  // how often their tails have been taken further
}

// solve returns that of a template. Its queries are the terms, and the first holds the evidence.
func (l *Lifter) solve(template *model.Model, kept []*model.Term, how mode) *solution {
	work.Abandon(template.Err())
	var w wire.Writer
	template.Encode(&w)
	for _, v := range kept {
		w.Uint(v.Var())
	}
	w.Bool(how.isFitted)
	w.Uint(how.deepened)
	switch {
	case l.solved[w.ID()] != nil:
	case len(kept) == 0:
		l.solved[w.ID()] = l.closest(template)
	case how.isFitted:
		l.solved[w.ID()] = l.curves(template, kept, how.deepened)
	default:
		l.solved[w.ID()] = l.functions(template, kept)
	}
	own := *l.solved[w.ID()]
	return &own
}

// closest returns numbers, which are fractions if those are in reach.
func (l *Lifter) closest(template *model.Model) *solution {
	r := l.request
	if r.Exact = r.Exact || !isCurved(template); r.Exact {
		s, _, err := l.numbers(r, template)
		if !errors.Is(err, solver.ErrNoFraction) || l.request.Exact {
			work.Abandon(err)
			return s
		}
	}
	r.Exact = false
	s, hasExp, err := l.numbers(r, template)
	if work.Abandon(err); hasExp {
		return s
	}
	const cheap = 1_000_000 // steps: a named density may be a polynomial
	r.Job.Within(cheap, func(job *work.Job) {
		r.Job, r.Exact = job, true
		if exact, _, err := l.numbers(r, template); err == nil {
			s = exact
		}
	})
	return s
}

func isCurved(m *model.Model) bool {
	terms := append(slices.Clone(m.Support()), m.Weight())
	for _, q := range m.Queries() {
		terms = append(terms, q.Term, q.Given)
	}
	return slices.ContainsFunc(terms, func(t *model.Term) bool { return holds(t, isFunction) })
}

func (l *Lifter) numbers(r solver.Request, template *model.Model) (s *solution, hasExp bool, err error) {
	r, s = r.Scratch(), &solution{byOrder: map[int][]mass{}}
	err = r.Job.Attempt(func() error {
		own, _, err := ground.Compile(r, template, l.planner)
		for _, q := range template.Queries() {
			work.Abandon(err)
			var fractions []ground.Fraction
			fractions, err = own.Fractions(r, model.Query{Term: q.Term, Given: template.Queries()[0].Given})
			for _, f := range fractions {
				s.byOrder[f.Order], hasExp = append(s.byOrder[f.Order], mass{number: f.Part.Value}), hasExp || f.Part.HasExp
			}
		}
		return err
	})
	return s, hasExp, err
}

func (l *Lifter) functions(template *model.Model, kept []*model.Term) *solution {
	r := l.request.Scratch()
	r.Exact = true
	own, _, err := ground.Compile(r, template, l.planner)
	work.Abandon(err)
	functions, err := own.Keeping(r, template.Queries()[0].Given, termsOf(template), kept)
	work.Abandon(err)
	return solutionOf(functions, func(f xadd.Function) mass { return mass{function: f} })
}

func termsOf(template *model.Model) (terms []*model.Term) {
	for _, q := range template.Queries() {
		terms = append(terms, q.Term)
	}
	return terms
}

func solutionOf[V any](functions ground.Kept[V], asMass func(V) mass) *solution {
	s := &solution{byOrder: map[int][]mass{}, box: functions.Box}
	for order, list := range functions.ByOrder {
		for _, f := range list {
			s.byOrder[order] = append(s.byOrder[order], asMass(f))
		}
	}
	return s
}
