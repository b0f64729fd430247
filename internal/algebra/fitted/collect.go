package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// maxClosed is the most terms on one axis that stay apart for the sake of their closed forms.
	maxClosed = 8
	// maxRidges is the most ridges on one axis that stay apart.
	maxRidges = 6
)

// collect adds up terms that are not alike. Those that differ only along one axis become one curve.
func (s Space) collect(terms Function) Function {
	if !slices.ContainsFunc(terms, func(t term) bool { a, ok := t.onlyAxis(); return ok && a != nil }) {
		return terms
	}
	var groups []*group
	var axes []*axis.Axis
	index := map[wire.ID]*group{}
	var rest, plain Function
	for _, t := range terms {
		switch a, ok := t.onlyAxis(); {
		case !ok:
			rest = append(rest, t)
		case a == nil:
			plain = append(plain, t)
		default:
			key := t.surroundings(a)
			if index[key] == nil {
				index[key] = &group{axis: a}
				if groups = append(groups, index[key]); !slices.ContainsFunc(axes, func(b *axis.Axis) bool { return a.Key == b.Key }) {
					axes = append(axes, a)
				}
			}
			index[key].terms = append(index[key].terms, t)
		}
	}
	for _, t := range plain {
		if i := slices.IndexFunc(axes, func(a *axis.Axis) bool { return index[t.surroundings(a)] != nil }); i >= 0 {
			own := index[t.surroundings(axes[i])]
			own.terms = append(own.terms, t)
		} else {
			rest = append(rest, t)
		}
	}
	merged, workers := make([]Function, len(groups)), s.Job
	if len(groups) < 4 {
		workers = nil
	}
	workers.Each(len(groups), func(i int) { merged[i] = s.merged(groups[i]) })
	return slices.Concat(append(merged, rest)...)
}

// alike returns the sum of functions, in which the terms that differ only by a constant factor are one.
func (s Space) alike(list ...Function) (sum Function) {
	if len(list) == 1 && len(list[0]) < 2 {
		return list[0]
	}
	index, shapes := map[string]int{}, map[any]int{}
	number := func(own any) int {
		if _, known := shapes[own]; !known {
			shapes[own] = len(shapes)
		}
		return shapes[own]
	}
	var key wire.Writer
	for _, f := range list {
		for _, t := range f {
			s.Job.Step(2)
			level := constantOf(t.exponent)
			bare := t
			bare.coef, bare.exponent, key.Buf = value.Value{}, t.exponent.Add(symbolic.Constant(level.Neg())), key.Buf[:0]
			bare.encodeAll(&key, number)
			i, known := index[string(key.Buf)]
			if !known {
				index[string(key.Buf)], sum = len(sum), append(sum, t)
				continue
			}
			gap := level.Sub(constantOf(sum[i].exponent))
			if gap.Sign() > 0 {
				t, sum[i], gap = sum[i], t, gap.Neg()
			}
			sum[i].coef = sum[i].coef.Add(t.coef.Mul(value.Exp(gap)))
		}
	}
	return sum
}

// onlyAxis returns the axis on which all the factors of t but its constraints and masses lie, or nil if it has none.
func (t *term) onlyAxis() (only *axis.Axis, ok bool) {
	if len(t.hidden)+len(t.divergent) > 0 || t.coef.MayBeZero() {
		return nil, false
	}
	var axes []*axis.Axis
	for _, v := range t.exponent.Vars() {
		axes = append(axes, axis.OfVar(v))
	}
	for _, r := range t.ridges {
		a, _ := axis.Of(r.form)
		axes = append(axes, a)
	}
	for _, p := range t.powers {
		a, _, ok := alongAxis(p.base)
		if axes = append(axes, a); !ok {
			return nil, false
		}
	}
	for _, own := range t.tallies {
		a, _ := axis.Of(own.form)
		axes = append(axes, a)
	}
	for _, f := range t.formulas {
		if axes = append(axes, f.axis); f.axis == nil || applies(f.Weight, problem.Checked, problem.FloorOf) {
			return nil, false
		}
	}
	if len(axes) == 0 {
		return nil, true
	}
	return axes[0], !slices.ContainsFunc(axes, func(a *axis.Axis) bool { return a.Key != axes[0].Key })
}

// apart returns what t has off an axis, if all else lies on that.
func (t *term) apart(a *axis.Axis) term {
	others := slices.DeleteFunc(slices.Clone(t.constraints), func(c axis.Constraint) bool { return c.Axis.Key == a.Key })
	return term{coef: value.Of(one), constraints: others, masses: t.masses, combs: t.combs, deltasAtZero: t.deltasAtZero}
}

func (t *term) surroundings(a *axis.Axis) wire.ID {
	var w wire.Writer
	w.String(a.Key)
	apart := t.apart(a)
	apart.encode(&w, nil)
	return w.ID()
}

// group is terms that differ only along an axis.
type group struct {
	axis  *axis.Axis
	terms Function
}

// summand is a term of one sign along an axis, for which the variable 0 stands.
type summand struct {
	term
	within axis.Interval
	plane  plane
}

// merged returns the sum of a group. Curves of one sign whose intervals meet become one.
func (s Space) merged(g *group) (sum Function) {
	reach := axis.Range(g.axis.Linear, s.Box.At)
	hasFormulas := slices.ContainsFunc(g.terms, func(t term) bool { return len(t.formulas) > 0 })
	hasTallies := slices.ContainsFunc(g.terms, func(t term) bool { return len(t.tallies) > 0 })
	form, isWhole := s.wholeAlong(&g.terms[0], g.axis)
	switch isWhole = isWhole && (hasFormulas || hasTallies || len(g.terms[0].combs) > 0); {
	case isWhole && (len(g.terms) > maxClosed || hasTallies && len(g.terms) > 1):
		return s.talliedSum(g.terms, form)
	case isWhole || hasTallies || hasFormulas && len(g.terms) <= maxClosed:
		return g.terms
	}
	hasRidges, isClosed := false, false
	for _, t := range g.terms {
		hasRidges, isClosed = hasRidges || len(t.ridges) > 0, isClosed || t.exponent.Degree() > 0 || !t.interval(g.axis).Meet(reach).Bounded()
	}
	if len(g.terms) == 1 && len(g.terms[0].ridges) <= maxRidges || !hasRidges && isClosed && len(g.terms) <= maxClosed {
		return g.terms
	}
	var parts Function
	for _, t := range g.terms {
		for _, t := range s.traced(t, g.axis.Vars(), true) {
			parts = append(parts, s.positive(t, g.axis.Terms[0].Var)...)
		}
	}
	for _, sign := range []int{1, -1} {
		var own Function
		for _, t := range parts {
			if t.coef.Sign() == sign && !t.interval(g.axis).Meet(reach).ZeroLength() {
				own = append(own, t)
			} else if sign > 0 && (t.coef.MayBeZero() || t.interval(g.axis).Meet(reach).ZeroLength()) {
				sum = append(sum, t)
			}
		}
		slices.SortStableFunc(own, func(t, u term) int { return t.interval(g.axis).Lo.Cmp(u.interval(g.axis).Lo) })
		for len(own) > 0 {
			n, hull := 1, own[0].interval(g.axis)
			for ; n < len(own) && !closure(hull).Meet(closure(own[n].interval(g.axis))).Empty(); n++ {
				hull = hull.Hull(own[n].interval(g.axis))
			}
			sum, own = append(sum, s.fittedSum(own[:n], g.axis, hull, reach)...), own[n:]
		}
	}
	return sum
}

// onAxis returns a term with no powers as a summand.
func onAxis(t term, a *axis.Axis, reach axis.Interval) summand {
	z, first := symbolic.Variable(0), a.Terms[0]
	own := summand{term: term{coef: t.coef, exponent: t.exponent.Substitute(map[int]symbolic.Linear{first.Var: z})}, within: t.interval(a).Meet(reach)}
	for _, r := range t.ridges {
		own.ridges = append(own.ridges, ridge{r.shape, constant(r.form.Const).AddScaled(z, r.form.Coef(first.Var).Quo(first.Coef))})
	}
	own.restrict(z, own.within)
	own.plane = planeOf(own.term, 0, nil)
	return own
}

// fittedSum returns terms of one sign, whose intervals of an axis leave no gap in their hull, as one.
func (s Space) fittedSum(terms Function, a *axis.Axis, hull, reach axis.Interval) Function {
	if len(terms) == 1 && len(terms[0].ridges) <= maxRidges {
		return terms
	}
	parts, common := make([]summand, len(terms)), frame{vUnit: one, yUnit: one}
	var frames []frame
	for i, t := range terms {
		if parts[i] = onAxis(t, a, reach); !parts[i].plane.isTame() {
			frames = append(frames, parts[i].plane.standardised())
		} else {
			frames = append(frames, common)
		}
	}
	common = slices.MinFunc(frames, func(f, g frame) int { return f.vUnit.Cmp(g.vUnit) })
	const maxSpread = 50 // in bits; past it, one frame cannot resolve all the terms
	if slices.ContainsFunc(frames, func(f frame) bool { return log2(f.v.Sub(common.v).Abs().Add(f.vUnit).Quo(common.vUnit)) > maxSpread }) {
		return terms
	}
	levels, integrands := make([]symbolic.Rat, len(parts)), make([]*curve.Integrand, len(parts))
	var level symbolic.Rat // the highest that a term has at its own origin
	for i, p := range parts {
		own, base := p.plane.in(common), constantOf(p.exponent)
		levels[i], integrands[i] = own.level.Add(base), own.integrand()
		if top := p.plane.q.at(frames[i].v, symbolic.Rat{}).Add(base); i == 0 || top.Cmp(level) > 0 {
			level = top
		}
	}
	if math.Abs(level.Float64()) < 1e12 {
		level = symbolic.Rat{}
	}
	for i, g := range integrands {
		g.Exponent[0], g.Err = logOf(parts[i].coef)
		g.Exponent[0] = g.Exponent[0].Add(twofold.Near(levels[i].Sub(level)))
	}
	from, to := ends(hull.Meet(reach).Preimage(common.vUnit, common.v))
	fit, _ := s.Fitter.Sum(integrands, from, to)
	if fit == nil {
		return terms
	}
	sum, own := terms[0].apart(a), &shape{Curve: fit}
	sign := symbolic.Int(int64(terms[0].coef.Sign()))
	for _, x := range jumps(parts) {
		var at value.Value
		for _, p := range parts {
			if t, left := p.substituted(0, constant(x)); left {
				at = at.Add(t.coef.Mul(value.Exp(constantOf(t.exponent).Sub(level))))
			}
		}
		own.points = append(own.points, point{x.Sub(common.v).Quo(common.vUnit), at.Mul(value.Of(sign))})
	}
	sum.coef, sum.exponent = value.Of(sign), symbolic.Constant(level)
	sum.ridges = []ridge{{own, a.Sub(constant(common.v)).Scale(common.vUnit.Inv())}}
	sum.restrict(a.Linear, hull)
	return Function{sum}
}

// jumps returns the places where a summand starts, ends or jumps, in rising order.
func jumps(parts []summand) (places []symbolic.Rat) {
	for _, p := range parts {
		for _, end := range []axis.Cut{p.within.Lo, p.within.Hi} {
			if end.Finite() {
				places = append(places, end.At)
			}
		}
		for _, r := range p.ridges {
			for _, own := range r.points {
				if x := r.form.Sub(constant(own.at)).Solve(0).Const; p.within.Has(x) {
					places = append(places, x)
				}
			}
		}
	}
	slices.SortFunc(places, symbolic.Rat.Cmp)
	return slices.CompactFunc(places, symbolic.Rat.Equal)
}
