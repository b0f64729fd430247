package fitted

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// ErrCurved abandons an integral over a region that is not flat.
var ErrCurved = errors.New("a comparison of several reals is not linear")

// maxSlicing is how many variables may be fixed, one inside the integral over another.
const maxSlicing = 2

// conditioned integrates all but one of a group of hidden variables that holds no other, at each value of that one.
// It takes the one which leaves the fewest joint formulas, as the deviation does in a hierarchy of normals.
func (s Space) conditioned(t term, group []int) Function {
	const cheapCount = 100
	own, _ := t.parted(anyOf(group...))
	own.hidden, own.combs = t.hidden, t.combs
	joint := slices.DeleteFunc(slices.Clone(own.formulas), func(f formula) bool { return !s.isJoint(&t, f) })
	isCurved := slices.ContainsFunc(joint, func(f formula) bool { return jumpsAnywhere(f.Weight) })
	best, least := none, math.Inf(1)
	for _, y := range candidates(&own, group, joint) {
		cost := 1.0
		if n := t.count(y); t.isInteger(y) && n <= cheapCount {
			cost = n / (cheapCount + 1)
		} else if t.isInteger(y) {
			cost = 2 - 1/math.Log(n)
		} else if isCurved || slices.ContainsFunc(own.linked(y), t.isInteger) { // its slices would jump
			continue
		}
		if cost += s.costAfter(&t, joint, y); cost < least {
			best, least = y, cost
		}
	}
	switch {
	case best == none && isCurved:
		work.Abandon(ErrCurved)
	case best == none || s.slicing >= maxSlicing:
		work.Abandon(ErrDense)
	case least >= 2 && !isCurved: // a chain is taken from its end
		for _, v := range group {
			if others := without(own.neighbours(v), v); len(others) == 1 && !t.isInteger(v) && !t.isInteger(others[0]) && len(group) > 2 {
				return s.nested(t, []int{v}, others[0])
			}
		}
	}
	if t.isInteger(best) {
		return s.only(s.sliced(t, without(group, best), symbolic.Variable(best)))
	}
	return s.nested(t, without(group, best), best)
}

// candidates returns the few variables that the most joint formulas hold, and the integer with the fewest values.
func candidates(t *term, group []int, joint []formula) []int {
	const few = 6
	counts := map[int]int{}
	for _, f := range joint {
		for _, v := range f.vars {
			counts[v]++
		}
	}
	vars := slices.DeleteFunc(slices.Clone(group), func(v int) bool { return counts[v] == 0 })
	slices.SortStableFunc(vars, func(u, v int) int { return counts[v] - counts[u] })
	vars = vars[:min(len(vars), few)]
	if integers := slices.DeleteFunc(slices.Clone(group), func(v int) bool { return !t.isInteger(v) }); len(integers) > 0 {
		vars = append(vars, slices.MinFunc(integers, func(u, v int) int { return int(math.Copysign(1, t.count(u)-t.count(v))) }))
	}
	return vars
}

// costAfter returns 2 for each formula that is still joint once y has a value, and a little for each other that is left.
func (s Space) costAfter(t *term, joint []formula, y int) (cost float64) {
	anyValue := problem.Substitution(s.Job, problem.Basis{y: constant(symbolic.Frac(37, 101))})
	for _, f := range joint {
		own := term{coef: t.coef, formulas: []formula{f}}
		if slices.Contains(f.vars, y) {
			own.formulas = nil
			_ = work.Catch(func() { own.absorb(anyValue.Weight(f.Weight), 1) }) // the value need not pass the checks
		}
		if slices.ContainsFunc(own.formulas, func(f formula) bool { return s.isJoint(t, f) }) {
			cost += 2
		} else if len(own.formulas) > 0 {
			cost += 0.01 / float64(len(joint))
		}
	}
	return cost
}

// linked returns the variables that linear forms and the exponent tie to y, at any remove.
func (t term) linked(y int) []int {
	t.formulas = slices.DeleteFunc(slices.Clone(t.formulas), func(f formula) bool { return f.axis == nil })
	t.hidden = t.vars()
	return t.group(y)
}

// sliced integrates hidden variables whose factors hold only one other, of which a form is whole. It returns t with a tally for them.
func (s Space) sliced(t term, inner []int, form symbolic.Linear) (term, bool) {
	const few = 256
	y := form.Terms[0].Var
	own, rest := t.partedWith(inner)
	along := axis.OfVar(y)
	within, ok := own.shadow(along)
	if !ok || !rest.restrict(along.Linear, within) {
		return rest, false
	}
	within = rest.interval(along).Meet(s.rangeOf(&rest)(y))
	peak, _ := own.marginalPeak(y, within)
	var outline series.Outline
	for _, x := range append(own.corners(y), peak) {
		outline.Marks = marked(outline.Marks, form.Eval(func(int) symbolic.Rat { return x }).Float64())
	}
	// Comparisons may switch slices off at any place, so the size is that without them.
	envelope := own
	envelope.formulas = slices.DeleteFunc(slices.Clone(own.formulas), func(f formula) bool { return f.axis == nil && f.IsSwitch() })
	if problem.CountWholes(within.Map(form.Terms[0].Coef, form.Const)) <= few || envelope.isRough(y) {
		outline.Grain = series.Irregular
	} else {
		outline.Jagged = len(envelope.formulas) < len(own.formulas)
	}
	s = s.forSlices()
	rest.tallies = append(slices.Clip(rest.tallies), tally{series.New(outline, func(job *work.Job, n int64) series.Number {
		s := s
		s.Job = job
		at := form.Sub(constant(symbolic.Int(n))).Solve(y).Const
		x := s.slice(own, y, at).total()
		if outline.Jagged {
			x = x.Within(s.slice(envelope, y, at).total())
		}
		return x
	}), form})
	return rest, true
}

// total returns the value of a function with no variables.
func (f Function) total() series.Number {
	var total series.Total
	for _, t := range f {
		if len(t.divergent) > 0 {
			return series.Infinite
		}
		total.Add(numberOfValue(t.coef, constantOf(t.exponent)))
	}
	return total.Number()
}

// isRough reports whether the slices of t at whole values of y may have gaps or teeth.
func (t *term) isRough(y int) bool {
	hasLongSteps := func(l symbolic.Linear) bool {
		a, _ := axis.Of(l)
		integers := slices.DeleteFunc(slices.Clone(a.Terms), func(u symbolic.Term) bool { return u.Var != y && !t.isInteger(u.Var) })
		return len(integers) > 1 && slices.ContainsFunc(integers, func(u symbolic.Term) bool { return !u.Coef.Abs().Equal(integers[0].Coef.Abs()) })
	}
	return slices.ContainsFunc(t.forms(), hasLongSteps) ||
		slices.ContainsFunc(t.formulas, func(f formula) bool { return f.axis == nil && jumpsAnywhere(f.Weight) }) ||
		slices.ContainsFunc(t.tallies, func(own tally) bool { return own.Grain > 1 || own.Jagged })
}
