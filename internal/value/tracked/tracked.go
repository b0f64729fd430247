// Package tracked evaluates formulas in double-double arithmetic, with a running
// error. A number that is very large or small is held by its logarithm.
package tracked

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Real is a number with an error, or undefined. The zero value is exactly 0.
type Real struct {
	x        twofold.Number // the number, or the logarithm of its magnitude
	err      float64        // of x
	isLog    bool
	negative bool // if isLog
}

// Undefined is the value of a function outside its domain.
var Undefined = Real{x: twofold.Of(math.NaN())}

const (
	maxPlain = 1e140 // a product of two keeps all its digits
	maxLog   = 320   // within that range
	hugeLog  = 1e280 // stands for any that is larger
	coarse   = 0x1p-52
)

// Of returns x, with no error.
func Of(x twofold.Number) Real { return Real{x: x} }

// Near returns r.
func Near(r symbolic.Rat) Real {
	if x := math.Abs(r.Float64()); !r.IsZero() && !(1/maxPlain < x && x < maxPlain) {
		f := r.Abs().Float(128)
		_, twos := f.Frexp()
		hi, lo := f.Shift(-twos).Split()
		log := twofold.Number{Hi: hi, Lo: lo}.Log().PlusProduct(twofold.Ln2, twofold.Whole(twos))
		return Real{log, 8 * twofold.Ulp * math.Abs(log.Hi), true, r.Sign() < 0}
	}
	x := twofold.Near(r)
	if x.Lo == 0 && r.BitLen() <= 53 {
		return Of(x)
	}
	return Real{x: x, err: twofold.Ulp * math.Abs(x.Hi)}
}

// IsUndefined reports whether a is no number.
func (a Real) IsUndefined() bool { return math.IsNaN(a.x.Hi) }

// IsZero reports whether a is exactly 0.
func (a Real) IsZero() bool { return !a.isLog && a.x.Hi == 0 && a.err == 0 }

// Sign returns that of a, or 0 if it is undefined or its error leaves that open.
func (a Real) Sign() int {
	switch {
	case a.IsUndefined() || !a.isLog && math.Abs(a.x.Hi) <= a.err:
		return 0
	case a.negative || !a.isLog && a.x.Hi < 0:
		return -1
	}
	return 1
}

// Number returns a and its absolute error. Past the range of float64 it is 0 or very large.
func (a Real) Number() (twofold.Number, float64) {
	a = Calculator{Fine: true}.plain(a)
	return a.x, a.err
}

// Calculator has the operations. Unless it is Fine, exp and log have the speed and the error of float64.
type Calculator struct{ Fine bool }

// Magnitude returns the logarithm of |a|, and the relative error of a. That of a number which may be zero is its error.
func (c Calculator) Magnitude(a Real) (twofold.Number, float64) {
	if a = c.logarithmic(a); a.err < 1e-8 {
		return a.x, a.err * (1 + a.err)
	}
	return a.x, math.Expm1(min(a.err, 200))
}

func (c Calculator) logarithmic(a Real) Real {
	x := a.x.Abs()
	switch {
	case a.isLog || a.IsUndefined():
		return a
	case a.IsZero():
		return Real{x: twofold.Of(math.Inf(-1)), isLog: true}
	case x.Hi <= 2*a.err:
		return Real{twofold.Log(2 * a.err), math.Ln2, true, a.x.Hi < -a.err}
	}
	b := Real{err: a.err / (x.Hi - a.err), isLog: true, negative: a.x.Hi < 0}
	if c.Fine {
		b.x = x.Log()
		b.err += 4 * twofold.Ulp * (1 + math.Abs(b.x.Hi))
	} else {
		b.x, b.err = twofold.Log(x.Hi).Plus(x.Lo/x.Hi), b.err+coarse/2
	}
	return b
}

func (c Calculator) plain(a Real) Real {
	var b Real
	switch {
	case !a.isLog:
		return a
	case a.x.Hi < -2*maxLog:
		return Real{err: math.Exp(max(-700, min(a.x.Hi+a.err, 600)))}
	case a.x.Hi > 2*maxLog:
		b = Real{x: twofold.Of(hugeLog), err: hugeLog / 2}
	case c.Fine:
		b.x = a.x.Exp()
		b.err = b.x.Hi * (math.Expm1(min(a.err, 50)) + 4*twofold.Ulp*(1+math.Abs(a.x.Hi)))
	default:
		power := math.Exp(a.x.Hi)
		b = Real{x: twofold.Of(power).Plus(power * a.x.Lo), err: power * (a.err*(1+a.err) + coarse)}
	}
	if a.negative {
		b.x = b.x.Neg()
	}
	return b
}

func (a Real) isModerate() bool {
	x := math.Abs(a.x.Hi)
	return a.isLog && x < maxLog || !a.isLog && x < maxPlain && (x > 1/maxPlain || x == 0)
}

// Add returns a+b.
func (c Calculator) Add(a, b Real) Real {
	switch {
	case a.IsUndefined() || b.IsUndefined():
		return Undefined
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case a.isModerate() && b.isModerate():
		a, b = c.plain(a), c.plain(b)
		sum := Real{x: a.x.Add(b.x), err: a.err + b.err}
		if a.x.Lo != 0 || b.x.Lo != 0 { // two of float64 add up exactly
			sum.err += twofold.Ulp * min(math.Abs(a.x.Hi)+math.Abs(b.x.Hi), 0x1p52*(math.Abs(a.x.Lo)+math.Abs(b.x.Lo)+math.Abs(sum.x.Lo)))
		}
		return sum
	}
	if a, b = c.logarithmic(a), c.logarithmic(b); a.x.Less(b.x) {
		a, b = b, a
	}
	ratio := Real{b.x.Sub(a.x), b.err, true, a.negative != b.negative}
	ratio.err += a.err + twofold.Ulp*math.Abs(a.x.Hi)
	return c.Mul(a, c.Add(Of(twofold.Of(1)), c.plain(ratio).flushed()))
}

// flushed returns a plain number that is at most 1 as a moderate one.
func (a Real) flushed() Real {
	if !a.isModerate() {
		return Real{err: a.err + math.Abs(a.x.Hi)}
	}
	return a
}

// Mul returns a·b.
func (c Calculator) Mul(a, b Real) Real {
	switch {
	case a.IsUndefined() || b.IsUndefined():
		return Undefined
	case a.IsZero() || b.IsZero():
		return Real{}
	case !a.isLog && !b.isLog && a.isModerate() && b.isModerate():
		product := Real{x: a.x.Mul(b.x), err: a.err*math.Abs(b.x.Hi) + b.err*(math.Abs(a.x.Hi)+a.err)}
		if a.x.Lo != 0 || b.x.Lo != 0 {
			product.err += twofold.Ulp * math.Abs(product.x.Hi)
		}
		return product
	}
	a, b = c.logarithmic(a), c.logarithmic(b)
	return fromLog(a.x.Add(b.x), a.err+b.err+twofold.Ulp*(math.Abs(a.x.Hi)+math.Abs(b.x.Hi)), a.negative != b.negative)
}

func fromLog(log twofold.Number, err float64, negative bool) Real {
	if math.Abs(log.Hi) > hugeLog {
		log = twofold.Of(math.Copysign(hugeLog, log.Hi))
	}
	return Real{log, min(err, hugeLog/2), true, negative}
}

// Exp returns e to the power a.
func (c Calculator) Exp(a Real) Real {
	if a.IsUndefined() {
		return a
	} else if a.IsZero() {
		return Of(twofold.Of(1))
	}
	a = c.plain(a)
	return fromLog(a.x, a.err, false)
}

// Log returns the logarithm of a.
func (c Calculator) Log(a Real) Real {
	if a = c.logarithmic(a); a.negative || a.x.IsInf() || a.IsUndefined() {
		return Undefined
	}
	return Real{x: a.x, err: a.err}
}

// Pow returns a to the power b. A negative base needs a whole power, and 0⁰ is 1.
func (c Calculator) Pow(a, b Real) Real {
	const maxMultiplied = 8
	if a.IsUndefined() || b.IsUndefined() {
		return Undefined
	}
	b = c.plain(b)
	n := b.x.Plus(0.5).Floor()
	isWhole := math.Abs(b.x.Gap(n)) <= b.err && b.err < 1e-9
	switch {
	case isWhole && n.Hi == 0 && (a.IsZero() || b.err == 0):
		return Of(twofold.Of(1))
	case a.IsZero() && b.x.Hi > 0:
		return a
	case a.IsZero() || a.Sign() < 0 && !isWhole:
		return Undefined
	case isWhole && b.err == 0 && math.Abs(n.Hi) <= maxMultiplied && !a.isLog && a.isModerate() && math.Abs(a.x.Hi) > 2*a.err:
		if n.Hi < 0 {
			inverse := twofold.Of(1).Quo(a.x)
			a = Real{x: inverse, err: math.Abs(inverse.Hi) * (a.err/(math.Abs(a.x.Hi)-a.err) + twofold.Ulp)}
		}
		power := a
		for range int(math.Abs(n.Hi)) - 1 {
			power = c.Mul(power, a)
		}
		return power
	}
	a = c.logarithmic(a)
	power := c.Exp(c.Mul(Real{x: a.x, err: a.err}, b))
	if a.negative && math.Mod(n.Hi, 2)+math.Mod(n.Lo, 2) != 0 {
		return c.Mul(power, Of(twofold.Of(-1)))
	}
	return power
}

// Gamma returns Γ(a), for a positive a.
func (c Calculator) Gamma(a Real) Real {
	if a.Sign() <= 0 {
		return Undefined
	} else if !a.isModerate() && c.logarithmic(a).x.Hi < 0 {
		return c.Pow(a, Of(twofold.Of(-1)))
	}
	a = c.plain(a)
	x, slope := a.x.Hi, math.Abs(math.Log(a.x.Hi))+1/a.x.Hi+1
	if !c.Fine {
		log, _ := math.Lgamma(x)
		return fromLog(twofold.Of(log), (a.err+math.Abs(a.x.Lo))*slope+2*coarse*(1+math.Abs(log)), false)
	}
	return fromLog(a.x.LogGamma(), a.err*slope+1e-22+8*twofold.Ulp*x*slope, false)
}

// Floor returns the greatest whole number that is at most a. One within the error of a counts.
func (c Calculator) Floor(a Real) Real {
	if a = c.plain(a); a.IsUndefined() {
		return a
	}
	return Of(a.x.Plus(a.err).Floor())
}
