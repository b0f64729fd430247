package value

import (
	"errors"
	"math"
	"math/big"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// fixedBits is the number of bits after the point in the sums below. All but a few dozen are sound.
const fixedBits = 256

// arc returns the arctangent of 1/n in fixed point, or with a sign of 1 the hyperbolic one.
func arc(n, sign int64) *big.Int {
	sum, power := new(big.Int), new(big.Int).Lsh(big.NewInt(1), fixedBits)
	power.Quo(power, big.NewInt(n))
	for k := int64(1); power.Sign() != 0; k += 2 {
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(k)))
		power.Quo(power, big.NewInt(sign*n*n))
	}
	return sum
}

var (
	ln2 = sync.OnceValue(func() *big.Int { return new(big.Int).Lsh(arc(3, 1), 1) })

	// RootOfTwoPi returns √(2π), from Machin's formula.
	RootOfTwoPi = sync.OnceValue(func() Value {
		quarter := new(big.Int).Sub(new(big.Int).Lsh(arc(5, -1), 2), arc(239, -1))
		return fixed(quarter.Sqrt(quarter.Lsh(quarter, fixedBits+3)), 0)
	})
)

// fixed returns a number in fixed point that is near 1, times a power of two.
func fixed(n *big.Int, twos int64) Value {
	f := symbolic.FromBig(n, big.NewInt(1)).Float(Prec).Shift(twos - fixedBits)
	return Value{inexact: true, float: f.Widen(f.Shift(-Prec)), size: middle(f)}
}

// Sqrt returns the root of a positive number.
func Sqrt(x symbolic.Rat) Value {
	r := x.Big()
	halves := (r.Num().BitLen() - r.Denom().BitLen()) / 2
	num, den := new(big.Int).Lsh(r.Num(), uint(2*fixedBits+max(0, -2*halves))), new(big.Int).Lsh(r.Denom(), uint(max(0, 2*halves)))
	return fixed(num.Sqrt(num.Quo(num, den)), int64(halves))
}

// maxExponent keeps a product of a few powers of e within the exponent of a symbolic.Float.
const maxExponent = 1e17

// Exp returns e to the power x. Past the range of floating point x stays exact, so that it can cancel in a ratio.
func Exp(x symbolic.Rat) Value {
	if x.IsZero() {
		return Of(symbolic.Int(1))
	} else if math.Abs(x.Float64()) > maxExponent {
		return Value{inexact: true, float: float(1), size: float(1), level: x}
	}
	const halvings, terms = 10, 15
	r := x.Big()
	rest, twos := new(big.Int).Lsh(r.Num(), fixedBits), new(big.Int)
	twos.DivMod(rest.Quo(rest, r.Denom()), ln2(), rest)
	one := new(big.Int).Lsh(big.NewInt(1), fixedBits)
	sum, product := new(big.Int).Set(one), new(big.Int)
	for k := int64(terms); k > 0; k-- {
		sum.Rsh(product.Mul(sum, rest), fixedBits+halvings)
		sum.Add(sum.Quo(sum, big.NewInt(k)), one)
	}
	for range halvings {
		sum.Rsh(product.Mul(sum, sum), fixedBits)
	}
	return fixed(sum, twos.Int64())
}

// timesExp returns a·eˣ, for an inexact a with no level of its own.
func (a Value) timesExp(x symbolic.Rat) Value {
	if math.Abs(x.Float64()) > maxExponent {
		a.level = x
		return a
	}
	return a.Mul(Exp(x))
}

// InRange returns a as it can be printed. If it is too small for that, it is 0 with an error, and if too large the job is abandoned.
func (a Value) InRange() Value {
	level := a.level
	switch a.level = (symbolic.Rat{}); {
	case level.IsZero():
		return a
	case level.Float64() > maxExponent:
		work.Abandon(errors.New("an exponential is past the limit of e^(10^17)"))
	case level.Float64() < -maxExponent:
		least := float(1).Shift(-maxExponent)
		return a.Mul(Value{inexact: true, float: symbolic.Float{}.Widen(least), size: least})
	}
	return a.Mul(Exp(level))
}

// Scaled returns the numeric value x·2^twos, with a relative error.
func Scaled(x, rel float64, twos int64) Value {
	v := Numeric(x, math.Abs(x)*rel, math.Abs(x))
	v.float, v.size = v.float.Shift(twos), v.size.Shift(twos)
	return v
}
