package value

import (
	"math"

	"github.com/xsdd-go/xsdd/symbolic"
)

// The relative errors that are aimed for, unless a tolerance is set.
const (
	// PolynomialAim is for a value that floating point stands in for, where a fraction could be had.
	PolynomialAim = 1e-12
	// NumericAim is for a value from closed forms or quadrature.
	NumericAim = 1e-8
	// SampledAim is for a standard error.
	SampledAim = 1e-4
)

// Sigmas is the number of standard errors within which the truth is promised to lie.
const Sigmas = 5

func float(x float64) symbolic.Float { return symbolic.FromFloat(x).Float(Prec) }

// middle returns |f| with no error.
func middle(f symbolic.Float) symbolic.Float {
	frac, exp := f.Frexp()
	return float(math.Abs(frac)).Shift(exp)
}

func (a Value) isNumeric() bool { return !a.size.IsZero() }

// stated returns the error that is printed beside a, which is not exact: the
// bound of a computed value, or the standard error of a sampled one. It covers
// the rounding to decimal digits and to float64.
func (a Value) stated() symbolic.Float {
	a = a.InRange()
	rounding := max(0x1p-53, 5*math.Pow10(-a.digits()))
	bound := a.float.Radius().Add(middle(a.float).Mul(float(rounding)))
	if a.IsSampled() {
		return sqrt(a.variance).Add(bound.Mul(float(1.0 / Sigmas)))
	}
	return bound
}

// Margin returns how far the truth may be from a: its error, or Sigmas standard errors.
func (a Value) Margin() Value {
	switch {
	case !a.inexact:
		return Value{}
	case a.IsSampled():
		return Near(a.stated().Mul(float(Sigmas)))
	}
	return Near(a.stated())
}

// RelativeError returns the stated error over the magnitude. A numeric value
// that is settled at 0 is measured against the integral of the integrand's magnitude.
func (a Value) RelativeError() float64 {
	if a.level = (symbolic.Rat{}); !a.inexact || a.IsZero() {
		return 0
	}
	scale := middle(a.float)
	if scale.IsZero() {
		scale = middle(a.size)
	}
	ratio, ok := a.stated().Quo(scale)
	if !ok {
		return math.Inf(1)
	}
	return ratio.Float64()
}

// ErrorOverSize returns the error of a numeric value over the integral of its integrand's magnitude, and otherwise 0.
func (a Value) ErrorOverSize() float64 {
	ratio, _ := a.float.Radius().Quo(middle(a.size))
	return ratio.Float64()
}

// RelativeNoise returns RelativeError for a sampled value, and otherwise 0.
func (a Value) RelativeNoise() float64 {
	if !a.IsSampled() {
		return 0
	}
	return a.RelativeError()
}

// Aim returns the relative error that a should have: the tolerance, or for 0 the default of its kind.
func (a Value) Aim(tolerance float64) float64 {
	switch {
	case tolerance > 0:
		return tolerance
	case a.IsSampled():
		return SampledAim
	case a.isNumeric():
		return NumericAim
	}
	return PolynomialAim
}

// NeedsFractions reports whether rounding alone keeps a from its aim, so that exact arithmetic would reach it.
func (a Value) NeedsFractions(tolerance float64) bool {
	const room = 0.9 // the printed error is rounded up to two digits
	if !a.inexact || a.IsZero() || a.IsSampled() || a.isNumeric() {
		return false
	}
	return a.MayBeZero() || a.RelativeError() > room*a.Aim(tolerance)
}

// MayBeZero reports whether a is 0, or within its rounding of 0.
func (a Value) MayBeZero() bool { return a.rat.IsZero() && a.float.Sign() == 0 }

// Settled returns 0, with an error that covers a, if the integrand of a numeric
// value has cancelled down to its rounding. Otherwise it returns a.
func (a Value) Settled() Value {
	if ratio, ok := a.float.Radius().Quo(a.size); ok && a.MayBeZero() && !a.IsSampled() && ratio.Float64() < NumericAim {
		a.float = symbolic.Float{}.Widen(a.float)
	}
	return a
}

// AsProbability returns the nearer of 0 and 1 if only its error takes a outside
// [0, 1], and otherwise a. The error grows by the distance, since the weight may be negative in places.
func (a Value) AsProbability() Value {
	if a = a.InRange(); !a.inexact {
		return a
	}
	for _, end := range []float64{0, 1} {
		gap := a.float.Add(float(-end))
		frac, _ := gap.Frexp()
		if outside := frac != 0 && (frac > 0) == (end == 1); outside && gap.Widen(a.Margin().float).Sign() == 0 {
			a.float = float(end).Widen(gap)
		}
	}
	return a
}

// Bracketed returns a numeric value that is known to lie within a radius of x, surely or
// else by Sigmas standard errors. The size is that of the range in which it was sought.
func Bracketed(x, radius, size symbolic.Rat, sampled bool) Value {
	if sampled {
		return Sampled(x.Float(Prec), radius.Quo(symbolic.Int(Sigmas)).Float(Prec).Pow(2))
	}
	return Value{inexact: true, float: x.Float(Prec).Widen(radius.Float(Prec)), size: size.Add(radius).Float(Prec)}.Settled()
}
