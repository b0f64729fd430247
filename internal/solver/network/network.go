// Package network is the solver of piecewise-linear computations on few inputs, such as networks of ReLUs.
//
// A search splits the box of the inputs at one neuron after another, until the integrand is one polynomial on a
// region. Linear bounds on the layers stop it early where a comparison of the output is decided.
package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Method is the solver.Specialist.
type Method struct {
	// Second makes it take the other kind of region, for a second opinion: exact ones in the place of cells, and cells to check a fraction.
	Second bool
}

const noComputation = "a value that is not piecewise linear"

// Refuses implements solver.Method.
func (Method) Refuses(p problem.Problem) string {
	if c, ok := computation(nil, p); ok {
		return obstacle(c)
	}
	return noComputation
}

// Compile implements solver.Method.
func (m Method) Compile(r solver.Request, p problem.Problem, _ []symbolic.Linear) (solver.OfProblem, error) {
	return solver.Totals(r, p, m.integrate)
}

// Decode implements solver.Method.
func (m Method) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	return solver.DecodeTotals(d, p, m.integrate)
}

// integrate tries cells, then exact regions in floating point, and then fractions.
func (m Method) integrate(r solver.Request, p problem.Problem) (value.Value, error) {
	c, ok := computation(r.Job, p)
	if why := obstacle(c); !ok || why != "" {
		return value.Value{}, solver.TooDear("the engine network cannot integrate %s", cmp.Or(why, noComputation))
	} else if c.Scale.IsZero() {
		return value.Value{}, nil
	}
	g := read(r.Job, c)
	if g.scale.IsZero() {
		return value.Value{}, nil
	}
	if r.Exact == m.Second && g.prepare() {
		e, err := scout[estimate](r, g, unitCell(g.dim))
		if err != nil {
			return value.Value{}, err
		} else if !m.Second && e.IsShort() && g.isPlain() {
			r.Exact = true
		} else if v, ok, err := g.byCells(r, e); err != nil || ok {
			return v, err
		}
	}
	result, err := r.Accurately(r.Tolerance, func(r solver.Request) (result solver.Result, err error) {
		result.Value, err = g.byKernel(r)
		return result, err
	})
	return result.Value, err
}

// prepare gives a graph its rules, and reports whether cells can integrate it.
func (g *graph) prepare() bool {
	if g.dim > maxCellDim || ruleFor(g.dim, g.nodes[g.root].degree) == nil {
		return false
	}
	for s := range g.nodes[g.root].degree/2 + 1 {
		g.rules = append(g.rules, ruleFor(g.dim, 2*s))
	}
	return true
}

// isPlain reports whether the coefficients are so short that a fraction may be worth reading.
func (g *graph) isPlain() bool {
	const short = 12 // bits
	return !slices.ContainsFunc(g.nodes, func(n node) bool {
		return slices.ContainsFunc(slices.Concat(n.coefs, n.own), func(c symbolic.Rat) bool { return c.BitLen() > short })
	})
}

// byCells returns the integral of a graph, and whether that is accurate enough.
func (g *graph) byCells(r solver.Request, e solver.Expedition) (value.Value, bool, error) {
	const room = 8 // for the error of a quotient
	r.Job.CountIntegral()
	total, err := searched[estimate](e, g, unitCell(g.dim))
	if err != nil || math.IsInf(total.err, 0) {
		return value.Value{}, false, err
	}
	v := value.Near(total.Float().Widen(symbolic.FromFloat(total.err).Float(value.Prec)).Shift(g.nodes[g.root].exp)).Mul(value.Of(g.scale))
	return v, room*total.err <= v.Aim(r.Tolerance)*math.Abs(total.Hi), nil
}

// What makes a computation a network. Other engines are made for chains and trees of steps, which have about as many inputs as steps.
const (
	minNeurons  = 6
	manyNeurons = 16
	manyTies    = 3 // the terms of the average neuron
)

// Suits implements solver.Specialist.
func (Method) Suits(_ *work.Job, c problem.Computation) solver.Fit {
	inputs := len(c.Inputs)
	for _, w := range c.Factors {
		if fixesInput(c, w) {
			inputs--
		}
	}
	if inputs > maxInputs {
		return solver.Fit{}
	}
	neurons, held := 0, 0
	walker := problem.Walker{Weight: func(w *problem.Weight) {
		if held += w.Poly.Len(); w.Kind == problem.Choice && w.Degree > 0 {
			neurons++
		}
	}}
	for _, d := range c.Definitions {
		walker.WalkWeight(d.Value)
	}
	for _, w := range c.Factors {
		if len(w.Vars()) > 1 {
			walker.WalkWeight(w)
		}
	}
	if neurons < max(minNeurons, inputs) {
		return solver.Fit{}
	}
	isKnit := inputs > 1 && neurons >= max(manyNeurons, 2*inputs) && held >= manyTies*neurons
	return solver.Fit{Reason: fmt.Sprintf("%d neurons have %d inputs", neurons, inputs), Sole: isKnit}
}
