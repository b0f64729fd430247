package engine

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// cellSolver is the lifted.Solver of the ground engines.
func (k call) cellSolver(m *model.Model, given *model.Term, times, kept []*model.Term) ([]xadd.Function, axis.Box) {
	c := &Compiled{model: m, engine: auto}
	k = c.within(k)
	k.Exact = true
	l := lower.New(k.job, m)
	c.build(k, l)
	results, box := make([]xadd.Function, len(times)), make(axis.Box, len(kept))
	if c.scale.IsZero() {
		return results, box
	}
	// Signs may cancel in this model and not in the whole, so a reading counts if any of its integrals is not zero.
	var evidence []*problem.Weight
	for w := range l.Evidence(given).Likelihoods(k.job) {
		evidence = w.Terms()
		if !c.sum(k, evidence, problem.Int(1)).IsZero() || slices.ContainsFunc(times, func(t *model.Term) bool { return !c.sum(k, evidence, l.Weight(t)).IsZero() }) {
			break
		}
	}
	if len(kept) == 0 {
		for i, t := range times {
			exact, _ := c.sum(k, evidence, l.Weight(t)).Exact()
			results[i] = xadd.Space{}.Poly(symbolic.Constant(exact))
		}
		return results, box
	}
	terms := make([]*problem.Weight, len(kept))
	for i, t := range kept {
		terms[i] = l.Weight(t)
		box[i] = problem.Shannon(k.job, terms[i], func(w *problem.Weight) axis.Interval {
			return axis.Range(problem.LinearPiece(k.job, w), c.whole.Box.At)
		}, func(_ problem.Formula, a, b axis.Interval) axis.Interval { return a.Hull(b) })
	}
	circuit, space := c.circuit(k), xadd.NewSpace(k.job, nil)
	for i, t := range times {
		weights := slices.Clone(evidence)
		for j := range weights {
			weights[j] = problem.Mul(weights[j], l.Weight(t))
		}
		results[i] = circuit.distribution(k, weights, terms)
		for j := range kept {
			results[i] = space.Substitute(results[i], len(c.whole.Box)+j, symbolic.Variable(j))
		}
	}
	return results, box
}
