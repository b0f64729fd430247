package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// Places have about 32 digits. What is finer than that, far from the origin, is known only by its bound.

// addUpTo adds a mass that may be anything from 0 to exp(bound).
func (a *accumulator) addUpTo(bound number) { a.add(bound, 0.5, 0, 0.5) }

// force adds the integral of a panel that cannot be split. If that is too steep for any rule, only its bound is known.
func (q *quadrature) force(p *panel, r *rule) {
	if math.Abs(p.rise) > 2*maxRise || p.bulge > 2*maxBulge {
		q.sum.addUpTo(p.bound)
		return
	}
	q.apply(p, r, true)
}

// addLost adds the pieces that are too narrow for any panel to hold them.
func (q *quadrature) addLost() {
	for j := range q.Factors {
		f := &q.Factors[j]
		blur := 16 * twofold.Ulp * math.Abs(f.Offset.Hi)
		reach := blur / math.Abs(f.Slope.Hi)
		for i := range f.pieces {
			own := &f.pieces[i]
			if own.to.Gap(own.from) > blur {
				continue
			}
			if v := f.place(own.from); q.from.Gap(v) < reach && v.Gap(q.to) < reach {
				if bound := q.boundAt(v, j, own); math.Abs(bound.Hi) < math.MaxFloat64 {
					q.sum.addUpTo(bound)
				}
			}
		}
	}
}

// boundAt bounds the integral over a piece of the factor j, all of which lies at v.
func (g *Integrand) boundAt(v number, j int, own *piece) number {
	width := own.to.Gap(own.from) / math.Abs(g.Factors[j].Slope.Hi)
	bound := g.exponentAt(v).Add(own.level).Plus(own.top + math.Log1p(own.worst) + g.exponentError(v.Hi) + math.Log(width))
	for i, f := range g.Factors {
		if i != j {
			e := f.At(f.Offset.PlusProduct(f.Slope, v))
			bound = bound.Add(e.Log).Plus(math.Log1p(e.Excess))
		}
	}
	return bound
}
