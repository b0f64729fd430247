package plan

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// isConvex reports whether p is one polynomial over one convex region.
func isConvex(p problem.Problem) bool {
	return !p.Weight.Piecewise && !slices.ContainsFunc(p.Support.Conjuncts(), func(f problem.Formula) bool { return !f.IsLiteral() })
}

// manyReals is estimate for a component with more reals than a region keeps vertices for.
func manyReals(p problem.Problem, s Shape) (name, reason string, odds int64) {
	if isConvex(p) && s.widest >= 3 {
		return fxsdd, fmt.Sprintf("%d reals are too many for polytopes", s.Reals), unsure
	}
	return fxsdd, fmt.Sprintf("%d reals are too many for polytopes", s.Reals), sure
}
