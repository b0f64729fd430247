package polytope

import (
	"github.com/xsdd-go/xsdd/symbolic"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// arithmetic is a number type in which moments are computed. The loops over a
// table are methods, so that the choice of type costs nothing inside them.
type arithmetic[T any] interface {
	from(symbolic.Rat) T
	mul(a, b T) T
	// ratio returns a·num/den.
	ratio(a T, num, den int) T
	// addScaled adds c·src to dst.
	addScaled(dst []T, c T, src []T)
	// divide divides a series by 1 - x·ξ, in place.
	divide(series []T, t *table, x []T)
	// slack returns that of a plane which is not one of p's own.
	slack(s *shape, h *plane, p *point) T
	inverseDet(s *shape, p *point) T
}

// fast is double-double arithmetic. Moments in the unit cube add only positive
// numbers, so their relative error follows from that of the geometry.
type fast struct{ slackErr, detErr float64 }

func (*fast) from(r symbolic.Rat) twofold.Number { return twofold.Near(r) }

func (*fast) mul(a, b twofold.Number) twofold.Number { return a.Mul(b) }

func (*fast) ratio(a twofold.Number, num, den int) twofold.Number {
	return a.Mul(twofold.Of(float64(num))).Quo(twofold.Of(float64(den)))
}

func (*fast) addScaled(dst []twofold.Number, c twofold.Number, src []twofold.Number) {
	addScaled(dst, c, src)
}

// divide takes the monomials by rising degree, so that the long chains of
// dependent operations in neighbouring entries overlap in the processor.
func (*fast) divide(series []twofold.Number, t *table, x []twofold.Number) {
	for layer := 1; layer+1 < len(t.layers); layer++ {
		from, to := t.layers[layer], t.layers[layer+1]
		for i, c := range x {
			if c.Hi == 0 {
				continue
			}
			part := series[from:to]
			for k, below := range t.below[i][from:to] {
				if below >= 0 {
					part[k] = part[k].PlusProduct(c, series[below])
				}
			}
		}
	}
}

func (f *fast) slack(s *shape, h *plane, p *point) twofold.Number {
	slack, err := s.slack(h, p)
	f.slackErr = max(f.slackErr, err)
	return slack
}

func (f *fast) inverseDet(_ *shape, p *point) twofold.Number {
	f.detErr = max(f.detErr, p.detErr)
	return twofold.Of(1).Quo(p.det)
}

// number is what symbolic.Rat and symbolic.Float have in common.
type number[T any] interface {
	Add(T) T
	Mul(T) T
	IsZero() bool
}

// careful is arithmetic on exact geometry, in fractions or in wide floating point.
type careful[T number[T]] struct{ convert func(symbolic.Rat) T }

func (c careful[T]) from(r symbolic.Rat) T { return c.convert(r) }

func (careful[T]) mul(a, b T) T { return a.Mul(b) }

func (c careful[T]) ratio(a T, num, den int) T {
	return a.Mul(c.convert(symbolic.Frac(int64(num), int64(den))))
}

func (careful[T]) addScaled(dst []T, c T, src []T) {
	for k, x := range src {
		dst[k] = dst[k].Add(c.Mul(x))
	}
}

func (careful[T]) divide(series []T, t *table, x []T) {
	for k := range series {
		for i, c := range x {
			if below := t.below[i][k]; below >= 0 && !c.IsZero() {
				series[k] = series[k].Add(c.Mul(series[below]))
			}
		}
	}
}

func (c careful[T]) slack(s *shape, h *plane, p *point) T { return c.convert(s.exactSlack(h, p)) }

func (c careful[T]) inverseDet(s *shape, p *point) T { return c.convert(s.solve(p).det.Inv()) }

func addScaledPortable(dst []twofold.Number, c twofold.Number, src []twofold.Number) {
	dst = dst[:len(src)]
	for k, x := range src {
		dst[k] = dst[k].PlusProduct(c, x)
	}
}
