package bernstein

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Integrate returns the integral of f over the box's range of each of vars.
func (s Space) Integrate(f Function, vars []int) Function {
	if len(vars) == 0 || len(f.terms) == 0 {
		return f
	}
	terms := make([]Function, len(f.terms))
	for i, t := range f.terms {
		for left := slices.Clone(vars); len(left) > 0 && !t.scale.isZero(); {
			k := t.easiest(left)
			t = s.integrate(t, left[k])
			left = slices.Delete(left, k, k+1)
		}
		terms[i] = single(t)
	}
	if f = s.Sum(terms...); f.hasCancelled() {
		work.Abandon(ErrBeyondReach)
	}
	return f
}

// hasCancelled reports whether every term of f has a curve with hardly a digit left. No later step brings them back.
func (f Function) hasCancelled() bool {
	const widest = 0x1p-12
	isKnown := func(p poly) bool {
		return slices.ContainsFunc(p.c, func(a ball) bool { return !a.isZero() && a.rad < widest })
	}
	for _, t := range f.terms {
		if !slices.ContainsFunc(t.curves, func(c factor) bool { return !slices.ContainsFunc(c.pieces, isKnown) }) {
			return false
		}
	}
	return len(f.terms) > 0
}

// easiest returns the index of a variable that has a point mass, or else of one that bands tie to one other at most.
func (t term) easiest(vars []int) int {
	k := slices.IndexFunc(vars, func(v int) bool { return t.massOn(v) >= 0 })
	if k < 0 {
		k = slices.IndexFunc(vars, func(v int) bool { return len(t.neighbours(v)) <= 1 })
	}
	if k < 0 {
		work.Abandon(ErrBeyondReach)
	}
	return k
}

// massOn returns the index of the point mass on v that has the fewest variables, or -1.
func (t term) massOn(v int) int {
	best := -1
	for i, m := range t.masses {
		if !m.Coef(v).IsZero() && (best < 0 || len(m.Terms) < len(t.masses[best].Terms)) {
			best = i
		}
	}
	return best
}

func (t term) neighbours(v int) (others []int) {
	for _, band := range t.bands {
		if other := band.Axis.Terms[0].Var + band.Axis.Terms[1].Var - v; band.Axis.Has(v) && !slices.Contains(others, other) {
			others = append(others, other)
		}
	}
	return others
}

func (s Space) integrate(t term, v int) term {
	t, c := s.split(t, v)
	if i := t.massOn(v); i >= 0 {
		form := t.masses[i]
		t.masses, t.scale = slices.Concat(t.masses[:i], t.masses[i+1:]), t.scale.mul(near(form.Coef(v).Abs().Inv()))
		return s.substituted(t, c, v, form.Solve(v))
	}
	others := t.neighbours(v)
	if len(others) == 0 {
		s.Job.Step(1 + c.size()/16)
		t.scale = t.scale.mul(c.integral())
		return t
	}
	if len(c.pieces) > manyPieces {
		if c = c.masked(s.Job, s.reach(v, t)); c == nil {
			return nothing
		}
	}
	other, bands := others[0], t.bands
	var lowers, uppers []line
	t.bands = nil
	for _, band := range bands {
		own := band.Axis.Coef(v)
		if own.IsZero() {
			t.bands = append(t.bands, band)
			continue
		}
		slope, ends := band.Axis.Coef(other).Quo(own).Neg(), band.Map(own.Inv(), symbolic.Rat{})
		if ends.Lo.Finite() {
			lowers = append(lowers, line{slope, ends.Lo.At})
		}
		if ends.Hi.Finite() {
			uppers = append(uppers, line{slope, ends.Hi.At})
		}
	}
	reach := s.Box.At(other)
	if i, found := t.find(other); found {
		reach = t.curves[i].support()
	}
	if !reach.Bounded() {
		work.Abandon(ErrBeyondReach)
	}
	return s.withCurve(t, other, c.sweep(s.Job, lowers, uppers, reach))
}

// substituted returns t·c(v), with v replaced by a form.
func (s Space) substituted(t term, c *curve, v int, form symbolic.Linear) term {
	bands, masses, values := t.bands, t.masses, map[int]symbolic.Linear{v: form}
	switch t.bands, t.masses = nil, nil; len(form.Terms) {
	case 0:
		t.scale = t.scale.mul(c.at(form.Const))
	case 1:
		other := form.Terms[0].Var
		t = s.withCurve(t, other, c.composed(form.Coef(other), form.Const).masked(s.Job, s.Box.At(other)))
	default:
		work.Abandon(ErrBeyondReach)
	}
	for _, band := range bands {
		if l := band.Axis.Substitute(values); len(l.Terms) > 0 {
			t = s.withConstraint(t, axis.Constrain(l, band.Interval))
		} else if !band.Has(l.Const) {
			return nothing
		}
	}
	for _, m := range masses {
		t = t.withMass(m.Substitute(values))
	}
	return t
}

// Measure is a density in one variable, laid out for many questions about intervals. It is immutable.
type Measure struct{ primitive }

// Measure returns f, whose only variable is v, as a measure. A point mass is beyond its reach.
func (s Space) Measure(f Function, v int) Measure {
	var sum *curve
	for _, t := range f.terms {
		if len(t.masses) > 0 {
			work.Abandon(ErrBeyondReach)
		}
		t, c := s.split(t, v)
		sum = sum.add(s.Job, c.scaled(s.Job, t.scale))
	}
	return newMeasure(s.Job, sum)
}

func newMeasure(job *work.Job, c *curve) Measure {
	if c == nil {
		return Measure{}
	}
	return Measure{newPrimitive(job, c)}
}

// Of returns the mass of an interval.
func (m Measure) Of(i axis.Interval) value.Value {
	if m.curve == nil {
		return value.Value{}
	}
	return m.over(nil, i).value()
}

// Size returns the number of coefficients of the density.
func (m Measure) Size() int {
	if m.curve == nil {
		return 0
	}
	return m.size()
}
