package curve

import "math"

// The inner loops work on lists of a multiple of 12 numbers. Their versions in
// assembly do the same operations in the same order, so results do not depend on the processor.

// addSeriesPortable adds a series at centre + half·nodes[i] to each sums[i].
func addSeriesPortable(sums, nodes, coefs []float64, centre, half float64) {
	for i := 0; i+3 < len(sums); i += 4 {
		x, s := nodes[i:i+4], sums[i:i+4]
		t0, t1, t2, t3 := centre+half*x[0], centre+half*x[1], centre+half*x[2], centre+half*x[3]
		u0, u1, u2, u3 := t0+t0, t1+t1, t2+t2, t3+t3
		var b0, b1, b2, b3, c0, c1, c2, c3 float64
		for k := len(coefs) - 1; k > 0; k-- {
			a := coefs[k]
			b0, c0 = (a-c0)+u0*b0, b0
			b1, c1 = (a-c1)+u1*b1, b1
			b2, c2 = (a-c2)+u2*b2, b2
			b3, c3 = (a-c3)+u3*b3, b3
		}
		a := coefs[0]
		s[0], s[1], s[2], s[3] = s[0]+((a-c0)+t0*b0), s[1]+((a-c1)+t1*b1), s[2]+((a-c2)+t2*b2), s[3]+((a-c3)+t3*b3)
	}
}

// expConstants holds a floor, 1/ln 2, a number whose addition rounds to a whole one, ln 2 in two parts, and then 1/13! down to 1/0!.
var expConstants = func() (c [19]float64) {
	const ln2High = 0.693147180369123816490 // its product with any exponent is exact
	c[0], c[1], c[2], c[3], c[4], c[18] = -700, math.Log2E, 0x1.8p52, ln2High, 1.90821492927058770002e-10, 1
	for k, factorial := 1, 1.0; k <= 13; k++ {
		factorial *= float64(k)
		c[18-k] = 1 / factorial
	}
	return c
}()

// expAllPortable replaces each value, which is at most top + 700, by exp(value - top), or by exp(-700) if that is more.
func expAllPortable(values []float64, top float64) {
	c := &expConstants
	for i, x := range values {
		if x -= top; !(x > c[0]) {
			x = c[0]
		}
		shifted := x*c[1] + c[2]
		twos := shifted - c[2]
		r, sum := x-twos*c[3]-twos*c[4], c[5]
		for _, coef := range c[6:] {
			sum = sum*r + coef
		}
		values[i] = math.Float64frombits(math.Float64bits(sum) + math.Float64bits(shifted)<<52)
	}
}

// greatest is slices.Max, which is several times slower for its care over the sign of 0.
func greatest(values []float64) float64 {
	top := values[0]
	for _, x := range values {
		if x > top || math.IsNaN(x) {
			top = x
		}
	}
	return top
}
