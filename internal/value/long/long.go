// Package long holds floating-point numbers with 64 bits of mantissa and a wide exponent, for long sums of products.
package long

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Float is ±mant·2^exp, where mant is 0 or has its top bit set.
//
// Each operation truncates, and errs by less than u = 2^-63 times its result on
// the magnitudes of the operands. That is 1024 times less than a float64 errs,
// which keeps a million operations within the default tolerance. All machines compute alike.
// The caller keeps the exponents within 32 bits.
type Float struct {
	mant     uint64
	exp      int32
	negative bool
}

// One returns 1.
func One() Float { return Float{mant: 1 << 63, exp: -63} }

// Of returns x, with the error of one operation.
func Of(x symbolic.Rat) Float {
	r := x.Big()
	return Ratio(r.Num(), r.Denom())
}

// Ratio is Of for a fraction that need not be in lowest terms. Its denominator is positive.
func Ratio(signed, den *big.Int) Float {
	switch {
	case signed.Sign() == 0:
		return Float{}
	case signed.IsUint64() && den.IsUint64():
		n, d := signed.Uint64(), den.Uint64()
		exp := bits.LeadingZeros64(d) - bits.LeadingZeros64(n) - 64
		n, d = n<<bits.LeadingZeros64(n), d<<bits.LeadingZeros64(d)
		var low uint64
		if n >= d {
			n, low, exp = n>>1, n<<63, exp+1
		}
		mant, _ := bits.Div64(n, low, d)
		return Float{mant: mant, exp: int32(exp)}
	}
	num := new(big.Int).Abs(signed)
	shift := 64 + den.BitLen() - num.BitLen() // the quotient gets 64 bits or 65
	if shift >= 0 {
		num.Lsh(num, uint(shift))
	} else {
		num.Rsh(num, uint(-shift))
	}
	extra := num.Quo(num, den).BitLen() - 64
	return Float{num.Rsh(num, uint(extra)).Uint64(), int32(extra - shift), signed.Sign() < 0}
}

// Mul returns a·b.
func (a Float) Mul(b Float) Float {
	hi, lo := bits.Mul64(a.mant, b.mant)
	short := ^hi >> 63
	return Float{hi<<short | lo>>63&short, a.exp + b.exp + 64 - int32(short), a.negative != b.negative}
}

// Add returns a+b.
func (a Float) Add(b Float) Float {
	switch {
	case a.mant == 0:
		return b
	case b.mant == 0:
		return a
	case a.exp < b.exp:
		a, b = b, a
	}
	small := b.mant >> uint32(a.exp-b.exp)
	if a.negative == b.negative {
		sum, carry := bits.Add64(a.mant, small, 0)
		return Float{sum>>carry | carry<<63, a.exp + int32(carry), a.negative}
	}
	if a.mant < small {
		a.mant, small, a.negative = small, a.mant, b.negative
	}
	shift := bits.LeadingZeros64(a.mant - small)
	return Float{(a.mant - small) << shift, a.exp - int32(shift), a.negative}
}

// Wide returns a with no error.
func (a Float) Wide() symbolic.Float {
	f := symbolic.FromBig(new(big.Int).SetUint64(a.mant), big.NewInt(1)).Float(value.Prec).Shift(int64(a.exp))
	if a.negative {
		return f.Neg()
	}
	return f
}

// Over returns |a/b|, roughly, or 0 if a is 0.
func (a Float) Over(b Float) float64 {
	if a.mant == 0 {
		return 0
	}
	return math.Ldexp(float64(a.mant)/float64(b.mant), int(a.exp-b.exp))
}

// IsZero reports whether a is 0.
func (a Float) IsZero() bool { return a.mant == 0 }

// IsNegative reports whether a is below 0.
func (a Float) IsNegative() bool { return a.negative && a.mant != 0 }

// Abs returns |a|.
func (a Float) Abs() Float { return Float{mant: a.mant, exp: a.exp} }
