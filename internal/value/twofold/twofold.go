// Package twofold is double-double arithmetic, with about 32 digits.
package twofold

import (
	"cmp"
	"math"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Number is the unevaluated sum Hi + Lo. An infinite one may be compared and negated, and takes no other operation.
type Number struct{ Hi, Lo float64 }

// Ulp bounds the error of one operation, relative to the magnitudes of its operands.
const Ulp = 0x1p-102

// Of returns x as a Number.
func Of(x float64) Number { return Number{Hi: x} }

// Near returns the Number nearest to r.
func Near(r symbolic.Rat) Number {
	if r.BitLen() <= 53 { // both parts are exact in float64, and so is the remainder
		num, den := r.Num().Float64(), r.Den().Float64()
		hi := num / den
		return Number{hi, math.FMA(-hi, den, num) / den}
	}
	hi, lo := r.Float(128).Split()
	return Number{hi, lo}
}

// Ln2 is the logarithm of 2.
var Ln2 = Number{math.Ln2, 2.3190468138462996e-17}

// Log returns the logarithm of a positive number, to an absolute error of 2^-53.
func Log(x float64) Number {
	frac, twos := math.Frexp(x)
	return Ln2.Mul(Of(float64(twos))).Plus(math.Log(frac))
}

// Rat returns a, which is finite, exactly.
func (a Number) Rat() symbolic.Rat { return symbolic.FromFloat(a.Hi).Add(symbolic.FromFloat(a.Lo)) }

// Float returns a, which is finite, with 128 bits.
func (a Number) Float() symbolic.Float {
	return symbolic.FromFloat(a.Hi).Float(128).Add(symbolic.FromFloat(a.Lo).Float(128))
}

// IsInf reports whether a is infinite.
func (a Number) IsInf() bool { return math.Abs(a.Hi) > math.MaxFloat64 }

// Cmp orders numbers.
func (a Number) Cmp(b Number) int { return cmp.Or(cmp.Compare(a.Hi, b.Hi), cmp.Compare(a.Lo, b.Lo)) }

// Less reports whether a < b.
func (a Number) Less(b Number) bool { return a.Hi < b.Hi || a.Hi == b.Hi && a.Lo < b.Lo }

func renormalised(hi, lo float64) Number {
	s := hi + lo
	return Number{s, lo - (s - hi)}
}

// Neg returns -a.
func (a Number) Neg() Number { return Number{-a.Hi, -a.Lo} }

// Add returns a+b.
func (a Number) Add(b Number) Number {
	s := a.Hi + b.Hi
	v := s - a.Hi
	return renormalised(s, (a.Hi-(s-v))+(b.Hi-v)+a.Lo+b.Lo)
}

// Plus returns a+x.
func (a Number) Plus(x float64) Number {
	s := a.Hi + x
	v := s - a.Hi
	return renormalised(s, (a.Hi-(s-v))+(x-v)+a.Lo)
}

// Sub returns a-b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Gap returns a-b in float64. Either may be infinite.
func (a Number) Gap(b Number) float64 { return (a.Hi - b.Hi) + (a.Lo - b.Lo) }

// Mul returns a·b.
func (a Number) Mul(b Number) Number {
	p := float64(a.Hi * b.Hi) // the conversion forbids fusing this product with a later sum
	return renormalised(p, math.FMA(a.Hi, b.Hi, -p)+(a.Hi*b.Lo+a.Lo*b.Hi))
}

// Quo returns a/b.
func (a Number) Quo(b Number) Number {
	q := a.Hi / b.Hi
	return renormalised(q, a.Sub(b.Mul(Number{Hi: q})).Hi/b.Hi)
}

// PlusProduct returns a + b·c.
func (a Number) PlusProduct(b, c Number) Number {
	p := float64(b.Hi * c.Hi)
	e := math.FMA(b.Hi, c.Hi, -p) + (float64(b.Hi*c.Lo) + float64(b.Lo*c.Hi))
	s := a.Hi + p
	v := s - a.Hi
	e += (a.Hi - (s - v)) + (p - v) + a.Lo
	hi := s + e
	return Number{hi, e - (hi - s)}
}
