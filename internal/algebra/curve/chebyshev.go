package curve

import "math"

// The degrees of a fit. The nodes of the fine one include those of the coarse.
const (
	coarse = 16
	fine   = 32
)

// lobatto holds the extrema of the Chebyshev polynomial of each of those degrees, rising. The fractions are (1 + node)/2, accurate near 0.
var lobatto, fractions = func() (nodes, fractions [fine + 1][]float64) {
	for _, n := range []int{coarse, fine} {
		for j := range n + 1 {
			half := math.Sin(math.Pi * float64(j) / float64(2*n))
			nodes[n], fractions[n] = append(nodes[n], math.Sin(math.Pi*float64(2*j-n)/float64(2*n))), append(fractions[n], half*half)
		}
	}
	return nodes, fractions
}()

// cosines holds cos(πi/fine) for a whole turn.
var cosines = func() (table [2 * fine]float64) {
	for i := range fine + 1 {
		table[i] = -lobatto[fine][i]
		table[(2*fine-i)%(2*fine)] = table[i]
	}
	return table
}()

// interpolate returns the Chebyshev series that has some values at the Lobatto nodes.
func interpolate(values []float64) []float64 {
	n := len(values) - 1
	coefs := make([]float64, n+1)
	for k := range coefs {
		sum := (values[n] + values[0]*cosines[k*fine%(2*fine)]) / 2
		for j := 1; j < n; j++ {
			sum += values[n-j] * cosines[k*j*(fine/n)%(2*fine)]
		}
		coefs[k] = 2 * sum / float64(n)
	}
	coefs[0], coefs[n] = coefs[0]/2, coefs[n]/2
	return coefs
}

// chebyshev evaluates a series by Clenshaw's recurrence.
func chebyshev(coefs []float64, t float64) float64 {
	var b, c float64
	for k := len(coefs) - 1; k > 0; k-- {
		b, c = (coefs[k]-c)+2*t*b, b
	}
	return (coefs[0] - c) + t*b
}

// derivative returns the series of the derivative.
func derivative(coefs []float64) []float64 {
	n := len(coefs) - 1
	d := make([]float64, n+2)
	for k := n; k > 0; k-- {
		d[k-1] = d[k+1] + 2*float64(k)*coefs[k]
	}
	d[0] /= 2
	return d[:max(n, 1)]
}

func sumOfMagnitudes(coefs []float64) (sum float64) {
	for _, c := range coefs {
		sum += math.Abs(c)
	}
	return sum
}
