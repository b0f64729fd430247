package circuit

import (
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

const (
	// maxExactDegree is the degree up to which exact messages take milliseconds, and a few megabytes in a file.
	maxExactDegree = 64
	// maxLabelDegree is the most that one label counts for, so that a small model stays exact whatever its degree.
	maxLabelDegree = 7
	// maxExactEffort is the sum of the squared bits of all products up to which their fractions are reduced in under a second.
	maxExactEffort = 1 << 42
)

// suitsRounding reports whether exact messages would be dear, no inequality holds three variables, and no label is sure to cancel.
func (c *circuit[V]) suitsRounding() bool {
	if slices.ContainsFunc(c.Nodes, func(node compile.Node) bool { return node.Axis != nil && len(node.Axis.Terms) > 2 }) {
		return false
	}
	degree, effort := c.growth()
	return (degree > maxExactDegree || effort > maxExactEffort) && !c.hasLabelsOfDifferences()
}

// extent estimates the size of an exact message.
type extent struct{ degree, bits int }

// growth returns the highest degree of a message, and the sum of the squared bits of all products.
// A degree rises with every label and every oblique bound below it, and ends where the last variable is integrated. Bits only rise.
func (c *circuit[V]) growth() (highest int, effort float64) {
	mentions := map[int]int{}
	extents := make([][]extent, len(c.Nodes)) // by gate
	open := make([]int, len(c.Nodes))         // the mentions of variables that are not yet integrated
	for v := range c.Nodes {
		node := &c.Nodes[v]
		if open[v] = len(node.Vars); !node.IsLeaf() {
			open[v] = open[node.Left] + open[node.Right]
		}
		for _, x := range node.Vars {
			mentions[x]++
		}
		for _, x := range c.pass.Inside(v) {
			open[v] -= mentions[x]
		}
		extents[v] = make([]extent, len(node.Gates))
		for g, gate := range node.Gates {
			sum := &extents[v][g]
			for _, e := range gate {
				var own extent
				if node.IsLeaf() {
					own = runExtent(node, e)
				} else {
					left, right := extents[node.Left][e.Left], extents[node.Right][e.Right]
					own = extent{left.degree + right.degree, left.bits + right.bits}
				}
				*sum, effort = extent{max(sum.degree, own.degree), max(sum.bits, own.bits)}, effort+float64(own.bits)*float64(own.bits)
			}
			if highest = max(highest, sum.degree); open[v] == 0 {
				sum.degree = 0
			}
		}
	}
	return highest, effort
}

// runExtent returns what some values of a leaf add to a message.
func runExtent(leaf *compile.Node, run compile.Element) (e extent) {
	for _, w := range leaf.Labels[run.Left:run.Right] {
		e = extent{max(e.degree, min(w.Degree, maxLabelDegree)), max(e.bits, bitsOf(w))}
	}
	if isBound := int(run.Right-run.Left) < len(leaf.Labels); isBound && leaf.Axis != nil {
		if len(leaf.Axis.Terms) > 1 {
			e.degree++
		}
		own := leaf.Run(run)
		e.bits += max(own.Lo.At.BitLen(), own.Hi.At.BitLen())
	}
	return e
}

// bitsOf returns the length of the longest number in w.
func bitsOf(w *problem.Weight) (bits int) {
	visit := func(w *problem.Weight) {
		bits = max(bits, w.Scale.BitLen())
		for _, c := range w.Poly.Terms() {
			bits = max(bits, c.BitLen())
		}
	}
	if len(w.Args) == 0 {
		visit(w)
	} else {
		(&problem.Walker{Weight: visit}).WalkWeight(w)
	}
	return bits
}

// hasLabelsOfDifferences reports whether a change of basis has made a polynomial in a short step one in two long sums.
// Its rounded terms would cancel by several digits at every step.
func (c *circuit[V]) hasLabelsOfDifferences() bool {
	return c.Basis != nil && slices.ContainsFunc(c.Nodes, func(node compile.Node) bool {
		return slices.ContainsFunc(node.Labels, func(w *problem.Weight) bool { return w.Degree > 0 && len(w.Vars()) > 1 })
	})
}
