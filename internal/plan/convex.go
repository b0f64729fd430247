package plan

import (
	"fmt"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// Searching is the engine that Auto gives a large polytope.
const Searching = sae

const (
	// narrowConvex is the width of elimination up to which a convex region is cheaper a real at a time.
	narrowConvex = 3
	// fewOpen is the most atoms that may cut a large polytope into regions, for it to be taken by its facets all the same.
	fewOpen = 12
)

// isLargePolytope reports whether a component is one convex region that is best taken by its facets, but for so many other atoms.
func isLargePolytope(job *work.Job, p problem.Problem, s Shape, open int) bool {
	return !p.Weight.Singular && polytope.IsLarge(s.Reals, s.Obliques) &&
		len(p.Atoms())-len(p.Support.Units()) <= open && EliminationOf(job, p).Width > narrowConvex
}

// OnePolytope returns p simplified and with a bounded box, if it is plainly one large polytope in all its variables.
func OnePolytope(job *work.Job, p problem.Problem) (problem.Problem, bool) {
	if p = p.Simplified(job); p.Empty() || p.Weight.HasExp || len(p.Integers()) > 0 || !isLargePolytope(job, p, ShapeOf(p), 0) {
		return p, false
	}
	p = p.WithImpliedBounds(job).WithExtents(job)
	_, components := p.Components()
	isConvex := !p.Weight.Piecewise && len(p.Support.Units()) == len(p.Support.Conjuncts())
	return p, isConvex && len(components) == 1 && !p.Empty() && solver.NotPolynomial(p) == ""
}

// onePolytope is estimate for a large one. Few facets may be a chain in another basis.
func onePolytope(s Shape) (name, reason string, odds int64) {
	if odds = unsure; s.Obliques > 2*s.Reals || s.Obliques > 1 && s.Obliques < s.Reals/2 {
		odds = sure
	}
	return sae, fmt.Sprintf("the model is a polytope of %d dimensions", s.Reals), odds
}
