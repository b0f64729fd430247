package axis_test

import (
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

type points []map[int]symbolic.Rat

func (p points) within(c axis.Constraint, open bool) points {
	if open {
		c.Interval = c.Open()
	}
	return slices.DeleteFunc(slices.Clone(p), func(x map[int]symbolic.Rat) bool { return !c.Has(valueAt(c.Axis.Linear, x)) })
}

// The lines x, y, x±y = n cut the plane into faces that each hold a point of
// the grid of eighths, so the grid decides emptiness exactly.
func TestPathAgreesWithAGrid(t *testing.T) {
	r := seeded()
	for round := range 160 {
		// Variables 0 and 64 have the same mask.
		open, y := round%2 == 0, []int{1, 64}[round/2%2]
		box := make(axis.Box, y+1)
		box[0] = axis.Closed(symbolic.Int(-1), symbolic.Int(2))
		box[y] = axis.Interval{Lo: axis.Cut{At: symbolic.Int(-1), Side: axis.After}, Hi: axis.Cut{At: symbolic.Int(1), Side: axis.After}}
		var grid points
		for n := range int64(25 * 17) {
			grid = append(grid, map[int]symbolic.Rat{0: symbolic.Frac(n%25-8, 8), y: symbolic.Frac(n/25-8, 8)})
		}
		for _, v := range []int{0, y} {
			grid = grid.within(axis.Constraint{Axis: axis.OfVar(v), Interval: box[v]}, open)
		}
		path, stack := axis.NewPath(box, open), []points{grid}
		for range 30 {
			if len(stack) > 1 && r.IntN(3) == 0 {
				path.Pop()
				stack = stack[:len(stack)-1]
			}
			here := stack[len(stack)-1]
			c, d := axis.Constrain(r.form(0, y), r.interval()), axis.Constrain(r.form(0, y), r.interval())
			if r.IntN(3) == 0 {
				checkSpan(t, path, d.Axis, here)
			}
			left := here.within(c, open)
			if r.IntN(3) == 0 && path.Admits(c, d) != (len(left.within(d, open)) > 0) {
				t.Fatalf("round %d: Admits is wrong on %v and %v after %v", round, c, d, path.Constraints())
			}
			if path.Push(c) != (len(left) > 0) {
				t.Fatalf("round %d: Push is wrong on %v, which leaves %d points", round, c, len(left))
			}
			if len(left) > 0 {
				stack = append(stack, left)
			}
		}
	}
}

// checkSpan checks that Range covers the points, and that Extent ends within a half of them.
func checkSpan(t *testing.T, path *axis.Path, a *axis.Axis, here points) {
	t.Helper()
	first := valueAt(a.Linear, here[0])
	span := axis.Closed(first, first)
	for _, x := range here {
		span = span.Hull(axis.Closed(valueAt(a.Linear, x), valueAt(a.Linear, x)))
	}
	near := span.Add(axis.Interval{Lo: axis.Cut{At: symbolic.Frac(-1, 2), Side: axis.After}, Hi: axis.Cut{At: symbolic.Frac(1, 2), Side: axis.Before}})
	if reach, extent := path.Range(a), path.Extent(a); !reach.Covers(span) || !extent.Covers(span) || !near.Covers(extent) {
		t.Fatalf("%v spans %v, but has range %v and extent %v", a.Linear, span, reach, extent)
	}
}
