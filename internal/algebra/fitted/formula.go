package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/symbolic"
)

// formula is a factor that can only be evaluated. It becomes a curve when a real of its one axis is integrated.
type formula struct {
	*problem.Weight
	vars []int
	axis *axis.Axis // through which alone it depends on them; nil if it is joint
}

func formulaOf(w *problem.Weight) formula {
	f, isJoint := formula{Weight: w}, false
	(&problem.Walker{Weight: func(w *problem.Weight) {
		if vars := w.Poly.Vars(); len(vars) > 0 {
			a, ok := axisOf(w.Poly)
			f.vars, f.axis, isJoint = axis.Union(f.vars, vars), a, isJoint || !ok || f.axis != nil && f.axis.Key != a.Key
		}
	}}).WalkWeight(w)
	if isJoint {
		f.axis = nil
	}
	return f
}

func axisOf(p symbolic.Poly) (*axis.Axis, bool) {
	if l, linear := p.Linear(); linear {
		a, _ := axis.Of(l)
		return a, true
	} else if vars := p.Vars(); len(vars) == 1 {
		return axis.OfVar(vars[0]), true
	}
	a, _, ok := alongAxis(p)
	return a, ok
}

// applies reports whether one of some functions lies in w.
func applies(w *problem.Weight, functions ...problem.Function) (found bool) {
	(&problem.Walker{Weight: func(w *problem.Weight) { found = found || slices.ContainsFunc(functions, w.Is) }}).WalkWeight(w)
	return found
}

func jumpsAnywhere(w *problem.Weight) bool {
	return applies(w, problem.FloorOf, problem.Positive, problem.NotPositive)
}

// isAlwaysOff reports whether f is a comparison that the bounds of its variables rule out. No sum of its slices would find where to stop.
func (s Space) isAlwaysOff(t *term, f formula) bool {
	const rounding = 1e-12
	if f.axis != nil || !f.IsSwitch() {
		return false
	}
	span := numeric.Range(s.Job, f.Args[0], func(v int) numeric.Span {
		own := numeric.SpanOf(t.interval(axis.OfVar(v)).Meet(s.rangeOf(t)(v)))
		if s.isWhole(t, v) {
			own = numeric.Span{Lo: math.Ceil(own.Lo), Hi: math.Floor(own.Hi)}
		}
		return numeric.Span{Lo: own.Lo - rounding*math.Abs(own.Lo), Hi: own.Hi + rounding*math.Abs(own.Hi)}
	})
	return f.Is(problem.Positive) && span.Hi <= 0 || f.Is(problem.NotPositive) && span.Lo > 0
}

// Formula returns a weight with no conditions and no point masses.
func (s Space) Formula(w *problem.Weight) Function {
	if t := unit(); t.absorb(w, 1) {
		return s.only(s.tidied(t))
	}
	return nil
}

// absorb multiplies t by wⁿ, with each factor in the plainest form that it has. It reports whether anything is left.
func (t *term) absorb(w *problem.Weight, n int) bool {
	switch {
	case w.Kind == problem.Power:
		return t.absorb(w.Args[0], n*w.N)
	case w.Kind == problem.Product:
		t.scale(w.Scale.Pow(n))
		return t.absorbAll(w.Args, n)
	case !w.HasExp:
		return t.times(problem.Expand(nil, w), n)
	case w.Kind == problem.Exp:
		t.exponent = t.exponent.Add(w.Poly.Scale(symbolic.Int(int64(n))))
		for range w.N * n {
			t.coef = t.coef.Mul(inverseRoot())
		}
		return true
	case w.Mask == 0:
		t.coef = t.coef.Mul(evaluated(w.Pow(n)))
		return !t.coef.IsZero()
	case w.Is(problem.Peaked) && fallsApart(w):
		return t.absorb(w.Args[0], n)
	case w.Is(problem.ExpOf):
		if arg := numeric.Rounded(nil, w.Args[0]); !arg.HasExp && arg.Degree <= 2 {
			return t.absorb(problem.Exponential(problem.Expand(nil, arg), 0), n)
		}
	case w.IsSwitch() && isLinear(w.Args[0]):
		l, _ := problem.Expand(nil, w.Args[0]).Linear()
		if w.Is(problem.Positive) {
			return t.restrict(l, axis.Above(axis.Cut{Side: axis.After}))
		}
		return t.restrict(l, axis.Below(axis.Cut{Side: axis.After}))
	}
	if base, e, ok := linearPower(w); ok && isReciprocal(e) {
		k, _ := e.Int64()
		return t.times(base.Poly(), int(k)*n)
	}
	t.formulas = append(slices.Clip(t.formulas), formulaOf(w.Pow(n)))
	return true
}

// absorbAll takes the checks after the comparisons that may excuse them, and before the factors that they guard, which may be 0.
func (t *term) absorbAll(factors []*problem.Weight, n int) bool {
	turn := func(w *problem.Weight) int {
		if w.IsSwitch() {
			return 0
		} else if w.Is(problem.Checked) {
			return 1
		}
		return 2
	}
	for i := range 3 {
		for _, w := range factors {
			if turn(w) == i && !t.absorb(w, n) {
				return false
			}
		}
	}
	return true
}

func isLinear(w *problem.Weight) bool { return !w.HasExp && w.Degree <= 1 }

// linearPower returns the parts of a linear form to a constant power.
func linearPower(w *problem.Weight) (base symbolic.Linear, exponent symbolic.Rat, ok bool) {
	if !w.Is(problem.Raise) || !isLinear(w.Args[0]) {
		return base, exponent, false
	}
	base, _ = problem.Expand(nil, w.Args[0]).Linear()
	exponent, ok = w.Args[1].Constant()
	return base, exponent, ok && len(base.Terms) > 0
}

func isReciprocal(exponent symbolic.Rat) bool {
	n, isWhole := exponent.Int64()
	return isWhole && -maxExpanded <= n && n < 0
}

// fallsApart reports whether the factors of a density are worth more than the knowledge
// of its peak: if they are closed forms, or if it is joint and none of them is.
func fallsApart(w *problem.Weight) bool {
	isJoint := formulaOf(w).axis == nil
	_, factors := w.Args[0].Factors()
	return !slices.ContainsFunc(factors, func(w *problem.Weight) bool {
		if w.Kind == problem.Power {
			w = w.Args[0]
		}
		if _, e, ok := linearPower(w); w.Mask == 0 || !w.HasExp || w.Kind == problem.Exp || ok && isReciprocal(e) {
			return false
		}
		return !isJoint || formulaOf(w).axis == nil
	})
}

// errBroken is the error of a check that fails.
type errBroken struct{ text string }

func (e errBroken) Error() string { return e.text }

func (errBroken) Is(target error) bool { return target == errBroken{} }

// evaluator is a formula at work. A check that fails abandons the job.
type evaluator struct{ *numeric.Evaluator }

func (e evaluator) at(tolerance float64, inputs ...tracked.Real) (magnitude curve.Estimate, negative bool) {
	log, rel, negative := e.Magnitude(tolerance, inputs...)
	if e.Broken != "" {
		work.Abandon(errBroken{e.Broken})
	}
	return curve.Estimate{Log: log, Excess: min(rel, 1e100)}, negative
}

// evaluated returns the value of a weight with no variables.
func evaluated(w *problem.Weight) value.Value {
	e, negative := evaluator{numeric.Compile(w).Evaluator()}.at(0)
	if e.Diverges() {
		work.Abandon(curve.ErrNoFit)
	} else if negative {
		return valueOf(e).Mul(value.Of(minusOne))
	}
	return valueOf(e)
}

// weight returns p as one.
func (p power) weight() *problem.Weight {
	if p.n > 0 && p.n <= maxExpanded {
		return problem.FromPoly(p.base).Pow(p.n)
	}
	return problem.Applied(nil, problem.Raise, problem.FromPoly(p.base), problem.Int(int64(p.n)))
}

// onVariable returns the substitution after which the variable v is the value of an axis, for what depends on that alone.
func onVariable(a *axis.Axis, v int) map[int]symbolic.Linear {
	values := map[int]symbolic.Linear{}
	for _, own := range a.Terms {
		values[own.Var] = symbolic.Linear{}
	}
	values[a.Terms[0].Var] = symbolic.Variable(v).Scale(a.Terms[0].Coef.Inv())
	return values
}
