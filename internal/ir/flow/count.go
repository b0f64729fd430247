package flow

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// countBelow returns the formula that a count of events lies below a cut that is near one end of its
// range, and false for any other form. The partial counts stop once they are past the cut, and so take few values.
func (g *Graph) countBelow(f Form, cut axis.Cut) (problem.Formula, bool) {
	const near = 4 // the cut is in this part of the range
	ranges := make([]axis.Interval, len(f.Terms))
	whole := axis.Closed(f.Const, f.Const)
	for i, t := range f.Terms {
		n := g.at(t.Var)
		if n == nil || n.op != choice || len(n.args[0].Terms)+len(n.args[1].Terms) > 0 {
			return problem.Formula{}, false
		}
		a, b := n.args[0].Const.Mul(t.Coef), n.args[1].Const.Mul(t.Coef)
		ranges[i] = axis.Closed(a, a).Hull(axis.Closed(b, b))
		whole = whole.Add(ranges[i])
	}
	room, sign := cut.At.Sub(whole.Lo.At), symbolic.Int(1)
	if above := whole.Hi.At.Sub(cut.At); above.Cmp(room) < 0 {
		room, sign = above, symbolic.Int(-1)
	}
	if room.Sign() < 0 || room.Mul(symbolic.Int(near)).Cmp(whole.Length()) > 0 {
		return problem.Formula{}, false
	}
	order := make([]int, len(f.Terms))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return g.lastOf(f.Terms[i].Var) - g.lastOf(f.Terms[j].Var) })
	// The count is the distance from the nearer end.
	limit := symbolic.Linear{Const: room.Add(ranges[0].Length())}
	var count, most symbolic.Linear
	for _, i := range order {
		end := ranges[i].Lo.At
		if sign.Sign() < 0 {
			end = ranges[i].Hi.At
		}
		count = count.AddScaled(g.name(f.Terms[i].Var).Scale(f.Terms[i].Coef).Sub(symbolic.Linear{Const: end}), sign)
		if most.Const = most.Const.Add(ranges[i].Length()); most.Const.Cmp(limit.Const) <= 0 {
			count = g.single(count)
			continue
		}
		isPast := problem.In(count.Sub(limit), axis.Above(axis.Cut{Side: axis.After}))
		count = g.variable(problem.Choose(isPast, problem.FromPoly(limit.Poly()), problem.FromPoly(count.Poly())))
	}
	start := whole.Lo.At
	if sign.Sign() < 0 {
		start = whole.Hi.At
	}
	return problem.In(symbolic.Linear{Const: start}.AddScaled(count, sign), axis.Below(cut)), true
}
