package polytope

import (
	"math"

	"github.com/xsdd-go/xsdd/symbolic"
)

// twofold is a double-double number: the unevaluated sum hi + lo.
type twofold struct{ hi, lo float64 }

// ulp bounds the error of one operation on twofolds, relative to the magnitudes of its operands.
const ulp = 0x1p-102

func toTwofold(r symbolic.Rat) twofold {
	if r.BitLen() <= 53 { // both parts are exact in float64, and so is the remainder
		num, den := r.Num().Float64(), r.Den().Float64()
		hi := num / den
		return twofold{hi, math.FMA(-hi, den, num) / den}
	}
	hi, lo := r.Float(128).Split()
	return twofold{hi, lo}
}

func (a twofold) float() symbolic.Float {
	return symbolic.FromFloat(a.hi).Float(128).Add(symbolic.FromFloat(a.lo).Float(128))
}

func renormalised(hi, lo float64) twofold {
	s := hi + lo
	return twofold{s, lo - (s - hi)}
}

func (a twofold) neg() twofold { return twofold{-a.hi, -a.lo} }

func (a twofold) add(b twofold) twofold {
	s := a.hi + b.hi
	v := s - a.hi
	return renormalised(s, (a.hi-(s-v))+(b.hi-v)+a.lo+b.lo)
}

func (a twofold) sub(b twofold) twofold { return a.add(b.neg()) }

func (a twofold) mul(b twofold) twofold {
	p := float64(a.hi * b.hi) // the conversion forbids fusing this product with a later sum
	return renormalised(p, math.FMA(a.hi, b.hi, -p)+(a.hi*b.lo+a.lo*b.hi))
}

func (a twofold) quo(b twofold) twofold {
	q := a.hi / b.hi
	return renormalised(q, a.sub(b.mul(twofold{hi: q})).hi/b.hi)
}

// plusProduct returns a + b·c.
func (a twofold) plusProduct(b, c twofold) twofold {
	p := float64(b.hi * c.hi)
	e := math.FMA(b.hi, c.hi, -p) + (float64(b.hi*c.lo) + float64(b.lo*c.hi))
	s := a.hi + p
	v := s - a.hi
	e += (a.hi - (s - v)) + (p - v) + a.lo
	hi := s + e
	return twofold{hi, e - (hi - s)}
}

func addScaledPortable(dst []twofold, c twofold, src []twofold) {
	dst = dst[:len(src)]
	for k, x := range src {
		dst[k] = dst[k].plusProduct(c, x)
	}
}
