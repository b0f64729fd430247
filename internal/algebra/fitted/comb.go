package fitted

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// tally is a sequence at a form that is whole wherever its term counts. It is to integers what a ridge is to reals.
type tally struct {
	*series.Sequence
	form symbolic.Linear
}

// Comb returns the sum of the point masses at all whole values of v.
func (Space) Comb(v int) Function {
	t := unit()
	t.combs = []symbolic.Linear{symbolic.Variable(v)}
	return Function{t}
}

func isWhole(x symbolic.Rat) bool { return x.Den().IsOne() }

// timesComb multiplies t by the point masses where l is whole, and reports whether anything is left.
func (t *term) timesComb(l symbolic.Linear) bool {
	if len(l.Terms) == 0 {
		t.deltasAtZero++
		return isWhole(l.Const)
	}
	if l.Terms[0].Coef.Sign() < 0 {
		l = l.Scale(minusOne)
	}
	l.Const = l.Const.Sub(l.Const.Floor())
	t.combs = append(slices.Clip(t.combs), l)
	return true
}

func isVariable(l symbolic.Linear, v int) bool {
	return len(l.Terms) == 1 && l.Terms[0].Var == v && l.Terms[0].Coef.IsOne() && l.Const.IsZero()
}

// isInteger reports whether a comb makes v whole.
func (t *term) isInteger(v int) bool {
	return slices.ContainsFunc(t.combs, func(l symbolic.Linear) bool { return isVariable(l, v) })
}

// isWhole reports whether v is whole wherever t counts.
func (s Space) isWhole(t *term, v int) bool {
	return t.isInteger(v) || s.Vars != nil && v < s.Vars.Len() && s.Vars.IsInteger(v) && !slices.Contains(t.hidden, v)
}

// wholeAlong returns a form on an axis that is whole wherever t counts, if there is one.
func (s Space) wholeAlong(t *term, a *axis.Axis) (symbolic.Linear, bool) {
	for _, l := range t.combs {
		if own, _ := axis.Of(l); own.Key == a.Key {
			return l, true
		}
	}
	return a.Linear, !slices.ContainsFunc(a.Vars(), func(v int) bool { return !s.isWhole(t, v) })
}

// combed changes the hidden variables so that each comb which holds one is just that variable. Taking a whole multiple
// of one comb's form from another's leaves their product as it is, so Euclid's algorithm clears a variable from all but one.
func (t term) combed() (term, bool) {
	var left bool
	for _, v := range t.hidden {
		var own []symbolic.Linear
		combs := t.combs
		t.combs = nil
		for _, l := range combs {
			if holds(l, v) {
				own = append(own, l)
			} else {
				t.combs = append(t.combs, l)
			}
		}
		slices.SortStableFunc(own, func(a, b symbolic.Linear) int { return len(a.Terms) - len(b.Terms) })
		for ; len(own) > 1; own = own[1:] {
			a, b := own[0], own[1]
			for {
				if b = b.AddScaled(a, b.Coef(v).Quo(a.Coef(v)).Floor().Neg()); !holds(b, v) {
					break
				}
				a, b = b, a
			}
			if own[1] = a; !t.timesComb(b) {
				return t, false
			}
		}
		if len(own) == 0 {
			continue
		}
		if l := own[0]; !isVariable(l, v) {
			t.scale(l.Coef(v).Abs().Inv())
			if t, left = t.substituted(v, l.Solve(v).AddScaled(symbolic.Variable(v), l.Coef(v).Inv())); !left {
				return t, false
			}
		}
		t.combs = append(slices.Clip(t.combs), symbolic.Variable(v))
	}
	return t, true
}

// lookUp replaces the tallies whose forms are constants by their values, and reports whether anything is left.
func (t *term) lookUp(job *work.Job) bool {
	tallies := t.tallies
	t.tallies = nil
	for _, own := range tallies {
		if len(own.form.Terms) > 0 {
			t.tallies = append(t.tallies, own)
		} else if !isWhole(own.form.Const) {
			return false
		} else if *t = t.timesSum(own.At(job, small(own.form.Const)), 0); t.coef.IsZero() {
			return false
		}
	}
	return true
}

// unhidden returns t without a hidden integer and its comb. Its factors still hold the variable.
func (t term) unhidden(v int) term {
	t.hidden = without(t.hidden, v)
	t.combs = slices.DeleteFunc(slices.Clone(t.combs), func(l symbolic.Linear) bool { return isVariable(l, v) })
	return t
}

// count returns how many values the bounds of an integer leave.
func (t *term) count(v int) float64 { return problem.CountWholes(t.interval(axis.OfVar(v))) }

// enumerated returns the terms of the sum over a hidden integer, at some values.
func (t term) enumerated(v int, values []symbolic.Rat) (terms Function) {
	t = t.unhidden(v)
	for _, x := range values {
		if own, left := t.substituted(v, constant(x)); left {
			terms = append(terms, own)
		}
	}
	return terms
}

// small returns a whole number that series can take.
func small(x symbolic.Rat) int64 {
	n, ok := x.Int64()
	if !ok || max(n, -n) >= series.Limit/4 {
		work.Abandon(series.ErrTooMany)
	}
	return n
}

// wholesIn returns the least and the greatest whole number in an interval, which may be ±series.Limit.
func wholesIn(i axis.Interval) (from, to int64) {
	from, to = -series.Limit, series.Limit
	if i.Lo.Finite() {
		from = small(problem.Midway(i.Lo).At.Floor()) + 1
	}
	if i.Hi.Finite() {
		to = small(problem.Midway(i.Hi).At.Floor())
	}
	return from, to
}
