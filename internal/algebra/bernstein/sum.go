package bernstein

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Sum returns the sum of some functions.
func (s Space) Sum(list ...Function) Function {
	switch n := len(list); n {
	case 0:
		return Function{}
	case 1:
		return list[0]
	default:
		return s.collect(slices.Concat(s.Sum(list[:n/2]...).terms, s.Sum(list[n/2:]...).terms))
	}
}

// collect returns the sum of some terms, in which those that differ in one curve at most have become one.
func (s Space) collect(terms []term) Function {
	var sum []term
next:
	for _, t := range terms {
		if t.scale.isZero() {
			continue
		}
		s.Job.Step(len(sum) / 16)
		for i, u := range sum {
			if both, ok := s.merged(u, t); ok {
				if sum[i] = both; both.scale.isZero() {
					sum = slices.Delete(sum, i, i+1)
				}
				continue next
			}
		}
		sum = append(sum, t)
	}
	return Function{sum}
}

// merged returns t+u, if that is one term.
func (s Space) merged(t, u term) (term, bool) {
	if !slices.EqualFunc(t.bands, u.bands, sameConstraint) || !slices.EqualFunc(t.masses, u.masses, sameForm) {
		return t, false
	}
	v := -1
	for _, pair := range [2][2]term{{t, u}, {u, t}} {
		for _, f := range pair[0].curves {
			switch {
			case f.v == v || slices.Contains(pair[1].curves, f):
			case v >= 0 || !s.Box.At(f.v).Bounded() && len(t.curves) != len(u.curves):
				return t, false
			default:
				v = f.v
			}
		}
	}
	if v < 0 {
		t.scale = t.scale.add(u.scale)
		return t, true
	}
	t, c := s.split(t, v)
	u, d := s.split(u, v)
	sum := c.scaled(s.Job, t.scale).add(s.Job, d.scaled(s.Job, u.scale))
	t.scale = one
	return t.with(v, sum), true
}

// split returns t as a term with no curve in v times a curve.
func (s Space) split(t term, v int) (term, *curve) {
	t, c := t.without(v)
	if c == nil {
		c = window(s.Box.At(v), constant(one))
	}
	return t, c
}

func sameConstraint(a, b axis.Constraint) bool {
	return a.Axis.Cmp(b.Axis) == 0 && a.Covers(b.Interval) && b.Covers(a.Interval)
}

func sameForm(a, b symbolic.Linear) bool {
	gap := a.Sub(b)
	return len(gap.Terms) == 0 && gap.Const.IsZero()
}
