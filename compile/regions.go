package compile

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// pending is a list of gates that must all hold.
type pending struct {
	node int
	gate int32
	rest *pending
}

// Regions multiplies the circuit out: it calls emit with each term that has an
// interior, as a convex region and a weight with no conditions.
func (c *Circuit) Regions(job *work.Job, emit func([]axis.Constraint, *problem.Weight)) {
	path, factors := axis.NewPath(c.Box, true), []*problem.Weight{problem.Number(c.Scale)}
	var depth work.Depth
	var expand func(todo *pending)
	element := func(n *Node, e Element, rest *pending) {
		if !n.IsLeaf() {
			expand(&pending{n.Left, e.Left, &pending{n.Right, e.Right, rest}})
			return
		}
		label := n.Labels[e.Left]
		switch whole := int(e.Right-e.Left) == len(n.Labels); {
		case n.Axis == nil:
			label = label.Times(symbolic.Int(int64(e.Right - e.Left)))
		case whole:
		case path.Push(n.Run(e)):
			defer path.Pop()
		default:
			return
		}
		factors = append(factors, label)
		expand(rest)
		factors = factors[:len(factors)-1]
	}
	expand = func(todo *pending) {
		if job.Step(2); todo == nil {
			emit(path.Constraints(), problem.Mul(factors...))
			return
		}
		n := &c.Nodes[todo.node]
		for _, e := range n.Gates[todo.gate] {
			work.Descend(&depth, func() bool { element(n, e, todo.rest); return true })
		}
	}
	if len(c.Nodes) > 0 {
		expand(&pending{node: len(c.Nodes) - 1})
	}
}
