package distribution

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// hazard returns -log(above).
func hazard(below, above float64) float64 {
	if below < above {
		return -math.Log1p(-below)
	}
	return -math.Log(above)
}

// symmetric returns the quantile function of a family whose last parameters
// are a location and a scale, from the standard distance that leaves a tail.
func symmetric(distance func(tail float64, p []float64) float64) func(below, above float64, p []float64) float64 {
	return func(below, above float64, p []float64) float64 {
		return p[len(p)-2] + p[len(p)-1]*math.Copysign(distance(min(below, above), p), below-above)
	}
}

// tails returns the probability at or below x, and that above, each with a small relative error.
type tails func(x float64) (below, above float64)

func (t tails) reaches(x, below, above float64) bool {
	lower, upper := t(x)
	return below <= above && lower >= below || below > above && upper <= above
}

// excess returns the logarithm of how far the nearer tail at x is past its target. It rises with x.
func (t tails) excess(x, below, above float64) float64 {
	lower, upper := t(x)
	if below <= above {
		return math.Log(lower / below)
	}
	return math.Log(above / upper)
}

// inverse returns a quantile between 0 and a bound. It works on the order of the floating-point
// numbers, so that any scale takes as long: by halving, and near the end by the Illinois rule.
func inverse(below, above, bound float64, t tails) float64 {
	const near, rounding = 16, 0x1p-50
	lo, hi, under, over := uint64(0), math.Float64bits(bound), math.Inf(-1), math.Inf(1)
	for step, side := 0, 0; hi-lo > 1; step++ {
		middle := lo + (hi-lo)/2
		if over-under < near && step%8 != 7 {
			middle = lo + max(1, min(hi-lo-1, uint64(float64(hi-lo)*under/(under-over))))
		}
		switch e := t.excess(math.Float64frombits(middle), below, above); {
		case math.Abs(e) < rounding:
			return math.Float64frombits(middle)
		case e > 0:
			if hi, over = middle, e; side > 0 {
				under /= 2
			}
			side = 1
		default:
			if lo, under = middle, e; side < 0 {
				over /= 2
			}
			side = -1
		}
	}
	return math.Float64frombits(hi)
}

// wholeInverse is inverse for a count. It gallops from the quantile of a normal with that mean and variance.
func wholeInverse(below, above, mean, variance, bound float64, t tails) float64 {
	lo, hi := -1.0, math.Ceil(bound)
	next := max(0, min(hi-1, math.Round(mean+math.Sqrt(variance)*probit(below, above))))
	for step := max(1, 0x1p-50*next); lo < next && next < hi; step *= 2 {
		if t.reaches(next, below, above) {
			hi, next = next, max(math.Floor(next-step), math.Floor((lo+next)/2))
		} else {
			lo, next = next, min(math.Floor(next+step), math.Floor((next+hi)/2))
		}
	}
	return hi
}

// A count with a mean of a few steps is found by adding up its masses, unless the upper tail is too thin for that.
const fewSteps, shallow = 100, 1e-6

// climb returns the least count that reaches a probability, given the mass at 0 and the ratio of each next mass to the one at k.
func climb(below, mass float64, ratio func(k float64) float64) (k float64) {
	for below -= mass; below > 0 && mass > 0; below -= mass {
		mass *= ratio(k)
		k++
	}
	return k
}

func normalTail(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }

// mirrored returns the tails of a symmetric variable, from the one beyond a distance.
func mirrored(beyond func(x float64) float64) func(x float64, _ []float64) (below, above float64) {
	return func(x float64, _ []float64) (below, above float64) {
		tail := beyond(math.Abs(x))
		if x < 0 {
			return tail, 1 - tail
		}
		return 1 - tail, tail
	}
}

// ofHazard inverts hazard.
func ofHazard(h float64) (below, above float64) { return -math.Expm1(-h), math.Exp(-h) }

func gammaTails(shape, x float64) (below, above float64) {
	switch {
	case x <= 0:
		return 0, 1
	case x > 2*shape+2000:
		return 1, 0
	}
	return mathext.GammaIncReg(shape, x), mathext.GammaIncRegComp(shape, x)
}

// studentTails is for the magnitude of Student's t.
func studentTails(df, t float64) (below, above float64) {
	if ratio := math.Sqrt(df) / t; ratio < 1e-100 {
		above = math.Exp(df*math.Log(ratio) - mathext.Lbeta(df/2, 0.5) - math.Log(df/2))
		return 1 - above, above
	}
	return betaTails(0.5, df/2, t*t/(df+t*t), df/(df+t*t))
}

// betaTails takes x with y = 1 - x. It sums the continued fraction itself, since that of gonum
// stops short for large shapes, and has no upper tail.
func betaTails(a, b, x, y float64) (below, above float64) {
	switch {
	case x <= 0:
		return 0, 1
	case y <= 0:
		return 1, 0
	case x*(b+1) > y*(a+1):
		above = betaTail(b, a, y, x)
		return 1 - above, above
	}
	below = betaTail(a, b, x, y)
	return below, 1 - below
}

// betaTail returns the probability below an x that is under the mean, by Lentz's method.
func betaTail(a, b, x, y float64) float64 {
	const maxSteps, small = 1 << 24, 100
	var front float64
	if a+b < small {
		front = a*math.Log(x) + b*math.Log(y) - mathext.Lbeta(a, b)
	} else {
		p, q, u, v := twofold.Of(a), twofold.Of(b), twofold.Of(x), twofold.Of(1).Plus(-x)
		if y < x {
			u, v = twofold.Of(1).Plus(-y), twofold.Of(y)
		}
		front = p.Add(q).LogGamma().Sub(p.LogGamma()).Sub(q.LogGamma()).PlusProduct(p, u.Log()).PlusProduct(q, v.Log()).Hi
	}
	c, d := 1.0, (a+1)/((a+1)*y-(b-1)*x)
	fraction := d
	for m := 1.0; m < maxSteps && math.Abs(c*d-1) > 0x1p-51 || m == 1; m++ {
		for _, term := range [2]float64{m * (b - m) * x / ((a + 2*m - 1) * (a + 2*m)), -(a + m) * (a + b + m) * x / ((a + 2*m) * (a + 2*m + 1))} {
			c, d = 1+term/c, 1/(1+term*d)
			fraction *= c * d
		}
	}
	return math.Exp(front) * fraction / a
}

// triangularQuantiles is Family.Quantiles. It finds the side by an index, since a branch on a random number is mispredicted.
func triangularQuantiles(to, tails, p []float64) {
	width := p[2] - p[0]
	ends, steps, shares := [2]float64{p[0], p[2]}, [2]float64{width, -width}, [2]float64{(p[1] - p[0]) / width, (p[2] - p[1]) / width}
	from, signs := [2]float64{0, 1}, [2]float64{1, -1}
	for i, tail := range tails[:len(to)] {
		near, mass := math.Float64bits(tail)>>63, math.Abs(tail)
		isPast := math.Float64bits(shares[near]-mass) >> 63
		side := near ^ isPast
		to[i] = ends[side] + steps[side]*math.Sqrt((from[isPast]+signs[isPast]*mass)*shares[side])
	}
}
