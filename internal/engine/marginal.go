package engine

import (
	"context"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Marginal is the distribution of one term. It is safe for concurrent use.
type Marginal struct {
	Pieces         []xadd.Piece
	Points         []xadd.Point
	Mean, Variance Value
	Approximate    bool // the weight has exp: there are no Pieces, and the masses are rounded

	pieces    []xadd.Piece // those of Pieces, or of an approximation
	measure   *xadd.Measure
	span      axis.Interval
	quantiles *xadd.Quantiles
}

// Marginal returns the distribution of a Boolean or piecewise-linear term, given evidence that may be nil.
func (c *Compiled) Marginal(ctx context.Context, o Options, term, given *model.Term) (m *Marginal, err error) {
	err = c.observe(ctx, o, given, []*model.Term{term}, func(seen observation) {
		k := seen.call
		if s := seen.smoothWhole(k); s != nil {
			m = s.marginal(k, seen.evidence, seen.terms[0])
			return
		}
		m = newMarginal(normalised(k, seen.circuit(k, seen.terms...).distribution(k, seen.evidence, seen.terms), len(seen.whole.Box)))
	})
	return m, err
}

func newMarginal(measure *xadd.Measure) *Marginal {
	m := &Marginal{Pieces: measure.Pieces(), Points: measure.Points(), measure: measure, span: span(measure), quantiles: measure.Quantiles()}
	m.pieces = m.Pieces
	var moments [3]symbolic.Rat
	x := symbolic.NewDense(symbolic.Rat{}, symbolic.Int(1))
	for k := 1; k < len(moments); k++ {
		for _, p := range m.Points {
			moments[k] = moments[k].Add(p.Mass.Mul(p.At.Pow(k)))
		}
		for _, p := range m.Pieces {
			integrand := p.Density
			for range k {
				integrand = integrand.Mul(x)
			}
			antiderivative := integrand.Integral()
			moments[k] = moments[k].Add(antiderivative.Eval(p.To).Sub(antiderivative.Eval(p.From)))
		}
	}
	m.Mean, m.Variance = value.Of(moments[1]), value.Of(moments[2].Sub(moments[1].Pow(2)))
	return m
}

// Quantile returns a least value at or below which lies the probability p, taken within [0, 1].
func (m *Marginal) Quantile(p float64) float64 {
	if p > 0 {
		return m.quantiles.At(min(p, 1)).Float64()
	}
	lo, _ := m.Range()
	return lo
}

// Range returns the least and the greatest value.
func (m *Marginal) Range() (lo, hi float64) {
	return m.span.Lo.At.Float64(), m.span.Hi.At.Float64()
}

// span returns the least closed interval that holds a measure, which is not zero.
func span(m *xadd.Measure) axis.Interval {
	var ends []symbolic.Rat
	for _, p := range m.Pieces() {
		ends = append(ends, p.From, p.To)
	}
	for _, p := range m.Points() {
		ends = append(ends, p.At)
	}
	return axis.Closed(slices.MinFunc(ends, symbolic.Rat.Cmp), slices.MaxFunc(ends, symbolic.Rat.Cmp))
}

// Density returns the density at x, which leaves out the point masses. Where two pieces meet, it is the later.
func (m *Marginal) Density(x float64) float64 {
	if lo, hi := m.Range(); x >= lo && x <= hi {
		at := symbolic.FromFloat(x)
		for _, p := range slices.Backward(m.pieces) {
			if p.From.Float64() <= x && x <= p.To.Float64() {
				return p.Density.At(at).Float64(0)
			}
		}
	}
	return 0
}

// CDF returns the probability of a value up to x.
func (m *Marginal) CDF(x float64) float64 {
	switch lo, hi := m.Range(); {
	case x >= hi:
		return 1
	case x >= lo:
		at := symbolic.FromFloat(x)
		for _, p := range m.Points {
			if p.At.Float64() == x {
				at = p.At
			}
		}
		return m.measure.Of(axis.Below(axis.Cut{At: at, Side: axis.After})).Float64()
	}
	return 0
}

func (c *circuit) distribution(k call, weights, terms []*problem.Weight) xadd.Function {
	return distribution(k, c.pass, c.evaluator(k), weights, terms)
}

// normalised returns f, whose only variable is v, as a measure of mass 1.
func normalised(k call, f xadd.Function, v int) *xadd.Measure {
	space := xadd.NewSpace(k.job, nil)
	total := space.Measure(f, v).Of(axis.Line())
	return space.Measure(space.Mul(f, space.Poly(symbolic.Constant(total.Inv()))), v)
}
