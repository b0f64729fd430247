package fitted

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// offset returns the form r such that l is a multiple of v + r plus a constant.
func offset(l symbolic.Linear, v int) symbolic.Linear {
	return symbolic.Linear{Terms: l.Solve(v).Scale(minusOne).Terms}
}

// shear returns the form by which v is shifted so that the first of its factors holds nothing else.
func (t *term) shear(v int) symbolic.Linear {
	for _, l := range t.forms() {
		if holds(l, v) {
			return offset(l, v)
		}
	}
	return symbolic.Linear{}
}

// dependence returns up to two independent axes through which the factors of v depend on other variables, once v is sheared.
func (t *term) dependence(v int) (axes []*axis.Axis) {
	shear := t.shear(v)
	add := func(l symbolic.Linear) {
		if len(l.Terms) > 0 && len(axes) < 2 {
			if a, _ := axis.Of(l); len(axes) == 0 || axes[0].Key != a.Key {
				axes = append(axes, a)
			}
		}
	}
	for _, l := range t.forms() {
		if holds(l, v) {
			add(offset(l, v).Sub(shear))
		}
	}
	for _, p := range t.powers {
		if !polyHolds(p.base, v) {
			continue
		} else if a, _, ok := alongAxis(p.base); ok {
			add(offset(a.Linear, v).Sub(shear))
		} else { // each of its monomials has a power of v alone
			add(shear)
		}
	}
	if coefs := append(t.exponent.Coefficients(v), make([]symbolic.Poly, 3)...); coefs[1].Len()+coefs[2].Len() > 0 {
		square, _ := coefs[2].Constant()
		slope, _ := coefs[1].Linear()
		add(slope.AddScaled(shear, square.Mul(symbolic.Int(-2))))
	}
	return axes
}

// eliminated returns t integrated over a hidden variable whose factors depend on at most one axis.
func (s Space) eliminated(t term, v int) (result Function) {
	parts := s.positive(t, v)
	results := make([]Function, len(parts))
	s.Job.Each(len(parts), func(i int) { results[i] = s.eliminatedPositive(parts[i], v) })
	return slices.Concat(results...)
}

func (s Space) eliminatedPositive(t term, v int) Function {
	axes := t.dependence(v)
	if shear := t.shear(v); len(shear.Terms) > 0 {
		t, _ = t.substituted(v, symbolic.Variable(v).Sub(shear))
	}
	own, rest := t.parted(anyOf(v))
	rest.hidden = without(rest.hidden, v)
	if len(axes) == 0 {
		p := planeOf(own, v, nil)
		if p.vRange().ZeroLength() {
			return nil
		}
		f := p.frame()
		rest.exponent = rest.exponent.Add(symbolic.Constant(f.level))
		rest.scale(f.vUnit)
		return Function{rest.timesEstimate(f.integrand().Integral(s.Job), v)}
	}
	y := axes[0]
	p := planeOf(own, v, y)
	rest = p.absorb(rest, y)
	domain := p.yRange().Open()
	if !rest.restrict(y.Linear, domain) {
		return nil
	}
	p.domain = rest.interval(y).Meet(axis.Range(y.Linear, s.rangeOf(&rest)))
	if len(rest.combs) > 0 {
		p.domain = p.domain.Meet(p.reach())
	}
	if !p.q.vv.IsZero() || p.q.vy.IsZero() || p.isBoundedInV() {
		return s.timesIntegral(rest, p, v, y)
	}
	// The integral may be finite on one side only of the place where the rate changes its sign.
	var result Function
	turn := p.q.v.Quo(p.q.vy).Neg()
	for _, side := range []axis.Interval{axis.Below(axis.Cut{At: turn, Side: axis.Before}), axis.Above(axis.Cut{At: turn, Side: axis.After})} {
		if half, own := rest, p; half.restrict(y.Linear, side) {
			own.domain = p.domain.Meet(side)
			result = append(result, s.timesIntegral(half, own, v, y)...)
		}
	}
	return result
}

// timesEstimate returns t times an integral over v.
func (t term) timesEstimate(integral curve.Estimate, v int) term {
	if integral.Diverges() {
		t.divergent, t.isProven = []int{v}, t.isProven || integral.Excess == 0
	} else {
		t.coef = t.coef.Mul(valueOf(integral))
	}
	return t
}

// absorb moves into p the part of an exponent that says where along y the integral matters, and returns the rest.
// That is all of y's own if y stands alone, and otherwise what completes the square of v.
func (p *plane) absorb(t term, y *axis.Axis) term {
	if u, single := y.Var(); single {
		coefs := append(t.exponent.Coefficients(u), make([]symbolic.Poly, 3)...)
		if slope, alone := coefs[1].Constant(); alone {
			p.q.y, t.exponent = slope, coefs[0]
			p.q.yy, _ = coefs[2].Constant()
			return t
		}
	}
	if p.q.vv.Sign() < 0 {
		p.q.yy = p.q.vy.Mul(p.q.vy).Quo(p.q.vv).Quo(symbolic.Int(4))
		p.q.y = p.q.vy.Mul(p.q.v).Quo(p.q.vv).Quo(symbolic.Int(2))
		t.exponent = t.exponent.Add(y.Poly().Mul(y.Scale(p.q.yy).AddScaled(constant(p.q.y), one).Poly()).Scale(minusOne))
	}
	return t
}

// timesIntegral returns t times the integral of p over v, as a curve along y.
func (s Space) timesIntegral(t term, p plane, v int, y *axis.Axis) Function {
	if p.domain.Empty() {
		return nil
	}
	f := p.frame()
	t.exponent = t.exponent.Add(symbolic.Constant(f.level))
	t.scale(f.vUnit)
	from, to := ends(p.domain.Preimage(f.yUnit, f.y))
	if p.domain.ZeroLength() {
		return Function{t.timesEstimate(f.kernel.Slice(from).Integral(s.Job), v)}
	}
	f.kernel.Shears = sync.OnceValue(func() []curve.Shear { return p.shears(f) })
	switch fit, finite := s.Integral(f.kernel, from, to); {
	case !finite:
		t.divergent = []int{v}
	case fit == nil:
		return nil
	default:
		t.ridges = append(slices.Clip(t.ridges), ridge{&shape{Curve: fit}, y.Sub(constant(f.y)).Scale(f.yUnit.Inv())})
	}
	return Function{t}
}
