package xadd

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// operation is one apply. It carries the path down both diagrams, and prunes
// each branch that the path rules out before it is built.
type operation struct {
	Space
	multiply bool // or else add
	path     *axis.Path
	memo     map[[2]wire.ID]*node // results that do not depend on the path
}

func (s Space) apply(multiply bool, f, g *node) *node {
	return (&operation{Space: s, multiply: multiply, path: s.newPath()}).apply(f, g)
}

func (s Space) newPath() *axis.Path {
	path := axis.NewPath(s.box, false)
	path.Job = s.job
	return path
}

func (s Space) times(f, g *node) *node { return s.apply(true, f, g) }

func (s Space) total(list []*node) *node {
	if len(list) == 0 {
		return nil
	}
	return reduce(list, func(f, g *node) *node { return s.apply(false, f, g) })
}

func (o *operation) apply(f, g *node) *node {
	if f == nil {
		f, g = g, f
	}
	if g == nil {
		switch {
		case o.multiply:
			return nil
		case f.isLeaf() || f.mask&o.path.Mask() == 0:
			return f
		}
		return o.branch(f, g)
	}
	leaves := f.isLeaf() && g.isLeaf()
	if !leaves && (f.mask|g.mask)&o.path.Mask() != 0 {
		return o.branch(f, g)
	}
	key := [2]wire.ID{f.id, g.id}
	result, done := o.memo[key]
	if done {
		return result
	}
	if leaves {
		result = o.leaves(f, g)
	} else {
		result = o.branch(f, g)
	}
	if o.path.Mask() != 0 {
		if o.memo == nil {
			o.memo = map[[2]wire.ID]*node{}
		}
		o.memo[key] = result
	}
	return result
}

func (o *operation) leaves(f, g *node) *node {
	if !o.multiply {
		o.job.Step(1 + f.poly.Len() + g.poly.Len())
		return leaf(f.poly.Add(g.poly))
	}
	if c, _ := f.poly.Constant(); c.IsOne() {
		return g
	}
	if c, _ := g.poly.Constant(); c.IsOne() {
		return f
	}
	o.job.Step(1 + f.poly.Len()*g.poly.Len()/2)
	return leaf(f.poly.Mul(g.poly))
}

// branches returns the cuts and branches of n on an axis that is not after its own.
func (n *node) branches(a *axis.Axis) ([]axis.Cut, []*node) {
	if n.isLeaf() || n.axis.Key != a.Key {
		return nil, []*node{n}
	}
	return n.cuts, n.kids
}

// branch decides on the first axis of f and g.
func (o *operation) branch(f, g *node) *node {
	a := f.axis
	if a == nil || !g.isLeaf() && g.axis.Cmp(a) < 0 {
		a = g.axis
	}
	fCuts, fKids := f.branches(a)
	gCuts, gKids := g.branches(a)
	cuts, pairs := overlay(fCuts, gCuts)
	o.job.Step(2 * len(pairs))
	reach := o.path.Range(a)
	var d decision
	for i, pair := range pairs {
		piece := axis.Piece(cuts, i)
		if o.path.PushWithin(axis.Constraint{Axis: a, Interval: piece}, reach) {
			d.add(piece.Lo, o.apply(fKids[pair[0]], gKids[pair[1]]))
			o.path.Pop()
		}
	}
	return d.on(a)
}

// cells calls visit for each path of n that ends in a polynomial other than zero.
func (s Space) cells(n *node, constraints []axis.Constraint, visit func([]axis.Constraint, symbolic.Poly)) {
	s.job.Step(1)
	switch {
	case n == nil:
	case n.axis == nil:
		visit(constraints, n.poly)
	default:
		for i, kid := range n.kids {
			s.cells(kid, append(constraints, axis.Constraint{Axis: n.axis, Interval: axis.Piece(n.cuts, i)}), visit)
		}
	}
}

// cell returns the diagram that is value() where the constraints hold, and zero elsewhere.
func (s Space) cell(constraints []axis.Constraint, value func() symbolic.Poly) *node {
	path := s.newPath()
	var needed []axis.Constraint
	for _, c := range axis.Merge(constraints) {
		s.job.Step(4)
		reach := path.Range(c.Axis)
		if !path.PushWithin(c, reach) {
			return nil
		}
		if c.Lo.Cmp(reach.Lo) <= 0 {
			c.Lo = axis.Line().Lo
		}
		if reach.Hi.Cmp(c.Hi) <= 0 {
			c.Hi = axis.Line().Hi
		}
		needed = append(needed, c)
	}
	return guarded(needed, leaf(value()))
}

// substitute returns n with v replaced by value.
func (s Space) substitute(n *node, v int, value symbolic.Linear) *node {
	values := map[int]symbolic.Linear{v: value}
	var parts []*node
	s.cells(n, nil, func(constraints []axis.Constraint, p symbolic.Poly) {
		moved := make([]axis.Constraint, 0, len(constraints))
		for _, c := range constraints {
			if c.Axis.Has(v) {
				l := c.Axis.Substitute(values)
				if len(l.Terms) == 0 {
					if !c.Has(l.Const) {
						return
					}
					continue
				}
				c = axis.Constrain(l, c.Interval)
			}
			moved = append(moved, c)
		}
		if part := s.cell(moved, func() symbolic.Poly { return p.Substitute(values) }); part != nil {
			parts = append(parts, part)
		}
	})
	return s.total(parts)
}
