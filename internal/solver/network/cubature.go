package network

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// rule integrates the polynomials up to some degree over a simplex whose determinant is 1 (Grundmann and Möller 1978).
type rule struct {
	points  [][maxCellDim + 1]twofold.Number // the share of each vertex
	weights []twofold.Number
	gain    float64 // the magnitudes of the weights, added up, over the volume
}

// maxPoints is the size of a rule past which the polytope kernel is quicker.
const maxPoints = 256

// ruleFor returns one for a degree, or nil if that is too large.
func ruleFor(dim, degree int) *rule {
	const maxDegree = 40
	if degree > maxDegree {
		return nil
	}
	r, s := new(rule), degree/2
	degree = 2*s + 1
	for i := 0; i <= s && len(r.points) <= maxPoints; i++ {
		parts := symbolic.Int(int64(degree + dim - 2*i))
		weight := twofold.Near(parts.Pow(degree).Mul(symbolic.Int(-1).Pow(i)).Quo(symbolic.Int(4).Pow(s).Mul(value.Factorial(i)).Mul(value.Factorial(degree + dim - i))))
		var point [maxCellDim + 1]twofold.Number
		var spread func(k, left int)
		spread = func(k, left int) {
			for own := left; own >= 0 && (own == left || k < dim) && len(r.points) <= maxPoints; own-- {
				if point[k] = twofold.Near(symbolic.Int(int64(2*own + 1)).Quo(parts)); k < dim {
					spread(k+1, left-own)
				} else {
					r.points, r.weights, r.gain = append(r.points, point), append(r.weights, weight), r.gain+math.Abs(weight.Hi)
				}
			}
		}
		spread(0, s-i)
	}
	if r.gain *= value.Factorial(dim).Float64(); len(r.points) > maxPoints {
		return nil
	}
	return r
}
