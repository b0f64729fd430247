package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// A factor that has drifted far from v = 0 loses its fine detail to rounding, and beside a heavy tail that is
// where a convolution has its mass. So each stretch of v is then measured from the factor that is nearest to it.

// Shear is a kernel in terms of v - Course·y.
type Shear struct {
	*Kernel
	Course number
}

// sharpWithin returns the distance of y from 0 within which rounding blurs no piece of a ridge, no gap between two, and no exponent.
func (k *Kernel) sharpWithin() float64 {
	const allowed = Tolerance / 100 / twofold.Ulp
	const gap = 1e-6 // the units of a kernel are about those of its finest parts
	within, fastest := math.Inf(1), 0.0
	if k.VV.Hi < 0 {
		fastest = math.Abs(k.VY.Hi / k.VV.Hi / 2)
	}
	for _, r := range k.Ridges {
		fastest = max(fastest, math.Abs(r.course().Hi))
		for i := 0; r.Drift.Hi != 0 && i < len(r.pieces); i++ {
			within = min(within, allowed*r.pieces[i].to.Gap(r.pieces[i].from)/math.Abs(r.Drift.Hi))
		}
	}
	return min(within, min(allowed*gap, allowed/math.Abs(k.V.Hi), math.Sqrt(allowed/math.Abs(k.VV.Hi)))/fastest)
}

// stretches integrates slices of a kernel, with cuts halfway between the courses of its shears. It serves one goroutine.
type stretches struct {
	quadrature
	slice Integrand
	lead  int // the shear that held most last time. It goes first, so that the others may be negligible at once.
}

func (s *stretches) at(shears []Shear, y number, tolerance float64) Estimate {
	sum, most, half, first := nothing, nothing.Log, y.Mul(number{Hi: 0.5}), s.lead
	for n := range shears {
		i := (first + n) % len(shears)
		shears[i].slice(&s.slice, y)
		from, to := s.slice.Ends()
		for _, neighbour := range shears[max(0, i-1):min(i+2, len(shears))] {
			if cut := neighbour.Course.Sub(shears[i].Course).Mul(half); cut.Hi < 0 && from.Less(cut) {
				from = cut
			} else if cut.Hi > 0 && cut.Less(to) {
				to = cut
			}
		}
		if s.elsewhere = nil; !sum.IsZero() {
			s.elsewhere = &most
		}
		own := s.integral(&s.slice, from, to, tolerance)
		if own.Diverges() {
			return own
		} else if len(shears) > 1 && most.Less(own.Log) {
			most, s.lead = own.Log, i
		}
		sum = sum.Plus(own)
	}
	return sum
}
