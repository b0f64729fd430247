package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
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
	if left && len(t.combs) > 0 {
		return t.combed()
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

const (
	// maxHidden is the most reals that may stay hidden in a term for their ties alone.
	maxHidden = 6
	// maxWaiting is the most variables that may, if there are joint formulas or integers.
	maxWaiting = 2048
)

// settled returns t with every hidden variable integrated that can be. No mass holds one.
func (s Space) settled(t term) (done Function) {
	for todo, steps := (Function{t}), 0; len(todo) > 0; steps++ {
		t, left := s.tidied(todo[len(todo)-1])
		if todo = todo[:len(todo)-1]; !left {
			continue
		}
		if s.Job.Step(4); steps > maxTerms && len(t.combs) > 0 {
			work.Abandon(ErrDense)
		}
		if next, progress := s.step(t); progress {
			todo = append(todo, next...)
			continue
		}
		waits := len(s.plainReals(&t)) < len(t.hidden)
		if len(t.hidden) > maxWaiting || len(t.hidden) > maxHidden && !waits {
			work.Abandon(ErrDense)
		}
		if group := t.closedGroup(); group != nil {
			todo = append(todo, s.conditioned(t, group)...)
			continue
		}
		done = append(done, t.shortened())
	}
	return done
}

// closedGroup returns hidden variables that are tied to each other and to no other, or nil.
func (t *term) closedGroup() []int {
	for todo := t.hidden; len(todo) > 0; {
		group := t.group(todo[0])
		if len(without(group, t.hidden...)) == 0 {
			return group
		}
		todo = without(todo, group...)
	}
	return nil
}

// plainReals returns the hidden reals that a closed form or a curve can take. A curve along an integer would have to
// hold between its values too, where an integral that has the integer for its rate may not exist.
func (s Space) plainReals(t *term) []int {
	var waiting []int
	for _, f := range t.formulas {
		if f.axis == nil {
			waiting = append(waiting, f.vars...)
		}
	}
	for _, l := range t.combs {
		waiting = append(waiting, varsOf(l)...)
	}
	for _, own := range t.tallies {
		waiting = append(waiting, varsOf(own.form)...)
	}
	for m := range t.exponent.Terms() {
		if vars := monomialVars(m); len(vars) == 2 {
			for i, v := range vars {
				if s.isWhole(t, vars[1-i]) && len(t.exponent.Coefficients(v)) < 3 {
					waiting = append(waiting, v)
				}
			}
		}
	}
	return without(t.hidden, waiting...)
}

// step integrates one hidden variable or two, by the cheapest means that there is.
func (s Space) step(t term) (Function, bool) {
	if len(t.hidden) == 0 {
		return nil, false
	} else if slices.ContainsFunc(t.formulas, func(f formula) bool { return s.isAlwaysOff(&t, f) }) {
		return nil, true
	}
	integers := slices.DeleteFunc(slices.Clone(t.hidden), func(v int) bool { return !t.isInteger(v) })
	for _, v := range integers {
		if t.count(v) <= 1 {
			return t.enumerated(v, problem.EachWhole(t.interval(axis.OfVar(v)))), true
		}
	}
	reals := s.plainReals(&t)
	for _, v := range reals {
		if next, closed := s.closedForm(t, v); closed {
			return next, true
		}
	}
	if own, _ := t.parted(anyOf(without(t.hidden, integers...)...)); !s.admits(&own, true) {
		return nil, true
	}
	if next, reduced := s.reducedToRank(t, reals); reduced {
		return next, true
	}
	best, least := -1, 2
	for _, v := range reals {
		if k := len(t.dependence(v)); k < least {
			if best, least = v, k; k == 0 {
				break
			}
		}
	}
	if best >= 0 {
		return s.eliminated(t, best), true
	}
	if next, summed := s.sumStep(t, integers); summed {
		return next, true
	}
	if len(t.hidden) > 2 && s.slicing < maxSlicing {
		return s.nestedPair(t, reals)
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

// forms returns the linear forms that constraints, ridges, tallies, formulas on one axis and negative powers hold.
func (t *term) forms() (forms []symbolic.Linear) {
	for _, c := range t.constraints {
		forms = append(forms, c.Axis.Linear)
	}
	for _, r := range t.ridges {
		forms = append(forms, r.form)
	}
	for _, own := range t.tallies {
		forms = append(forms, own.form)
	}
	for _, f := range t.formulas {
		if f.axis != nil {
			forms = append(forms, f.axis.Linear)
		}
	}
	for _, p := range t.powers {
		if p.n < 0 {
			l, _ := p.base.Linear()
			forms = append(forms, l)
		}
	}
	return forms
}

// reducedToRank changes to a basis of some hidden reals in which no form holds one of them, if there is one.
func (s Space) reducedToRank(t term, reals []int) (Function, bool) {
	var bound []int
	free := func(u symbolic.Term) bool { return slices.Contains(reals, u.Var) && !slices.Contains(bound, u.Var) }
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
	if len(bound) == len(reals) {
		return nil, false
	}
	for _, c := range changes {
		t.scale(c.scale)
		t, _ = t.substituted(c.v, c.form)
	}
	return s.closedForm(t, without(reals, bound...)[0])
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
