package xsdd

import (
	"context"

	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Grid is the joint distribution of two terms, as the probabilities of cells.
// A cell holds its lower edge, and the last along an axis its upper edge too.
type Grid struct {
	X, Y []float64   // the edges of the cells, in increasing order
	P    [][]float64 // P[i][j] is the probability of cell i of X and cell j of Y

	// Error bounds the distance of every probability from the truth. If some are
	// sampled it is 0, and StandardError is the largest of theirs.
	Error, StandardError float64
}

// Grid returns the joint distribution of two terms of the kind that
// [Compiled.Marginal] takes, under the evidence given unless that is nil.
// The range of a Real term is cut into that many equal cells, from 1 to 1,000.
// A Bool term gets the two cells around 0 and 1, and a constant the one around it.
func (c *Compiled) Grid(ctx context.Context, x, y, given *model.Term, cells int, opts Options) (Grid, error) {
	g, err := c.inner.Grid(ctx, opts.inner(), x, y, given, cells)
	if err != nil {
		return Grid{}, err
	}
	if g.Sampled {
		return Grid{X: g.X, Y: g.Y, P: g.P, StandardError: g.Margin / value.Sigmas}, nil
	}
	return Grid{X: g.X, Y: g.Y, P: g.P, Error: g.Margin}, nil
}
