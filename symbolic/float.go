package symbolic

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Float is a binary floating-point number with a rigorous error bound: the
// true value lies within (mid ± rad)·2^exp. The exponent has 64 bits, since
// integrals over populations leave the range of big.Float. An operation works
// at the higher of its operands' precisions.
type Float struct {
	mid, rad big.Int
	exp      int64
	prec     int
}

// minPrec is the least precision at which an operation works.
const minPrec = 64

// Float returns a, rounded to prec bits.
func (a Rat) Float(prec int) Float {
	num, den := a.parts()
	f, _ := Float{mid: *num, prec: prec}.rounded().Quo(Float{mid: *den, prec: prec}.rounded())
	return f
}

// rounded cuts f to its precision.
func (f Float) rounded() Float {
	f.prec = max(f.prec, minPrec)
	return f.rescaled(f.exp + int64(max(0, max(f.mid.BitLen(), f.rad.BitLen())-f.prec)))
}

// rescaled returns f with the exponent exp.
func (f Float) rescaled(exp int64) Float {
	g := Float{exp: exp, prec: f.prec}
	switch {
	case exp == f.exp:
		return f
	case f.IsZero():
	case exp < f.exp:
		g.mid.Lsh(&f.mid, uint(f.exp-exp))
		g.rad.Lsh(&f.rad, uint(f.exp-exp))
	default:
		shift := uint(min(exp-f.exp, math.MaxInt32))
		g.mid.Rsh(&f.mid, shift)
		if f.rad.Sign() != 0 || f.mid.TrailingZeroBits() < shift {
			g.rad.Add(g.rad.Rsh(&f.rad, shift), big.NewInt(2))
		}
	}
	return g
}

// top returns an exponent that bounds the magnitude of f and of its error.
func (f Float) top() int64 { return f.exp + int64(max(f.mid.BitLen(), f.rad.BitLen())) }

// IsZero reports whether f is 0 with no error.
func (f Float) IsZero() bool { return f.mid.Sign() == 0 && f.rad.Sign() == 0 }

// Sign returns the sign of f, or 0 if the error leaves it open.
func (f Float) Sign() int {
	if f.mid.CmpAbs(&f.rad) <= 0 {
		return 0
	}
	return f.mid.Sign()
}

// Neg returns -f.
func (f Float) Neg() Float {
	f.mid = *new(big.Int).Neg(&f.mid)
	return f
}

// Abs returns |f|.
func (f Float) Abs() Float {
	f.mid = *new(big.Int).Abs(&f.mid)
	return f
}

// Shift returns f·2^n.
func (f Float) Shift(n int64) Float {
	f.exp += n
	return f
}

// Widen returns f with the magnitude of e added to its error.
func (f Float) Widen(e Float) Float {
	noise := Float{exp: e.exp}
	noise.rad.Add(noise.rad.Abs(&e.mid), &e.rad)
	return f.Add(noise)
}

// Add returns f+g.
func (f Float) Add(g Float) Float {
	switch {
	case f.IsZero():
		return g
	case g.IsZero():
		return f
	}
	sum := Float{prec: max(f.prec, g.prec, minPrec)}
	sum.exp = max(min(f.exp, g.exp), max(f.top(), g.top())-int64(sum.prec))
	f, g = f.rescaled(sum.exp), g.rescaled(sum.exp)
	sum.mid.Add(&f.mid, &g.mid)
	sum.rad.Add(&f.rad, &g.rad)
	return sum
}

// Mul returns f·g.
func (f Float) Mul(g Float) Float {
	p := Float{exp: f.exp + g.exp, prec: max(f.prec, g.prec)}
	p.mid.Mul(&f.mid, &g.mid)
	var x, y big.Int
	p.rad.Mul(x.Add(x.Abs(&f.mid), &f.rad), &g.rad)
	p.rad.Add(&p.rad, x.Mul(y.Abs(&g.mid), &f.rad))
	return p.rounded()
}

// Quo returns f/g, unless g may be zero.
func (f Float) Quo(g Float) (Float, bool) {
	if g.Sign() == 0 || f.IsZero() {
		return Float{}, g.Sign() != 0
	}
	q := Float{prec: max(f.prec, g.prec, minPrec)}
	shift := max(0, q.prec+g.mid.BitLen()-max(f.mid.BitLen(), f.rad.BitLen()))
	q.exp = f.exp - g.exp - int64(shift)
	var x, y big.Int
	q.mid.QuoRem(x.Lsh(&f.mid, uint(shift)), &g.mid, &y)
	if y.Sign() != 0 || f.rad.Sign() != 0 || g.rad.Sign() != 0 {
		// The error is at most (f.rad + |q|·g.rad) / (|g| - g.rad).
		x.Mul(x.Add(x.Abs(&q.mid), bigOne), &g.rad)
		x.Add(&x, y.Lsh(&f.rad, uint(shift)))
		q.rad.Add(q.rad.Quo(&x, y.Sub(y.Abs(&g.mid), &g.rad)), big.NewInt(2))
	}
	return q.rounded(), true
}

// Pow returns f to the power n, for n ≥ 0.
func (f Float) Pow(n int64) Float {
	result := Float{mid: *big.NewInt(1), prec: f.prec}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(f)
		}
		if n > 1 {
			f = f.Mul(f)
		}
	}
	return result
}

// RelativeError returns the error bound over the magnitude: 0 for an exact
// value, and +Inf for one that may be zero.
func (f Float) RelativeError() float64 {
	switch {
	case f.rad.Sign() == 0:
		return 0
	case f.Sign() == 0:
		return math.Inf(1)
	}
	rad, radExp := frexpBig(&f.rad)
	mid, midExp := frexpBig(&f.mid)
	return math.Ldexp(rad/math.Abs(mid), radExp-midExp)
}

// Radius returns the error bound, as a number with no error of its own.
func (f Float) Radius() Float { return Float{mid: f.rad, exp: f.exp, prec: f.prec} }

// Frexp returns the middle of f as frac·2^exp, like math.Frexp.
func (f Float) Frexp() (frac float64, exp int64) {
	frac, e := frexpBig(&f.mid)
	return frac, f.exp + int64(e)
}

// Float64 returns the middle of f, or 0 or ±Inf outside the range of float64.
func (f Float) Float64() float64 {
	frac, exp := f.Frexp()
	return math.Ldexp(frac, int(max(-5000, min(5000, exp))))
}

// Split returns the middle of f as a sum of two float64s, to a relative 2^-105 while both are in range.
func (f Float) Split() (hi, lo float64) {
	shift := max(0, f.mid.BitLen()-53)
	var top, rest big.Int
	top.Rsh(&f.mid, uint(shift))
	hi = Float{mid: top, exp: f.exp + int64(shift)}.Float64()
	lo = Float{mid: *rest.Sub(&f.mid, rest.Lsh(&top, uint(shift))), exp: f.exp}.Float64()
	sum := hi + lo
	if math.IsInf(sum, 0) || math.IsNaN(sum) {
		return hi, 0
	}
	return sum, lo - (sum - hi)
}

// Text returns the middle of f in decimal, rounded to that many significant
// digits and without trailing zeros, such as "1.4" or "5.07e-564".
func (f Float) Text(digits int) string {
	if f.mid.Sign() == 0 {
		return "0"
	}
	prec := 4*digits + 192
	x := Float{mid: f.mid, exp: f.exp, prec: prec}.Abs()
	// Scale by a power of ten to a whole number with some digits to spare.
	var tens int64
	for range 2 { // the first estimate is rough if the exponent has more than 53 bits
		more := int64(float64(x.top())*math.Ln2/math.Ln10) - int64(digits) - 24
		if scale := Int(10).Float(prec).Pow(max(more, -more)); more < 0 {
			x = x.Mul(scale)
		} else {
			x, _ = x.Quo(scale)
		}
		tens += more
	}
	x = x.rescaled(0)
	dropped := max(1, len(x.mid.String())-digits)
	unit, _ := Int(10).Pow(dropped).parts()
	whole := new(big.Int).Rsh(unit, 1)
	text := whole.Quo(whole.Add(whole, &x.mid), unit).String()
	sign := ""
	if f.mid.Sign() < 0 {
		sign = "-"
	}
	return sign + placePoint(strings.TrimRight(text, "0"), tens+int64(dropped+len(text)-1), digits)
}

// placePoint writes d.ddd·10^exp.
func placePoint(text string, exp int64, digits int) string {
	switch whole := int(exp) + 1; {
	case exp < -5 || exp >= int64(max(digits, 6)):
		if len(text) > 1 {
			text = text[:1] + "." + text[1:]
		}
		if exp > 0 {
			return text + "e+" + strconv.FormatInt(exp, 10)
		}
		return text + "e" + strconv.FormatInt(exp, 10)
	case whole <= 0:
		return "0." + strings.Repeat("0", -whole) + text
	case whole >= len(text):
		return text + strings.Repeat("0", whole-len(text))
	default:
		return text[:whole] + "." + text[whole:]
	}
}
