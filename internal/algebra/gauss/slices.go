package gauss

import (
	"math"
	"slices"
)

// depth is how far under its peak the exponent may be neglected.
func (n *numeric) depth() float64 { return 42 + 3*float64(n.degree) }

func (n *numeric) exponent(z []float64) (sum float64) {
	for i, x := range z {
		sum += x * (n.slope(z, i) + x*n.quadratic[i][i])
	}
	return sum
}

// slope returns the coefficient of z(i), given the earlier coordinates.
func (n *numeric) slope(z []float64, i int) float64 {
	slope := n.linear[i]
	for j, y := range z[:i] {
		slope += n.quadratic[i][j] * y
	}
	return slope
}

// peak returns where the exponent of a block with one variable is greatest, or an end of it.
func (n *numeric) peak() float64 {
	lo, hi := n.bounds([]float64{0}, 0)
	if a := n.quadratic[0][0]; a < 0 {
		return max(lo, min(hi, -n.linear[0]/(2*a)))
	}
	if math.IsInf(hi, 0) || !math.IsInf(lo, 0) && n.exponent([]float64{lo}) > n.exponent([]float64{hi}) {
		hi = lo
	}
	if math.IsInf(hi, 0) {
		return 0
	}
	return hi
}

// bounds returns the range of z(i) that the planes on no later coordinate leave.
func (n *numeric) bounds(z []float64, i int) (lo, hi float64) {
	lo, hi = n.extents[i][0], n.extents[i][1]
	for _, p := range n.planes {
		if p.normal[i] == 0 || slices.ContainsFunc(p.normal[i+1:], func(a float64) bool { return a != 0 }) {
			continue
		}
		slack := p.offset
		for j, y := range z[:i] {
			slack += p.normal[j] * y
		}
		if limit := -slack / p.normal[i]; p.normal[i] > 0 {
			lo = max(lo, limit)
		} else {
			hi = min(hi, limit)
		}
	}
	return lo, hi
}

// last returns the integrand along the last coordinate, given the others. It uses coefs for its polynomial.
func (n *numeric) last(z, coefs []float64) line {
	i := n.dim - 1
	clear(coefs)
	for _, m := range n.monomials {
		c := m.coef
		for j, y := range z[:i] {
			for range m.exps[j] {
				c *= y
			}
		}
		coefs[m.exps[i]] += c
	}
	return line{n.quadratic[i][i], n.slope(z, i), n.exponent(z[:i]), coefs, n.depth()}
}

// integral returns that of a block with one variable.
func (n *numeric) integral() estimate {
	z := []float64{0}
	return n.last(z, make([]float64, n.degree+1)).integral(n.bounds(z, 0))
}
