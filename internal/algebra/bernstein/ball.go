package bernstein

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// ball is a number within (mid ± rad)·2^exp. Unless it is zero, |mid| + rad lies in [1, 2).
type ball struct {
	mid twofold.Number
	rad float64
	exp int64
}

const (
	// rounding bounds the error of one operation on middles, relative to the magnitudes of its operands.
	rounding = 4 * twofold.Ulp
	// upward covers the rounding of a few operations on radii.
	upward = 1 + 0x1p-48
	// negligible is the number of bits by which a term is so small that it only widens a sum.
	negligible = 112
	// zeroExp is the exponent of zero. The sum of two still fits, and lies below any other.
	zeroExp = -1 << 60
)

var (
	zero = ball{exp: zeroExp}
	one  = ball{mid: twofold.Of(1)}
)

// power returns 2ⁿ, for an n in the normal range of float64.
func power(n int64) float64 { return math.Float64frombits(uint64(1023+n) << 52) } //nolint:gosec // the sum is positive

func normal(mid twofold.Number, rad float64, exp int64) ball {
	size := math.Abs(mid.Hi) + rad
	if size == 0 {
		return zero
	}
	n := int64(math.Float64bits(size)>>52) - 1023 //nolint:gosec // eleven bits
	s := power(-n)
	return ball{twofold.Number{Hi: mid.Hi * s, Lo: mid.Lo * s}, rad * s, exp + n}
}

func whole(n int) ball { return normal(twofold.Of(float64(n)), 0, 0) }

func near(r symbolic.Rat) ball {
	const inRange = 500 // bits
	mid, exp := twofold.Number{}, int64(0)
	if r.BitLen() <= inRange {
		mid = twofold.Near(r)
	} else {
		f := r.Float(128)
		_, exp = f.Frexp()
		mid.Hi, mid.Lo = f.Shift(-exp).Split()
	}
	if r.IsOne() {
		return one
	}
	return normal(mid, rounding*math.Abs(mid.Hi), exp)
}

func (a ball) float() symbolic.Float {
	return a.mid.Float().Widen(symbolic.FromFloat(a.rad).Float(128)).Shift(a.exp)
}

func (a ball) isZero() bool { return a.exp == zeroExp }

func (a ball) neg() ball {
	a.mid = a.mid.Neg()
	return a
}

// middle returns a with no radius.
func (a ball) middle() ball {
	if math.Abs(a.mid.Hi) < 0x1p-500 {
		return zero
	}
	return normal(a.mid, 0, a.exp)
}

// bound returns a ball about 0 that holds a.
func (a ball) bound() ball { return normal(twofold.Number{}, (math.Abs(a.mid.Hi)+a.rad)*upward, a.exp) }

// over returns an upper bound of |a/b|, which is infinite if b may be zero.
func (a ball) over(b ball) float64 {
	least := math.Abs(b.mid.Hi)/upward - b.rad
	switch {
	case a.isZero():
		return 0
	case least < 0.25:
		return math.Inf(1)
	}
	return (math.Abs(a.mid.Hi) + a.rad) / least * upward * power(max(-900, min(a.exp-b.exp, 1023)))
}

// isTighter reports whether a has a smaller radius than b.
func (a ball) isTighter(b ball) bool { return a.rad*power(max(-900, min(a.exp-b.exp, 900))) < b.rad }

func (a ball) add(b ball) ball {
	if a.exp < b.exp {
		a, b = b, a
	}
	switch {
	case b.isZero():
		return a
	case a.exp-b.exp > negligible:
		a.rad = (a.rad + 4*power(-negligible)) * upward
		return a
	}
	s := power(b.exp - a.exp)
	small := twofold.Number{Hi: b.mid.Hi * s, Lo: b.mid.Lo * s}
	return normal(a.mid.Add(small), (a.rad+b.rad*s+rounding*(math.Abs(a.mid.Hi)+math.Abs(small.Hi)))*upward, a.exp)
}

func (a ball) mul(b ball) ball {
	x, y := math.Abs(a.mid.Hi), math.Abs(b.mid.Hi)
	return normal(a.mid.Mul(b.mid), (x*b.rad+a.rad*(y+b.rad)+rounding*x*y)*upward, a.exp+b.exp)
}

// quo returns a/n, for a positive n.
func (a ball) quo(n int) ball {
	return normal(a.mid.Quo(twofold.Of(float64(n))), (a.rad+rounding*math.Abs(a.mid.Hi))/float64(n)*upward, a.exp)
}

func (a ball) pow(n int) ball {
	result := one
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.mul(a)
		}
		a = a.mul(a)
	}
	return result
}

// convolved returns the k-th coefficient of the product of two polynomials.
func convolved(a, b []ball, k int) ball {
	from, to := max(0, k-len(b)+1), min(k, len(a)-1)
	a, b = a[from:to+1], b[k-to:k-from+1]
	last, top := len(a)-1, int64(2*zeroExp)
	for i := range a {
		top = max(top, a[i].exp+b[last-i].exp)
	}
	if top < zeroExp/2 {
		return zero
	}
	var sum twofold.Number
	var size, rad, terms float64
	for i := range a {
		x, y := &a[i], &b[last-i]
		shift := x.exp + y.exp - top
		if shift < -negligible {
			continue
		}
		s := power(shift)
		scaled := twofold.Number{Hi: x.mid.Hi * s, Lo: x.mid.Lo * s}
		u, v := math.Abs(scaled.Hi), math.Abs(y.mid.Hi)
		sum, size, rad, terms = sum.PlusProduct(scaled, y.mid), size+u*v, rad+u*y.rad+x.rad*s*(v+y.rad), terms+1
	}
	rad += terms*rounding*size + (float64(len(a))-terms)*4*power(-negligible)
	return normal(sum, rad*(upward+terms*0x1p-50), top)
}
