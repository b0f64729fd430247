package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Factors returns a number and weights whose product is w. None is a Product,
// a number or a monomial in several variables.
func (w *Weight) Factors() (symbolic.Rat, []*Weight) {
	if w.Kind != Product && w.Kind != Power && (w.Kind != Polynomial || w.Poly.Len() > 1) {
		return symbolic.Int(1), []*Weight{w}
	}
	own := w.factorised.Load()
	if own == nil {
		own = new(factorisation)
		if own.scale, own.factors = w.factorise(); len(own.factors) <= maxInlined {
			return own.scale, own.factors
		}
		w.factorised.Store(own)
	}
	return own.scale, slices.Clone(own.factors)
}

type factorisation struct {
	scale   symbolic.Rat
	factors []*Weight
}

func (w *Weight) factorise() (symbolic.Rat, []*Weight) {
	// Exponents flow down the products, so a shared one is visited once.
	var order []*Weight
	walker := Walker{Weight: func(w *Weight) { order = append(order, w) }, Enter: func(w *Weight) bool {
		return w.Kind == Product || w.Kind == Power
	}}
	walker.WalkWeight(w)
	scale, exponents := symbolic.Int(1), map[wire.ID]int{w.ID: 1}
	var factors []*Weight
	for _, w := range slices.Backward(order) {
		n := min(exponents[w.ID], limits.Degree+1)
		switch {
		case w.Kind == Product || w.Kind == Power:
			if w.Kind == Product {
				scale = scale.Mul(w.Scale.Pow(n))
			}
			for _, arg := range w.Args {
				exponents[arg.ID] += n * max(w.N, 1)
			}
		case w.IsZero():
			return symbolic.Rat{}, nil
		case w.Kind == Polynomial && w.Poly.Len() == 1:
			for m, c := range w.Pow(n).Poly.Terms() {
				scale = scale.Mul(c)
				for v, exp := range m.Powers() {
					factors = append(factors, FromPoly(polyPow(nil, symbolic.Variable(v).Poly(), exp)))
				}
			}
		default:
			factors = append(factors, w.Pow(n))
		}
	}
	return scale, factors
}

// Terms returns weights whose sum is w. The caller must not change them.
func (w *Weight) Terms() []*Weight {
	if w.Kind == Sum {
		return w.Args
	}
	return []*Weight{w}
}

// Condition returns the formula of which w is the indicator, if it is one.
func (w *Weight) Condition() (Formula, bool) {
	switch {
	case w.Kind == Power:
		return w.Args[0].Condition()
	case w.Kind != Choice:
		return Formula{}, false
	case w.Args[0].IsOne() && w.Args[1].IsZero():
		return w.Cond, true
	}
	return w.Cond.Not(), w.Args[0].IsZero() && w.Args[1].IsOne()
}

// Conjoined is Factors with each conjunct of an indicator as a factor by itself.
func (w *Weight) Conjoined() (symbolic.Rat, []*Weight) {
	scale, factors := w.Factors()
	var list []*Weight
	for _, w := range factors {
		f, ok := w.Condition()
		if !ok {
			list = append(list, w)
			continue
		}
		for _, conjunct := range f.Conjuncts() {
			list = append(list, Indicator(conjunct))
		}
	}
	return scale, list
}
