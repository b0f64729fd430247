package xadd

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// node is an immutable node of a diagram; nil is the leaf 0. A decision
// holds all the thresholds on its axis, so no path orders them wrongly. Axes
// rise along every path, in the order of axis.Cmp.
type node struct {
	axis *axis.Axis // nil in a leaf
	cuts []axis.Cut
	kids []*node // one more than cuts; neighbours differ
	poly symbolic.Poly

	vars []int
	mask axis.Mask
	id   wire.ID
}

func (n *node) key() wire.ID {
	if n == nil {
		return wire.ID{}
	}
	return n.id
}

func (n *node) isLeaf() bool { return n == nil || n.axis == nil }

func leaf(p symbolic.Poly) *node {
	if p.Len() == 0 {
		return nil
	}
	n := &node{poly: p, vars: p.Vars()}
	w := wire.Writer{Buf: make([]byte, 1, 128)}
	p.Encode(&w)
	n.id, n.mask = w.ID(), axis.MaskOf(n.vars...)
	return n
}

func number(c symbolic.Rat) *node { return leaf(symbolic.Constant(c)) }

// decision collects the branches of a node, in rising order.
type decision struct {
	cuts []axis.Cut
	kids []*node
}

// add appends a branch that starts at from. The first reaches down to the
// bottom, and each reaches up to the next.
func (d *decision) add(from axis.Cut, kid *node) {
	if last := len(d.kids) - 1; last >= 0 {
		if d.kids[last].key() == kid.key() {
			return
		}
		d.cuts = append(d.cuts, from)
	}
	d.kids = append(d.kids, kid)
}

func (d *decision) on(a *axis.Axis) *node {
	switch len(d.kids) {
	case 0:
		return nil
	case 1:
		return d.kids[0]
	}
	n := &node{axis: a, cuts: d.cuts, kids: d.kids, vars: a.Vars()}
	w := wire.Writer{Buf: append(make([]byte, 0, 32+32*len(d.kids)), 1)}
	w.String(a.Key)
	axis.EncodeCuts(&w, d.cuts)
	for _, kid := range d.kids {
		id := kid.key()
		w.Buf = append(w.Buf, id[:]...)
		if kid != nil {
			n.vars = axis.Union(n.vars, kid.vars)
		}
	}
	n.id, n.mask = w.ID(), axis.MaskOf(n.vars...)
	return n
}

// guarded returns the diagram that is n where the constraints hold, and zero
// elsewhere. They are merged, and come before the axes of n.
func guarded(constraints []axis.Constraint, n *node) *node {
	for i := len(constraints) - 1; i >= 0; i-- {
		c := constraints[i]
		var d decision
		if c.Lo.Finite() {
			d.add(c.Lo, nil)
		}
		d.add(c.Lo, n)
		if c.Hi.Finite() {
			d.add(c.Hi, nil)
		}
		n = d.on(c.Axis)
	}
	return n
}

// along returns the diagram of c(a), for any axis a.
func (c *curve) along(a *axis.Axis) *node {
	first, single := a.Var()
	var d decision
	for i, p := range c.pieces {
		poly := p.Poly(first)
		if !single {
			poly = poly.Substitute(map[int]symbolic.Linear{first: a.Linear})
		}
		d.add(axis.Piece(c.cuts, i).Lo, leaf(poly))
	}
	return d.on(a)
}

// curve returns a diagram with at most one variable in the fast form.
func (n *node) curve() *curve {
	if n == nil {
		return flat(symbolic.Dense{})
	}
	if n.axis == nil {
		return flat(n.poly.Dense())
	}
	c := &curve{cuts: n.cuts, pieces: make([]symbolic.Dense, len(n.kids))}
	for i, kid := range n.kids {
		if kid != nil {
			c.pieces[i] = kid.poly.Dense()
		}
	}
	return c
}
