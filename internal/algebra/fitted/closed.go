package fitted

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

var inverseRoot = sync.OnceValue(func() value.Value {
	inverse, _ := value.Of(one).Quo(value.RootOfTwoPi())
	return inverse
})

// maxExpanded is the degree up to which powers are multiplied out for a closed form.
const maxExpanded = 64

// closedForm integrates a hidden variable exactly, if its factors are a polynomial
// on an interval, a polynomial times a Gaussian, or a power times an exponential on a ray.
func (s Space) closedForm(t term, v int) (Function, bool) {
	if slices.ContainsFunc(t.ridges, func(r ridge) bool { return holds(r.form, v) }) || slices.ContainsFunc(t.formulas, func(f formula) bool { return slices.Contains(f.vars, v) }) {
		return nil, false
	}
	own, rest := t.parted(anyOf(v))
	rest.hidden = without(t.hidden, v)
	degree := 0
	for _, p := range own.powers {
		if degree += p.n * p.base.Degree(); p.n < 0 {
			return nil, false
		}
	}
	coefs := append(own.exponent.Coefficients(v), make([]symbolic.Poly, 3)...)
	square, _ := coefs[2].Constant()
	slope, _ := coefs[1].Linear()
	switch {
	case len(own.constraints) == 0 && square.Sign() >= 0:
		rest.divergent, rest.isProven = []int{v}, true
		return Function{rest}, true
	case len(own.constraints) == 0 && degree <= maxExpanded:
		return s.only(rest.timesGaussian(own, v, square, slope)), true
	case len(own.constraints) != 1 || !square.IsZero():
		return nil, false
	}
	c := own.constraints[0]
	if own.exponent.Len() > 0 {
		return s.onRay(own, rest, v, slope)
	}
	if !c.Bounded() {
		rest.divergent, rest.isProven = []int{v}, true
		return Function{rest}, true
	}
	if degree > maxExpanded || len(own.neighbours(v)) > 1 && degree > 0 {
		return nil, false
	}
	if c.ZeroLength() {
		return nil, true
	}
	if degree == 0 {
		rest.scale(c.Length().Quo(c.Axis.Coef(v).Abs()))
		return Function{rest}, true
	}
	integral := own.product().Integral(v).Dense()
	rest.scale(integral.Eval(c.Hi.At).Sub(integral.Eval(c.Lo.At)))
	return Function{rest}, true
}

// product multiplies out the powers of t, which are positive.
func (t *term) product() symbolic.Poly {
	product := symbolic.Constant(one)
	for _, p := range t.powers {
		for range p.n {
			product = product.Mul(p.base)
		}
	}
	return product
}

// timesGaussian returns t times the integral of own, whose exponent is square·v² + slope·v, over the whole line.
func (t term) timesGaussian(own term, v int, square symbolic.Rat, slope symbolic.Linear) (term, bool) {
	variance := symbolic.Frac(-1, 2).Quo(square)
	mean := slope.Scale(variance)
	t.exponent = t.exponent.Add(mean.Poly().Mul(slope.Poly()).Scale(symbolic.Frac(1, 2)))
	t.coef = t.coef.Mul(value.Sqrt(variance)).Mul(value.RootOfTwoPi())
	if len(own.powers) == 0 {
		return t, true
	}
	var expected symbolic.Poly
	moment := one
	for k, c := range own.product().Substitute(map[int]symbolic.Linear{v: symbolic.Variable(v).AddScaled(mean, one)}).Coefficients(v) {
		if k%2 == 0 {
			expected, moment = expected.Add(c.Scale(moment)), moment.Mul(variance).Mul(symbolic.Int(int64(k+1)))
		}
	}
	if !t.times(expected, 1) {
		t.coef = value.Value{}
	}
	return t, true
}

// onRay integrates exp(slope·v) times a power of the distance from the end of a ray.
func (s Space) onRay(own, rest term, v int, slope symbolic.Linear) (Function, bool) {
	c, n := own.constraints[0], 0
	if c.Bounded() || len(own.powers) > 1 {
		return nil, false
	}
	edge, outwards := c.Lo.At, symbolic.Int(int64(c.Axis.Coef(v).Sign()))
	if !c.Lo.Finite() {
		edge, outwards = c.Hi.At, outwards.Neg()
	}
	end := c.Axis.Sub(constant(edge)).Solve(v)
	for _, p := range own.powers {
		l, linear := p.base.Linear()
		if at := l.Substitute(map[int]symbolic.Linear{v: end}); !linear || len(at.Terms) > 0 || !at.Const.IsZero() {
			return nil, false
		}
		n = p.n
		rest.scale(l.Coef(v).Mul(outwards).Pow(n))
	}
	var result Function
	rate, origin := slope.Scale(outwards.Neg()), axis.Cut{Side: axis.After}
	if endless := rest; endless.restrict(rate, axis.Below(axis.Cut{Side: axis.Before})) || len(rate.Terms) == 0 && rate.Const.IsZero() {
		if endless.divergent, endless.isProven = []int{v}, true; s.admits(&endless, false) {
			result = append(result, endless)
		}
	}
	if rest.restrict(rate, axis.Above(origin)) && rest.times(rate.Poly(), -n-1) {
		for k := range n {
			rest.scale(symbolic.Int(int64(k + 1)))
		}
		rest.exponent = rest.exponent.Add(slope.Poly().Mul(end.Poly()))
		result = append(result, rest)
	}
	return result, true
}
