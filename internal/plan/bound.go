package plan

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// bounded returns an equal, simplified problem with a bounded box wherever the
// weight has no exp, or an error if the integral of |w| diverges there.
//
// The decision is made here, once for all engines, and on volumes: a signed
// integral can cancel to a finite value where that of |w| is infinite. An
// exponential may fall off, so whoever takes it decides for its component.
func (pl Planner) bounded(r solver.Request, p problem.Problem) (problem.Problem, error) {
	if p = ranged(r.Job, p.Simplified(r.Job)); p.Weight.Applies || slices.ContainsFunc(p.Over, p.Vars.IsInteger) {
		p = Tightened(r.Job, p)
	}
	if p.Weight.HasExp && !p.Empty() {
		_, components := p.Components()
		if components = slices.DeleteFunc(components, func(c problem.Problem) bool { return c.Weight.HasExp }); len(components) == 0 {
			return p, nil
		}
		rest, err := pl.bounded(r, problem.Join(components...))
		if p.Box = rest.Box; rest.Empty() {
			p.Support = problem.Truth(false)
		}
		return p, err
	}
	if len(p.Unbounded()) > 0 && !p.Empty() {
		p = ranged(r.Job, p.WithImpliedBounds(r.Job).Simplified(r.Job))
	}
	if len(p.Open()) > 0 && !p.Empty() {
		p = ranged(r.Job, p.WithExtents(r.Job).WithImpliedBounds(r.Job).Simplified(r.Job))
	}
	open := p.Open()
	if p.Empty() || len(open) == 0 {
		return p, nil
	}
	pl.asked, pl.checker, pl.relaxed = Auto, nil, true // a volume is zero exactly or not at all
	h := horizon{pl, r, p, p.Horizon(r.Job)}
	var live *problem.Weight
	for _, test := range []func(*work.Job, problem.Problem) *problem.Weight{mayBeLive, isLive} {
		live = test(r.Job, p)
		if crossed, err := h.crossed(live, open); err != nil || !crossed {
			return p.Clipped(r.Job, h.at), err
		}
	}
	for len(open) > 1 {
		half := open[:len(open)/2]
		switch crossed, err := h.crossed(live, half); {
		case err != nil:
			return p, err
		case crossed:
			open = half
		default:
			open = open[len(half):]
		}
	}
	v := p.Vars.At(open[0])
	return p, v.Pos.Errorf("%w: %s is unbounded where the weight is not zero", solver.ErrDiverges, v.Name)
}

// Tightened returns p simplified, with the bounds that its support plainly implies.
func Tightened(job *work.Job, p problem.Problem) problem.Problem {
	p = ranged(job, p.Simplified(job))
	if !p.Empty() && len(p.Open()) > 0 && (!p.Weight.HasExp || p.Weight.Applies || slices.ContainsFunc(p.Open(), p.Vars.IsInteger)) {
		p = ranged(job, p.WithImpliedBounds(job).Simplified(job))
	}
	return p
}

// HasVolume reports whether p, whose weight is made of point masses and indicators, has any where f holds.
func (pl Planner) HasVolume(r solver.Request, p problem.Problem, f problem.Formula) (bool, error) {
	// What f bears on is found first, since simplifying may leave its variables with no ties to show that.
	held := f.Vars()
	holds := func(c problem.Problem) bool { return len(axis.Union(c.Over, held)) < len(c.Over)+len(held) }
	_, components := p.Components()
	for _, c := range components {
		if holds(c) {
			held = axis.Union(held, c.Over)
		}
	}
	if p = ranged(r.Job, p.Where(f).Simplified(r.Job)); p.Empty() {
		return false, nil
	}
	_, components = p.Components()
	if components = slices.DeleteFunc(components, func(c problem.Problem) bool { return !holds(c) }); len(components) == 0 {
		return true, nil
	}
	p = problem.Join(components...).WithImpliedBounds(r.Job)
	if len(p.Open()) > 0 && !p.Empty() {
		p = p.Clipped(r.Job, p.Horizon(r.Job).Mul(symbolic.Int(2)))
	}
	pl.asked, pl.checker, r.Exact = Auto, nil, false
	pl.relaxed = slices.ContainsFunc(p.Integers(), func(v int) bool { return problem.CountWholes(p.Box[v]) > solver.MaxWholes })
	volume, err := pl.afresh(r, p)
	return !volume.MayBeZero(), err
}

// ranged returns a simplified problem with the ranges that follow for its derived variables, simplified again.
func ranged(job *work.Job, p problem.Problem) problem.Problem {
	if p.Empty() || !p.Derives() {
		return p
	}
	return p.Ranged(job).Simplified(job)
}

// mayBeLive returns the indicator of a set that holds all where the weight is not zero.
func mayBeLive(job *work.Job, p problem.Problem) *problem.Weight {
	return problem.Indicator(problem.MayBeNonZero(job, p.Weight))
}

// isLive returns a weight that is positive almost wherever that of p is not zero, and zero elsewhere.
// A factor in derived variables can vanish on a region and not show it, so it is squared.
func isLive(job *work.Job, p problem.Problem) *problem.Weight {
	_, factors := p.Weight.Factors()
	for i, w := range factors {
		if !w.Singular && slices.ContainsFunc(w.Vars(), p.Vars.IsDerived) {
			factors[i] = w.Pow(2)
		} else {
			factors[i] = problem.Indicator(problem.NonZero(job, w))
		}
	}
	return problem.Mul(factors...)
}

// horizon is a distance that every unbounded cell of a problem crosses, and no bounded one.
// A polynomial diverges on any unbounded cell.
type horizon struct {
	planner Planner
	request solver.Request
	problem problem.Problem
	at      symbolic.Rat
}

// crossed reports whether there is volume where live is positive and one of vars is beyond the horizon.
func (h horizon) crossed(live *problem.Weight, vars []int) (bool, error) {
	twice := h.problem.Clipped(h.request.Job, h.at.Mul(symbolic.Int(2)))
	twice.Weight = pointMasses(twice.Weight)
	inside := make([]problem.Formula, len(vars))
	for i, v := range vars {
		inside[i] = problem.In(symbolic.Variable(v), axis.Closed(h.at.Neg(), h.at))
	}
	volume, err := h.planner.afresh(h.request, twice.Times(live).Where(problem.And(inside...).Not()))
	return !volume.IsZero(), err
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
