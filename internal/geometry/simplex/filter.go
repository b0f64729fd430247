package simplex

import (
	"cmp"
	"math"

	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// estimateRange keeps products and quotients of three estimates clear of overflow and underflow.
	estimateRange = 1e90
	// roundoff is a generous bound on the relative error that one term brings into a sum.
	roundoff = 0x1p-46
)

// estimate returns c to a relative 2^-50, or else NaN, which makes every comparison uncertain.
func estimate(c symbolic.Rat) float64 {
	f := c.Float64()
	if size := math.Abs(f); size > estimateRange || size < 1/estimateRange && !c.IsZero() {
		return math.NaN()
	}
	return f
}

// estimateOf returns the real part of x, to within roundoff·magnitude.
func (s *Solver) estimateOf(x *variable) (value, magnitude float64) {
	if !x.slack {
		return x.estimate, math.Abs(x.estimate)
	}
	for _, t := range x.definition.terms {
		product := estimate(t.coef) * s.vars[t.v].estimate
		value += product
		magnitude += math.Abs(product)
	}
	den := estimate(x.definition.den)
	return value / den, magnitude / den * float64(len(x.definition.terms))
}

// compareEstimates returns the sign of value − limit, and whether rounding cannot have changed it.
func compareEstimates(value, magnitude, limit float64) (sign int, certain bool) {
	return cmp.Compare(value, limit), math.Abs(value-limit) > roundoff*(magnitude+math.Abs(limit))
}
