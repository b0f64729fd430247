// Package invert solves equations in distribution functions.
package invert

import "math"

// grid is the step in which Monotone answers, so that later arithmetic on its result stays small.
const grid = 0x1p-46

// Monotone solves f(t) = y on [0, 1], where f(0) = 0 and f(1) = 1, by the Illinois method.
func Monotone(f func(float64) float64, y float64) float64 {
	if y <= 0 || y >= 1 {
		return max(0, min(1, y))
	}
	lo, hi, below, above, side := 0.0, 1.0, -y, 1-y, 0
	for i := 0; hi-lo > grid; i++ {
		t := lo + (hi-lo)*below/(below-above)
		if i%8 == 7 {
			t = (lo + hi) / 2
		}
		t = max(lo+grid, min(hi-grid, math.Round(t/grid)*grid))
		switch residual := f(t) - y; {
		case residual == 0:
			return t
		case residual < 0:
			if side < 0 {
				above /= 2
			}
			lo, below, side = t, residual, -1
		default:
			if side > 0 {
				below /= 2
			}
			hi, above, side = t, residual, 1
		}
	}
	return lo + grid/2
}
