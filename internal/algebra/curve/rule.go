package curve

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// maxNodes is the size of the larger rule.
const maxNodes = 24

// rule is a Gauss rule on [-1, 1], whose weights add up to 1.
type rule struct {
	nodes, weights []float64
	probes         [4][]float64 // give the coefficients of the two highest orthogonal polynomials, and of two lower ones
}

var smallRule, largeRule = newRule(maxNodes/2, 0), newRule(maxNodes, 0)

// poleRules holds the rules that have been made for powers.
var poleRules struct {
	sync.RWMutex
	known map[float64]*[2]*rule
}

// poleRule returns the large rule for a power of the distance from the end -1 or 1.
func poleRule(power, end float64) *rule {
	const maxKnown = 1 << 12
	poleRules.RLock()
	rules := poleRules.known[power]
	poleRules.RUnlock()
	if rules == nil {
		left := newRule(maxNodes, power)
		right := *left
		right.nodes = make([]float64, maxNodes)
		for i, x := range left.nodes {
			right.nodes[i] = -x
		}
		rules = &[2]*rule{left, &right}
		poleRules.Lock()
		if poleRules.known == nil || len(poleRules.known) == maxKnown {
			poleRules.known = map[float64]*[2]*rule{}
		}
		poleRules.known[power] = rules
		poleRules.Unlock()
	}
	return rules[int(1+end)/2]
}

// newRule returns the rule for the weight (1+x)^power. Its nodes are the eigenvalues of the recurrence of Jacobi's polynomials.
func newRule(n int, power float64) *rule {
	middle, side := make([]float64, n), make([]float64, n+1)
	matrix := mat.NewSymDense(n, nil)
	for i := range n {
		k, s := float64(i+1), float64(2*i+2)+power
		if middle[i] = power / (power + 2); i > 0 {
			middle[i] = power * power / (s * (s - 2))
			matrix.SetSym(i-1, i, side[i])
		}
		matrix.SetSym(i, i, middle[i])
		side[i+1] = 2 * k * (k + power) / (s * math.Sqrt((s+1)*(s-1)))
	}
	// orthonormal returns the polynomials up to the degree n at x, and the slope of the last.
	orthonormal := func(x float64) (values [maxNodes + 1]float64, slope float64) {
		var before, slopeBefore float64
		values[0] = 1
		for k := range n {
			values[k+1] = ((x-middle[k])*values[k] - side[k]*before) / side[k+1]
			before, slopeBefore, slope = values[k], slope, (values[k]+(x-middle[k])*slope-side[k]*slopeBefore)/side[k+1]
		}
		return values, slope
	}
	var eigen mat.EigenSym
	eigen.Factorize(matrix, false)
	r, total := &rule{nodes: eigen.Values(nil), weights: make([]float64, n)}, 0.0
	for i, x := range r.nodes {
		values, slope := orthonormal(x)
		r.nodes[i] = x - values[n]/slope
		values, _ = orthonormal(r.nodes[i])
		squares := 0.0
		for _, y := range values[:n] {
			squares += y * y
		}
		r.weights[i], total = 1/squares, total+1/squares
		for j, k := range [4]int{n - 1, n - 2, n - 1 - n/4, n - 2 - n/4} {
			r.probes[j] = append(r.probes[j], values[k]/squares)
		}
	}
	for i := range r.weights {
		r.weights[i] /= total
	}
	return r
}

// mean returns the mean of a function that has some values at the nodes, and an estimate of its error.
// The rule is exact up to twice the degree that the values show, and the estimate follows their decay for three quarters of that way.
func (r *rule) mean(values []float64) (mean, err float64) {
	var a, b, c, d float64
	n := len(values)
	weights, p, q, s, t := r.weights[:n], r.probes[0][:n], r.probes[1][:n], r.probes[2][:n], r.probes[3][:n]
	for i, f := range values {
		mean, a, b, c, d = mean+weights[i]*f, a+p[i]*f, b+q[i]*f, c+s[i]*f, d+t[i]*f
	}
	last, earlier := math.Abs(a)+math.Abs(b), math.Abs(c)+math.Abs(d)
	if last >= earlier {
		return mean, last
	}
	decay := last / earlier
	return mean, last * decay * decay * decay
}
