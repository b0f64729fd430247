package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// bound is a lower or an upper limit of integration.
type bound struct {
	at   symbolic.Linear
	sign int // 1 for an upper limit, -1 for a lower
}

// facets is bound resolution (Kolb et al. 2018) on one cell. Its integral over
// v is Σ sign·F(limit), each limit counted where it is the tightest on its side
// and has not crossed the other side. It calls visit with each limit and
// the constraints on the other variables under which it counts.
//
// Ties are broken as at a point moved by -(ε, ε², …), which makes every new
// constraint end After its threshold. The integral is continuous across a
// tie, so the sum is right at every point, and not only almost everywhere.
func (s Space) facets(cell []axis.Constraint, v int, visit func(bound, []axis.Constraint)) {
	var free []axis.Constraint
	var bounds []bound
	own := axis.Constraint{Axis: axis.OfVar(v), Interval: s.box.At(v)}
	for _, c := range axis.Merge(append(slices.Clone(cell), own)) {
		if !c.Axis.Has(v) {
			free = append(free, c)
			continue
		}
		if c.ZeroLength() {
			return
		}
		for i, cut := range []axis.Cut{c.Lo, c.Hi} {
			if cut.Finite() {
				edge := symbolic.Linear{Terms: c.Axis.Terms, Const: cut.At.Neg()}
				bounds = append(bounds, bound{edge.Solve(v), (2*i - 1) * edge.Coef(v).Sign()})
			}
		}
	}
next:
	for i, b := range bounds {
		constraints := slices.Clone(free)
		for j, other := range bounds {
			if i == j {
				continue
			}
			slack := other.at.Sub(b.at).Scale(symbolic.Int(int64(other.sign)))
			if len(slack.Terms) == 0 {
				if slack.Const.Sign() < 0 {
					continue next
				}
				continue
			}
			c := axis.Constrain(slack, axis.Above(axis.Cut{Side: axis.After}))
			if c.Lo.Finite() {
				c.Lo.Side = axis.After
			} else {
				c.Hi.Side = axis.After
			}
			constraints = append(constraints, c)
		}
		s.job.Step(2 * len(bounds))
		visit(b, constraints)
	}
}

// resolution integrates one variable out of a diagram.
type resolution struct {
	Space
	v    int
	memo map[wire.ID]*node
}

func (s Space) resolve(n *node, v int) *node {
	return (&resolution{s, v, map[wire.ID]*node{}}).node(n)
}

// node passes decisions on other single variables, keeping their sharing, and resolves the cells below them.
func (r *resolution) node(n *node) *node {
	if n == nil {
		return nil
	}
	result, done := r.memo[n.id]
	if done {
		return result
	}
	var parts []*node
	if n.axis != nil && len(n.axis.Terms) == 1 && !n.axis.Has(r.v) {
		for i, kid := range n.kids {
			branch := guarded([]axis.Constraint{{Axis: n.axis, Interval: axis.Piece(n.cuts, i)}}, number(symbolic.Int(1)))
			parts = append(parts, r.times(branch, r.node(kid)))
		}
	} else {
		r.cells(n, nil, func(cell []axis.Constraint, p symbolic.Poly) { parts = append(parts, r.cellIntegral(cell, p)) })
	}
	result = r.total(parts)
	r.memo[n.id] = result
	return result
}

func (r *resolution) cellIntegral(cell []axis.Constraint, p symbolic.Poly) *node {
	var parts []*node
	antiderivative := p.Integral(r.v)
	r.facets(cell, r.v, func(b bound, constraints []axis.Constraint) {
		part := r.cell(constraints, func() symbolic.Poly {
			r.job.Step(p.Len() * (1 + p.Degree()*len(b.at.Terms)))
			return antiderivative.Substitute(map[int]symbolic.Linear{r.v: b.at}).Scale(symbolic.Int(int64(b.sign)))
		})
		if part != nil {
			parts = append(parts, part)
		}
	})
	return r.total(parts)
}
