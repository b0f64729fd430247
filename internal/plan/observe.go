package plan

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// With calls use with a solver of all of p that has the ability A, for the
// distributions of some terms. That is the solver of p's only part, if it has the
// ability and does not find the terms too dear. Otherwise the whole is compiled for the purpose.
func With[A any](r solver.Request, p *Product, terms []*problem.Weight, use func(solver.Request, A) error) error {
	if len(p.parts) == 1 {
		err := First(r.Job, []solver.OfProblem{p.parts[0].solver}, func(_ solver.OfProblem, ability A) error { return use(r, ability) })
		if !errors.Is(err, ErrUnable) && !errors.Is(err, solver.ErrTooDear) {
			return err
		}
	}
	whole := p.joined()
	var forms []symbolic.Linear
	for _, w := range terms {
		if form, ok := w.Linear(); ok {
			forms = append(forms, form)
		}
	}
	r = r.Scratch()
	engines := p.planner.takers(whole, func(e *engine) bool { return e.is(observing) })
	if !r.Exact && slices.ContainsFunc(p.parts, func(own part) bool { return own.engine.name == Fitted }) {
		engines = append(p.planner.takers(whole, func(e *engine) bool { return e.name == Fitted }), engines...)
	}
	var failure error
	return First(r.Job, engines, func(_, e *engine) error {
		if e.is(lastResort) && !errors.Is(failure, solver.ErrTooDear) {
			return failure
		}
		failure = r.Job.Attempt(func() error {
			s, err := e.method.Compile(r, whole, forms)
			if err != nil {
				return err
			}
			return First(r.Job, []solver.OfProblem{s}, func(_ solver.OfProblem, ability A) error { return use(r, ability) })
		})
		return failure
	})
}

// joined returns p as one problem.
func (p *Product) joined() problem.Problem {
	if len(p.parts) == 0 {
		return p.carrier().Where(problem.Truth(!p.IsZero())).Times(problem.Number(p.scale))
	}
	problems := make([]problem.Problem, len(p.parts))
	for i, part := range p.parts {
		problems[i] = part.Problem
	}
	return problem.Join(problems...)
}
