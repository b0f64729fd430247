package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Measure is a function of one variable, laid out for many questions about
// intervals: a density with bounded support, and point masses. It is immutable.
type Measure struct {
	cumulative *curve // of the density alone
	points     []Point
}

// Point is a point mass.
type Point struct{ At, Mass symbolic.Rat }

// Measure returns f, whose only variable is v, as a measure on the box's range of v.
func (s Space) Measure(f Function, v int) *Measure {
	m := &Measure{}
	var curves []*curve
	for _, t := range f.terms {
		switch {
		case t.deltasAtZero > 0:
		case len(t.masses) > 0:
			m.points = append(m.points, Point{t.masses[0].at, t.scale})
		case len(t.curves) > 0:
			curves = append(curves, t.curves[0].scaled(s.job, t.scale))
		default:
			curves = append(curves, flat(symbolic.NewDense(t.scale)))
		}
	}
	slices.SortFunc(m.points, func(p, q Point) int { return p.At.Cmp(q.At) })
	m.cumulative = sumCurves(s.job, curves).masked(s.box.At(v)).antiderivative(s.job)
	return m
}

// Of returns the mass of an interval.
func (m *Measure) Of(i axis.Interval) symbolic.Rat {
	below := func(c axis.Cut) symbolic.Dense { return m.cumulative.pieces[locate(m.cumulative.cuts, c)].At(c.At) }
	mass := minus(below(i.Hi), below(i.Lo)).Coef(0)
	for _, p := range m.points {
		if i.Has(p.At) {
			mass = mass.Add(p.Mass)
		}
	}
	return mass
}

// Size returns the number of coefficients and points that m holds.
func (m *Measure) Size() int { return m.cumulative.size() + len(m.points) }

// Points returns the point masses in rising order.
func (m *Measure) Points() []Point { return m.points }

// Piece is the density on an interval.
type Piece struct {
	From, To symbolic.Rat
	Density  symbolic.Dense
}

// Pieces returns the longest intervals on which the density is one polynomial other than zero, in rising order.
func (m *Measure) Pieces() []Piece {
	var pieces []Piece
	for i, p := range m.cumulative.pieces {
		where, density := axis.Piece(m.cumulative.cuts, i), p.Derivative()
		switch last := len(pieces) - 1; {
		case density.Len() == 0 || where.ZeroLength():
		case last >= 0 && pieces[last].To.Equal(where.Lo.At) && pieces[last].Density.Equal(density):
			pieces[last].To = where.Hi.At
		default:
			pieces = append(pieces, Piece{where.Lo.At, where.Hi.At, density})
		}
	}
	return pieces
}
