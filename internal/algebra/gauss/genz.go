package gauss

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/region/sample"
	"github.com/xsdd-go/xsdd/internal/value"
)

const (
	firstPoints = 1 << 12
	maxPoints   = 1 << 23
)

// sampled is Genz's sequential conditioning: each coordinate is drawn from its
// own factor, within the bounds that the earlier ones leave. The last is in closed form.
func (s Space) sampled(t term, concave bool) value.Value {
	n := newNumeric(t, false)
	id := t.shape()
	key := wire.Writer{Buf: id[:]}
	key.Int(int64(s.Seed))
	lattice := sample.NewLattice(n.dim-1, key.ID())
	goal := cmp.Or(s.Tolerance, value.SampledAim) / math.Sqrt2 // a ratio of two adds their errors
	for points := firstPoints; ; points *= 2 {
		lattice.Extend(s.Job, points-lattice.Points(), func() func([]float64) float64 {
			z, coefs := make([]float64, n.dim), make([]float64, n.degree+1)
			return func(u []float64) float64 { return n.weight(u, z, coefs, concave) }
		})
		mean, err := lattice.Estimate()
		if math.IsNaN(err) || math.IsInf(err, 0) {
			return n.scaled(estimate{size: math.Inf(1)})
		}
		if err < goal*math.Abs(mean) || points >= maxPoints {
			return n.factor.Mul(value.Estimated(mean, max(err, 0x1p-1000)))
		}
	}
}

// weight maps a point of the unit cube to z, and returns the integrand there over its density.
func (n *numeric) weight(u, z, coefs []float64, concave bool) float64 {
	logDensity := 0.0
	for i, x := range u {
		lo, hi := n.bounds(z, i)
		if !(lo < hi) {
			return 0
		}
		var own line
		if concave {
			own = line{a: n.quadratic[i][i], b: n.linear[i]}
		}
		var log float64
		z[i], log = own.draw(lo, hi, max(1e-15, min(1-1e-15, x)))
		logDensity += log
	}
	last := n.last(z, coefs)
	last.c -= logDensity
	return last.integral(n.bounds(z, n.dim-1)).value
}

// draw inverts a density on an interval that is like exp(a·z² + b·z), and returns its logarithm at the point.
func (l line) draw(lo, hi, u float64) (z, logDensity float64) {
	const slowest = 0.05 // the decay of a variable that only later ones pull back
	if l.a < 0 && hi-lo > 0.01/math.Sqrt(-l.a) {
		sd, mode := 1/math.Sqrt(-2*l.a), -l.b/(2*l.a)
		if lo-mode > mode-hi { // the lower tail keeps its digits
			sd = -sd
		}
		ends := []float64{math.Erfc((mode-lo)/sd/math.Sqrt2) / 2, math.Erfc((mode-hi)/sd/math.Sqrt2) / 2}
		if mass := slices.Max(ends) - slices.Min(ends); mass > 1e-290 {
			x := mathext.NormalQuantile(slices.Min(ends) + u*mass)
			return mode + sd*x, -x*x/2 - math.Log(mass*math.Abs(sd)*math.Sqrt(2*math.Pi))
		}
		l.b += 2 * l.a * max(lo, min(hi, mode))
	}
	switch rate := l.b; {
	case math.IsInf(lo, 0) && math.IsInf(hi, 0):
		z = math.Log(u/(1-u)) / slowest
		return z, math.Log(slowest * u * (1 - u))
	case math.IsInf(hi, 0):
		l.b = min(rate, -slowest)
	case math.IsInf(lo, 0):
		l.b = max(rate, slowest)
	case math.Abs(rate)*(hi-lo) < 1e-3:
		return lo + u*(hi-lo), -math.Log(hi - lo)
	}
	rate := math.Abs(l.b)
	mass := -math.Expm1(-rate * (hi - lo))
	distance := -math.Log1p(-u*mass) / rate
	if z = lo + distance; l.b > 0 {
		z = hi - distance
	}
	return z, math.Log(rate/mass) - rate*distance
}
