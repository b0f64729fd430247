// Package value holds the result of an integration, which is of one of three
// kinds: an exact fraction, a computed number with an error that holds, or a
// sampled one with its standard error.
package value

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Prec is the number of bits at which a fraction meets a floating-point number.
const Prec = 128

// Value is immutable, and its zero value is exactly 0.
type Value struct {
	inexact  bool
	rat      symbolic.Rat
	float    symbolic.Float
	variance symbolic.Float // of a sampled value
	size     symbolic.Float // of a numeric value: the integral of the integrand's magnitude
	level    symbolic.Rat   // the logarithm of a further factor, which is past the range of a symbolic.Float
	beyond   float64        // infinite or NaN in a moment that does not exist, which takes no arithmetic
}

// Of returns an exact value.
func Of(r symbolic.Rat) Value { return Value{rat: r} }

// Beyond returns a moment that is infinite, or for NaN undefined.
func Beyond(x float64) Value { return Value{inexact: true, beyond: x} }

// Near returns a value with an error bound.
func Near(f symbolic.Float) Value { return Value{inexact: true, float: f} }

// Sampled returns an estimate with its variance.
func Sampled(mean, variance symbolic.Float) Value {
	return Value{inexact: true, float: mean, variance: variance}
}

// Estimated returns a sampled value with its standard error.
func Estimated(mean, standardError float64) Value {
	return Sampled(symbolic.FromFloat(mean).Float(Prec), symbolic.FromFloat(standardError).Float(Prec).Pow(2))
}

// Numeric returns a result of closed forms or quadrature, whose error is an estimate and no bound.
func Numeric(x, err, size float64) Value {
	return Value{inexact: true, float: float(x).Widen(float(err)), size: float(size)}
}

func (a Value) magnitude() symbolic.Float {
	if a.size.IsZero() {
		return a.Float().Abs()
	}
	return a.size
}

// sized gives the result of an operation on a and b its size, if one of them is numeric.
func (a Value) sized(b, result Value, op func(x, y symbolic.Float) symbolic.Float) Value {
	if !a.size.IsZero() || !b.size.IsZero() {
		result.size = op(a.magnitude(), b.magnitude())
	}
	return result
}

func sqrt(f symbolic.Float) symbolic.Float {
	frac, exp := f.Frexp()
	return symbolic.FromFloat(math.Sqrt(math.Ldexp(math.Abs(frac), int(exp&1)))).Float(Prec).Shift(exp >> 1)
}

// AddDependent returns a+b with the standard error that it has at worst, if they share their samples.
func (a Value) AddDependent(b Value) Value {
	sum := a.Add(b)
	if a.IsSampled() && b.IsSampled() {
		sum.variance = sqrt(a.variance).Add(sqrt(b.variance)).Pow(2)
	}
	return sum
}

// IsSampled reports whether a has a standard error.
func (a Value) IsSampled() bool { return !a.variance.IsZero() }

// Exact returns the fraction, if it was computed.
func (a Value) Exact() (symbolic.Rat, bool) { return a.rat, !a.inexact }

// Float returns a in floating point.
func (a Value) Float() symbolic.Float {
	if a.inexact {
		return a.InRange().float
	}
	return a.rat.Float(Prec)
}

// Middle returns a as a fraction, to about 32 digits and with no error, if it is in the range of float64.
func (a Value) Middle() (near symbolic.Rat) {
	for range 2 {
		if rest := a.Add(Of(near.Neg())).Float64(); rest-rest == 0 {
			near = near.Add(symbolic.FromFloat(rest))
		}
	}
	return near
}

// Split returns a as a number times the exponential of another, which is 0 unless a is past the range of floating point.
func (a Value) Split() (symbolic.Float, symbolic.Rat) {
	level := a.level
	a.level = symbolic.Rat{}
	return a.Float(), level
}

// InUnits returns a, which is not zero, and its error as multiples of a positive unit: the size of what it is a sum of.
func (a Value) InUnits() (x, err float64, unit Value) {
	level := a.level
	a.level = symbolic.Rat{}
	scale := a.magnitude()
	if margin := a.stated(); a.inexact && scale.IsZero() {
		scale = margin
	}
	frac, twos := scale.Frexp()
	inUnits := func(f symbolic.Float) float64 {
		own, power := f.Frexp()
		return math.Ldexp(own/frac, int(max(-2000, min(power-twos, 1000))))
	}
	if x = inUnits(a.Float()); a.inexact {
		err = inUnits(a.stated())
	}
	unit = Scaled(frac, 0, twos)
	unit.level = level
	return x, err + 0x1p-52*math.Abs(x), unit
}

// Sign returns that of a, or 0 if its error leaves that open.
func (a Value) Sign() int {
	f, _ := a.Split()
	return f.Sign()
}

// Float64 returns a, or 0 or ±Inf outside the range of float64.
func (a Value) Float64() float64 {
	if a.beyond != 0 {
		return a.beyond
	}
	return a.Float().Float64()
}

// IsZero reports whether a is known to be 0.
func (a Value) IsZero() bool { return a.rat.IsZero() && a.float.IsZero() && a.variance.IsZero() }

// Add returns a+b. Like Mul and Quo, it takes sampled values to be independent.
func (a Value) Add(b Value) Value {
	switch {
	case !a.inexact && !b.inexact:
		return Of(a.rat.Add(b.rat))
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case a.level.Cmp(b.level) < 0:
		return b.Add(a)
	case !a.level.IsZero() || !b.level.IsZero():
		level := a.level
		a.level, b.level = symbolic.Rat{}, b.level.Sub(level)
		return a.Add(b.InRange()).timesExp(level)
	}
	return a.sized(b, Sampled(a.Float().Add(b.Float()), a.variance.Add(b.variance)), symbolic.Float.Add)
}

// Sum adds up values along a balanced tree, which keeps fractions small for longest.
func Sum(values []Value) Value {
	switch n := len(values); n {
	case 0:
		return Value{}
	case 1:
		return values[0]
	default:
		return Sum(values[:n/2]).Add(Sum(values[n/2:]))
	}
}

// Mul returns a·b.
func (a Value) Mul(b Value) Value {
	switch {
	case !a.inexact && !b.inexact:
		return Of(a.rat.Mul(b.rat))
	case a.IsZero() || b.IsZero():
		return Value{}
	case !a.inexact && a.rat.IsOne():
		return b
	case !b.inexact && b.rat.IsOne():
		return a
	}
	a, b = a.rounded(), b.rounded()
	x, y := a.float, b.float
	product := Near(x.Mul(y))
	if a.IsSampled() || b.IsSampled() {
		product.variance = a.variance.Mul(y).Mul(y).Add(b.variance.Mul(x).Mul(x))
	}
	level := a.level.Add(b.level)
	a.level, b.level = symbolic.Rat{}, symbolic.Rat{}
	return a.sized(b, product, symbolic.Float.Mul).timesExp(level)
}

// rounded returns a in floating point.
func (a Value) rounded() Value {
	if a.inexact {
		return a
	}
	return Near(a.Float())
}

// Quo returns a/b, unless b may be zero.
func (a Value) Quo(b Value) (Value, bool) {
	if !b.inexact {
		if b.IsZero() {
			return Value{}, false
		}
		return a.Mul(Of(b.rat.Inv())), true
	}
	inverse, ok := symbolic.Int(1).Float(Prec).Quo(b.float)
	reciprocal := Sampled(inverse, b.variance.Mul(inverse.Pow(4)))
	if reciprocal.level = b.level.Neg(); !b.size.IsZero() {
		reciprocal.size = inverse.Abs()
	}
	return a.Mul(reciprocal), ok
}

// Share returns a/(a+b), or 0 if the sum may be zero.
func (a Value) Share(b Value) Value {
	switch {
	case a.IsZero():
		return Value{}
	case b.IsZero():
		return Of(symbolic.Int(1))
	}
	x, y := a.Float(), b.Float()
	inverse, _ := symbolic.Int(1).Float(Prec).Quo(x.Add(y))
	return Sampled(x.Mul(inverse), a.variance.Mul(y).Mul(y).Add(b.variance.Mul(x).Mul(x)).Mul(inverse.Pow(4)))
}

// Agrees reports whether a and b can be the same number, within their errors.
func (a Value) Agrees(b Value) bool {
	const sigmas = Sigmas + 1
	if !a.inexact && !b.inexact {
		return a.rat.Equal(b.rat)
	}
	gap := a.Float().Add(b.Float().Neg())
	var allowed symbolic.Float
	for _, v := range []Value{a, b} {
		if v.IsSampled() {
			allowed = allowed.Add(v.stated().Mul(float(sigmas)).Pow(2))
		}
	}
	return gap.Sign() == 0 || !allowed.IsZero() && gap.Mul(gap).Add(allowed.Neg()).Sign() <= 0
}

// Encode writes a.
func (a Value) Encode(w *wire.Writer) {
	a = a.InRange()
	if w.Bool(a.inexact); a.inexact {
		a.float.Encode(w)
		a.variance.Encode(w)
		a.size.Encode(w)
	} else {
		a.rat.Encode(w)
	}
}

// Decode reads what Encode wrote.
func Decode(r *wire.Reader) Value {
	if r.Bool() {
		return Value{inexact: true, float: symbolic.DecodeFloat(r), variance: symbolic.DecodeFloat(r).Abs(), size: symbolic.DecodeFloat(r).Abs()}
	}
	return Of(symbolic.DecodeRat(r))
}
