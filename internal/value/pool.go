package value

import (
	"math"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Pooled returns the mean of independent estimates of one value, or one of them that is not sampled.
//
// Part of each error is a bias, which the mean keeps. It is taken as the relative error times the
// standard error, so a probability that is only a bound stays one.
func Pooled(estimates []Value, isProbability bool) Value {
	const resolution = 1e-8 // of the functions that draws pass through
	mostBias := 0.1
	if isProbability {
		mostBias = 1
	}
	var sum, bias Value
	for _, v := range estimates {
		if v = v.InRange(); !v.IsSampled() {
			return v
		}
		relative := v.RelativeError()
		share := math.Min(1, max(min(relative, mostBias), resolution/relative))
		sum, bias = sum.Add(v), bias.AddDependent(Sampled(symbolic.Float{}, v.variance.Mul(float(share*share))))
	}
	return sum.Add(bias).Mul(Of(symbolic.Int(int64(len(estimates))).Inv()))
}
