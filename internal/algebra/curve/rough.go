package curve

import "math"

// expAbove returns from 1 to 1.07 times exp(x). It follows the chord between two powers of 2.
func expAbove(x float64) float64 {
	if !(math.Abs(x) < 700) {
		return math.Exp(x)
	}
	return math.Float64frombits(uint64((x*math.Log2E+1023)*(1<<52))) * (1 + 1e-12)
}

// logAbove returns from 0 to 0.06 more than log(x), by the same chord.
func logAbove(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	return (float64(int64(math.Float64bits(x)))/(1<<52)-1023)*math.Ln2 + 0.05967 //nolint:gosec // the sign bit is clear
}
