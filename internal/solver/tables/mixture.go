package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// mixture is a solver.Distribution of exact shapes, whose weights may have errors.
type mixture struct {
	solver.Distribution // with the middle of each weight, for what states no error

	points []solver.PointMass // rising
	pieces []weighted         // may overlap
	total  value.Value        // by which both are still to be divided
}

type weighted struct {
	xadd.Piece
	weight value.Value
}

// middle returns the fraction that v is, or a near one.
func middle(v value.Value) symbolic.Rat {
	if exact, ok := v.Exact(); ok {
		return exact
	}
	frac, exp := v.Float().Frexp()
	power := symbolic.Int(2).Pow(int(max(exp, -exp)))
	if exp < 0 {
		power = power.Inv()
	}
	return symbolic.FromFloat(frac).Mul(power)
}

// distribution returns m, or an exact distribution if its weights have no errors.
func (m *mixture) distribution(job *work.Job) solver.Distribution {
	space := xadd.NewSpace(job, nil)
	var parts []xadd.Function
	for _, p := range m.points {
		at := space.Delta(symbolic.Variable(0).Sub(symbolic.Linear{Const: p.At}))
		parts = append(parts, space.Mul(at, space.Poly(symbolic.Constant(middle(p.Mass)))))
	}
	for _, p := range m.pieces {
		parts = append(parts, restricted(job, p.Density.Scale(middle(p.weight)), p.From, p.To))
	}
	m.Distribution = solver.Piecewise(job, space.Sum(parts...), 0)
	if m.exact() {
		return m.Distribution
	}
	return m
}

func (m *mixture) exact() bool {
	_, exact := m.total.Exact()
	return exact && !slices.ContainsFunc(m.pieces, func(p weighted) bool { _, exact := p.weight.Exact(); return !exact })
}

// misses reports whether rounding keeps a moment or a mass from the tolerance.
func (m *mixture) misses(tolerance float64) bool {
	if m.exact() {
		return false
	}
	mean, variance := m.Moments()
	return m.total.MayBeZero() || mean.NeedsFractions(tolerance) || variance.NeedsFractions(tolerance) ||
		slices.ContainsFunc(m.PointMasses(), func(p solver.PointMass) bool { return p.Mass.NeedsFractions(tolerance) })
}

func (m *mixture) share(mass value.Value) value.Value {
	share, _ := mass.Quo(m.total)
	return share
}

// expectation returns that of a polynomial times the indicator of an interval.
func (m *mixture) expectation(f symbolic.Dense, where axis.Interval) value.Value {
	var sum value.Value
	for _, p := range m.points {
		if where.Has(p.At) {
			sum = sum.Add(p.Mass.Mul(value.Of(f.Eval(p.At))))
		}
	}
	for _, p := range m.pieces {
		if part := where.Meet(axis.Closed(p.From, p.To)); !part.Empty() {
			sum = sum.Add(p.weight.Mul(value.Of(integral(p.Density.Mul(f), part.Lo.At, part.Hi.At))))
		}
	}
	return m.share(sum)
}

func (m *mixture) Pieces() ([]xadd.Piece, bool) { return nil, false }

func (m *mixture) PointMasses() (points []solver.PointMass) {
	for _, p := range m.points {
		points = append(points, solver.PointMass{At: p.At, Mass: m.share(p.Mass).AsProbability()})
	}
	return points
}

// Moments takes the variance about a point near the mean, so that little cancels.
func (m *mixture) Moments() (mean, variance value.Value) {
	mean = m.expectation(symbolic.NewDense(symbolic.Rat{}, symbolic.Int(1)), axis.Line())
	if len(m.pieces) == 0 && len(m.points) == 1 {
		return value.Of(m.points[0].At), value.Value{}
	}
	centred := symbolic.NewDense(middle(mean).Neg(), symbolic.Int(1))
	offset := m.expectation(centred, axis.Line())
	return mean, m.expectation(centred.Mul(centred), axis.Line()).Add(offset.Mul(offset).Mul(value.Of(symbolic.Int(-1))))
}

func (m *mixture) Below(c axis.Cut) (value.Value, error) {
	return m.expectation(constant(symbolic.Int(1)), axis.Below(c)).AsProbability(), nil
}
