package ground

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/xadd"
)

// blur is the relative error that rounded constants give a result. They have 28 digits or more, so it allows for 1e8 times that.
const blur = 1e-20

func blurred(v value.Value) value.Value { return v.Mul(value.Numeric(1, blur, 1)) }

// withRoundedFactor returns the integral of a factor with the error that it has if that cancels.
func (q *question) withRoundedFactor(r solver.Request, integral value.Value, likelihood, factor *problem.Weight) value.Value {
	e, _ := q.extend(q.missing(likelihood, factor), likelihood)
	box := plan.Tightened(r.Job, q.planned(r, e).Problem).Box
	span := numeric.Range(r.Job, factor, func(v int) numeric.Span { return numeric.SpanOf(box.At(v)) })
	mass, err := q.integral(r, likelihood, problem.Int(1))
	if size := max(-span.Lo, span.Hi); err == nil && span.Lo < 0 && span.Hi > 0 && !math.IsInf(size, 0) {
		return integral.Add(mass.Mul(value.Numeric(0, size*blur*1e-6, size))).Settled()
	}
	return integral
}

// blurredDistribution is that of a model with rounded constants, in which nothing is exact.
type blurredDistribution struct{ solver.Distribution }

func (blurredDistribution) Pieces() ([]xadd.Piece, bool) { return nil, false }

func (d blurredDistribution) PointMasses() (points []solver.PointMass) {
	for _, p := range d.Distribution.PointMasses() {
		points = append(points, solver.PointMass{At: p.At, Mass: blurred(p.Mass)})
	}
	return points
}

func (d blurredDistribution) Moments() (mean, variance value.Value) {
	mean, variance = d.Distribution.Moments()
	if _, exact := variance.Exact(); !exact {
		return mean, variance
	}
	size := math.Sqrt(math.Abs(variance.Float64()))
	return blurred(mean).Add(value.Numeric(0, size*blur, size)).Settled(), blurred(variance)
}

func (d blurredDistribution) Below(c axis.Cut) (value.Value, error) {
	p, err := d.Distribution.Below(c)
	return blurred(p), err
}
