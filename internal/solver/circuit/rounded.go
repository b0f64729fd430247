package circuit

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/algebra/bernstein"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/xadd"
)

const (
	// maxExactDegree is the degree up to which exact messages take milliseconds, and a few megabytes in a file.
	maxExactDegree = 64
	// maxLabelDegree is the most that one label counts for, so that a small model stays exact whatever its degree.
	maxLabelDegree = 7
)

// polynomial is the solver of Exact: one circuit, with exact messages and perhaps with rounded ones.
// Those serve integrals, as far as they reach. Marginals and draws are exact.
type polynomial struct {
	*circuit[xadd.Function]
	rounded *circuit[rounded] // may be nil
}

// withRounding returns c with rounded messages, if the exact ones would be large and these give its integral.
func withRounding(r solver.Request, c *circuit[xadd.Function]) *polynomial {
	if !c.suitsRounding() {
		return &polynomial{circuit: c}
	}
	p := &polynomial{c, newCircuit(rounding{}, c.vars, c.Circuit, r.Precision, nil)}
	if result, err := p.rounded.Integrate(r, problem.Int(1), problem.Int(1)); err != nil || result.NeedsFractions(r.Tolerance) {
		p.rounded = nil
	}
	return p
}

// suitsRounding reports whether no inequality holds three variables, no label is sure to cancel, and some message may pass maxExactDegree.
// A degree rises with every label and every oblique bound below it, and ends where the last variable is integrated.
func (c *circuit[V]) suitsRounding() bool {
	mentions := map[int]int{}
	degrees := make([][]int, len(c.Nodes)) // by gate
	open := make([]int, len(c.Nodes))      // the mentions of variables that are not yet integrated
	highest := 0
	for v := range c.Nodes {
		node := &c.Nodes[v]
		if node.Axis != nil && len(node.Axis.Terms) > 2 {
			return false
		}
		degrees[v] = make([]int, len(node.Gates))
		for g, gate := range node.Gates {
			for _, e := range gate {
				if node.IsLeaf() {
					degrees[v][g] = max(degrees[v][g], runDegree(node, e))
				} else {
					degrees[v][g] = max(degrees[v][g], degrees[node.Left][e.Left]+degrees[node.Right][e.Right])
				}
			}
			highest = max(highest, degrees[v][g])
		}
		if open[v] = len(node.Vars); !node.IsLeaf() {
			open[v] = open[node.Left] + open[node.Right]
		}
		for _, x := range node.Vars {
			mentions[x]++
		}
		for _, x := range c.pass.Inside(v) {
			open[v] -= mentions[x]
		}
		if open[v] == 0 {
			clear(degrees[v])
		}
	}
	return highest > maxExactDegree && !c.hasLabelsOfDifferences()
}

// hasLabelsOfDifferences reports whether a change of basis has made a polynomial in a short step one in two long sums.
// Its rounded terms would cancel by several digits at every step.
func (c *circuit[V]) hasLabelsOfDifferences() bool {
	return c.Basis != nil && slices.ContainsFunc(c.Nodes, func(node compile.Node) bool {
		return slices.ContainsFunc(node.Labels, func(w *problem.Weight) bool { return w.Degree > 0 && len(w.Vars()) > 1 })
	})
}

// runDegree returns what some values of a leaf add to a degree.
func runDegree(leaf *compile.Node, run compile.Element) (degree int) {
	for _, w := range leaf.Labels[run.Left:run.Right] {
		degree = max(degree, min(w.Degree, maxLabelDegree))
	}
	if isBound := int(run.Right-run.Left) < len(leaf.Labels); isBound && leaf.Axis != nil && len(leaf.Axis.Terms) > 1 {
		degree++
	}
	return degree
}

func (p *polynomial) Integrate(r solver.Request, given, query *problem.Weight) (solver.Result, error) {
	if p.rounded != nil && !r.Exact {
		if result, err := p.rounded.Integrate(r, given, query); !errors.Is(err, bernstein.ErrBeyondReach) {
			return result, err
		}
	}
	return p.circuit.Integrate(r, given, query)
}

// Encode writes the circuit with one kind of message.
func (p *polynomial) Encode(r solver.Request, e *problem.Encoder) error {
	if e.Bool(p.rounded != nil); p.rounded != nil {
		return p.rounded.Encode(r, e)
	}
	return p.circuit.Encode(r, e)
}
