package plan

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
)

func (e *engine) isSpecialist() bool {
	_, is := e.method.(solver.Specialist)
	return is
}

// OnlySpecialises reports whether the engine that was asked for is a specialist.
func (pl Planner) OnlySpecialises() bool {
	return slices.ContainsFunc(pl.engines, func(e engine) bool { return e.name == pl.asked && e.isSpecialist() })
}

// MaySpecialise reports whether the planner may use a specialist.
func (pl Planner) MaySpecialise() bool { return pl.asked == Auto || pl.OnlySpecialises() }

// Layered returns the planner for computations that were lowered as they were written. It gives those only to specialists.
func (pl Planner) Layered() Planner {
	pl.layered = true
	return pl
}

// General returns the planner for what no specialist does.
func (pl Planner) General() Planner {
	if pl.layered = false; pl.OnlySpecialises() {
		pl.asked = Auto
	}
	return pl
}

// Fit returns how well a specialist suits some component of p.
func (pl Planner) Fit(job *work.Job, p problem.Problem) (fit solver.Fit) {
	_, components := p.Simplified(job).Components()
	for _, c := range components {
		if _, own := pl.suited(job, c); own.Sole || fit.Reason == "" {
			fit = own
		}
	}
	return fit
}

// suited returns the first specialist that suits a component, or nil.
func (pl Planner) suited(job *work.Job, p problem.Problem) (*engine, solver.Fit) {
	c, ok := p.Computation(job)
	for i := 0; ok && i < len(pl.engines); i++ {
		if s, is := pl.engines[i].method.(solver.Specialist); is && !pl.engines[i].is(unlisted) {
			if fit := s.Suits(job, c); fit.Reason != "" {
				return &pl.engines[i], fit
			}
		}
	}
	return nil, solver.Fit{}
}

// specialistFor returns the choice of one for a layered component, or none if that is no computation.
func (pl Planner) specialistFor(job *work.Job, p problem.Problem) (c choice, err error) {
	e, fit := pl.suited(job, p)
	if e == nil && p.Derives() {
		if takers := pl.takers(p, (*engine).isSpecialist); len(takers) > 0 {
			e, fit.Reason = takers[0], "it is a computation"
		} else {
			return c, solver.TooDear("no engine takes the computation as it was written")
		}
	}
	if e != nil && pl.checker != nil {
		e = &pl.engines[slices.IndexFunc(pl.engines, func(other engine) bool { return other.name == e.checkedBy })]
	}
	return choice{favourite: e, reason: fit.Reason}, nil
}

// Layered returns p with a planner for layered computations.
func (p *Product) Layered() *Product {
	own := *p
	own.planner = p.planner.Layered()
	return &own
}

// IsLayered reports whether p was compiled for specialists.
func (p *Product) IsLayered() bool {
	return p.planner.layered || slices.ContainsFunc(p.parts, func(own part) bool { return own.engine.isSpecialist() })
}
