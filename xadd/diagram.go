package xadd

import (
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Diagram is a function as one XADD, with nothing kept beside it.
type Diagram struct{ root *node }

// Diagram returns f, which has no point masses, as one diagram.
func (s Space) Diagram(f Function) Diagram {
	diagrams := make([]*node, len(f.terms))
	for i, t := range f.terms {
		diagrams[i] = s.folded(s.flattened(t), nil)
	}
	return Diagram{s.total(diagrams)}
}

// Resolve returns the integral of d over vars, which include all its own, by bound resolution in their order.
func (s Space) Resolve(d Diagram, vars []int) symbolic.Rat {
	n := d.root
	for _, v := range vars {
		n = s.resolve(n, v)
	}
	return n.curve().pieces[0].Coef(0)
}

// Paths calls visit with each path of d that has an interior and does not end in zero.
func (s Space) Paths(d Diagram, visit func([]axis.Constraint, symbolic.Poly)) {
	s.cells(d.root, nil, func(cell []axis.Constraint, p symbolic.Poly) {
		if axis.NewPath(s.box, true).Admits(cell...) {
			visit(append([]axis.Constraint(nil), cell...), p)
		}
	})
}
