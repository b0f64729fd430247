package sample

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// DefaultSamples is the number of points for each integral, unless it is set.
const DefaultSamples = 1 << 14

// Sampler integrates polynomials over regions.
type Sampler struct {
	Job     *work.Job
	Samples int // for each integral; 0 for the default
	Seed    uint64
}

// Integrate estimates the integral of a weight with no conditions over a region, in the variables over.
func (s Sampler) Integrate(r *polytope.Region, w *problem.Weight, over []int) value.Value {
	s.Job.CountIntegral()
	box, obliques := r.Tightened()
	scale, blocks := polytope.Blocks(box, obliques, w, over)
	// The same region and weight get the same points, and others get independent ones.
	key := wire.Writer{Buf: slices.Clone(w.ID[:])}
	key.Int(int64(s.Seed))
	axis.EncodeConstraints(&key, r.Constraints())
	result := value.Of(scale)
	for i, b := range blocks {
		key.Uint(i)
		result = result.Mul(s.block(box, b, key.ID()))
	}
	return result
}

// bound limits a coordinate, given the earlier ones: it is offset + coefs·u.
type bound struct {
	coefs  []float64
	offset float64
	upper  bool
}

// block draws each coordinate within the bounds that the earlier ones leave
// it, in the region's bounding box, and weighs the point by the lengths.
func (s Sampler) block(box axis.Box, b polytope.Block, key wire.ID) value.Value {
	path := axis.NewPath(box, true)
	for _, c := range b.Obliques {
		if !path.Push(c) {
			return value.Value{}
		}
	}
	toCube, volume := map[int]symbolic.Linear{}, symbolic.Int(1)
	for i, v := range b.Over {
		extent := path.Extent(axis.OfVar(v))
		toCube[v] = symbolic.Linear{Terms: []symbolic.Term{{Var: i, Coef: extent.Length()}}, Const: extent.Lo.At}
		volume = volume.Mul(extent.Length())
	}
	bounds := make([][]bound, len(b.Over))
	for _, c := range b.Obliques {
		form := c.Axis.Substitute(toCube)
		last := form.Terms[len(form.Terms)-1]
		for i, cut := range []axis.Cut{c.Lo, c.Hi} {
			if cut.Finite() {
				limit := form.Sub(symbolic.Linear{Const: cut.At}).Solve(last.Var)
				coefs := make([]float64, last.Var)
				for _, t := range limit.Terms {
					coefs[t.Var] = t.Coef.Float64()
				}
				bounds[last.Var] = append(bounds[last.Var], bound{coefs, limit.Const.Float64(), (i == 1) == (last.Coef.Sign() > 0)})
			}
		}
	}
	weight := problem.Substitution(s.Job, toCube).Weight(b.Weight)
	lattice := NewLattice(len(b.Over), key)
	samples := s.Samples
	if samples <= 0 {
		samples = DefaultSamples
	}
	lattice.Extend(s.Job, samples, func() func([]float64) float64 {
		evaluate := Program(s.Job, weight)
		return func(u []float64) float64 {
			if length := condition(bounds, u); length > 0 {
				return length * evaluate(u)
			}
			return 0
		}
	})
	mean, err := lattice.Estimate()
	if !(err > 0x1p-1000) || math.IsInf(err, 0) { // the region is too thin for float64, or the weight out of its range
		return value.Of(polytope.Resolve(s.Job, box, b))
	}
	return value.Estimated(mean, err).Mul(value.Of(volume))
}

// condition moves a point of the unit cube into the region, and returns the Jacobian.
func condition(bounds [][]bound, u []float64) float64 {
	const thinnest = 1e-9 // a shorter length is mostly rounding
	jacobian := 1.0
	for i, list := range bounds {
		lo, hi := 0.0, 1.0
		for _, b := range list {
			limit := b.offset
			for j, c := range b.coefs {
				limit += c * u[j]
			}
			if b.upper {
				hi = min(hi, limit)
			} else {
				lo = max(lo, limit)
			}
		}
		if hi-lo < thinnest {
			return 0
		}
		u[i], jacobian = lo+u[i]*(hi-lo), jacobian*(hi-lo)
	}
	return jacobian
}
