package distribution

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

var locationAndScale = []Param{{"location", 0}, {"scale", Positive}}

// scaled returns the law whose density in standard units is shape.
func scaled(x, location, scale *Expr, shape func(z *Expr) *Expr) Law {
	return Law{Body: div(shape(div(sub(x, location), scale)), scale), Offset: sub(x, location), Scale: scale, Standard: standard(location, scale, zero, one)}
}

func ascending(text string, low, high *Expr, strict bool) Rule {
	return Rule{sub(high, low), strict, text, sub(high, low)}
}

// Families is the table. Files hold the numbers of its entries, so a new one goes last.
var Families = []Family{
	{
		Name: "normal", Params: []Param{{"mean", 0}, {"standard deviation", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			return Law{Body: div(of(Gauss, div(sub(x, p[0]), p[1])), p[1]), Standard: standard(p[0], p[1], zero, one)}
		},
		Quantile: func(below, above float64, p []float64) float64 { return p[0] + p[1]*probit(below, above) },
		Tails:    mirrored(normalTail),
	},
	{
		Name: "uniform", Params: []Param{{"low end", 0}, {"high end", 0}},
		law: func(_ *Expr, p []*Expr) Law {
			return Law{
				Low: &End{At: p[0]}, High: &End{At: p[1]}, Body: inv(sub(p[1], p[0])), Standard: standard(p[0], sub(p[1], p[0]), zero, one),
				Rules: []Rule{ascending("the width of uniform, high less low, must be positive", p[0], p[1], true)},
			}
		},
		Quantile: func(below, above float64, p []float64) float64 { return above*p[0] + below*p[1] },
		Tails:    func(x float64, _ []float64) (float64, float64) { return x, 1 - x },
	},
	{
		Name: "exponential", Params: []Param{{"rate", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			return Law{Low: &End{At: zero}, Body: mul(p[0], exp(neg(mul(p[0], x)))), Standard: standard(zero, inv(p[0]), one)}
		},
		Quantile: func(below, above float64, p []float64) float64 { return hazard(below, above) / p[0] },
		Tails:    func(x float64, _ []float64) (float64, float64) { return ofHazard(x) },
	},
	{
		Name: "triangular", Params: []Param{{"low end", 0}, {"mode", 0}, {"high end", 0}},
		law: func(x *Expr, p []*Expr) Law {
			low, mode, high := p[0], p[1], p[2]
			side := func(end *Expr) *Expr { return mul(two, sub(x, end), inv(sub(high, low)), inv(sub(mode, end))) }
			return Law{
				Low: &End{At: low}, High: &End{At: high}, Body: of(IfBelow, low, mode, of(IfBelow, mode, x, side(high), side(low)), side(high)),
				Standard: standard(low, sub(high, low), zero, div(sub(mode, low), sub(high, low)), one),
				Rules: []Rule{
					ascending("the width of triangular, high less low, must be positive", low, high, true),
					{sub(mode, low), false, "the mode of triangular must not be below its low end", mode},
					{sub(high, mode), false, "the mode of triangular must not be above its high end", mode},
				},
			}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			x := []float64{below}
			if above < below {
				x[0] = -above
			}
			triangularQuantiles(x, x, p)
			return x[0]
		},
		Quantiles: triangularQuantiles,
	},
	{
		Name: "beta", Searches: true, Params: []Param{{"shape a", Positive}, {"shape b", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			a, b, sum := p[0], p[1], add(p[0], p[1])
			return Law{
				Low: &End{zero, sub(a, one)}, High: &End{one, sub(b, one)}, Body: mul(gamma(sum), inv(gamma(a)), inv(gamma(b))),
				Offset: sub(mul(x, sum), a), Scale: sqrt(div(mul(a, b), add(sum, one))),
			}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			return inverse(below, above, 1, func(x float64) (float64, float64) { return betaTails(p[0], p[1], x, 1-x) })
		},
	},
	{
		Name: "gamma", Searches: true, Params: []Param{{"shape", Positive}, {"rate", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			shape, rate := p[0], p[1]
			return Law{
				Low: &End{zero, sub(shape, one)}, Body: mul(pow(rate, shape), exp(neg(mul(rate, x))), inv(gamma(shape))),
				Offset: sub(mul(rate, x), shape), Scale: sqrt(shape), Standard: standard(zero, inv(rate), shape, one),
			}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			return inverse(below, above, math.MaxFloat64, func(x float64) (float64, float64) { return gammaTails(p[0], x) }) / p[1]
		},
	},
	{
		Name: "lognormal", Params: []Param{{"mu", 0}, {"sigma", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			law := scaled(of(Log, x), p[0], p[1], func(z *Expr) *Expr { return of(Gauss, z) })
			law.Low, law.Standard = &End{zero, minusOne}, standard(zero, exp(p[0]), zero, p[1])
			return law
		},
		Quantile: func(below, above float64, p []float64) float64 { return math.Exp(p[0] + p[1]*probit(below, above)) },
		Tails:    func(x float64, p []float64) (float64, float64) { return mirrored(normalTail)(math.Log(x)/p[1], nil) },
	},
	{
		Name: "weibull", Params: []Param{{"shape", Positive}, {"scale", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			shape, scale := p[0], p[1]
			return Law{
				Low: &End{zero, sub(shape, one)}, Body: mul(shape, pow(scale, neg(shape)), exp(neg(pow(div(x, scale), shape)))),
				Offset: sub(x, scale), Scale: div(scale, add(shape, one)), Standard: standard(zero, scale, shape, one),
			}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			return p[1] * math.Exp(math.Log(hazard(below, above))/p[0])
		},
		Tails: func(x float64, p []float64) (float64, float64) { return ofHazard(math.Pow(x, p[0])) },
	},
	{
		Name: "laplace", Params: locationAndScale,
		law: func(x *Expr, p []*Expr) Law {
			z := div(sub(x, p[0]), p[1])
			return Law{Body: mul(half, inv(p[1]), of(IfBelow, x, p[0], exp(z), exp(neg(z)))), Standard: standard(p[0], p[1], zero, one)}
		},
		Quantile: symmetric(func(tail float64, _ []float64) float64 { return -math.Log(2 * tail) }),
		Tails:    mirrored(func(x float64) float64 { return math.Exp(-x) / 2 }),
	},
	{
		Name: "student-t", Searches: true, Params: append([]Param{{"degrees of freedom", Positive}}, locationAndScale...),
		law: func(x *Expr, p []*Expr) Law {
			df, power := p[0], mul(half, add(p[0], one))
			law := scaled(x, p[1], p[2], func(z *Expr) *Expr {
				return mul(gamma(power), inv(gamma(mul(half, df))), inv(gamma(half)), pow(df, neg(half)), pow(add(one, div(pow(z, two), df)), neg(power)))
			})
			law.Standard.Params = []*Expr{df, zero, one}
			return law
		},
		Quantile: symmetric(func(tail float64, p []float64) float64 {
			return inverse(1-2*tail, 2*tail, math.MaxFloat64, func(t float64) (float64, float64) { return studentTails(p[0], t) })
		}),
	},
	{
		Name: "cauchy", Params: locationAndScale,
		law: func(x *Expr, p []*Expr) Law {
			return scaled(x, p[0], p[1], func(z *Expr) *Expr { return div(pow(gamma(half), neg(two)), add(one, pow(z, two))) })
		},
		Quantile: symmetric(func(tail float64, _ []float64) float64 { return math.Sin(math.Pi*(0.5-tail)) / math.Sin(math.Pi*tail) }),
		Tails:    mirrored(func(x float64) float64 { return math.Atan2(1, x) / math.Pi }),
	},
	{
		Name: "logistic", Params: locationAndScale,
		law: func(x *Expr, p []*Expr) Law {
			return scaled(x, p[0], p[1], func(z *Expr) *Expr { return inv(add(two, exp(z), exp(neg(z)))) })
		},
		Quantile: func(below, above float64, p []float64) float64 { return p[0] + p[1]*math.Log(below/above) },
		Tails:    mirrored(func(x float64) float64 { return 1 / (1 + math.Exp(x)) }),
	},
	{
		Name: "gumbel", Params: locationAndScale,
		law: func(x *Expr, p []*Expr) Law {
			return scaled(x, p[0], p[1], func(z *Expr) *Expr { return exp(neg(add(z, exp(neg(z))))) })
		},
		Quantile: func(below, above float64, p []float64) float64 { return p[0] - p[1]*math.Log(hazard(above, below)) },
		Tails: func(x float64, _ []float64) (below, above float64) {
			above, below = ofHazard(math.Exp(-x))
			return below, above
		},
	},
	{
		Name: "pareto", Params: []Param{{"minimum", Positive}, {"shape", Positive}},
		law: func(x *Expr, p []*Expr) Law {
			least, shape := p[0], p[1]
			return Law{
				Low: &End{At: least}, Body: mul(shape, inv(least), pow(div(x, least), neg(add(shape, one)))),
				Offset: sub(x, least), Scale: div(least, add(shape, one)), Standard: standard(zero, least, one, shape),
			}
		},
		Quantile: func(below, above float64, p []float64) float64 { return p[0] * math.Exp(hazard(below, above)/p[1]) },
		Tails:    func(x float64, p []float64) (float64, float64) { return ofHazard(p[1] * math.Log(x)) },
	},
	{
		Name: "bernoulli", Kind: Boolean, Params: []Param{{"probability", probability}},
		law: func(b *Expr, p []*Expr) Law { return Law{Body: of(IfBelow, b, half, of(Complement, p[0]), p[0])} },
		Quantile: func(_, above float64, p []float64) float64 {
			if above < p[0] {
				return 1
			}
			return 0
		},
	},
	{
		Name: "binomial", Kind: Integer, Params: []Param{{"number of trials", NotNegative | Whole}, {"probability", probability}},
		law: func(k *Expr, p []*Expr) Law {
			n, rest, miss := p[0], sub(p[0], k), of(Complement, p[1])
			return Law{
				Low: &End{At: zero}, High: &End{At: n},
				Body:   mul(gamma(add(n, one)), inv(gamma(add(k, one))), inv(gamma(add(rest, one))), pow(p[1], k), pow(miss, rest)),
				Offset: sub(k, mul(n, p[1])), Scale: sqrt(add(one, mul(n, p[1], miss))),
			}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			n, odds := p[0], p[1]/(1-p[1])
			if n*odds < fewSteps && above > shallow {
				return min(n, climb(below, math.Exp(n*math.Log1p(-p[1])), func(k float64) float64 { return odds * (n - k) / (k + 1) }))
			}
			return wholeInverse(below, above, n*p[1], n*p[1]*(1-p[1]), n, func(k float64) (float64, float64) { return betaTails(p[0]-k, k+1, 1-p[1], p[1]) })
		},
	},
	{
		Name: "poisson", Kind: Integer, Params: []Param{{"rate", NotNegative}},
		law: func(k *Expr, p []*Expr) Law {
			return Law{
				Low: &End{At: zero}, Body: mul(pow(p[0], k), exp(neg(p[0])), inv(gamma(add(k, one)))),
				Offset: sub(k, p[0]), Scale: sqrt(add(one, p[0])),
			}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			if p[0] < fewSteps && above > shallow {
				return climb(below, math.Exp(-p[0]), func(k float64) float64 { return p[0] / (k + 1) })
			}
			return wholeInverse(below, above, p[0], p[0], 2*p[0]+2000, func(k float64) (float64, float64) {
				more, upTo := gammaTails(k+1, p[0])
				return upTo, more
			})
		},
	},
	{
		Name: "geometric", Kind: Integer, Params: []Param{{"probability", Positive | AtMostOne}},
		law: func(k *Expr, p []*Expr) Law {
			return Law{Low: &End{At: zero}, Body: mul(p[0], pow(of(Complement, p[0]), k)), Offset: mul(k, p[0]), Scale: one}
		},
		Quantile: func(below, above float64, p []float64) float64 {
			return max(0, math.Ceil(-hazard(below, above)/math.Log1p(-p[0]))-1)
		},
	},
	{
		Name: "categorical", Kind: Integer, Params: []Param{{"probability p", NotNegative}}, Repeats: true,
		law: func(k *Expr, p []*Expr) Law {
			const text = "the sum of the probabilities of categorical must be 1"
			sum, slack := add(p...), frac(1, 1e9) // for thirds that were written as decimals
			return Law{
				Low: &End{At: zero}, High: &End{At: frac(int64(len(p)-1), 1)}, Body: div(among(k, p, 0), sum),
				Rules: []Rule{{add(sum, slack, minusOne), false, text, sum}, {sub(add(one, slack), sum), false, text, sum}},
			}
		},
		Quantile: func(below, _ float64, p []float64) float64 {
			last := 0
			for k := 0; k < len(p) && below > 0; k++ {
				if below -= p[k]; p[k] > 0 {
					last = k
				}
			}
			return float64(last)
		},
	},
}

// among returns the entry for k in a list whose first stands for a number.
func among(k *Expr, list []*Expr, first int) *Expr {
	if len(list) == 1 {
		return list[0]
	}
	n := len(list) / 2
	return of(IfBelow, k, frac(int64(first+n), 1), among(k, list[:n], first), among(k, list[n:], first+n))
}

func probit(below, above float64) float64 {
	return math.Copysign(mathext.NormalQuantile(min(below, above)), below-above)
}
