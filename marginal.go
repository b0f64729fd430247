package xsdd

import (
	"context"
	"math/big"

	"github.com/xsdd-go/xsdd/internal/engine"
	"github.com/xsdd-go/xsdd/model"
)

// Marginal is the distribution of one term: a density in pieces, and point
// masses, which together have probability 1. It is safe for concurrent use.
type Marginal struct {
	inner *engine.Marginal
}

// Piece is a polynomial density between two values.
type Piece struct {
	From, To *big.Rat
	Density  []*big.Rat // Density[k] is the coefficient of the k-th power
}

// PointMass is a single value that has a probability of its own.
type PointMass struct {
	At, Mass *big.Rat
}

// Marginal returns the distribution of a Bool term, or of a piecewise-linear
// Real one such as a variable, under the evidence given unless that is nil.
// A Bool term has point masses at 0 and 1, so its mean is its probability.
func (c *Compiled) Marginal(ctx context.Context, term, given *model.Term, opts Options) (*Marginal, error) {
	inner, err := c.inner.Marginal(ctx, opts.forEngine(), term, given)
	if err != nil {
		return nil, err
	}
	return &Marginal{inner}, nil
}

// Approximate reports whether the weight has exp. There are then no Pieces and the
// point masses are rounded. Density, CDF and Quantile come from an interpolant whose
// CDF is within about 1e-8 of the true one, or within its sampling error.
func (m *Marginal) Approximate() bool { return m.inner.Approximate }

// Pieces returns a copy of the density, from left to right. It is 0 outside the pieces.
// There are none if m is [Marginal.Approximate].
func (m *Marginal) Pieces() []Piece {
	pieces := make([]Piece, len(m.inner.Pieces))
	for i, p := range m.inner.Pieces {
		pieces[i] = Piece{From: p.From.Big(), To: p.To.Big(), Density: make([]*big.Rat, p.Density.Len())}
		for k := range pieces[i].Density {
			pieces[i].Density[k] = p.Density.Coef(k).Big()
		}
	}
	return pieces
}

// PointMasses returns a copy of the point masses, from left to right.
func (m *Marginal) PointMasses() []PointMass {
	points := make([]PointMass, len(m.inner.Points))
	for i, p := range m.inner.Points {
		points[i] = PointMass{At: p.At.Big(), Mass: p.Mass.Big()}
	}
	return points
}

// Mean returns the expectation of the term.
func (m *Marginal) Mean() Value { return Value{m.inner.Mean} }

// Variance returns the expected squared distance from the mean.
func (m *Marginal) Variance() Value { return Value{m.inner.Variance} }

// Range returns the least and the greatest value. If m is [Marginal.Approximate],
// it leaves out tails that are lighter than the error of the CDF.
func (m *Marginal) Range() (lo, hi float64) { return m.inner.Range() }

// Density returns the density at x, which leaves out the point masses. Where
// two pieces meet, it is that of the later.
func (m *Marginal) Density(x float64) float64 { return m.inner.Density(x) }

// CDF returns the probability of a value of at most x.
func (m *Marginal) CDF(x float64) float64 { return m.inner.CDF(x) }

// Quantile returns the least value whose CDF reaches p, which is taken within [0, 1].
func (m *Marginal) Quantile(p float64) float64 { return m.inner.Quantile(p) }
