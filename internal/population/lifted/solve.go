package lifted

import (
	"errors"
	"slices"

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
	request solver.Request
	planner plan.Planner
	model   *model.Model
	sizes   []int64
	solved  map[wire.ID]*solution
}

// NewLifter returns that of m at some sizes, none smaller than the named members. The planner integrates the templates.
func NewLifter(r solver.Request, planner plan.Planner, m *model.Model, sizes []int64) *Lifter {
	r.Precision = solver.Precision{Exact: r.Exact}
	return &Lifter{r, planner, m, sizes, map[wire.ID]*solution{}}
}

// mass is one integral of a template: a number, or else an exact function of the shared reals.
type mass struct {
	number   value.Value
	function xadd.Function
}

func (m mass) mayBeZero() bool { return m.number.MayBeZero() && m.function.IsZero() }

// solution is the integrals of a template times each of some terms.
type solution struct {
	byOrder   map[int][]mass // the number of densities on which the evidence lies
	box       axis.Box       // of the shared reals
	isRefined bool
}

// solve returns that of a template. Its queries are the terms, and the first holds the evidence.
func (l *Lifter) solve(template *model.Model, kept []*model.Term) *solution {
	work.Abandon(template.Err())
	var w wire.Writer
	template.Encode(&w)
	for _, v := range kept {
		w.Uint(v.Var())
	}
	if l.solved[w.ID()] == nil {
		l.solved[w.ID()] = l.solveAfresh(template, kept)
	}
	return l.solved[w.ID()]
}

func (l *Lifter) solveAfresh(template *model.Model, kept []*model.Term) *solution {
	if len(kept) > 0 {
		return l.functions(template, kept)
	}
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
	var times []*model.Term
	for _, q := range template.Queries() {
		times = append(times, q.Term)
	}
	functions, err := own.Keeping(r, template.Queries()[0].Given, times, kept)
	work.Abandon(err)
	s := &solution{byOrder: map[int][]mass{}, box: functions.Box}
	for order, list := range functions.ByOrder {
		for _, f := range list {
			s.byOrder[order] = append(s.byOrder[order], mass{function: f})
		}
	}
	return s
}

// view turns a mass into the exact function that a table takes.
type view func(g group, index int, m mass) xadd.Function

var errExtreme = errors.New("the integral over one individual is past the range of lifting")

func number(r symbolic.Rat) xadd.Function { return xadd.NewSpace(nil, nil).Poly(symbolic.Constant(r)) }

// exactView abandons the job with solver.ErrNoFraction at a mass that is no fraction.
func exactView(_ group, _ int, m mass) xadd.Function {
	if !m.function.IsZero() {
		return m.function
	}
	r, isExact := m.number.Exact()
	if !isExact {
		work.Abandon(solver.ErrNoFraction)
	}
	return number(r)
}

// boundView takes each mass at the lower or the upper end of its error, for side -1 or 1.
// Of the shared masses it takes only the part that has a sign. The others must not be negative.
func boundView(sign, side int64) view {
	return func(g group, _ int, m mass) xadd.Function {
		near, radius := middle(m.number)
		if g == 0 {
			near = near.Mul(symbolic.Int(sign))
		} else if near.Add(radius).Sign() < 0 {
			work.Abandon(errors.New("the model cannot be lifted: a weight that is no polynomial is negative"))
		}
		if near = near.Add(radius.Mul(symbolic.Int(side))); near.Sign() < 0 {
			return xadd.Function{}
		}
		return number(near)
	}
}

func middle(v value.Value) (near, radius symbolic.Rat) {
	if exact, isExact := v.Exact(); isExact {
		return exact, radius
	}
	return fractionOf(v.Float())
}
