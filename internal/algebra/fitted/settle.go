package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// hiding returns t with more hidden variables. Those that a mass holds are replaced at once.
// It reports false if nothing is left.
func (s Space) hiding(t term, vars []int) (term, bool) {
	left := true
	for _, v := range vars {
		t.hidden = axis.Union(t.hidden, []int{v})
		if left = t.restrict(symbolic.Variable(v), s.needed(&t, v)); !left {
			return t, false
		}
	}
	for _, v := range t.hidden {
		if i := slices.IndexFunc(t.masses, func(l symbolic.Linear) bool { return holds(l, v) }); i >= 0 && left {
			mass := t.masses[i]
			t.masses, t.hidden = slices.Concat(t.masses[:i], t.masses[i+1:]), without(t.hidden, v)
			t.scale(mass.Coef(v).Abs().Inv())
			t, left = t.substituted(v, mass.Solve(v))
		}
	}
	return t, left
}

// needed returns the box's range of a newly hidden variable, without the ends that a constraint implies.
// Those of a derived variable mostly are, and would make a message of what is a number.
func (s Space) needed(t *term, v int) axis.Interval {
	own := s.Box.At(v)
	for _, c := range t.constraints {
		if !c.Axis.Has(v) || len(c.Axis.Terms) == 1 || !own.Lo.Finite() && !own.Hi.Finite() {
			continue
		}
		slope := c.Axis.Coef(v)
		implied := c.Add(axis.Range(symbolic.Variable(v).Scale(slope).Sub(c.Axis.Linear), s.rangeOf(t))).Preimage(slope, symbolic.Rat{})
		if own.Lo.Cmp(implied.Lo) <= 0 {
			own.Lo = axis.Line().Lo
		}
		if implied.Hi.Cmp(own.Hi) <= 0 {
			own.Hi = axis.Line().Hi
		}
	}
	return own
}

// maxHidden is the most variables that may stay hidden in a term.
const maxHidden = 6

// settled returns t with every hidden variable integrated that can be. No mass holds one.
func (s Space) settled(t term) (done Function) {
	for todo := (Function{t}); len(todo) > 0; {
		t, left := s.tidied(todo[len(todo)-1])
		if todo = todo[:len(todo)-1]; !left {
			continue
		}
		s.Job.Step(4)
		if next, progress := s.step(t); progress {
			todo = append(todo, next...)
			continue
		}
		if len(t.hidden) > maxHidden || slices.ContainsFunc(t.hidden, func(v int) bool { return len(without(t.group(v), t.hidden...)) == 0 }) {
			work.Abandon(ErrDense)
		}
		done = append(done, t.shortened())
	}
	return done
}

// step integrates one hidden variable or two, by the cheapest means that there is.
func (s Space) step(t term) (Function, bool) {
	if len(t.hidden) == 0 {
		return nil, false
	}
	for _, v := range t.hidden {
		if next, closed := s.closedForm(t, v); closed {
			return next, true
		}
	}
	if own, _ := t.parted(anyOf(t.hidden...)); !s.admits(&own, true) {
		return nil, true
	}
	if next, reduced := s.reducedToRank(t); reduced {
		return next, true
	}
	best, least := -1, 2
	for _, v := range t.hidden {
		if k := len(t.dependence(v)); k < least {
			best, least = v, k
		}
	}
	if best >= 0 {
		return s.eliminated(t, best), true
	}
	if len(t.hidden) > 2 {
		return s.nestedPair(t)
	}
	return nil, false
}

// group returns the variables that depend on a hidden one, through hidden ones.
func (t *term) group(v int) []int {
	for inner := []int{v}; ; {
		group := t.neighbours(inner...)
		next := without(group, without(group, t.hidden...)...)
		if len(next) == len(inner) {
			return group
		}
		inner = next
	}
}

// forms returns the linear forms that constraints, ridges and negative powers hold.
func (t *term) forms() (forms []symbolic.Linear) {
	for _, c := range t.constraints {
		forms = append(forms, c.Axis.Linear)
	}
	for _, r := range t.ridges {
		forms = append(forms, r.form)
	}
	for _, p := range t.powers {
		if p.n < 0 {
			l, _ := p.base.Linear()
			forms = append(forms, l)
		}
	}
	return forms
}

// reducedToRank changes to a basis of the hidden variables in which no form holds one of them, if there is one.
func (s Space) reducedToRank(t term) (Function, bool) {
	var bound []int
	free := func(u symbolic.Term) bool { return slices.Contains(t.hidden, u.Var) && !slices.Contains(bound, u.Var) }
	type change struct {
		v     int
		form  symbolic.Linear
		scale symbolic.Rat
	}
	var changes []change
	forms := t.forms()
	for i := range forms {
		if k := slices.IndexFunc(forms[i].Terms, free); k >= 0 {
			pivot, form := forms[i].Terms[k], symbolic.Linear{Terms: forms[i].Terms}
			if bound = append(bound, pivot.Var); len(form.Terms) == 1 {
				continue
			}
			c := change{pivot.Var, form.Solve(pivot.Var).AddScaled(symbolic.Variable(pivot.Var), pivot.Coef.Inv()), pivot.Coef.Abs().Inv()}
			for j := range forms {
				forms[j] = forms[j].Substitute(map[int]symbolic.Linear{c.v: c.form})
			}
			changes = append(changes, c)
		}
	}
	if len(bound) == len(t.hidden) {
		return nil, false
	}
	for _, c := range changes {
		t.scale(c.scale)
		t, _ = t.substituted(c.v, c.form)
	}
	return s.closedForm(t, without(t.hidden, bound...)[0])
}

// maxBits is the length from which the numbers in an exponent are rounded, so that a chain of Gaussians takes linear time.
const maxBits = 640

// shortened returns t with long numbers in its exponent rounded far below any tolerance. Those
// of several variables stay exact, since it matters which of their directions are flat.
func (t term) shortened() term {
	isLong := false
	for _, c := range t.exponent.Terms() {
		isLong = isLong || c.BitLen() > maxBits
	}
	if !isLong || len(t.exponent.Vars()) > 1 {
		return t
	}
	var monomials []symbolic.Poly
	for m, c := range t.exponent.Terms() {
		if math.Abs(c.Float64()) > 0x1p100 || c.BitLen() <= maxBits/2 {
			monomials = append(monomials, m.Times(c))
		} else {
			monomials = append(monomials, m.Times(rounded(c, maxBits/2)))
		}
	}
	t.exponent = symbolic.Poly{}.Add(monomials...)
	return t
}
