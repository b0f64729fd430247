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

// Div returns a / b, as a product with a power.
func Div(a, b *Term) *Term { return Mul(a, Pow(b, Int(-1))) }

// Pow returns base to the power exponent. Anything to the power 0 is 1, and a negative base needs a whole exponent.
func Pow(base, exponent *Term) *Term {
	if bad := misfit(Real, base, exponent); bad != nil {
		return bad
	}
	power := exponent.Number()
	n, fits := power.Int64()
	switch isConstant := allConstant(base, exponent); {
	case exponent.open:
		return inner(OpRaise, Real, 0, base, exponent)
	case isConstant && !power.Den().IsOne() && base.Number().Sign() < 0:
		return faulty("a root, or a power with an exponent that is not whole, needs a base that is not negative")
	case isConstant && power.Sign() < 0 && base.Number().IsZero():
		return faulty("division by zero")
	case exponent.op != OpNumber || !power.Den().IsOne() || power.Sign() < 0 && !isConstant:
		return inner(OpRaise, Real, 0, base, exponent)
	case power.IsZero():
		return Int(1)
	case power.IsOne():
		return base
	case !fits || max(n, -n) > limits.ConstantBits:
		return faulty("the exponent is past the limit of %d on the degree", limits.Degree)
	case isConstant:
		return constantPower(base.Number(), n)
	case n > limits.Degree || n*int64(base.degree) > limits.Degree:
		return pastDegree()
	}
	return inner(OpPow, Real, int64(base.degree)*n, base, exponent)
}

func constantPower(base symbolic.Rat, n int64) *Term {
	if n < 0 {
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

// Sqrt returns the square root of a, as an OpRaise.
func Sqrt(a *Term) *Term { return Pow(a, Number(symbolic.Frac(1, 2))) }

// Exp returns e to the power t.
func Exp(t *Term) *Term { return function(OpExp, t) }

// Log returns the natural logarithm of a.
func Log(a *Term) *Term {
	if a.Err() == nil && a.op == OpNumber && a.Number().Sign() <= 0 {
		return faulty("the argument of log must be positive, but is %v", a.Number())
	}
	return function(OpLog, a)
}

func function(op Op, a *Term) *Term {
	if bad := misfit(Real, a); bad != nil {
		return bad
	}
	return inner(op, Real, 0, a)
}

// Floor returns the greatest whole number that is at most a.
func Floor(a *Term) *Term {
	if a.Err() == nil && a.op == OpNumber {
		return Number(a.Number().Floor())
	}
	return function(OpFloor, a)
}

// IntDiv returns the whole quotient of a by b that leaves a remainder from 0 up to |b|, as an OpFloor.
func IntDiv(a, b *Term) *Term {
	return Ite(Le(Int(0), b), Floor(Div(a, b)), Neg(Floor(Div(Neg(a), b))))
}

// Mod returns the remainder of [IntDiv].
func Mod(a, b *Term) *Term { return Sub(a, Mul(b, IntDiv(a, b))) }

// Abs returns |a|, as an OpIte.
func Abs(a *Term) *Term { return Ite(Le(Int(0), a), a, Neg(a)) }

// Min returns the lesser of a and b, as an OpIte.
func Min(a, b *Term) *Term { return Ite(Le(a, b), a, b) }

// Max returns the greater of a and b, as an OpIte.
func Max(a, b *Term) *Term { return Ite(Le(a, b), b, a) }
