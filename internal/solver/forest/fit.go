package forest

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// What makes a sum a forest. Elimination is made for counts of events, and for trees that hardly share inputs.
const (
	minTrees   = 2
	minSplits  = 12
	manyTotals = 1 << 14
	manyTies   = 6 // the other inputs that the average one meets in a tree

	// From these on, the tables of an elimination would not fit.
	tooManyTotals = 1 << 24
	tooManyBits   = 40 // in the cells of those other inputs
)

// fit says how well a search suits the sum of a goal, whose inputs have some cells.
func (g *goal) fit(whole []span) solver.Fit {
	trees, splits := len(g.sum.terms), g.sum.splits()
	if trees < minTrees || splits < minSplits {
		return solver.Fit{}
	}
	ties, uses := g.sum.ties()
	inputs, met, length := len(ties), 0, 0
	for v, others := range ties {
		delete(others, v)
		for u := range others {
			met, length = met+1, length+bits.Len32(uint32(whole[u].last))
		}
	}
	isKnit := met >= min(manyTies, inputs/2)*inputs && 2*uses >= 3*inputs
	if !isKnit && (g.kind == test && !g.sum.hasTotals(manyTotals) || g.kind != test && splits < 2*trees) {
		return solver.Fit{}
	}
	return solver.Fit{
		Reason: fmt.Sprintf("a sum has %d trees on %d inputs", trees, inputs),
		Sole:   length >= tooManyBits*inputs || g.sum.hasTotals(tooManyTotals),
	}
}

// ties returns the inputs that each meets in a tree, as far as they are few, and the number of pairs of a tree and an input of it.
func (s sum) ties() (ties map[int32]map[int32]bool, uses int) {
	ties = map[int32]map[int32]bool{}
	for _, t := range s.terms {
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
			if len(ties[v]) <= tooManyBits {
				maps.Copy(ties[v], own)
			}
		}
	}
	return ties, uses
}

// hasTotals reports whether s has so many leaves, on so fine a grid, that it may have over n values.
func (s sum) hasTotals(n int64) bool {
	var unit, width symbolic.Rat
	ways := 1.0
	return slices.ContainsFunc(s.terms, func(t term) bool {
		reach := t.reach()
		t.eachLeaf(func(x symbolic.Rat) { unit = unit.GCD(x.Sub(reach.Lo.At)) })
		width, ways = width.Add(reach.Length()), ways*float64(t.splits+1)
		return ways > float64(n) && width.Cmp(unit.Mul(symbolic.Int(n))) > 0
	})
}
