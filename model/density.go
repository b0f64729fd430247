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
	if bad := positive("a standard deviation", sd); bad != nil {
		return bad
	}
	return Div(exponential(OpNormal, 1, Div(Sub(x, mean), sd)), sd)
}

// Exponential returns the exponential density at x, which is 0 below 0.
func Exponential(x, rate *Term) *Term {
	if bad := positive("a rate", rate); bad != nil {
		return bad
	}
	return Ite(Le(Int(0), x), Mul(rate, Exp(Neg(Mul(rate, x)))), Int(0))
}

// Uniform returns the uniform density at x on an interval with constant ends.
func Uniform(x, low, high *Term) *Term {
	width := Sub(high, low)
	if bad := positive("the width of a uniform density", width); bad != nil {
		return bad
	}
	return Ite(And(Le(low, x), Le(x, high)), Div(Int(1), width), Int(0))
}

// positive returns a faulty term if t is a number that is not positive.
func positive(what string, t *Term) *Term {
	if t.Err() == nil && t.op == OpNumber && t.Number().Sign() <= 0 {
		return faulty("%s must be positive, but is %v", what, t.Number())
	}
	return nil
}
