package simplex

import (
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// row is the linear form (Σ coef·v) / den.
type row struct {
	terms []term       // in increasing order of v
	den   symbolic.Rat // a positive integer
}

type term struct {
	v    int
	coef symbolic.Rat // an integer other than 0
}

// newRow returns Σ coefs[i]·vars[i], where vars may repeat and coefs may be zero.
func newRow(vars []int, coefs []symbolic.Rat) row {
	terms := make([]term, len(vars))
	for i, v := range vars {
		terms[i] = term{v, coefs[i]}
	}
	r := row{collect(terms), symbolic.Int(1)}
	r.normalize()
	return r
}

// collect sorts terms in place, adds up those of each variable and drops the zeros.
func collect(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return a.v - b.v })
	out := terms[:0]
	for i := 0; i < len(terms); {
		sum := terms[i]
		for i++; i < len(terms) && terms[i].v == sum.v; i++ {
			sum.coef = sum.coef.Add(terms[i].coef)
		}
		if !sum.coef.IsZero() {
			out = append(out, sum)
		}
	}
	return out
}

// normalize scales the coefficients and the denominator to coprime integers.
func (r *row) normalize() {
	g := r.den
	for _, t := range r.terms {
		g = g.GCD(t.coef)
	}
	if g.IsOne() {
		return
	}
	g = g.Inv()
	r.den = r.den.Mul(g)
	for i := range r.terms {
		r.terms[i].coef = r.terms[i].coef.Mul(g)
	}
}

// find returns the position of v among the terms, or the one at which it would stand.
func (r *row) find(v int) (int, bool) {
	lo, hi := 0, len(r.terms)
	for lo < hi {
		if mid := (lo + hi) / 2; r.terms[mid].v < v {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(r.terms) && r.terms[lo].v == v
}

// rate returns the derivative of the form in v.
func (r *row) rate(v int) symbolic.Rat {
	if i, ok := r.find(v); ok {
		return r.terms[i].coef.Quo(r.den)
	}
	return symbolic.Rat{}
}

// solveFor turns the equation basic = r into the row of v, one of its variables.
func (r *row) solveFor(v, basic int) {
	i, _ := r.find(v)
	pivot := r.terms[i].coef
	r.terms = slices.Delete(r.terms, i, i+1)
	i, _ = r.find(basic)
	r.terms = slices.Insert(r.terms, i, term{basic, r.den.Neg()})
	if pivot.Sign() > 0 {
		for i := range r.terms {
			r.terms[i].coef = r.terms[i].coef.Neg()
		}
	}
	r.den = pivot.Abs()
}

// substitute replaces v in r by the form by.
func (s *Solver) substitute(r *row, v int, by *row) {
	i, ok := r.find(v)
	if !ok {
		return
	}
	coef := r.terms[i].coef
	r.terms = slices.Delete(r.terms, i, i+1)
	s.addMultiple(r, coef, by)
	r.normalize()
}

// addMultiple adds k·other to the numerator of r, and scales r to keep it in integers.
func (s *Solver) addMultiple(r *row, k symbolic.Rat, other *row) {
	ratio := k.Quo(other.den)
	mine, theirs := ratio.Den(), ratio.Num()
	sum, xs, ys := s.spare[:0], r.terms, other.terms
	for len(xs) > 0 || len(ys) > 0 {
		var t term
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].v < ys[0].v:
			t, xs = term{xs[0].v, xs[0].coef.Mul(mine)}, xs[1:]
		case len(xs) == 0 || ys[0].v < xs[0].v:
			t, ys = term{ys[0].v, ys[0].coef.Mul(theirs)}, ys[1:]
		default:
			t, xs, ys = term{xs[0].v, xs[0].coef.Mul(mine).Add(ys[0].coef.Mul(theirs))}, xs[1:], ys[1:]
		}
		if !t.coef.IsZero() {
			sum = append(sum, t)
		}
	}
	r.terms, r.den, s.spare = append(r.terms[:0], sum...), r.den.Mul(mine), sum
}
