package fitted

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// maxGrain is the longest step of an integer in a sum for which a tally is made.
	maxGrain = 1 << 12
	// fewValues is the most values of an integer that become terms of their own.
	fewValues = 64
	// none stands for a variable that no factor holds.
	none = -1
)

// sumStep sums over one of some hidden integers, if the result is a number or a tally, or if it has few values.
func (s Space) sumStep(t term, integers []int) (Function, bool) {
	if next, ok := s.tallyStep(t, integers); ok {
		return next, true
	}
	for i, u := range integers {
		for _, v := range integers[:i] {
			if changed, ok := t.paired(u, v); ok {
				if next, ok := s.tallyStep(changed, []int{v}); ok {
					return next, true
				}
			}
		}
	}
	// One integer alone may stay: it joins the next in a sum, and its terms would not.
	integers = slices.DeleteFunc(slices.Clone(integers), func(v int) bool { return t.count(v) > fewValues || s.isParameter(&t, v) })
	if len(integers) == 0 || len(t.hidden) == 1 && t.count(integers[0]) > 2 {
		return nil, false
	}
	v := slices.MinFunc(integers, func(u, v int) int { return int(t.count(u) - t.count(v)) })
	return t.enumerated(v, problem.EachWhole(t.interval(axis.OfVar(v)))), true
}

// isParameter reports whether a joint formula ties v to a real.
func (s Space) isParameter(t *term, v int) bool {
	return slices.ContainsFunc(t.formulas, func(f formula) bool { return s.isJoint(t, f) && slices.Contains(f.vars, v) })
}

// isJoint reports whether a formula has no axis, and holds a real.
func (s Space) isJoint(t *term, f formula) bool {
	return f.axis == nil && slices.ContainsFunc(f.vars, func(v int) bool { return !s.isWhole(t, v) })
}

// tallyStep sums over the integer whose sum is the most regular, of those that depend on one whole form or on none.
func (s Space) tallyStep(t term, integers []int) (Function, bool) {
	best, least := none, symbolic.Int(maxGrain)
	var form symbolic.Linear
	for _, v := range integers {
		own, _ := t.parted(anyOf(v))
		a, step, ok := own.besides(v)
		if ok && a == nil {
			return s.summed(t, v, symbolic.Linear{}), true
		} else if !ok || step.Cmp(least) >= 0 {
			continue
		}
		if l, ok := s.wholeAlong(&t, a); ok {
			best, least, form = v, step, l
		}
	}
	if best == none {
		return nil, false
	}
	return s.summed(t, best, form), true
}

// besides returns the one axis, or nil, through which the factors of t depend on other variables than v, and the longest step of v against it.
func (t *term) besides(v int) (a *axis.Axis, step symbolic.Rat, ok bool) {
	others := without(t.vars(), v)
	forms := t.forms()
	isJoint := slices.ContainsFunc(t.formulas, func(f formula) bool { return f.axis == nil })
	for _, p := range t.powers {
		if own, ok := axisOf(p.base); ok {
			forms = append(forms, own.Linear)
		} else {
			isJoint = true
		}
	}
	if coefs := t.exponent.Coefficients(v); len(coefs) > 1 {
		slope, _ := coefs[1].Linear()
		forms = append(forms, slope)
	}
	if isJoint {
		if len(others) > 1 {
			return nil, step, false
		}
		forms = append(forms, symbolic.Variable(others[0]))
	}
	for _, l := range forms {
		if rest := l.Substitute(problem.Basis{v: {}}); len(rest.Terms) > 0 {
			own, _ := axis.Of(rest)
			if a != nil && own.Key != a.Key {
				return nil, step, false
			}
			whole, _ := axis.Of(l)
			if a = own; whole.Coef(v).Abs().Cmp(step) > 0 {
				step = whole.Coef(v).Abs()
			}
		}
	}
	return a, step, true
}

// paired changes two hidden integers so that u is the combination of both that other variables see, if they see only one.
func (t term) paired(u, v int) (term, bool) {
	forms := t.forms()
	for _, w := range without(t.exponent.Vars(), u, v) {
		slope, _ := t.exponent.Coefficients(w)[1].Linear()
		forms = append(forms, slope.AddScaled(symbolic.Variable(w), one))
	}
	var a, b symbolic.Rat
	for _, l := range forms {
		p, q := l.Coef(u), l.Coef(v)
		if p.IsZero() && q.IsZero() || len(without(varsOf(l), u, v)) == 0 {
			continue
		}
		if p.IsZero() || q.IsZero() || !a.Mul(q).Equal(b.Mul(p)) {
			return t, false
		}
		a, b = p.Quo(p.GCD(q)), q.Quo(p.GCD(q))
	}
	if a.IsZero() || a.Abs().Add(b.Abs()).Cmp(symbolic.Int(2*maxGrain)) > 0 {
		return t, false
	}
	// Euclid's steps: with u less a multiple of v in its place, a·u + b·v has a smaller b.
	t = t.unhidden(u).unhidden(v)
	shift := func(u, v int, by symbolic.Rat) {
		t, _ = t.substituted(u, symbolic.Variable(u).AddScaled(symbolic.Variable(v), by.Neg()))
	}
	for !b.IsZero() {
		q := b.Quo(a).Floor()
		shift(u, v, q)
		if b = b.Sub(q.Mul(a)); !b.IsZero() {
			if q = a.Quo(b).Floor(); a.Equal(q.Mul(b)) {
				q = q.Sub(one)
			}
			shift(v, u, q)
			a = a.Sub(q.Mul(b))
		}
	}
	t.hidden, t.combs = axis.Union(t.hidden, []int{min(u, v), max(u, v)}), append(t.combs, symbolic.Variable(u), symbolic.Variable(v))
	return t, true
}

// summed returns the sum of t over a hidden integer, whose factors depend on the others through a whole form, which may be 0.
func (s Space) summed(t term, v int, form symbolic.Linear) Function {
	own, rest := t.unhidden(v).parted(anyOf(v))
	// The square is completed, so that the terms stay within range.
	if coefs := own.exponent.Coefficients(v); len(coefs) > 2 {
		square, _ := coefs[2].Constant()
		gap := coefs[1].Mul(coefs[1]).Scale(symbolic.Frac(1, 4).Quo(square))
		if square.Sign() < 0 {
			own.exponent, rest.exponent = own.exponent.Add(gap), rest.exponent.Add(gap.Scale(minusOne))
		}
	}
	if len(form.Terms) == 0 {
		sum := s.latticeOf(own, v, none).series(s.Job, 0)
		if sum.From > sum.To {
			return nil
		}
		return Function{rest.timesSum(sum.Sum(s.Job), v)}
	}
	a, scale := axis.Of(form)
	within, ok := own.shadow(a)
	if !ok || !rest.restrict(a.Linear, within) {
		return nil
	}
	y := a.Terms[0].Var
	own, left := own.inWhole(form)
	if !left {
		return nil
	}
	k := s.latticeOf(own, v, y)
	sequence := series.New(k.outline(), func(job *work.Job, n int64) series.Number { return k.series(job, n).Sum(job) })
	from, to := wholesIn(rest.interval(a).Meet(axis.Range(a.Linear, s.rangeOf(&rest))).Map(scale, form.Const))
	sequence.Thin(s.Job, from, to)
	rest.coef, rest.tallies = rest.coef.Mul(own.coef), append(slices.Clip(rest.tallies), tally{sequence, form})
	return Function{rest}
}

// shadow returns the closed interval that the region of t spans on an axis, and false if it has no point.
func (t *term) shadow(a *axis.Axis) (axis.Interval, bool) {
	path := axis.NewPath(nil, false)
	if slices.ContainsFunc(t.constraints, func(c axis.Constraint) bool { return !path.Push(c) }) {
		return axis.Interval{}, false
	}
	return path.Extent(a), true
}

// inWhole returns t with the first variable of a form in the place of the form, through which alone t depends on its variables.
func (t term) inWhole(form symbolic.Linear) (term, bool) {
	first := form.Terms[0]
	for _, other := range form.Terms[1:] {
		var left bool
		if t, left = t.substituted(other.Var, symbolic.Linear{}); !left {
			return t, false
		}
	}
	if isVariable(form, first.Var) {
		return t, true
	}
	return t.substituted(first.Var, symbolic.Variable(first.Var).Sub(constant(form.Const)).Scale(first.Coef.Inv()))
}

// strand is a term along a whole form.
type strand struct {
	*lattice
	coef series.Number
}

// strandOf returns the factors of t, all of which lie on the axis of a whole form, with its bounds there.
func (s Space) strandOf(t term, form symbolic.Linear) (strand, bool) {
	a, _ := axis.Of(form)
	own := term{coef: t.coef, powers: t.powers, ridges: t.ridges, exponent: t.exponent, formulas: t.formulas, tallies: t.tallies}
	if !own.restrict(a.Linear, t.interval(a).Meet(axis.Range(a.Linear, s.Box.At))) {
		return strand{}, false
	}
	own, left := own.inWhole(form)
	if !left {
		return strand{}, false
	}
	if own.exponent.Degree() > 0 { // its constant goes with it, since they may cancel
		return strand{s.latticeOf(own, form.Terms[0].Var, none), numberOfValue(own.coef, symbolic.Rat{})}, true
	}
	coef := numberOfValue(own.coef, constantOf(own.exponent))
	own.exponent = symbolic.Poly{}
	return strand{s.latticeOf(own, form.Terms[0].Var, none), coef}, true
}

// talliedSum returns terms that differ only along a whole form as one.
func (s Space) talliedSum(terms Function, form symbolic.Linear) Function {
	a, scale := axis.Of(form)
	var strands []strand
	var outline series.Outline
	hull := terms[0].interval(a)
	for _, t := range terms {
		if own, left := s.strandOf(t, form); left {
			sum := own.series(s.Job, 0)
			strands, hull = append(strands, own), hull.Hull(t.interval(a))
			outline.Marks = marked(marked(append(outline.Marks, sum.Marks...), float64(sum.From)), float64(sum.To))
			outline.Grain, outline.Jagged = max(outline.Grain, sum.Grain), outline.Jagged || sum.Jagged
		}
	}
	sequence := series.New(outline, func(job *work.Job, n int64) series.Number {
		var total series.Total
		for _, own := range strands {
			if from, to := own.between(0); from <= n && n <= to {
				total.Add(own.coef.Times(own.at(job, n, 0)))
			}
		}
		return total.Number()
	})
	from, to := wholesIn(hull.Meet(axis.Range(a.Linear, s.Box.At)).Map(scale, form.Const))
	sequence.Thin(s.Job, from, to)
	sum := terms[0].apart(a)
	sum.tallies = []tally{{sequence, form}}
	return s.only(sum, sum.restrict(a.Linear, hull))
}
