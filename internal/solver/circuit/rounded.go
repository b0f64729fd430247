package circuit

import (
	"errors"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/algebra/bernstein"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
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
	rounded *circuit[bernstein.Function] // may be nil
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

// suitsRounding reports whether no inequality holds three variables, and some message may pass maxExactDegree.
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
	return highest > maxExactDegree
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

// rounding is the algebra of piecewise polynomials in floating point.
type rounding struct{}

func (rounding) admits(solver.Precision) error { return nil }

func (rounding) space(r solver.Request, _ *variable.Table, box axis.Box) space[bernstein.Function] {
	return roundedSpace{bernstein.Space{Job: r.Job, Box: box}}
}

func (rounding) precision(solver.Precision) solver.Precision { return solver.Precision{} }

func (rounding) deeper(solver.Precision, value.Value, value.Value) bool { return false }

func (rounding) carries(w *problem.Weight) bool { return Exact{}.carries(w) }

func (rounding) keeps(bernstein.Function) bool { return true }

func (rounding) encoder() messageEncoder[bernstein.Function] { return roundedEncoder{} }

func (rounding) decoder(_ *wire.Reader, box axis.Box) messageDecoder[bernstein.Function] {
	return func(job *work.Job, r *wire.Reader) bernstein.Function {
		return bernstein.Space{Job: job, Box: box}.Decode(r)
	}
}

// roundedEncoder has no table.
type roundedEncoder struct{}

func (roundedEncoder) Encode(w *wire.Writer, f bernstein.Function) { f.Encode(w) }

func (roundedEncoder) Size() int { return 0 }

func (roundedEncoder) Table(*wire.Writer) {}

type roundedSpace struct{ bernstein.Space }

func (roundedSpace) number(f bernstein.Function) (value.Value, error) { return f.Number(), nil }

func (s roundedSpace) measure(f bernstein.Function, v int) measure { return s.Measure(f, v) }

func (roundedSpace) decodeMeasure(r *wire.Reader) measure { return bernstein.DecodeMeasure(r) }
