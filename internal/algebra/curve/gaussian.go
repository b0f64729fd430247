package curve

import "math"

// gaussian returns an integral in closed form, if the integrand is a Gaussian in a window and the formula keeps its digits.
func (g *Integrand) gaussian(from, to number) (Estimate, bool) {
	for _, f := range g.Factors {
		if !f.isWindow {
			return Estimate{}, false
		}
	}
	m, ok := vertex(g.Exponent[2], g.Exponent[1])
	if !ok {
		return Estimate{}, false
	}
	root := math.Sqrt(-g.Exponent[2].Hi)
	near, far, edge := from.Gap(m.At)*root, to.Gap(m.At)*root, from
	if near+far < 0 {
		near, far, edge = -far, -near, to
	}
	e := Estimate{Rel: 8 * rounding}
	var mass float64
	switch width := to.Gap(from) * root; {
	case near < 0:
		mass, edge = math.Erf(far)-math.Erf(near), m.At
	case width*(near+far+1) < 0.5:
		return e, false
	case math.IsInf(far, 1):
		mass = erfcx(near)
	default:
		mass = erfcx(near) - erfcx(far)*math.Exp(-width*(near+far))
	}
	e.Log, e.Excess = g.exponentAt(edge).Plus(math.Log(mass*math.SqrtPi/2/root)), g.exponentError(edge.Hi)
	e.Excess += g.edgeBlur(max(math.Abs(edge.Hi), math.Abs(m.At.Hi)), math.Inf(1)) * root * 4 / min(mass, 1)
	e.Rel += rounding * math.Abs(math.Log(mass/root))
	return e, mass > 0
}

// erfcx returns exp(x²)·erfc(x), for x ≥ 0.
func erfcx(x float64) float64 {
	if x < 12 {
		square := x * x
		return math.Erfc(x) * math.Exp(square) * (1 + math.FMA(x, x, -square))
	}
	sum, step := 1.0, 0.5/(x*x)
	for k := 15.0; k > 0; k-- { // the asymptotic series
		sum = 1 - (2*k-1)*step*sum
	}
	return sum / (x * math.SqrtPi)
}
