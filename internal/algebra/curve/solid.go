package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// Slab is a curve at Slopes·(v, u, y) + Offset. The first two slopes are not both zero.
type Slab struct {
	*Curve
	Slopes [3]number
	Offset number
}

// Solid is a function of v, u and y: a product of slabs and the exponential of a quadratic with no constant.
type Solid struct {
	Slabs  []Slab
	Square [3][3]number // in its lower triangle
	Linear [3]number
}

// Section returns the integral of s over v and u, at one y.
func (f Fitter) Section(s *Solid, y number) Estimate {
	k := Kernel{VV: s.Square[0][0], VY: s.Square[1][0], YY: s.Square[1][1], V: s.Linear[0].PlusProduct(s.Square[2][0], y), Y: s.Linear[1].PlusProduct(s.Square[2][1], y)}
	outer := Integrand{Exponent: [3]number{s.Linear[2].PlusProduct(s.Square[2][2], y).Mul(y)}}
	for _, slab := range s.Slabs {
		if offset := slab.Offset.PlusProduct(slab.Slopes[2], y); slab.Slopes[0].Hi == 0 {
			outer.Factors = append(outer.Factors, Factor{slab.Curve, slab.Slopes[1], offset})
		} else {
			k.Ridges = append(k.Ridges, Ridge{Factor{slab.Curve, slab.Slopes[0], offset}, slab.Slopes[1]})
		}
	}
	from, to := outer.Ends()
	from, to = k.narrowed(from, to)
	f.Job.Step(8)
	inner, finite := f.fitIntegral(&k, from, to, false)
	if !finite {
		return Estimate{Log: infinity}
	} else if inner == nil {
		return nothing
	}
	outer.Factors = append(outer.Factors, Factor{inner, twofold.Of(1), number{}})
	q := quadrature{job: f.Job}
	return q.integral(&outer, from, to, max(f.Slack, Tolerance)/16)
}

// narrowed returns the part of an interval of y on which the ridges leave some v.
func (k *Kernel) narrowed(from, to number) (number, number) {
	for i := range k.Ridges {
		low, _ := (&Integrand{Factors: []Factor{k.Ridges[i].Factor}}).Ends()
		for j := range k.Ridges {
			_, high := (&Integrand{Factors: []Factor{k.Ridges[j].Factor}}).Ends()
			if i == j || low.IsInf() || high.IsInf() {
				continue
			}
			// The room between the two is high - low + widening·y.
			a, b := k.Ridges[i].course(), k.Ridges[j].course()
			if same(a, b) {
				continue
			}
			widening := b.Sub(a)
			switch edge := low.Sub(high).Quo(widening); {
			case math.Abs(edge.Hi) > farthest:
			case widening.Hi > 0 && from.Less(edge):
				from = edge
			case widening.Hi < 0 && edge.Less(to):
				to = edge
			}
		}
	}
	return from, to
}
