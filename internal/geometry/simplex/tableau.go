package simplex

import (
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// valueOf returns the value of any variable in the current assignment.
func (s *Solver) valueOf(v int) delta {
	x := &s.vars[v]
	if !x.slack || !x.basic {
		return x.value
	}
	var sum delta
	for _, t := range x.definition.terms {
		sum = sum.add(s.vars[t.v].value.scale(t.coef))
	}
	return sum.scale(x.definition.den.Inv())
}

// tableauRow returns v in terms of the non-basic variables. The row is the
// caller's to change, until the next call.
func (s *Solver) tableauRow(v int) row {
	x := &s.vars[v]
	r := row{s.derived[:0], symbolic.Int(1)}
	switch {
	case !x.basic:
		r.terms = append(r.terms, term{v, symbolic.Int(1)})
	case !x.slack:
		r = row{append(r.terms, x.row.terms...), x.row.den}
	default:
		for _, t := range x.definition.terms {
			if !s.vars[t.v].basic {
				r.terms = append(r.terms, t)
			}
		}
		for _, t := range x.definition.terms {
			if y := &s.vars[t.v]; y.basic {
				s.addMultiple(&r, t.coef.Mul(r.den), &y.row)
			}
		}
		r.den = r.den.Mul(x.definition.den)
		r.normalize()
	}
	s.derived = r.terms
	return r
}

// move adds step to the non-basic variable v, and lets the basic ones follow.
func (s *Solver) move(v int, step delta) {
	s.shift(v, step)
	for _, b := range s.basics {
		if rate := s.vars[b].row.rate(v); !rate.IsZero() {
			s.shift(b, step.scale(rate))
			s.suspect(b)
		}
	}
}

func (s *Solver) shift(v int, step delta) {
	x := &s.vars[v]
	x.value = x.value.add(step)
	x.estimate = estimate(x.value.real)
	for _, w := range x.watchers {
		s.suspect(w)
	}
}

// pivot moves entering until leaving, whose tableau row is r, reaches its bound
// on side d. The two then change places in the basis.
func (s *Solver) pivot(leaving int, d side, r row, entering int) {
	out, in := &s.vars[leaving], &s.vars[entering]
	target := &s.bounds[out.bound[d]]
	s.move(entering, target.limit.sub(s.valueOf(leaving)).scale(r.rate(entering).Inv()))
	out.value, out.estimate = target.limit, target.estimate

	out.basic, in.basic = false, true
	s.suspect(entering)
	if !out.slack {
		i := slices.Index(s.basics, leaving)
		s.basics = slices.Delete(s.basics, i, i+1)
	}
	r.solveFor(entering, leaving)
	for _, b := range s.basics {
		s.substitute(&s.vars[b].row, entering, &r)
	}
	if !in.slack {
		in.row = row{append(in.row.terms[:0], r.terms...), r.den}
		s.basics = append(s.basics, entering)
	}
}

// entering picks a variable of r that has room to take r in direction d, or returns false.
// It takes the first, by Bland's rule, but prefers one with no bounds: that
// never leaves the basis again, so it cannot be part of a cycle.
func (s *Solver) entering(r row, d side) (choice term, ok bool) {
	for _, t := range r.terms {
		x := &s.vars[t.v]
		if !x.bounded() {
			return t, true
		}
		if b := x.bound[d.times(t.coef)]; !ok && (b == 0 || x.value.cmp(s.bounds[b].limit) != 0) {
			choice, ok = t, true
		}
	}
	return choice, ok
}
