package dpll

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// PA is WMI-PA, the paper's algorithm 1. It labels the conditions of the weight,
// and enumerates the predicate abstraction of the support over the Booleans and
// the labels. Under each assignment the weight is one polynomial, and what is
// left of the support is a conjunction of literals or is split by partial assignments.
func PA(job *work.Job, p problem.Problem, emit func(constraints []axis.Constraint, weight *problem.Weight)) {
	s := newSolver(job, p)
	if s.empty {
		return
	}
	predicates := predicatesOf(p)
	labels := make([]literal, len(predicates)) // the variable that defines a gate is its label
	for i, f := range predicates {
		labels[i] = s.literalOf(f)
	}
	s.enumerate(s.projected(labels), func() {
		job.Step(1 + len(labels))
		known := make(map[wire.ID]bool, len(labels))
		facts := make([]problem.Formula, len(labels), len(labels)+1)
		for i, f := range predicates {
			known[f.ID], facts[i] = s.holds[labels[i]], f.NotIf(!s.holds[labels[i]])
		}
		assuming := &problem.Rewriter{Job: job, Mask: problem.Everything, Known: known}
		weight := assuming.Weight(p.Weight)
		if weight.IsZero() {
			return
		}
		rest := p
		rest.Support, rest.Weight = problem.And(append(facts, assuming.Formula(p.Support))...), problem.Int(1)
		convexParts(job, rest, func(constraints []axis.Constraint) { emit(constraints, weight) })
	})
}

// predicatesOf returns the distinct Booleans of p and conditions of its weight, none negated.
func predicatesOf(p problem.Problem) []problem.Formula {
	var predicates []problem.Formula
	seen := map[wire.ID]bool{}
	add := func(f problem.Formula) {
		if !seen[f.ID] {
			seen[f.ID], predicates = true, append(predicates, f)
		}
	}
	for _, f := range p.Atoms() {
		if v, single := f.Axis.Var(); single && p.Vars.IsBoolean(v) {
			add(f)
		}
	}
	(&problem.Walker{Weight: func(w *problem.Weight) {
		if w.Kind == problem.Choice {
			add(w.Cond)
		}
	}}).WalkWeight(p.Weight)
	return predicates
}

// convexParts splits the support of p, which has an interior, into convex regions.
func convexParts(job *work.Job, p problem.Problem, emit func([]axis.Constraint)) {
	simple := p.Simplified(job)
	var bounds []axis.Constraint
	for _, v := range p.Over {
		if side := simple.Box.At(v); !side.Covers(p.Box.At(v)) {
			bounds = append(bounds, axis.Constraint{Axis: axis.OfVar(v), Interval: side})
		}
	}
	conjuncts := simple.Support.Conjuncts()
	if slices.ContainsFunc(conjuncts, func(f problem.Formula) bool { return !f.IsLiteral() }) {
		partialAssignments(job, simple, func(constraints []axis.Constraint) { emit(axis.Merge(append(constraints, bounds...))) })
		return
	}
	for _, f := range conjuncts {
		bounds = append(bounds, f.Constraint())
	}
	emit(axis.Merge(bounds))
}
