package compile

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/sdd"
)

// builder turns formulas into SDD nodes.
type builder struct {
	*sdd.Manager
	*abstraction
	nodes map[wire.ID]sdd.Node
	depth work.Depth
}

func newBuilder(job *work.Job, a *abstraction, vtree *sdd.Vtree) *builder {
	b := &builder{Manager: sdd.NewManager(vtree), abstraction: a, nodes: map[wire.ID]sdd.Node{}}
	b.Step = job.Step
	return b
}

// support returns the conjunction of all the constraints. Fold conjoins them
// along the vtree, since the order of the file can blow up on the way.
func (b *builder) support() sdd.Node {
	parts := b.list(b.constraints)
	for _, set := range b.atMostOne {
		parts = append(parts, b.AtMostOne(b.list(set)))
	}
	return b.Fold(sdd.And, parts)
}

func (b *builder) list(formulas []problem.Formula) []sdd.Node {
	nodes := make([]sdd.Node, len(formulas))
	for i, f := range formulas {
		nodes[i] = b.formula(f)
	}
	return nodes
}

func (b *builder) formula(f problem.Formula) sdd.Node {
	n := sdd.True
	if f.Gate != nil {
		var done bool
		if n, done = b.nodes[f.ID]; !done {
			n = work.Descend(&b.depth, func() sdd.Node { return b.gate(f.Gate) })
			b.nodes[f.ID] = n
		}
	}
	if f.Negated {
		return b.Not(n)
	}
	return n
}

func (b *builder) gate(g *problem.Gate) sdd.Node {
	switch g.Op {
	case problem.Conjunction:
		return b.Fold(sdd.And, b.list(g.Args))
	case problem.Parity:
		return b.Fold(sdd.Xor, b.list(g.Args))
	}
	l := b.byAxis[g.Axis.Key]
	i, _ := slices.BinarySearchFunc(l.cuts, g.Cut, axis.Cut.Cmp)
	return b.Literal(l.node, 0, i+1)
}

// leafNode returns a leaf with the product of its labels for each value.
func (b *builder) leafNode(l *leaf) Node {
	n := Node{Labels: make([]*problem.Weight, len(l.cuts)+1), Vars: l.reals}
	if !l.fresh {
		n.Axis, n.Cuts, n.Vars = l.axis, l.cuts, axis.Union(l.reals, l.axis.Vars())
	}
	guards := make([]sdd.Node, len(l.labels))
	for i, lb := range l.labels {
		guards[i] = b.formula(lb.guard)
	}
	for value := range n.Labels {
		var factors []*problem.Weight
		for i, lb := range l.labels {
			if b.Has(guards[i], value) {
				factors = append(factors, lb.weight)
			}
		}
		b.Step(1 + len(guards)/128)
		n.Labels[value] = problem.Mul(factors...)
	}
	return n
}

// elementsAt returns f, which lies under the vtree node v, as a decision at v.
func (b *builder) elementsAt(f sdd.Node, v, left int) []sdd.Element {
	switch at := b.VtreeOf(f); {
	case at == v:
		return b.Elements(f)
	case b.Contains(left, at):
		return []sdd.Element{{Prime: f, Sub: sdd.True}}
	}
	return []sdd.Element{{Prime: sdd.True, Sub: f}}
}
