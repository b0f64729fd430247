package forest

import (
	"fmt"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// What makes a sum a forest. Other engines are made for counts of events, and for trees that hardly share inputs.
const (
	minTrees   = 2
	minSplits  = 12
	manyTotals = 1 << 14
	manyTies   = 6 // the other inputs that the average one meets in a tree
)

// fit says how well a search suits the sum of a goal.
func (g *goal) fit() solver.Fit {
	trees, splits := len(g.sum.terms), g.sum.splits()
	if trees < minTrees || splits < minSplits {
		return solver.Fit{}
	}
	ties, uses := map[int32]map[int32]bool{}, 0
	for _, t := range g.sum.terms {
		own := map[int32]bool{}
		t.each(func(t *tree) {
			if !t.isLeaf() {
				own[t.input] = true
			}
		})
		for v := range own {
			if uses++; ties[v] == nil {
				ties[v] = map[int32]bool{}
			}
			if len(ties[v]) <= 2*manyTies {
				maps.Copy(ties[v], own)
			}
		}
	}
	met := 0
	for _, others := range ties {
		met += min(len(others)-1, 2*manyTies)
	}
	isKnit := met >= min(manyTies, len(ties)/2)*len(ties) && 2*uses >= 3*len(ties)
	if !isKnit && (g.kind == test && !g.sum.hasManyTotals() || g.kind != test && splits < 2*trees) {
		return solver.Fit{}
	}
	return solver.Fit{Reason: fmt.Sprintf("a sum has %d trees on %d inputs", trees, len(ties)), Sole: isKnit}
}

// hasManyTotals reports whether the leaves of s lie on no coarse grid.
func (s sum) hasManyTotals() bool {
	var unit, width symbolic.Rat
	return slices.ContainsFunc(s.terms, func(t term) bool {
		reach := t.reach()
		t.eachLeaf(func(x symbolic.Rat) { unit = unit.GCD(x.Sub(reach.Lo.At)) })
		width = width.Add(reach.Length())
		return width.Cmp(unit.Mul(symbolic.Int(manyTotals))) > 0
	})
}
