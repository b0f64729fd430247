package tape

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Sides returns the probabilities below and above a coordinate in the form Tail.
func Sides(tail float64) (below, above float64) {
	if math.Signbit(tail) {
		return 1 + tail, -tail
	}
	return tail, 1 - tail
}

// TailOf inverts Sides.
func TailOf(below, above float64) float64 {
	if above < below {
		return -above
	}
	return below
}

// NormalOf returns a Tail in the form Normal.
func NormalOf(tail float64) float64 {
	return math.Copysign(mathext.NormalQuantile(math.Abs(tail)), -tail)
}

// TailOfNormal inverts NormalOf.
func TailOfNormal(z float64) float64 { return math.Copysign(math.Erfc(math.Abs(z)/math.Sqrt2)/2, -z) }
