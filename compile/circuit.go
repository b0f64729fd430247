package compile

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/sdd"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Circuit is an immutable XSDD, smoothed along its vtree. A gate is an SDD
// node seen from a vtree node at or above its own, so every path from the root
// meets every leaf once. The integrand is Scale times the root's one gate.
type Circuit struct {
	Nodes []Node // the vtree, children first; empty if the support is
	Scale symbolic.Rat
	Box   axis.Box
	Basis problem.Basis // how the circuit's variables differ from the problem's
}

// Node is a node of the vtree with its gates.
type Node struct {
	Left, Right int         // -1 in a leaf
	Gates       [][]Element // each a sum of products that exclude each other

	Axis   *axis.Axis        // nil in an inner node, and in a leaf that only carries labels
	Cuts   []axis.Cut        // part the axis into the leaf's values
	Labels []*problem.Weight // by value; the weight that it brings
	Vars   []int             // rising: those of the axis, and of every label that was put here, even if no value has it
}

// Element is a pair of gates of the left and right child. In a leaf it is the
// run of values from Left up to but not including Right, which share a label.
type Element struct{ Left, Right int32 }

// IsLeaf reports whether n has no children.
func (n *Node) IsLeaf() bool { return n.Left < 0 }

// Run returns the constraint that a run of a leaf's values stands for.
func (n *Node) Run(e Element) axis.Constraint {
	return axis.Constraint{Axis: n.Axis, Interval: axis.Piece(n.Cuts, int(e.Left)).Hull(axis.Piece(n.Cuts, int(e.Right)-1))}
}

// Compile builds the SDD of a problem bottom-up, and smooths it. The problem is
// simplified and has a variable. It is in the given basis, which the circuit records.
func Compile(job *work.Job, p problem.Problem, basis problem.Basis) *Circuit {
	a := abstract(job, p)
	vtree := a.arrange(job)
	b := newBuilder(job, &a, vtree)
	c := &Circuit{Scale: a.scale, Box: p.Box, Basis: basis}
	root := b.support()
	if root == sdd.False {
		return c
	}
	c.Nodes = make([]Node, vtree.Len())
	for _, l := range a.leaves {
		c.Nodes[l.node] = b.leafNode(l)
	}
	gates := make([]gateList, len(c.Nodes))
	gates[len(gates)-1].add(root)
	for v := len(c.Nodes) - 1; v >= 0; v-- {
		n := &c.Nodes[v]
		n.Left, n.Right = vtree.Children(v)
		for _, f := range gates[v].nodes {
			if n.IsLeaf() {
				n.Gates = append(n.Gates, n.runs(b.Manager, f))
				continue
			}
			var gate []Element
			for _, e := range b.elementsAt(f, v, n.Left) {
				if e.Sub != sdd.False {
					gate = append(gate, Element{gates[n.Left].add(e.Prime), gates[n.Right].add(e.Sub)})
				}
			}
			job.Step(len(gate))
			n.Gates = append(n.Gates, gate)
		}
		gates[v] = gateList{}
	}
	return c
}

// gateList numbers the SDD nodes that are needed at one vtree node.
type gateList struct {
	nodes []sdd.Node
	index map[sdd.Node]int32
}

func (l *gateList) add(f sdd.Node) int32 {
	i, known := l.index[f]
	if !known {
		if l.index == nil {
			l.index = map[sdd.Node]int32{}
		}
		i = int32(len(l.nodes))
		l.index[f], l.nodes = i, append(l.nodes, f)
	}
	return i
}

func (n *Node) runs(m *sdd.Manager, literal sdd.Node) []Element {
	var runs []Element
	for value := range int32(len(n.Labels)) {
		switch last := len(runs) - 1; {
		case !m.Has(literal, int(value)) || n.Labels[value].IsZero():
		case last >= 0 && runs[last].Right == value && n.Labels[value-1].ID == n.Labels[value].ID:
			runs[last].Right++
		default:
			runs = append(runs, Element{value, value + 1})
		}
	}
	return runs
}

// Size returns the numbers of gates and of their elements.
func (c *Circuit) Size() (gates, elements int) {
	for i := range c.Nodes {
		for _, gate := range c.Nodes[i].Gates {
			gates, elements = gates+1, elements+len(gate)
		}
	}
	return gates, elements
}
