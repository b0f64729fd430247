package compile

import (
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encode writes c.
func (c *Circuit) Encode(e *problem.Encoder) {
	c.Scale.Encode(e.Writer)
	c.Box.Encode(e.Writer)
	e.Basis(c.Basis)
	e.Uint(len(c.Nodes))
	for i := range c.Nodes {
		n := &c.Nodes[i]
		if e.Bool(n.IsLeaf()); n.IsLeaf() {
			e.Vars(n.Vars)
			if e.Bool(n.Axis != nil); n.Axis != nil {
				n.Axis.Encode(e.Writer)
				axis.EncodeCuts(e.Writer, n.Cuts)
			}
			for _, w := range n.Labels {
				e.Weight(w)
			}
		} else {
			e.Uint(n.Left)
			e.Uint(n.Right)
		}
		e.Uint(len(n.Gates))
		for _, gate := range n.Gates {
			e.Uint(len(gate))
			for _, element := range gate {
				e.Uint(int(element.Left))
				e.Uint(int(element.Right))
			}
		}
	}
}

// Decode reads what Circuit.Encode wrote, and checks that it is a tree with every index in range.
func Decode(d *problem.Decoder) *Circuit {
	c := &Circuit{Scale: symbolic.DecodeRat(d.Reader), Box: axis.DecodeBox(d.Reader), Basis: d.Basis()}
	if len(c.Box) != d.Size {
		d.Fail("a box has the wrong size")
	}
	count, adopted := d.Count(), map[int]bool{}
	for i := 0; i < count && d.Err() == nil; i++ {
		n := Node{Left: -1, Right: -1}
		var lefts, rights int // the limits of the two indexes of an element
		if d.Bool() {
			n.decodeLeaf(d)
			lefts, rights = len(n.Labels), len(n.Labels)+1
		} else if n.Left, n.Right = d.Below(i), d.Below(i); d.Err() == nil {
			adopted[n.Left], adopted[n.Right] = true, true
			lefts, rights = len(c.Nodes[n.Left].Gates), len(c.Nodes[n.Right].Gates)
		}
		n.Gates = make([][]Element, d.Count())
		for g := range n.Gates {
			for range d.Count() {
				e := Element{int32(d.Below(lefts)), int32(d.Below(rights))}
				if n.IsLeaf() && e.Left >= e.Right {
					d.Fail("a run of values is empty")
				}
				n.Gates[g] = append(n.Gates[g], e)
			}
		}
		c.Nodes = append(c.Nodes, n)
	}
	if d.Err() == nil && count > 0 && !c.isTree(len(adopted)) {
		d.Fail("the vtree is not a tree")
	}
	return c
}

func (n *Node) decodeLeaf(d *problem.Decoder) {
	values := 2
	if n.Vars = d.Vars(); d.Bool() {
		n.Axis, n.Cuts = axis.Decode(d.Reader, d.Size), axis.DecodeCuts(d.Reader)
		values = len(n.Cuts) + 1
	}
	for range values {
		n.Labels = append(n.Labels, d.Weight())
	}
}

// isTree reports whether every node but the root is a child exactly once, given the number of distinct children.
func (c *Circuit) isTree(children int) bool {
	links := 0
	for i := range c.Nodes {
		if !c.Nodes[i].IsLeaf() {
			links += 2
		}
	}
	return links == children && children == len(c.Nodes)-1 && len(c.Nodes[len(c.Nodes)-1].Gates) == 1
}
