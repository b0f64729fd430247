package plan

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// With calls use with a solver of all of p that has the ability A, for the
// distributions of some terms under evidence. That is the solver of p's only part, if it has the
// ability and does not find the terms too dear. Otherwise the whole is compiled for the purpose.
func With[A any](r solver.Request, p *Product, given *problem.Weight, terms []*problem.Weight, use func(solver.Request, A) error) error {
	weights := append([]*problem.Weight{given}, terms...)
	defer r.Job.Doing(func() string { return knot(p.joined().Times(problem.Mul(weights...))) })()
	if len(p.parts) == 1 && len(p.parts[0].uncombed(weights...)) == 0 && p.parts[0].isFaithful() {
		err := First(r.Job, []solver.OfProblem{p.parts[0].solver}, func(_ solver.OfProblem, ability A) error { return use(r, ability) })
		if !errors.Is(err, ErrUnable) && !errors.Is(err, solver.ErrTooDear) {
			return err
		}
	}
	whole := p.joined()
	counted := problem.Counted(whole.Vars, whole.Support, whole.Weight)
	for _, w := range weights {
		counted = axis.Union(counted, problem.Counted(whole.Vars, problem.Truth(true), w))
	}
	whole = p.planner.discretised(r, whole, counted...)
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
	return located(First(r.Job, engines, func(_, e *engine) error {
		s, err := e.method.Compile(r, whole, forms)
		if err != nil {
			return err
		}
		return First(r.Job, []solver.OfProblem{s}, func(_ solver.OfProblem, ability A) error { return use(r, ability) })
	}), whole)
}

// isFaithful reports whether each integer whose value the source needs has a comb.
func (p part) isFaithful() bool { return len(p.uncombed(p.source.Weight)) == 0 }

// joined returns p as one problem.
func (p *Product) joined() problem.Problem {
	if len(p.parts) == 0 {
		return p.carrier().Where(problem.Truth(!p.IsZero())).Times(problem.Number(p.scale))
	}
	problems := make([]problem.Problem, len(p.parts))
	for i, part := range p.parts {
		problems[i] = part.source
	}
	return problem.Join(problems...)
}
