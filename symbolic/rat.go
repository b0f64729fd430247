// Package symbolic provides the numbers and expressions of exact integration:
// rationals, floating point with an error bound, linear forms and polynomials.
//
// Every value is immutable and safe to share between goroutines, and the zero
// value of every type is the number 0.
package symbolic

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Rat is an exact rational in lowest terms. It stays inline while both parts
// fit in 63 bits, and promotes itself otherwise. Compare with Cmp or Equal, not ==.
type Rat struct {
	num  int64
	den1 int64    // the denominator less one, so that the zero value is 0/1
	wide *wideRat // set exactly when the value does not fit inline
}

type wideRat struct{ num, den big.Int }

var bigOne = big.NewInt(1)

// Int returns n as a rational.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return lowest(big.NewInt(n), bigOne)
	}
	return Rat{num: n}
}

// Frac returns num/den. The denominator must not be zero.
func Frac(num, den int64) Rat { return Int(num).Quo(Int(den)) }

// FromBig returns num/den. The denominator must not be zero.
func FromBig(num, den *big.Int) Rat {
	if num.IsInt64() && den.IsInt64() && num.BitLen() < 63 && den.BitLen() < 63 {
		return Frac(num.Int64(), den.Int64())
	}
	if isOne(den) {
		return lowest(new(big.Int).Set(num), bigOne)
	}
	g := gcdBig(num, den)
	if den.Sign() < 0 {
		g = new(big.Int).Neg(g)
	}
	return lowest(new(big.Int).Quo(num, g), new(big.Int).Quo(den, g))
}

// FromFloat returns the exact value of a finite f.
func FromFloat(f float64) Rat {
	r := new(big.Rat).SetFloat64(f)
	return lowest(r.Num(), r.Denom())
}

// lowest takes over coprime parts, of which den is positive.
func lowest(num, den *big.Int) Rat {
	if num.BitLen() < 64 && den.BitLen() < 64 {
		return Rat{num: num.Int64(), den1: den.Int64() - 1}
	}
	return Rat{wide: &wideRat{*num, *den}}
}

// parts returns the numerator and denominator, which the caller must not change.
func (a Rat) parts() (num, den *big.Int) {
	switch {
	case a.wide != nil:
		return &a.wide.num, &a.wide.den
	case a.den1 == 0:
		return big.NewInt(a.num), bigOne
	}
	return big.NewInt(a.num), big.NewInt(a.den1 + 1)
}

// Big returns a copy of a.
func (a Rat) Big() *big.Rat {
	num, den := a.parts()
	r := new(big.Rat).SetInt(num)
	r.Denom().Set(den) // already in lowest terms, which saves the GCD of SetFrac
	return r
}

// Num returns the numerator.
func (a Rat) Num() Rat {
	if a.wide == nil {
		return Rat{num: a.num}
	}
	return lowest(&a.wide.num, bigOne)
}

// Den returns the denominator, which is positive.
func (a Rat) Den() Rat {
	if a.wide == nil {
		return Rat{num: a.den1 + 1}
	}
	return lowest(&a.wide.den, bigOne)
}

// Int64 returns a, if it is a whole number that fits.
func (a Rat) Int64() (int64, bool) { return a.num, a.wide == nil && a.den1 == 0 }

// BitLen returns the size of the longer of numerator and denominator.
func (a Rat) BitLen() int {
	if a.wide != nil {
		return max(a.wide.num.BitLen(), a.wide.den.BitLen())
	}
	return bits.Len64(magnitude(a.num) | uint64(a.den1+1))
}

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int {
	if a.wide != nil {
		return a.wide.num.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// IsZero reports whether a is 0.
func (a Rat) IsZero() bool { return a.num == 0 && a.wide == nil }

// IsOne reports whether a is 1.
func (a Rat) IsOne() bool { return a.num == 1 && a.den1 == 0 }

// Floor returns the greatest whole number that is at most a.
func (a Rat) Floor() Rat {
	if den, small := a.Den().Int64(); small {
		if num, small := a.Num().Int64(); small && num%den < 0 {
			return Int(num/den - 1)
		} else if small {
			return Int(num / den)
		}
	}
	r := a.Big()
	return FromBig(new(big.Int).Div(r.Num(), r.Denom()), big.NewInt(1))
}

// Neg returns -a.
func (a Rat) Neg() Rat {
	if a.wide == nil {
		return Rat{num: -a.num, den1: a.den1}
	}
	return lowest(new(big.Int).Neg(&a.wide.num), &a.wide.den)
}

// Abs returns |a|.
func (a Rat) Abs() Rat {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Inv returns 1/a. It panics if a is zero.
func (a Rat) Inv() Rat {
	switch {
	case a.IsZero():
		panic("symbolic: division by zero")
	case a.Sign() < 0:
		return a.Neg().Inv().Neg()
	case a.wide == nil:
		return Rat{num: a.den1 + 1, den1: a.num - 1}
	}
	return lowest(&a.wide.den, &a.wide.num)
}

// Add returns a+b. Like Mul, it cancels before it multiplies (Knuth, TAOCP 4.5.1).
func (a Rat) Add(b Rat) Rat {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case a.wide == nil && b.wide == nil:
		if sum, ok := addInline(a, b); ok {
			return sum
		}
	}
	an, ad := a.parts()
	bn, bd := b.parts()
	if isOne(ad) && isOne(bd) {
		return lowest(new(big.Int).Add(an, bn), bigOne)
	}
	g := gcdBig(ad, bd)
	ad = quoBig(ad, g)
	num := new(big.Int).Mul(an, quoBig(bd, g))
	if num.Add(num, new(big.Int).Mul(bn, ad)).Sign() == 0 {
		return Rat{}
	}
	g = gcdBig(num, g)
	return lowest(quoBig(num, g), new(big.Int).Mul(ad, quoBig(bd, g)))
}

func addInline(a, b Rat) (Rat, bool) {
	ad, bd, g := a.den1+1, b.den1+1, int64(1)
	if a.den1 != 0 && b.den1 != 0 {
		g = gcd64(ad, bd)
		ad, bd = ad/g, bd/g
	}
	x, okX := mul64(a.num, bd)
	y, okY := mul64(b.num, ad)
	num := x + y
	if !okX || !okY || (x^num)&(y^num) < 0 || num == math.MinInt64 {
		return Rat{}, false
	}
	if num == 0 {
		return Rat{}, true
	}
	if g != 1 {
		h := gcd64(num, g)
		num, bd = num/h, bd*(g/h)
	}
	den, ok := mul64(ad, bd)
	return Rat{num: num, den1: den - 1}, ok
}

// Sub returns a-b.
func (a Rat) Sub(b Rat) Rat { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Rat) Mul(b Rat) Rat {
	switch {
	case a.IsZero() || b.IsOne():
		return a
	case b.IsZero() || a.IsOne():
		return b
	case a.wide == nil && b.wide == nil:
		an, ad, bn, bd := a.num, a.den1+1, b.num, b.den1+1
		if g := gcd64(an, bd); g != 1 {
			an, bd = an/g, bd/g
		}
		if g := gcd64(bn, ad); g != 1 {
			bn, ad = bn/g, ad/g
		}
		num, okNum := mul64(an, bn)
		if den, ok := mul64(ad, bd); ok && okNum {
			return Rat{num: num, den1: den - 1}
		}
	}
	an, ad := a.parts()
	bn, bd := b.parts()
	g, h := gcdBig(an, bd), gcdBig(bn, ad)
	num := new(big.Int).Mul(quoBig(an, g), quoBig(bn, h))
	if isOne(ad) && isOne(bd) {
		return lowest(num, bigOne)
	}
	return lowest(num, new(big.Int).Mul(quoBig(ad, h), quoBig(bd, g)))
}

// Quo returns a/b. It panics if b is zero.
func (a Rat) Quo(b Rat) Rat { return a.Mul(b.Inv()) }

// Pow returns a to the power n, for n ≥ 0.
func (a Rat) Pow(n int) Rat {
	if n == 1 {
		return a
	}
	num, den := a.parts()
	e := big.NewInt(int64(n))
	return lowest(new(big.Int).Exp(num, e, nil), new(big.Int).Exp(den, e, nil))
}

// GCD returns the largest rational of which a and b are both whole multiples.
func (a Rat) GCD(b Rat) Rat {
	switch {
	case a.IsZero():
		return b.Abs()
	case b.IsZero():
		return a.Abs()
	case a.wide == nil && b.wide == nil:
		ad, bd := a.den1+1, b.den1+1
		if den, ok := mul64(ad/gcd64(ad, bd), bd); ok {
			return Rat{num: gcd64(a.num, b.num), den1: den - 1}
		}
	}
	an, ad := a.parts()
	bn, bd := b.parts()
	return lowest(gcdBig(an, bn), new(big.Int).Mul(quoBig(ad, gcdBig(ad, bd)), bd))
}

// Cmp returns the sign of a-b.
func (a Rat) Cmp(b Rat) int {
	if a.wide == nil && b.wide == nil && a.den1 == b.den1 {
		return cmp.Compare(a.num, b.num)
	}
	sign := a.Sign()
	if c := cmp.Compare(sign, b.Sign()); c != 0 || sign == 0 {
		return c
	}
	if a.wide == nil && b.wide == nil {
		xHi, xLo := bits.Mul64(magnitude(a.num), uint64(b.den1+1))
		yHi, yLo := bits.Mul64(magnitude(b.num), uint64(a.den1+1))
		return sign * cmp.Or(cmp.Compare(xHi, yHi), cmp.Compare(xLo, yLo))
	}
	if a.Equal(b) {
		return 0
	}
	x, xExp := a.frexp()
	y, yExp := b.frexp()
	if ratio := math.Ldexp(x/y, max(-99, min(99, xExp-yExp))); math.Abs(ratio-1) > 1e-12 {
		return sign * cmp.Compare(ratio, 1)
	}
	an, ad := a.parts()
	bn, bd := b.parts()
	return new(big.Int).Mul(an, bd).Cmp(new(big.Int).Mul(bn, ad))
}

// Equal reports whether a and b are the same number.
func (a Rat) Equal(b Rat) bool {
	if a.wide == nil || b.wide == nil || a.wide == b.wide {
		return a == b
	}
	return a.wide.num.Cmp(&b.wide.num) == 0 && a.wide.den.Cmp(&b.wide.den) == 0
}

// Float64 returns a to a relative 2^-50, or 0 or ±Inf outside the range of float64.
func (a Rat) Float64() float64 {
	if a.wide == nil {
		return float64(a.num) / float64(a.den1+1)
	}
	return math.Ldexp(a.frexp())
}

// frexp returns a as f·2^exp, with f zero or within a factor of 2 of ±1.
func (a Rat) frexp() (f float64, exp int) {
	if a.wide == nil {
		return math.Frexp(a.Float64())
	}
	num, numExp := frexpBig(&a.wide.num)
	den, denExp := frexpBig(&a.wide.den)
	return num / den, numExp - denExp
}

// String returns "n" or "n/d".
func (a Rat) String() string {
	if n, ok := a.Int64(); ok {
		return strconv.FormatInt(n, 10)
	}
	num, den := a.parts()
	if isOne(den) {
		return num.String()
	}
	return num.String() + "/" + den.String()
}
