package gauss

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// requireRate abandons the job unless the integral along the only unbounded variable is bounded in the others.
// With a rate r that depends on them, v^k gives k!/r^(k+1), so where r reaches 0 its coefficient must cancel that.
func (t term) requireRate(v int) {
	coefs := t.exponent.Coefficients(v)
	if len(coefs) == 3 {
		return
	}
	var slope symbolic.Linear
	if len(coefs) == 2 {
		slope, _ = coefs[1].Linear()
	}
	extent, origin := t.extents()[slices.Index(t.marked, v)], axis.Closed(symbolic.Rat{}, symbolic.Rat{})
	if !extent.Lo.Finite() {
		slope = slope.Scale(symbolic.Int(-1))
	}
	if !extent.Lo.Finite() && !extent.Hi.Finite() || len(slope.Terms) == 0 && slope.Const.Sign() >= 0 {
		work.Abandon(Diverges{v})
	}
	if len(slope.Terms) == 0 {
		return
	}
	path := axis.NewPath(nil, false)
	for _, c := range t.constraints {
		path.Push(c)
	}
	a, scale := axis.Of(slope)
	switch steepest := path.Extent(a).Map(scale, slope.Const).Hi; steepest.Cmp(origin.Hi) {
	case -1:
		return
	case 1:
		work.Abandon(Diverges{v})
	}
	u := slope.Terms[0]
	inRate := map[int]symbolic.Linear{u.Var: slope.Solve(u.Var).AddScaled(symbolic.Variable(u.Var), u.Coef.Inv())}
	for k, c := range t.product().Substitute(inRate).Coefficients(v) {
		for m := range c.Terms() {
			if m.Exponent(u.Var) > k {
				continue
			}
			if len(t.marked) == 2 {
				work.Abandon(Diverges{v})
			}
			work.Abandon(errors.New("a rate reaches 0 at the edge of the region, so the integral may diverge"))
		}
	}
}

// requireDecay abandons the job if a decoupled exponent fails to fall along some ray of the region.
func (t term) requireDecay() {
	var slope symbolic.Linear
	for m, c := range t.exponent.Terms() {
		if l, linear := m.Times(c).Linear(); linear && len(l.Terms) > 0 {
			slope = slope.AddScaled(l, symbolic.Int(1))
		}
	}
	if v := t.recedes(func(v int) bool { a, _ := t.square(v); return a.IsZero() }, slope); v >= 0 {
		work.Abandon(Diverges{v})
	}
}

// recedes returns a variable that moves along a ray of the region on which
// only the movable ones change and slope does not fall, or -1.
func (t term) recedes(movable func(v int) bool, slope symbolic.Linear) int {
	origin := axis.Closed(symbolic.Rat{}, symbolic.Rat{})
	var cone []axis.Constraint
	for _, c := range t.constraints {
		c.Interval = c.Hull(origin)
		if c.Lo.Finite() {
			c.Lo = origin.Lo
		}
		if c.Hi.Finite() {
			c.Hi = origin.Hi
		}
		cone = append(cone, c)
	}
	if len(slope.Terms) > 0 {
		cone = append(cone, axis.Constrain(slope, axis.Above(origin.Lo)))
	}
	for _, v := range t.marked {
		if !movable(v) {
			cone = append(cone, axis.Constraint{Axis: axis.OfVar(v), Interval: origin})
		}
	}
	for _, v := range t.marked {
		for _, side := range []axis.Interval{axis.Above(origin.Hi), axis.Below(origin.Lo)} {
			if movable(v) && axis.NewPath(nil, false).Admits(append(slices.Clip(cone), axis.Constraint{Axis: axis.OfVar(v), Interval: side})...) {
				return v
			}
		}
	}
	return -1
}
