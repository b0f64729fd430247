package model

// Exp returns e to the power t, which has degree at most 2 and holds no Exp itself.
func Exp(t *Term) *Term { return exponential(OpExp, 2, t) }

func exponential(op Op, most int32, t *Term) *Term {
	if bad := misfit(Real, t); bad != nil {
		return bad
	}
	switch {
	case t.hasExp:
		return faulty("an exponent cannot hold another exponential")
	case t.degree > most && op == OpExp:
		return faulty("the argument of exp may have degree 2 at most, but has degree %d", t.degree)
	case t.degree > most:
		return faulty("the value and the mean of a normal density must be linear")
	}
	result := inner(op, Real, 0, t)
	result.hasExp = true
	return result
}

// Normal returns the Gaussian density at x. The mean is piecewise linear, and sd is a positive constant.
func Normal(x, mean, sd *Term) *Term {
	sd = positive(deviation, sd)
	return Div(exponential(OpNormal, 1, Div(Sub(x, mean), sd)), sd)
}

// Exponential returns the exponential density at x, which is 0 below 0.
func Exponential(x, rate *Term) *Term {
	rate = positive(decayRate, rate)
	return Ite(Le(Int(0), x), Mul(rate, Exp(Neg(Mul(rate, x)))), Int(0))
}

// Uniform returns the uniform density at x on an interval with constant ends.
func Uniform(x, low, high *Term) *Term {
	return Ite(And(Le(low, x), Le(x, high)), Div(Int(1), positive(width, Sub(high, low))), Int(0))
}

// parameter is a kind of parameter that must be positive. Files hold its number.
type parameter int

const (
	deviation parameter = iota
	decayRate
	width
)

var parameters = [...]string{"a standard deviation", "a rate", "the width of a uniform density"}

// positive returns t, or a faulty term if it is a number that is not positive. In the body of a function, the check waits for the arguments.
func positive(kind parameter, t *Term) *Term {
	switch bad := misfit(Real, t); {
	case bad != nil:
		return bad
	case t.op == OpNumber && t.Number().Sign() <= 0:
		return faulty("%s must be positive, but is %v", parameters[kind], t.Number())
	case t.open:
		return inner(OpPositive, Real, int64(t.degree), t, Int(int64(kind)))
	}
	return t
}
