package recipe

import (
	"math"
	"sync"

	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

const (
	splineReach  = 40 // in normal deviations, on each side
	splinePieces = 2  // for each of those
	splineNodes  = 10
)

// spline is a quantile function, of a normal deviate, that would be slow to invert for each draw. It fits each piece when it is first needed.
type spline struct {
	family *distribution.Family
	params []float64
	pieces [2 * splineReach * splinePieces]struct {
		sync.Once
		coefs []float64 // of Chebyshev polynomials; nil if they do not converge
		isLog bool
	}
}

func (s *spline) exact(z float64) float64 {
	below, above := tape.Sides(tape.TailOfNormal(z))
	return s.family.Quantile(below, above, s.params)
}

func (s *spline) at(z float64) float64 {
	if !(math.Abs(z) < splineReach) {
		return math.NaN()
	}
	place := (z + splineReach) * splinePieces
	index := int(place)
	piece := &s.pieces[index]
	if piece.Do(func() { piece.coefs, piece.isLog = s.fit(float64(index)/splinePieces - splineReach) }); piece.coefs == nil {
		return s.exact(z)
	}
	t, next, after := 2*(place-float64(index))-1, 0.0, 0.0
	for k := splineNodes - 1; k > 0; k-- {
		next, after = piece.coefs[k]+2*t*next-after, next
	}
	x := piece.coefs[0] + t*next - after
	if piece.isLog {
		return math.Exp(x)
	}
	return x
}

// fit takes the values themselves or else their logarithms, if the error then stands for a negligible shift of the deviate.
func (s *spline) fit(from float64) (coefs []float64, isLog bool) {
	const shift = 1e-8
	var values [splineNodes]float64
	angle := func(i int) float64 { return math.Pi * (float64(i) + 0.5) / splineNodes }
	for i := range values {
		values[i] = s.exact(from + (1+math.Cos(angle(i)))/2/splinePieces)
	}
	for _, isLog = range []bool{false, true} {
		coefs = make([]float64, splineNodes)
		for i, x := range values {
			if isLog {
				values[i], x = math.Log(x), math.Log(x)
			}
			for k := range coefs {
				coefs[k] += 2 * x * math.Cos(float64(k)*angle(i)) / splineNodes
			}
		}
		coefs[0] /= 2
		slope := min(values[0]-values[1], values[splineNodes-2]-values[splineNodes-1]) * 2 * splinePieces / (math.Cos(angle(0)) - math.Cos(angle(1)))
		if math.Abs(coefs[splineNodes-1])+math.Abs(coefs[splineNodes-2]) <= shift*slope {
			return coefs, isLog
		}
	}
	return nil, false
}
