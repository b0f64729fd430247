package solver

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// piecewise is a Distribution of exact polynomial pieces and point masses.
type piecewise struct {
	measure   *xadd.Measure
	pieces    []xadd.Piece
	span      axis.Interval
	quantiles *xadd.Quantiles
}

// Piecewise returns f, whose only variable is v, divided by its integral, which is not zero.
func Piecewise(job *work.Job, f xadd.Function, v int) Distribution {
	space := xadd.NewSpace(job, nil)
	total := space.Measure(f, v).Of(axis.Line())
	m := space.Measure(space.Mul(f, space.Poly(symbolic.Constant(total.Inv()))), v)
	d := &piecewise{measure: m, pieces: m.Pieces(), quantiles: m.Quantiles()}
	var ends []symbolic.Rat
	for _, p := range d.pieces {
		ends = append(ends, p.From, p.To)
	}
	for _, p := range m.Points() {
		ends = append(ends, p.At)
	}
	d.span = axis.Closed(slices.MinFunc(ends, symbolic.Rat.Cmp), slices.MaxFunc(ends, symbolic.Rat.Cmp))
	return d
}

func (d *piecewise) Pieces() ([]xadd.Piece, bool) { return d.pieces, true }

func (d *piecewise) PointMasses() (points []PointMass) {
	for _, p := range d.measure.Points() {
		points = append(points, PointMass{At: p.At, Mass: value.Of(p.Mass)})
	}
	return points
}

func (d *piecewise) Moments() (mean, variance value.Value) {
	first := d.moment(1)
	return value.Of(first), value.Of(d.moment(2).Sub(first.Pow(2)))
}

func (d *piecewise) moment(k int) (sum symbolic.Rat) {
	for _, p := range d.measure.Points() {
		sum = sum.Add(p.Mass.Mul(p.At.Pow(k)))
	}
	x := symbolic.NewDense(symbolic.Rat{}, symbolic.Int(1))
	for _, p := range d.pieces {
		integrand := p.Density
		for range k {
			integrand = integrand.Mul(x)
		}
		antiderivative := integrand.Integral()
		sum = sum.Add(antiderivative.Eval(p.To).Sub(antiderivative.Eval(p.From)))
	}
	return sum
}

func (d *piecewise) Below(c axis.Cut) (value.Value, error) {
	return value.Of(d.measure.Of(axis.Below(c))), nil
}

func (d *piecewise) Range() axis.Interval { return d.span }

func (d *piecewise) Quantile(p float64) symbolic.Rat { return d.quantiles.At(p) }

func (d *piecewise) Density(x float64) float64 {
	if d.span.Lo.At.Float64() <= x && x <= d.span.Hi.At.Float64() {
		for _, p := range slices.Backward(d.pieces) {
			if p.From.Float64() <= x && x <= p.To.Float64() {
				return p.Density.At(symbolic.FromFloat(x)).Float64(0)
			}
		}
	}
	return 0
}

func (d *piecewise) CDF(x float64) float64 {
	switch {
	case x >= d.span.Hi.At.Float64():
		return 1
	case x >= d.span.Lo.At.Float64():
		at := symbolic.FromFloat(x)
		for _, p := range d.measure.Points() {
			if p.At.Float64() == x {
				at = p.At
			}
		}
		return d.measure.Of(axis.Below(axis.Cut{At: at, Side: axis.After})).Float64()
	}
	return 0
}
