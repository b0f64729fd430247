package plan

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// narrowConvex is the width of elimination up to which one convex region is cheaper a real at a time.
const narrowConvex = 3

// isConvex reports whether p is one polynomial over one convex region.
func isConvex(p problem.Problem) bool {
	return !p.Weight.Piecewise && !slices.ContainsFunc(p.Support.Conjuncts(), func(f problem.Formula) bool { return !f.IsLiteral() })
}

// manyReals is estimate for a component with more reals than a region keeps vertices for.
func manyReals(p problem.Problem, s Shape) (name, reason string, odds int64) {
	if isConvex(p) {
		switch e := EliminationOf(nil, p); {
		case e.Width <= narrowConvex:
		case s.Obliques >= 2*s.Reals:
			return sae, fmt.Sprintf("the model is one polytope of %d facets or fewer", s.Obliques+2*s.Reals), sure
		default:
			return sae, fmt.Sprintf("the model is one polytope of %d dimensions", s.Reals), unsure
		}
	}
	return fxsdd, fmt.Sprintf("%d reals are too many for polytopes", s.Reals), sure
}
