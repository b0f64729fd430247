package xsdd

import (
	"context"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Marginal is the distribution of one term: a density in pieces, and point
// masses, which together have probability 1. It is safe for concurrent use.
type Marginal struct {
	inner *query.Marginal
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

// Marginal returns the distribution of a term, such as a variable, under the
// evidence given unless that is nil. One that is not piecewise linear is sampled.
// A Bool term has point masses at 0 and 1, so its mean is its probability.
func (c *Compiled) Marginal(ctx context.Context, term, given *model.Term, opts Options) (*Marginal, error) {
	inner, err := c.inner.Marginal(ctx, opts.inner(), term, given)
	if err != nil {
		return nil, err
	}
	return &Marginal{inner}, nil
}

// Approximate reports whether the weight is no polynomial, or was sampled or summed in floating point.
// There are then no Pieces and the point masses are rounded. Density, CDF and Quantile come
// from an interpolant whose CDF is within about 1e-8 of the true one, or within its sampling error.
func (m *Marginal) Approximate() bool {
	_, exact := m.inner.Pieces()
	return !exact
}

// Warnings returns what is doubtful in the evidence, and names each moment or mass that misses its tolerance.
func (m *Marginal) Warnings() []error { return slices.Clone(m.inner.Warnings) }

// Pieces returns a copy of the density, from left to right. It is 0 outside the pieces.
// There are none if m is [Marginal.Approximate].
func (m *Marginal) Pieces() []Piece {
	exact, _ := m.inner.Pieces()
	pieces := make([]Piece, len(exact))
	for i, p := range exact {
		pieces[i] = Piece{From: p.From.Big(), To: p.To.Big(), Density: make([]*big.Rat, p.Density.Len())}
		for k := range pieces[i].Density {
			pieces[i].Density[k] = p.Density.Coef(k).Big()
		}
	}
	return pieces
}

// PointMasses returns a copy of the point masses, from left to right.
func (m *Marginal) PointMasses() []PointMass {
	points := []PointMass{}
	for _, p := range m.inner.PointMasses() {
		mass, exact := p.Mass.Exact()
		if !exact {
			mass = symbolic.FromFloat(p.Mass.Float64())
		}
		points = append(points, PointMass{At: p.At.Big(), Mass: mass.Big()})
	}
	return points
}

// MassValues returns the probability of each of [Marginal.PointMasses], with its error.
func (m *Marginal) MassValues() []Value {
	var masses []Value
	for _, p := range m.inner.PointMasses() {
		masses = append(masses, Value{p.Mass})
	}
	return masses
}

// Mean returns the expectation of the term.
func (m *Marginal) Mean() Value { return Value{m.inner.Mean} }

// Variance returns the expected squared distance from the mean.
func (m *Marginal) Variance() Value { return Value{m.inner.Variance} }

// Range returns the least and the greatest value. If m is [Marginal.Approximate],
// it leaves out tails that are lighter than the error of the CDF.
func (m *Marginal) Range() (lo, hi float64) {
	span := m.inner.Range()
	return span.Lo.At.Float64(), span.Hi.At.Float64()
}

// Density returns the density at x, which leaves out the point masses. Where
// two pieces meet, it is that of the later.
func (m *Marginal) Density(x float64) float64 { return m.inner.Density(x) }

// CDF returns the probability of a value of at most x.
func (m *Marginal) CDF(x float64) float64 { return m.inner.CDF(x) }

// CDFValue is [Marginal.CDF] with an error, which is small beside the value also far in the lower tail. The finite x stands for the decimal that it prints as.
func (m *Marginal) CDFValue(x float64) (Value, error) {
	v, err := m.inner.UpTo(x)
	return Value{v}, err
}

// Quantile returns the least value whose CDF reaches p, which is taken within [0, 1].
func (m *Marginal) Quantile(p float64) float64 { return m.inner.Near(p).Float64() }

// QuantileValue is [Marginal.Quantile] with an error, which it checks against the
// distribution function itself. The level must lie strictly between 0 and 1.
func (m *Marginal) QuantileValue(p float64) (Value, error) {
	v, err := m.inner.Bracketed(p)
	return Value{v}, err
}
