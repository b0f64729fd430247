package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// solid returns a positive term in two hidden variables and y in floating point, with its Gaussians
// standardised, and the logarithm of the factor that this leaves out. It returns nil if its scales
// are too far apart for that, so that each slice needs exact coordinates of its own.
func (t term) solid(y int) (*curve.Solid, symbolic.Rat, symbolic.Rat) {
	const maxRatio = 1e6
	order, jacobian := [3]int{t.hidden[0], t.hidden[1], y}, one
	if slices.ContainsFunc(t.ridges, func(r ridge) bool { return holds(r.form, order[0]) }) {
		order[0], order[1] = order[1], order[0]
	}
	for _, v := range order[:2] {
		coefs := append(t.exponent.Coefficients(v), make([]symbolic.Poly, 3)...)
		if square, _ := coefs[2].Constant(); square.Sign() < 0 {
			slope, _ := coefs[1].Linear()
			unit := twoToThe(-log2(square) / 2)
			t, _ = t.substituted(v, symbolic.Variable(v).Scale(unit).AddScaled(slope, symbolic.Frac(-1, 2).Quo(square)))
			jacobian = jacobian.Mul(unit)
		}
	}
	s, tame := &curve.Solid{}, true
	near := func(x symbolic.Rat) twofold.Number {
		n := twofold.Near(x)
		tame = tame && (x.IsZero() || math.Abs(n.Hi) < maxRatio && math.Abs(n.Hi) > 1e-30)
		return n
	}
	slab := func(c *curve.Curve, l symbolic.Linear) {
		own := curve.Slab{Curve: c, Slopes: [3]twofold.Number{near(l.Coef(order[0])), near(l.Coef(order[1])), near(l.Coef(y))}, Offset: near(l.Const)}
		steepest := max(math.Abs(own.Slopes[0].Hi), math.Abs(own.Slopes[1].Hi))
		s.Slabs, tame = append(s.Slabs, own), tame && steepest > 1/maxRatio && c.Scale > steepest/maxRatio
	}
	for _, c := range t.constraints {
		scale := slices.MaxFunc(c.Axis.Terms, func(a, b symbolic.Term) int { return a.Coef.Abs().Cmp(b.Coef.Abs()) }).Coef.Abs()
		window := c.Preimage(scale, symbolic.Rat{})
		near(window.Lo.At)
		near(window.Hi.At)
		slab(curve.Window(ends(window)), c.Axis.Scale(scale.Inv()))
	}
	for _, r := range t.ridges {
		slab(r.Curve, r.form)
	}
	for m, c := range t.exponent.Terms() {
		var places []int
		for _, v := range monomialVars(m) {
			places = append(places, slices.Index(order[:], v))
		}
		if m.Degree() == 1 {
			s.Linear[places[0]] = near(c)
		} else if m.Degree() == 2 {
			s.Square[slices.Max(places)][slices.Min(places)] = near(c)
		}
	}
	if !tame {
		return nil, symbolic.Rat{}, one
	}
	return s, constantOf(t.exponent), jacobian
}
