package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Integrate returns the integral of f over the box's range of each of vars.
func (s Space) Integrate(f Function, vars []int) Function {
	if len(vars) == 0 || f.IsZero() {
		return f
	}
	terms := make([]term, len(f.terms))
	for i, t := range f.terms {
		for left := slices.Clone(vars); len(left) > 0 && !t.scale.IsZero(); {
			k := t.easiest(left)
			t = s.integrate(t, left[k])
			left[k], left = left[len(left)-1], left[:len(left)-1]
		}
		terms[i] = t
	}
	return s.collect(terms)
}

// easiest returns the index of the variable to integrate first: one that needs
// no bound resolution, or else the one with the fewest bounds and the smallest curve.
func (t term) easiest(vars []int) int {
	if len(vars) == 1 {
		return 0
	}
	for k, v := range vars {
		if t.massOn(v) >= 0 || t.diagram == nil || !slices.Contains(t.diagram.vars, v) {
			return k
		}
	}
	bounds, seen := map[int]int{}, map[wire.ID]bool{}
	var count func(n *node)
	count = func(n *node) {
		if n.isLeaf() || seen[n.id] {
			return
		}
		seen[n.id] = true
		for _, t := range n.axis.Terms {
			bounds[t.Var] += len(n.cuts) * (len(n.axis.Terms) - 1)
		}
		for _, kid := range n.kids {
			count(kid)
		}
	}
	count(t.diagram)
	best, least := 0, 0
	for k, v := range vars {
		cost := bounds[v]
		if i, found := t.find(v); found {
			cost *= 1 + t.curves[i].size()
		}
		if k == 0 || cost < least {
			best, least = k, cost
		}
	}
	return best
}

func (t term) massOn(v int) int {
	return slices.IndexFunc(t.masses, func(m mass) bool { return m.axis.Has(v) })
}

func (s Space) integrate(t term, v int) term {
	if i := t.massOn(v); i >= 0 {
		form := t.masses[i].form()
		t.masses, t.scale = slices.Concat(t.masses[:i], t.masses[i+1:]), t.scale.Quo(form.Coef(v).Abs())
		return s.substituted(t, v, form.Solve(v))
	}
	if t.convolves(v) {
		return s.convolved(t, v)
	} else if t.ridge.has(v) {
		t = s.flattened(t)
	}
	t, c := t.without(v)
	n := t.diagram
	if n == nil || !slices.Contains(n.vars, v) {
		if c == nil {
			t.scale = t.scale.Mul(s.box.At(v).Length())
		} else {
			t.scale = t.scale.Mul(c.integral(s.job, s.box.At(v)))
		}
		return t
	}
	t.diagram = nil
	if len(n.vars) > 2 {
		if c != nil {
			n = s.times(n, c.along(axis.OfVar(v)))
		}
		return s.withDiagram(t, s.resolve(n, v))
	}
	if c == nil {
		c = flat(symbolic.NewDense(symbolic.Int(1)))
	}
	other := n.vars[0] + n.vars[1] - v
	reach := s.box.At(other)
	if i, found := t.find(other); found {
		reach = reach.Meet(t.curves[i].support())
	}
	return s.withCurve(t, other, s.sweep(n, c, other, v, reach))
}
