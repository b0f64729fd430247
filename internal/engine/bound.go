package engine

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// bounded returns an equal, simplified problem with a bounded box wherever the weight has no exp, or abandons the job
// with an error if the integral of |w| diverges.
//
// The decision is made here, once for all engines, and on volumes: a signed
// integral can cancel to a finite value where that of |w| is infinite.
func (k call) bounded(p problem.Problem, m *model.Model) problem.Problem {
	if p = p.Simplified(k.job); p.Weight.HasExp && !p.Empty() {
		// The Gaussian integrator takes its own components as they are.
		_, components := p.Components()
		if components = slices.DeleteFunc(components, func(c problem.Problem) bool { return c.Weight.HasExp }); len(components) > 0 {
			rest := k.bounded(problem.Join(components...), m)
			if p.Box = rest.Box; rest.Empty() {
				p.Support = problem.Truth(false)
			}
		}
		return p
	}
	if len(p.Unbounded()) > 0 && !p.Empty() {
		p = p.WithImpliedBounds(k.job).Simplified(k.job)
	}
	open := p.Unbounded()
	if p.Empty() || len(open) == 0 {
		return p
	}
	// A polynomial diverges on any unbounded cell, and every such cell crosses the horizon.
	horizon := p.Horizon()
	twice := p.Clipped(horizon.Mul(symbolic.Int(2)))
	twice.Weight = pointMasses(p.Weight)
	k.Engine, k.engineOf = auto, nil // a volume is zero exactly or not at all
	escapes := func(live problem.Formula, vars ...int) bool {
		inside := make([]problem.Formula, len(vars))
		for i, v := range vars {
			inside[i] = problem.In(symbolic.Variable(v), axis.Closed(horizon.Neg(), horizon))
		}
		return !k.solve(twice.Where(live).Where(problem.And(inside...).Not())).IsZero()
	}
	if !escapes(problem.MayBeNonZero(k.job, p.Weight), open...) {
		return p.Clipped(horizon)
	}
	live := problem.NonZero(k.job, p.Weight)
	if !escapes(live, open...) {
		return p.Clipped(horizon)
	}
	for len(open) > 1 {
		if half := open[:len(open)/2]; escapes(live, half...) {
			open = half
		} else {
			open = open[len(half):]
		}
	}
	variable := m.Vars()[open[0]]
	work.Abandon(variable.Pos.Errorf("the integral diverges: %s is unbounded where the weight is not zero", variable.Name))
	return p
}

// pointMasses returns the factors of w that hold its point masses.
func pointMasses(w *problem.Weight) *problem.Weight {
	_, factors := w.Factors()
	var singular []*problem.Weight
	for _, factor := range factors {
		if factor.Singular {
			singular = append(singular, factor)
		}
	}
	return problem.Mul(singular...)
}
