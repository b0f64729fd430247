package bernstein

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

const (
	// allowance is the relative error that one reduction may add. A million of them still leave 14 digits.
	allowance = 0x1p-68
	// vague is the relative radius past which a coefficient counts as unknown, as a difference that should be 0 is.
	vague = 0x1p-44
	// maxReducible is the number of coefficients past which finding fewer loses more digits than there are.
	maxReducible = 100
)

// reduced returns p with fewer coefficients, if few come close enough to it at every point.
func (p poly) reduced(job *work.Job) poly {
	for _, half := range [...]int{6, 9, 13, 18, 24} {
		if len(p.c) < 2*half+half/2+3 || len(p.c) > maxReducible {
			break
		}
		if c := covering(job, p.c, interpolant(p.c, half)); c != nil {
			return newPoly(c, p.below, p.above)
		}
	}
	return p
}

// interpolant returns 2·half coefficients with no radius, of the polynomial that has as many derivatives of c
// at each end. Those of the wrong sign become 0. Lowering a degree by r divides the coefficients by (1+z)ʳ.
func interpolant(c []ball, half int) []ball {
	r, sign := len(c)-2*half, c[len(c)/2].mid.Hi
	series := make([]ball, half)
	for j := range series {
		if series[j] = binomials(r + j - 1)[j]; j%2 == 1 {
			series[j] = series[j].neg()
		}
	}
	q, last := make([]ball, 2*half), reversed(c[len(c)-half:])
	for k := range half {
		q[k], q[2*half-1-k] = convolved(c, series, k).middle(), convolved(last, series, k).middle()
	}
	for k := range q {
		if q[k].mid.Hi*sign <= 0 {
			q[k] = zero
		}
	}
	return q
}

// covering returns q, whose coefficients have one sign, with the radii that make it hold all that c holds,
// or nil if they would be too wide. It compares the two at the degree of c, coefficient by coefficient.
func covering(job *work.Job, c, q []ball) []ball {
	job.Step(len(q) / 8)
	n, ones := len(c)-1, binomials(len(c)-len(q))
	relative, spread, least := 0.0, zero, zero // spread bounds the values of the vague part, and least those of the rest
	for i := range c {
		k := (i + n/2) % len(c) // the middle is the likeliest to miss
		raised := convolved(q, ones, k)
		miss := c[k].add(raised.neg())
		if c[k].rad > vague || c[k].isZero() {
			spread = spread.add(unscaled(miss, n, k).bound())
			continue
		}
		if miss.middle().over(raised) > allowance {
			return nil
		}
		if relative = max(relative, miss.over(raised)); least.isZero() || c[k].exp-binomials(n)[k].exp < least.exp {
			least = ball{mid: one.mid, exp: c[k].exp - binomials(n)[k].exp}
		}
	}
	if job.Step(len(q) * len(c) / 256); relative > 4*vague || spread.over(least) > allowance {
		return nil
	}
	for k := range q {
		q[k].rad = relative * math.Abs(q[k].mid.Hi) * upward
		q[k] = normal(q[k].mid, q[k].rad, q[k].exp).add(spread.mul(binomials(len(q) - 1)[k]))
	}
	return q
}

// unscaled returns a bound on a coefficient over its binomial, and so on the values of its term.
func unscaled(a ball, n, k int) ball {
	return a.mul(ball{mid: one.mid, exp: 1 - binomials(n)[k].exp})
}
