package curve

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// maxNodes is the size of the larger rule.
const maxNodes = 24

// rule is a Gauss-Legendre rule on [-1, 1], whose weights add up to 1.
type rule struct {
	nodes, weights []float64
	probes         [4][]float64 // give the Legendre coefficients of the two highest degrees, and of two lower ones
}

var smallRule, largeRule = newRule(maxNodes / 2), newRule(maxNodes)

func newRule(n int) *rule {
	r := &rule{nodes: make([]float64, n), weights: make([]float64, n)}
	quad.Legendre{}.FixedLocations(r.nodes, r.weights, -1, 1)
	degrees := [4]int{n - 1, n - 2, n - 1 - n/4, n - 2 - n/4}
	for i, x := range r.nodes {
		r.weights[i] /= 2
		values := []float64{1, x}
		for k := 2.0; len(values) < n; k++ {
			values = append(values, ((2*k-1)*x*values[len(values)-1]-(k-1)*values[len(values)-2])/k)
		}
		for j, k := range degrees {
			r.probes[j] = append(r.probes[j], r.weights[i]*values[k]*math.Sqrt(float64(2*k+1)))
		}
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
