package tableau

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// MaxDim is the most coordinates for which a dense tableau is sure to be cheap.
const MaxDim = 64

// Rows returns a row (b, a) of integers, for b + a·x ≥ 0, for each finite end of some constraints.
// The coordinates are some variables in rising order, which include all of theirs.
func Rows(vars []int, constraints []axis.Constraint) (rows [][]symbolic.Rat) {
	for _, c := range constraints {
		for i, end := range []axis.Cut{c.Lo, c.Hi} {
			if !end.Finite() {
				continue
			}
			row, scale := make([]symbolic.Rat, len(vars)+1), end.At.Den()
			if i == 1 {
				scale = scale.Neg()
			}
			row[0] = end.At.Mul(scale).Neg()
			for _, t := range c.Axis.Terms {
				j, _ := slices.BinarySearch(vars, t.Var)
				row[j+1] = t.Coef.Mul(scale)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// Sides is Rows for the intervals that a box gives the variables.
func Sides(vars []int, box axis.Box) [][]symbolic.Rat {
	constraints := make([]axis.Constraint, len(vars))
	for i, v := range vars {
		constraints[i] = axis.Constraint{Axis: axis.OfVar(v), Interval: box.At(v)}
	}
	return Rows(vars, constraints)
}
