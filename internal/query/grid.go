package query

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxCells bounds the cells along each side of a grid.
const maxCells = 1000

// Grid is the joint distribution of two terms.
type Grid struct {
	X, Y []float64 // the edges of the cells
	solver.Cells
}

// Grid returns the joint distribution of two terms, with that many cells along each real one.
func (c *Compiled) Grid(ctx context.Context, o solver.Options, x, y, given *model.Term, cells int) (g Grid, err error) {
	if cells < 1 || cells > maxCells {
		return g, fmt.Errorf("a grid has 1 to %d cells along a side, not %d", maxCells, cells)
	}
	terms := [2]*model.Term{x, y}
	hasIntegers := slices.ContainsFunc(c.Model().Vars(), func(v model.Variable) bool { return v.Sort == model.Integer })
	return observe(ctx, o, c, given, terms[:], func(r solver.Request, s marginals) (g Grid, err error) {
		var cuts [2][]axis.Cut
		var edges [2][]float64
		for i, t := range terms {
			d, err := s.Marginal(r, given, t)
			if err != nil {
				return g, err
			}
			cuts[i] = divide(d.Range(), t.Sort(), hasIntegers && isWhole(d), cells)
			for _, cut := range cuts[i] {
				edges[i] = append(edges[i], cut.At.Float64())
			}
		}
		g.X, g.Y = edges[0], edges[1]
		g.Cells, err = s.Grid(r, given, terms, cuts)
		return g, err
	}, func(g Grid) bool { return g.Margin <= value.Sigmas*o.Tolerance })
}

// isWhole reports whether several whole numbers have all the probability.
func isWhole(d solver.Distribution) bool {
	points, rest := d.PointMasses(), 1.0
	for _, p := range points {
		if rest -= p.Mass.Float64(); !p.At.Den().IsOne() {
			return false
		}
	}
	return len(points) > 1 && math.Abs(rest) < 1e-9
}

// divide returns the edges of equal cells that cover a closed interval. Each cell holds its lower edge.
// Those of whole numbers lie midway, so that all cells hold equally many.
func divide(i axis.Interval, sort model.Sort, isWhole bool, cells int) []axis.Cut {
	half := symbolic.Frac(1, 2)
	switch {
	case sort == model.Bool:
		i, cells = axis.Closed(half.Neg(), symbolic.Frac(3, 2)), 2
	case isWhole:
		first, count := problem.Wholes(i)
		ceiling := func(x symbolic.Rat) symbolic.Rat { return x.Neg().Floor().Neg() }
		width := ceiling(count.Quo(symbolic.Int(int64(cells))))
		n := ceiling(count.Quo(width))
		i, cells = axis.Closed(first.Sub(half), first.Sub(half).Add(n.Mul(width))), int(n.Float64())
	case i.ZeroLength():
		i, cells = axis.Closed(i.Lo.At.Sub(half), i.Hi.At.Add(half)), 1
	}
	cuts := make([]axis.Cut, cells, cells+1)
	for k := range cuts {
		cuts[k] = axis.Cut{At: i.Lo.At.Add(i.Length().Mul(symbolic.Frac(int64(k), int64(cells)))), Side: axis.Before}
	}
	return append(cuts, i.Hi)
}
