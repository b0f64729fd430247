package engine

import (
	"context"
	"fmt"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// maxCells bounds the cells along each side of a grid.
const maxCells = 1000

// Grid is the joint distribution of two terms.
type Grid struct {
	X, Y []float64   // the edges of the cells
	P    [][]float64 // P[i][j] is the probability of cell i of X and cell j of Y
}

// Grid returns the joint distribution of two terms, with that many cells along each real one.
func (c *Compiled) Grid(ctx context.Context, o Options, x, y, given *model.Term, cells int) (*Grid, error) {
	if cells < 1 || cells > maxCells {
		return nil, fmt.Errorf("a grid has 1 to %d cells along a side, not %d", maxCells, cells)
	}
	terms, g := []*model.Term{x, y}, &Grid{}
	var cuts [2][]axis.Cut
	for i, edges := range []*[]float64{&g.X, &g.Y} {
		m, err := c.Marginal(ctx, o, terms[i], given)
		if err != nil {
			return nil, err
		}
		cuts[i] = divide(m.span, terms[i].Sort(), cells)
		for _, cut := range cuts[i] {
			*edges = append(*edges, cut.At.Float64())
		}
	}
	err := c.observe(ctx, o, given, terms, func(seen observation) {
		if s := seen.smoothWhole(seen.call); s != nil {
			g.P = s.cells(seen.call, seen.evidence, seen.terms, cuts)
		} else {
			g.P = seen.circuit(seen.call, seen.terms...).cells(seen.call, seen.evidence, seen.terms, cuts)
		}
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// cells returns the probability of each cell of a grid.
func (c *circuit) cells(k call, evidence, terms []*problem.Weight, cuts [2][]axis.Cut) [][]float64 {
	joint, total := c.distribution(k, evidence, terms), c.distribution(k, evidence, nil).Number()
	u, box := len(c.Box), make(axis.Box, len(c.Box))
	for _, cuts := range cuts {
		box = append(box, axis.Interval{Lo: cuts[0], Hi: cuts[len(cuts)-1]})
	}
	space, p := xadd.NewSpace(k.job, box), make([][]float64, len(cuts[0])-1)
	k.job.Each(len(p), func(i int) {
		strip := space.Indicator(axis.Constraint{Axis: axis.OfVar(u), Interval: axis.Piece(cuts[0], i+1)})
		m := space.Measure(space.Integrate(space.Mul(joint, strip), []int{u}), u+1)
		for j := range len(cuts[1]) - 1 {
			p[i] = append(p[i], m.Of(axis.Piece(cuts[1], j+1)).Quo(total).Float64())
		}
	})
	return p
}

// divide returns the edges of equal cells that cover a closed interval. Each cell holds its lower edge.
func divide(i axis.Interval, sort model.Sort, cells int) []axis.Cut {
	half := symbolic.Frac(1, 2)
	switch {
	case sort == model.Bool:
		i, cells = axis.Closed(half.Neg(), symbolic.Frac(3, 2)), 2
	case i.ZeroLength():
		i, cells = axis.Closed(i.Lo.At.Sub(half), i.Hi.At.Add(half)), 1
	}
	cuts := make([]axis.Cut, cells, cells+1)
	for k := range cuts {
		cuts[k] = axis.Cut{At: i.Lo.At.Add(i.Length().Mul(symbolic.Frac(int64(k), int64(cells)))), Side: axis.Before}
	}
	return append(cuts, i.Hi)
}
