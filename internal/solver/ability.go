package solver

import (
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Marginals is the ability to give the distributions of piecewise-linear terms.
// The caller has found the integral under given not to be zero.
type Marginals[F any] interface {
	Marginal(r Request, given, term F) (Distribution, error)
	// Grid returns the probability of each cell between the cuts of two terms, which cover their ranges.
	Grid(r Request, given F, terms [2]F, cuts [2][]axis.Cut) (Cells, error)
}

// Expectations is the ability to give the mean of a term under evidence at once, where the quotient of two integrals would be less accurate.
// With plan.ErrUnable it leaves a question to that quotient.
type Expectations[F any] interface {
	Expectation(r Request, given, term F) (Result, error)
}

// Draws is the ability to draw points. The caller has found the integral under given not to be zero.
type Draws[F any] interface {
	Drawer(r Request, given F) (Drawer, error)
}

// Drawer returns a value for each variable, from numbers uniform on [0, 1). It
// is safe for concurrent use within its request, and abandons the job if it finds the weight negative.
type Drawer func(uniform func() float64) map[int]symbolic.Rat

// Densities is the ability to give the joint density of piecewise-linear terms,
// not normalised, as a function of type V. It also returns the variables that stand for the terms there.
type Densities[F, V any] interface {
	Density(r Request, given F, terms []F) (f V, vars []int, err error)
}

// Graphs is the ability to show the compiled form in Graphviz's language.
type Graphs interface {
	Dot(r Request) ([]byte, error)
}

// SecondOpinions is the ability to name another solver of the same integrand, with which it shares no integrator.
type SecondOpinions[F any] interface {
	SecondOpinion(r Request) (Solver[F], error)
}

// Distribution is that of one term, with mass 1. It outlives its request, and is safe for concurrent use.
type Distribution interface {
	// Pieces returns the density as exact polynomials, or false if it has no such form.
	Pieces() ([]xadd.Piece, bool)
	// PointMasses returns them from left to right.
	PointMasses() []PointMass
	Moments() (mean, variance value.Value)
	// Below returns the probability below a cut, with its error.
	Below(c axis.Cut) (value.Value, error)

	// The rest are for tables and pictures. They are quick, and state no error.

	// Range returns the least closed interval that holds all but negligible tails.
	Range() axis.Interval
	// Density leaves out the point masses. Where two pieces meet, it is that of the later.
	Density(x float64) float64
	CDF(x float64) float64
	// Quantile returns a least value at or below which lies the probability p, for 0 < p ≤ 1.
	Quantile(p float64) symbolic.Rat
}

// PointMass is a value that has a probability of its own.
type PointMass struct {
	At   symbolic.Rat
	Mass value.Value
}

// Cells holds the probabilities of a grid.
type Cells struct {
	P       [][]float64 // by cell of the first term, then of the second
	Margin  float64     // the truth is within this of every cell
	Sampled bool        // the margin is value.Sigmas standard errors
}
