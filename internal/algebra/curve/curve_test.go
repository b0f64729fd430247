package curve

import (
	"math"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

var (
	fitter = Fitter{Depth: 40, Stride: 1}
	one    = twofold.Of(1)
	of     = twofold.Of
)

// holds checks that an estimate has a logarithm within its own error, and that this is small.
func holds(t *testing.T, what string, e Estimate, log, most float64) {
	t.Helper()
	if miss, err := math.Abs(e.Log.Gap(of(log))), e.Rel+e.Excess; !(miss <= err+4e-16*math.Abs(log)) || !(err <= most) {
		t.Errorf("%s: the logarithm is %v, want %v: it misses by %.2g, and states %.2g", what, e.Log.Hi, log, miss, err)
	}
}

func above(c *Curve, x float64) Estimate {
	return (&Integrand{Factors: []Factor{{c, one, number{}}, {Window(of(x), infinity), one, number{}}}}).Integral(nil)
}

func TestIntegralsWithClosedForms(t *testing.T) {
	half, unit := Factor{Window(number{}, infinity), one, number{}}, Factor{Window(number{}, one), one, number{}}
	gamma := func(x float64) float64 { log, _ := math.Lgamma(x); return log }
	for name, test := range map[string]struct {
		g   Integrand
		log float64
	}{
		"Gaussian":        {Integrand{Exponent: [3]number{2: of(-0.5)}}, math.Log(2*math.Pi) / 2},
		"narrow peak":     {Integrand{Factors: []Factor{{Window(of(-1), of(3)), one, number{}}}, Exponent: [3]number{2: of(-0.5e24)}}, math.Log(2*math.Pi*1e-24) / 2},
		"far tail":        {Integrand{Factors: []Factor{{Window(of(30), infinity), one, number{}}}, Exponent: [3]number{2: of(-0.5)}}, math.Log(math.Erfc(30/math.Sqrt2) * math.Sqrt(math.Pi/2))},
		"steep edge":      {Integrand{Factors: []Factor{unit}, Exponent: [3]number{1: of(-1e15)}}, math.Log(1e-15)},
		"factorial":       {Integrand{Factors: []Factor{{Power(twofold.Of(170)), one, number{}}, half}, Exponent: [3]number{1: of(-1)}}, gamma(171)},
		"pole":            {Integrand{Factors: []Factor{{Power(twofold.Of(-0.9)), one, number{}}}, Exponent: [3]number{1: of(-1)}}, gamma(0.1)},
		"beta":            {Integrand{Factors: []Factor{{Power(twofold.Of(20)), one, number{}}, {Power(twofold.Of(0.5)), of(-1), one}}, Exponent: [3]number{}}, gamma(21) + gamma(1.5) - gamma(22.5)},
		"heavy tail":      {Integrand{Factors: []Factor{{Power(twofold.Of(-1.5)), one, one}, half}, Exponent: [3]number{}}, math.Log(2)},
		"two convex ends": {Integrand{Factors: []Factor{{Window(of(-100), of(100)), one, number{}}}, Exponent: [3]number{of(-1e4), {}, one}}, math.Log(0.01 * (1 + 5e-5 + 7.5e-9 + 1.875e-12))},
	} {
		holds(t, name, test.g.Integral(nil), test.log, 1e-12)
	}
	for name, g := range map[string]Integrand{
		"constant": {Factors: []Factor{half}}, "harmonic": {Factors: []Factor{{Power(twofold.Of(-1)), one, one}, half}},
		"pole": {Factors: []Factor{{Power(twofold.Of(-1)), one, number{}}, unit}}, "rising": {Factors: []Factor{half}, Exponent: [3]number{1: of(1e-9)}},
	} {
		if !g.Integral(nil).Diverges() {
			t.Errorf("%s does not diverge", name)
		}
	}
}

func TestInnerLoopsAgreeWithTheirDefinitions(t *testing.T) {
	coefs, nodes := []float64{0.3, -20, 4, 0.1, -1e-3, 2e-7}, largeRule.nodes
	for n := 1; n <= len(coefs); n++ {
		fast, portable := make([]float64, len(nodes)), make([]float64, len(nodes))
		addSeries(fast, nodes, coefs[:n], 0.25, -0.5)
		addSeriesPortable(portable, nodes, coefs[:n], 0.25, -0.5)
		logs := slices.Clone(fast)
		expAll(fast, 30)
		expAllPortable(portable, 30)
		for i, x := range nodes {
			if math.Abs(logs[i]-chebyshev(coefs[:n], 0.25-0.5*x)) > 1e-14 || math.Abs(fast[i]/math.Exp(logs[i]-30)-1) > 2*rounding || math.Abs(portable[i]/fast[i]-1) > 1e-14 {
				t.Errorf("%d coefficients at %v: %v gives %v and %v", n, x, logs[i], fast[i], portable[i])
			}
		}
	}
}

// walk returns the density of a Gaussian walk that has stayed above 0 for some steps, times √(2π) for each.
func walk(steps int) *Curve {
	c, _ := fitter.Sum([]*Integrand{{Exponent: [3]number{2: of(-0.5)}}}, number{}, infinity)
	for range steps - 1 {
		c, _ = fitter.Integral(&Kernel{Ridges: []Ridge{{Factor: Factor{c, one, number{}}}}, VV: of(-0.5), VY: one, YY: of(-0.5)}, number{}, infinity)
	}
	return c
}

// uniforms returns the density of a sum of n uniforms with unequal widths.
func uniforms(n int, width func(i int) float64) *Curve {
	c, total := Window(number{}, of(width(0))), of(width(0))
	for i := 1; i < n; i++ {
		total = total.Plus(width(i))
		c, _ = fitter.Integral(&Kernel{Ridges: []Ridge{{Factor: Factor{c, one, number{}}}, {Factor{Window(number{}, of(width(i))), of(-1), number{}}, one}}}, number{}, total)
	}
	return c
}

func unequal(i int) float64 { return 1 + math.Mod(float64(i)*0.6180339887, 1)*3 }

func TestChainsKeepTheirAccuracy(t *testing.T) {
	const steps = 300
	log := steps * math.Log(2*math.Pi) / 2
	for k := 1.0; k <= steps; k++ {
		log += math.Log1p(-0.5 / k) // Sparre Andersen
	}
	c := walk(steps)
	holds(t, "walk", above(c, 0), log, 3e-10)

	for _, n := range []int{2, 3, 5, 8, 12, 30, 100} {
		middle, log := 0.0, math.Log(0.5)
		for i := range n {
			middle, log = middle+unequal(i)/2, log+math.Log(unequal(i))
		}
		c := uniforms(n, unequal)
		holds(t, "uniforms", above(c, middle), log, 1e-10)
	}
}

// A walk above 0 rises and falls by exponentials of the rates 1 and 1/10. Its density never has a tail heavier than exp(-0.45x).
func TestGuessesDoNotMountUpAlongAChain(t *testing.T) {
	const far = 1e5
	half := Window(number{}, infinity)
	c, _ := fitter.Sum([]*Integrand{{Exponent: [3]number{1: of(-1)}}}, number{}, infinity)
	for step := range 1000 {
		sign, rate := of(float64(1-step%2*2)), of([]float64{1, -0.1}[step%2])
		ridges := []Ridge{{Factor: Factor{c, one, number{}}}, {Factor{half, sign.Neg(), number{}}, sign}}
		c, _ = fitter.Integral(&Kernel{Ridges: ridges, V: rate, Y: rate.Neg()}, number{}, infinity)
		if slope := c.At(of(far)).Log.Gap(c.At(one).Log) / far; !(slope < -0.44) {
			t.Fatalf("the tail has the slope %v after %d steps", slope, step)
		}
	}
}

func BenchmarkWalk(b *testing.B) {
	for b.Loop() {
		walk(100)
	}
}

func BenchmarkUniforms(b *testing.B) {
	for b.Loop() {
		uniforms(100, unequal)
	}
}
