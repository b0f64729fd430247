package gauss

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// depth is how far under its peak the exponent may be neglected.
func (n *numeric) depth() float64 { return 42 + 3*float64(n.degree) }

// truncate cuts off what lies too deep under the peak, at the origin, of a
// decoupled exponent. The new planes also put breaks around every steep flank.
func (n *numeric) truncate() {
	if norm := max(slices.Max(n.linear), -slices.Min(n.linear)); norm > 1e-6 {
		p := plane{make([]float64, n.dim), n.depth() / norm}
		for i, g := range n.linear {
			p.normal[i] = g / norm
		}
		n.planes = append(n.planes, p)
	}
	for i := range n.dim {
		radius := math.Sqrt(n.depth() / math.Abs(n.quadratic[i][i]))
		for side, sign := range []float64{1, -1} {
			if radius < -sign*n.extents[i][side] {
				p := plane{make([]float64, n.dim), radius}
				p.normal[i] = sign
				n.planes = append(n.planes, p)
			}
		}
	}
}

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

func (n *numeric) contains(z []float64) bool {
	for _, p := range n.planes {
		slack, size := p.offset, math.Abs(p.offset)
		for i, a := range p.normal {
			slack, size = slack+a*z[i], size+math.Abs(a*z[i])
		}
		if slack < -1e-10*(size+1e-3) {
			return false
		}
	}
	return true
}

// subsets calls visit with each set of k of the planes.
func subsets(planes []plane, k int, chosen []plane, visit func([]plane)) {
	if len(chosen) == k {
		visit(chosen)
		return
	}
	for i, p := range planes {
		subsets(planes[i+1:], k, append(chosen, p), visit)
	}
}

// system is up to 2·maxQuadrature linear equations, each with its right side after the coefficients.
type system [2 * maxQuadrature][2*maxQuadrature + 1]float64

// solve leaves the solution of the first n equations in column n, or reports false if they are singular.
func (m *system) solve(n int) bool {
	for c := range n {
		for r := c + 1; r < n; r++ {
			if math.Abs(m[r][c]) > math.Abs(m[c][c]) {
				m[r], m[c] = m[c], m[r]
			}
		}
		if math.Abs(m[c][c]) < 1e-14 {
			return false
		}
		for k := n; k >= c; k-- {
			m[c][k] /= m[c][c]
		}
		for r := range n {
			for k := n; k >= c && r != c; k-- {
				m[r][k] -= m[r][c] * m[c][k]
			}
		}
	}
	return true
}

// peak returns where the exponent is greatest, among its stationary points on all the faces.
func (n *numeric) peak() []float64 {
	best, most := make([]float64, n.dim), math.Inf(-1)
	for k := range n.dim + 1 {
		subsets(n.planes, k, nil, func(face []plane) {
			var m system
			for i := range n.dim {
				for j := range n.dim {
					m[i][j] = n.quadratic[i][j] + n.quadratic[j][i]
				}
				for j, p := range face {
					m[i][n.dim+j], m[n.dim+j][i], m[n.dim+j][n.dim+k] = p.normal[i], p.normal[i], -p.offset
				}
				m[i][n.dim+k] = -n.linear[i]
			}
			if !m.solve(n.dim + k) {
				return
			}
			z := make([]float64, n.dim)
			for i := range z {
				z[i] = m[i][n.dim+k]
			}
			if n.contains(z) && n.exponent(z) > most {
				best, most = z, n.exponent(z)
			}
		})
	}
	return best
}

// breaks returns the values of z(i) at the vertices of the slice that the earlier coordinates cut.
func (n *numeric) breaks(z []float64, i int) (breaks []float64) {
	k := n.dim - i
	subsets(n.planes, k, make([]plane, 0, k), func(vertex []plane) {
		var m system
		for r, p := range vertex {
			copy(m[r][:k], p.normal[i:])
			m[r][k] = -p.offset
			for j, y := range z[:i] {
				m[r][k] -= p.normal[j] * y
			}
		}
		if !m.solve(k) {
			return
		}
		for r := range k {
			z[i+r] = m[r][k]
		}
		if n.contains(z) {
			breaks = append(breaks, z[i])
		}
	})
	slices.Sort(breaks)
	return slices.CompactFunc(breaks, func(a, b float64) bool { return math.Abs(a-b) <= 1e-13*math.Abs(a) })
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

// integral nests adaptive rules, split at the vertices, around a closed form.
func (n *numeric) integral(job *work.Job) estimate {
	z, coefs := make([]float64, n.dim), make([]float64, n.degree+1)
	var level func(i int) estimate
	level = func(i int) estimate {
		if i == n.dim-1 {
			return n.last(z, coefs).integral(n.bounds(z, i))
		}
		job.Step(50)
		return adaptive(func(x float64) estimate { z[i] = x; return level(i + 1) }, n.breaks(z, i))
	}
	return level(0)
}
