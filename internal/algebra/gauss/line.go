package gauss

import (
	"math"
	"slices"
)

const epsilon = 0x1p-52

// line is the function (Σ coefs[k]·z^k)·exp(a·z² + b·z + c).
type line struct {
	a, b, c float64
	coefs   []float64
	depth   float64 // how far under its peak the exponent may be neglected
}

func (l line) exp(z float64) float64 { return math.Exp((l.a*z+l.b)*z + l.c) }

// near returns the part of an interval on which a concave exponent is not negligible.
func (l line) near(lo, hi float64) (float64, float64) {
	if l.a > 0 || l.a == 0 && l.b == 0 {
		return lo, hi
	}
	peak := max(lo, min(hi, l.b/(2*math.Abs(l.a))))
	if math.IsInf(peak, 0) {
		return lo, hi
	}
	slope := math.Abs(2*l.a*peak + l.b)
	radius := 2 * l.depth / (slope + math.Sqrt(slope*slope-4*l.a*l.depth))
	return max(lo, peak-radius), min(hi, peak+radius)
}

// integral is in closed form, unless that would cancel too many digits.
func (l line) integral(lo, hi float64) estimate {
	if !(lo < hi) {
		return estimate{}
	}
	if lo, hi = l.near(lo, hi); math.IsInf(hi-lo, 0) {
		return estimate{size: math.Inf(1)}
	}
	const flat = 0.02
	variation := (hi - lo) * (math.Abs(l.a*(lo+hi)+l.b) + math.Abs(l.a)*(hi-lo)) // of the exponent
	if l.a <= 0 && variation > flat {
		if e := l.closedForm(lo, hi, variation); e.err <= quadratureGoal*e.size/4 {
			return e
		}
	}
	f := func(z float64) estimate {
		sum, size := 0.0, 0.0
		for _, c := range slices.Backward(l.coefs) {
			sum, size = sum*z+c, size*math.Abs(z)+math.Abs(c)
		}
		f := l.exp(z)
		return estimate{sum * f, size * f * epsilon * float64(len(l.coefs)), math.Abs(sum) * f}
	}
	var e estimate
	if variation <= flat && len(l.coefs) <= 2 {
		e = rules()[0].apply(f, lo, hi)
	} else {
		e = adaptive(f, []float64{lo, hi})
	}
	e.err += e.size * epsilon * (math.Abs(lo) + math.Abs(hi)) / (hi - lo) // the rounding of the ends
	return e
}

// closedForm integrates by parts: 2a·m(k+1) + b·m(k) + k·m(k-1) is z^k·exp between the ends.
func (l line) closedForm(lo, hi, variation float64) (e estimate) {
	atLo, atHi := l.exp(lo), l.exp(hi)
	var m, before estimate // the moments k and k-1
	if l.a < 0 {
		m.value = l.mass(lo, hi, atLo, atHi)
		m.err = 128 * epsilon * m.value * (1 + 1/variation)
	}
	for k, c := range l.coefs {
		ends, noise, n := atHi-atLo, 64*epsilon*(math.Abs(atHi)+math.Abs(atLo)), float64(k)
		if l.a == 0 {
			m = estimate{value: (ends - n*before.value) / l.b, err: (noise + n*before.err) / math.Abs(l.b)}
		}
		e.value, e.err = e.value+c*m.value, e.err+math.Abs(c)*(m.err+epsilon*math.Abs(m.value))
		next := estimate{value: (ends - l.b*m.value - n*before.value) / (2 * l.a), err: (noise + math.Abs(l.b)*m.err + n*before.err) / (-2 * l.a)}
		before, m, atLo, atHi = m, next, atLo*lo, atHi*hi
	}
	e.size = math.Abs(e.value) // where the signs cancel, quadrature takes over and finds the true size
	return e
}

// mass returns the integral of the Gaussian alone. Scaled tails keep their relative accuracy.
func (l line) mass(lo, hi, atLo, atHi float64) float64 {
	root, mode := math.Sqrt(-l.a), -l.b/(2*l.a)
	from, to, factor := root*(lo-mode), root*(hi-mode), math.SqrtPi/(2*root)
	switch {
	case from >= 0:
		return factor * (atLo*scaledErfc(from) - atHi*scaledErfc(to))
	case to <= 0:
		return factor * (atHi*scaledErfc(-to) - atLo*scaledErfc(-from))
	}
	return factor * l.exp(mode) * (math.Erf(to) - math.Erf(from))
}

// scaledErfc returns exp(x²)·erfc(x), for x ≥ 0.
func scaledErfc(x float64) float64 {
	if x < 10 {
		return math.Exp(x*x) * math.Erfc(x)
	}
	sum, term := 1.0, 1.0 // the asymptotic series
	for k := 1.0; k < 16; k++ {
		term *= -(2*k - 1) / (2 * x * x)
		sum += term
	}
	return sum / (x * math.SqrtPi)
}
