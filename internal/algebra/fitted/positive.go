package fitted

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// positive returns terms that add up to t, in which the powers and the formulas on one axis that hold any of
// vars have become ridges. Each is then of one sign, and keeps its relative accuracy.
func (s Space) positive(t term, vars ...int) (done Function) {
	for todo := s.traced(t, vars, false); len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		i := slices.IndexFunc(t.powers, func(p power) bool { return anyOf(vars...)(p.base.Vars()) })
		if i < 0 {
			done = append(done, t)
			continue
		}
		s.Job.Step(8)
		p := t.powers[i]
		t.powers = slices.Concat(t.powers[:i], t.powers[i+1:])
		if l, linear := p.base.Linear(); linear {
			done = append(done, s.bySign(t, l, p.n, vars)...)
			continue
		}
		if p.n > 1 {
			p.base = (&term{powers: []power{p}}).product()
		}
		todo = append(todo, s.inLinearFactors(t, p.base)...)
	}
	return done
}

// bySign returns t·lⁿ as positive does.
func (s Space) bySign(t term, l symbolic.Linear, n int, vars []int) (done Function) {
	own := &shape{Curve: curve.Power(twofold.Of(float64(n)))}
	for _, sign := range []symbolic.Rat{one, minusOne} {
		half := t
		if !half.restrict(l.Scale(sign), axis.Above(axis.Cut{Side: axis.After})) || !s.admits(&half, false) || axis.Range(l.Scale(sign), s.rangeOf(&t)).Hi.Cmp(axis.Cut{Side: axis.After}) <= 0 {
			continue
		}
		half.scale(raised(sign, n))
		half.ridges = append(slices.Clip(half.ridges), ridge{own, l.Scale(sign)})
		done = append(done, s.positive(half, vars...)...)
	}
	return done
}

// alongAxis returns p as a polynomial in one axis, if it is one.
func alongAxis(p symbolic.Poly) (*axis.Axis, symbolic.Dense, bool) {
	vars := p.Vars()
	first, form, origin := p.Derivative(vars[0]), symbolic.Variable(vars[0]), map[int]symbolic.Linear{}
	for _, v := range vars[1:] {
		own := p.Derivative(v)
		ratio := leading(own).Quo(leading(first))
		if own.Add(first.Scale(ratio.Neg())).Len() > 0 {
			return nil, symbolic.Dense{}, false
		}
		form, origin[v] = form.AddScaled(symbolic.Variable(v), ratio), symbolic.Linear{}
	}
	a, scale := axis.Of(form)
	return a, p.Substitute(origin).Dense().Compose(scale, symbolic.Rat{}), true
}

func leading(p symbolic.Poly) symbolic.Rat {
	for _, c := range p.Terms() {
		return c
	}
	return symbolic.Rat{}
}

// inLinearFactors returns t·p as a sum of products of linear factors, in a basis where little cancels:
// Bernstein's on a short interval, and otherwise the powers of the distance from where t is greatest.
func (s Space) inLinearFactors(t term, p symbolic.Poly) (terms Function) {
	if a, dense, ok := alongAxis(p); ok {
		within := s.extent(&t, a)
		centre, scale := t.centre(a, within)
		if within.ZeroLength() {
			t.scale(dense.Eval(within.Lo.At))
			return Function{t}
		} else if within.Bounded() && (scale.IsZero() || within.Length().Cmp(scale.Mul(symbolic.Int(16))) < 0) {
			return bernstein(t, a, dense, within, 0)
		}
		shifted := dense.Compose(one, centre)
		for k := range shifted.Len() {
			if own := t; own.times(symbolic.Constant(shifted.Coef(k)), 1) && own.times(a.Sub(constant(centre)).Poly(), k) {
				terms = append(terms, own)
			}
		}
		return terms
	}
	centres := map[int]symbolic.Linear{}
	for _, v := range p.Vars() {
		centre, _ := t.centre(axis.OfVar(v), s.extent(&t, axis.OfVar(v)))
		centres[v] = symbolic.Variable(v).AddScaled(constant(centre), one)
	}
	for m, c := range p.Substitute(centres).Terms() {
		own := t
		own.scale(c)
		for v, k := range m.Powers() {
			own.times(symbolic.Variable(v).Sub(constant(centres[v].Const)).Poly(), k)
		}
		terms = append(terms, own)
	}
	return terms
}

// extent returns an interval that holds the values of an axis where t is not zero.
func (s Space) extent(t *term, a *axis.Axis) axis.Interval {
	within, path := t.interval(a).Meet(axis.Range(a.Linear, s.rangeOf(t))), axis.NewPath(nil, false)
	if len(t.constraints) < 2 || slices.ContainsFunc(t.constraints, func(c axis.Constraint) bool { return !path.Push(c) }) {
		return within
	}
	if narrower := within.Meet(path.Extent(a)); !narrower.Empty() {
		return narrower
	}
	return within
}

// centre returns about where on an interval of an axis t is greatest, and how wide it is there, or 0 if it has no peak.
func (t *term) centre(a *axis.Axis, within axis.Interval) (centre, scale symbolic.Rat) {
	offer := func(at, width symbolic.Rat) {
		if scale.IsZero() || width.Cmp(scale) < 0 {
			centre, scale = at, width
		}
	}
	for _, r := range t.ridges {
		if own, slope := axis.Of(r.form); own.Key == a.Key && r.hasPeak() {
			offer(r.Mode.Rat().Sub(r.form.Const).Quo(slope), symbolic.FromFloat(r.Scale).Quo(slope.Abs()))
		}
	}
	if v, single := a.Var(); single {
		coefs := append(t.exponent.Coefficients(v), make([]symbolic.Poly, 3)...)
		square, _ := coefs[2].Constant()
		if slope, alone := coefs[1].Constant(); alone && square.Sign() < 0 {
			offer(slope.Quo(square).Quo(symbolic.Int(-2)), twoToThe(-log2(square)/2))
		} else if alone && square.IsZero() && !slope.IsZero() && scale.IsZero() {
			if offer(within.Lo.At, slope.Abs().Inv()); slope.Sign() > 0 {
				centre = within.Hi.At
			}
		}
	}
	if scale.IsZero() && within.Lo.Finite() {
		centre = within.Lo.At
	}
	return clamped(centre, within), scale
}

func clamped(x symbolic.Rat, i axis.Interval) symbolic.Rat {
	if i.Lo.Finite() && x.Cmp(i.Lo.At) < 0 {
		return i.Lo.At
	} else if i.Hi.Finite() && x.Cmp(i.Hi.At) > 0 {
		return i.Hi.At
	}
	return x
}

// bernstein returns t·p(a) on an interval. It halves that a few times while the coefficients differ in sign.
func bernstein(t term, a *axis.Axis, p symbolic.Dense, within axis.Interval, halvings int) (terms Function) {
	const maxHalvings = 3
	n, width := p.Len()-1, within.Length()
	// With u the distance from the left end and w that from the right, p = Σ coefs[k]·uᵏ·wⁿ⁻ᵏ / widthⁿ.
	local, coefs := p.Compose(width, within.Lo.At), make([]symbolic.Rat, n+1)
	for j := range n + 1 {
		part := local.Coef(j)
		for k := j; k <= n; k++ {
			coefs[k], part = coefs[k].Add(part), part.Mul(symbolic.Frac(int64(n-k), int64(k-j+1)))
		}
	}
	hasSign := func(sign int) bool {
		return slices.ContainsFunc(coefs, func(c symbolic.Rat) bool { return c.Sign() == sign })
	}
	if hasSign(1) && hasSign(-1) && halvings < maxHalvings {
		middle := axis.Cut{At: within.Lo.At.Add(width.Quo(symbolic.Int(2))), Side: axis.Before}
		for _, half := range []axis.Interval{{Lo: within.Lo, Hi: middle}, {Lo: middle, Hi: within.Hi}} {
			if own := t; own.restrict(a.Linear, half) {
				terms = append(terms, bernstein(own, a, p, half, halvings+1)...)
			}
		}
		return terms
	}
	for k, c := range coefs {
		if own := t; own.times(symbolic.Constant(c.Quo(width.Pow(n))), 1) {
			own.times(a.Sub(constant(within.Lo.At)).Poly(), k)
			own.times(constant(within.Hi.At).Sub(a.Linear).Poly(), n-k)
			terms = append(terms, own)
		}
	}
	return terms
}
