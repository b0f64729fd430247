package model

import (
	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Number returns the constant r.
func Number(r symbolic.Rat) *Term {
	if r.BitLen() > limits.ConstantBits {
		return pastConstant()
	}
	both := &struct {
		term   Term
		detail detail
	}{Term{op: OpNumber, sort: Real}, detail{number: r}}
	both.term.detail = &both.detail
	return &both.term
}

func pastConstant() *Term {
	return faulty("a constant is past the limit of %d bits", limits.ConstantBits)
}

// Int returns the constant n.
func Int(n int64) *Term { return Number(symbolic.Int(n)) }

// Add returns the sum of args.
func Add(args ...*Term) *Term { return combine(OpAdd, 0, symbolic.Rat.Add, args) }

// Mul returns the product of args.
func Mul(args ...*Term) *Term { return combine(OpMul, 1, symbolic.Rat.Mul, args) }

func combine(op Op, identity int64, fold func(a, b symbolic.Rat) symbolic.Rat, args []*Term) *Term {
	if bad := misfit(Real, args...); bad != nil {
		return bad
	}
	if len(args) == 1 {
		return args[0]
	}
	if allConstant(args...) {
		value := symbolic.Int(identity)
		for _, a := range args {
			if value = fold(value, a.Number()); value.BitLen() > limits.ConstantBits {
				return pastConstant()
			}
		}
		return Number(value)
	}
	var degree, large int64
	for _, a := range args {
		if op != OpMul {
			degree = max(degree, int64(a.degree))
		} else if degree += int64(a.degree); a.degree > limits.ProductDegree/limits.Degree {
			large++
		}
	}
	if degree > limits.Degree && large > 1 {
		return pastDegree()
	}
	return inner(op, Real, degree, args...)
}

// Neg returns -a, as a product with -1.
func Neg(a *Term) *Term {
	if a != nil && a.op == OpNumber {
		return Number(a.Number().Neg())
	}
	return Mul(Int(-1), a)
}

// Sub returns a - b, as a sum.
func Sub(a, b *Term) *Term { return Add(a, Neg(b)) }

// Div returns a / b, as a product. The divisor must be a constant other than zero.
func Div(a, b *Term) *Term { return Mul(a, Pow(b, Int(-1))) }

// mayBeConstant reports whether t is a number, or could become one when parameters are replaced.
func mayBeConstant(t *Term) bool { return t.op == OpNumber || t.open }

// Pow returns base to the power exponent, which must be a whole number, and
// may be negative only if base is a constant. Anything to the power 0 is 1.
func Pow(base, exponent *Term) *Term {
	if bad := misfit(Real, base, exponent); bad != nil {
		return bad
	}
	if exponent.open {
		return inner(OpPow, Real, 0, base, exponent)
	}
	power := exponent.Number()
	if exponent.op != OpNumber || !power.Den().IsOne() {
		return faulty("an exponent must be a constant whole number")
	}
	n, fits := power.Int64()
	switch {
	case power.IsZero():
		return Int(1)
	case power.IsOne():
		return base
	case power.Sign() < 0 && !mayBeConstant(base):
		return faulty("a divisor, or a base with a negative exponent, must be a constant")
	case !fits || max(n, -n) > limits.ConstantBits:
		return faulty("the exponent is past the limit of %d on the degree", limits.Degree)
	case base.op == OpNumber:
		return constantPower(base.Number(), n)
	case n > limits.Degree || n*int64(base.degree) > limits.Degree:
		return pastDegree()
	}
	return inner(OpPow, Real, int64(base.degree)*max(n, 0), base, exponent)
}

func constantPower(base symbolic.Rat, n int64) *Term {
	if n < 0 {
		if base.IsZero() {
			return faulty("division by zero")
		}
		base, n = base.Inv(), -n
	}
	switch {
	case n == 1:
		return Number(base)
	case int64(base.BitLen()-1)*n > limits.ConstantBits:
		return pastConstant()
	}
	return Number(base.Pow(int(n)))
}

// Abs returns |a|, as an OpIte.
func Abs(a *Term) *Term { return Ite(Le(Int(0), a), a, Neg(a)) }

// Min returns the lesser of a and b, as an OpIte.
func Min(a, b *Term) *Term { return Ite(Le(a, b), a, b) }

// Max returns the greater of a and b, as an OpIte.
func Max(a, b *Term) *Term { return Ite(Le(a, b), b, a) }
