package fitted

import (
	"cmp"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// trace is a formula on an interval where it has one sign, as exp(level) times a curve of (z - origin)/unit.
type trace struct {
	*shape
	origin, unit, level symbolic.Rat
	sign                int // 0 if the formula is 0 there
}

// traced returns terms that add up to t, with curves for the formulas on one axis that hold any
// of vars. Unless it keeps points, it leaves out the single places where those curves meet.
func (s Space) traced(t term, vars []int, keepsPoints bool) (done Function) {
	i := slices.IndexFunc(t.formulas, func(f formula) bool { return f.axis != nil && anyOf(vars...)(f.vars) })
	if i < 0 {
		return Function{t}
	}
	a := t.formulas[i].axis
	within := t.interval(a).Meet(axis.Range(a.Linear, s.rangeOf(&t)))
	if !within.Bounded() {
		within = s.extent(&t, a)
	}
	w, rest := t.along(a)
	isOpen := func(own *term) bool {
		part, _ := own.parted(anyOf(vars...))
		return keepsPoints || s.admits(&part, true)
	}
	var survey numeric.Survey
	survey.Add(s.Job, w, numeric.SpanOf(within))
	slices.SortFunc(survey.Breaks, symbolic.Rat.Cmp)
	breaks := slices.DeleteFunc(slices.CompactFunc(survey.Breaks, symbolic.Rat.Equal), func(x symbolic.Rat) bool { return !within.Has(x) })
	if within.ZeroLength() && !within.Empty() {
		breaks = []symbolic.Rat{within.Lo.At}
	}
	for k := range len(breaks) + 1 {
		piece := within
		if k > 0 {
			piece.Lo = axis.Cut{At: breaks[k-1], Side: axis.After}
		}
		if k < len(breaks) {
			piece.Hi = axis.Cut{At: breaks[k], Side: axis.Before}
			at := problem.Substitution(s.Job, problem.Basis{0: constant(breaks[k])})
			if own := rest; keepsPoints && own.restrict(a.Linear, axis.Closed(breaks[k], breaks[k])) && own.absorb(at.Weight(w), 1) {
				done = append(done, s.traced(own, vars, keepsPoints)...)
			}
		}
		if own := rest; !piece.ZeroLength() && own.restrict(a.Linear, piece) && isOpen(&own) {
			if tr := s.cachedTrace(w, piece, survey.Landmarks); tr.sign != 0 {
				own.scale(symbolic.Int(int64(tr.sign)))
				own.exponent = own.exponent.Add(symbolic.Constant(tr.level))
				own.ridges = append(slices.Clip(own.ridges), ridge{tr.shape, a.Sub(constant(tr.origin)).Scale(tr.unit.Inv())})
				done = append(done, s.traced(own, vars, keepsPoints)...)
			}
		}
	}
	return done
}

// along splits t into the product of its formulas on an axis, for which the variable 0 stands, and the rest.
// Powers and an exponent that hold nothing else go with them, since together they say where it matters.
func (t term) along(a *axis.Axis) (*problem.Weight, term) {
	var factors []*problem.Weight
	t.formulas = slices.DeleteFunc(slices.Clone(t.formulas), func(f formula) bool {
		isOn := f.axis != nil && f.axis.Key == a.Key
		if isOn {
			factors = append(factors, f.Weight)
		}
		return isOn
	})
	if pole, others := withoutPole(problem.Mul(factors...)); pole != nil && t.absorb(others, 1) {
		factors = []*problem.Weight{pole}
	}
	if _, _, isPower := linearPower(factors[0]); !isPower || len(factors) > 1 {
		t.powers = slices.DeleteFunc(slices.Clone(t.powers), func(p power) bool {
			own, ok := axisOf(p.base)
			if ok = ok && own.Key == a.Key && p.n > 0; ok {
				factors = append(factors, p.weight())
			}
			return ok
		})
		if v, single := a.Var(); single {
			own, rest := term{exponent: t.exponent}.parted(anyOf(v))
			if len(own.exponent.Vars()) == 1 && !t.slopeMisleads(v, len(factors) == 1 && factors[0].Is(problem.Peaked)) {
				factors, t.exponent = append(factors, problem.Exponential(own.exponent, 0)), rest.exponent
			}
		}
	}
	return problem.Substitution(nil, onVariable(a, 0)).Weight(problem.Mul(factors...)), t
}

// slopeMisleads reports whether the exponent is linear in v, and says nothing of where v matters, since a form ties v to others.
// So it is if the formula knows its own peak, or if the slope is that of the form, as in exp(v - y) on v < y. A heavy tail would seem to end under it.
func (t *term) slopeMisleads(v int, isPeaked bool) bool {
	slope := func(v int) (c symbolic.Rat) {
		if coefs := t.exponent.Coefficients(v); len(coefs) == 2 {
			c, _ = coefs[1].Constant()
		}
		return c
	}
	own := slope(v)
	return !own.IsZero() && slices.ContainsFunc(t.forms(), func(l symbolic.Linear) bool {
		return holds(l, v) && slices.ContainsFunc(l.Terms, func(u symbolic.Term) bool {
			return u.Var != v && (isPeaked || slope(u.Var).Mul(l.Coef(v)).Equal(own.Mul(u.Coef)))
		})
	})
}

// withoutPole splits off a factor that is only just integrable, if w has one. A fit would lose the digits of its power that matter.
func withoutPole(w *problem.Weight) (pole, others *problem.Weight) {
	scale, factors := w.Factors()
	for i, own := range factors {
		if _, e, ok := linearPower(own); ok && e.Cmp(minusOne) > 0 && e.Cmp(symbolic.Frac(-9, 10)) < 0 {
			pole, factors[i] = own, problem.Int(1)
		} else if own.Is(problem.Peaked) {
			pole, others = withoutPole(own.Args[0])
			factors[i] = own.With([]*problem.Weight{others, own.Args[1], own.Args[2]})
		}
		if pole != nil {
			return pole, problem.Mul(factors...).Times(scale)
		}
	}
	return nil, w
}

func (s Space) cachedTrace(w *problem.Weight, within axis.Interval, landmarks []numeric.Landmark) trace {
	if s.traces == nil {
		return s.trace(w, within, landmarks)
	}
	key := wire.Writer{Buf: slices.Clone(w.ID[:])}
	within.Open().Encode(&key)
	return s.traces.Await(s.Job, key.ID(), func() trace { return s.trace(w, within, landmarks) })
}

// trace fits a weight in the variable 0 between two of its breaks.
func (s Space) trace(w *problem.Weight, within axis.Interval, landmarks []numeric.Landmark) (tr trace) {
	const maxPower, maxOffset = 100, 1e3
	if base, e, ok := linearPower(w); ok && math.Abs(e.Float64()) < maxPower && axis.Range(base, func(int) axis.Interval { return within }).Lo.Cmp(axis.Cut{Side: axis.Before}) >= 0 {
		return trace{shape: &shape{Curve: curve.Power(twofold.Near(e))}, origin: base.Solve(0).Const, unit: base.Coef(0).Inv(), sign: 1}
	}
	if applies(w, problem.FloorOf) {
		work.Abandon(curve.ErrNoFit)
	}
	landmarks = slices.DeleteFunc(slices.Clone(landmarks), func(l numeric.Landmark) bool { return !(l.Scale > 0) })
	steep := layers(w, within, landmarks)
	landmarks = append(landmarks, steep...)
	program := numeric.Compile(w, 0)
	var inner symbolic.Rat
	if inner, tr.unit, tr.sign = highest(evaluator{program.Evaluator()}, within, landmarks, len(steep) > 0); tr.sign == 0 {
		return tr
	}
	if inner.Quo(tr.unit).Abs().Float64() > maxOffset {
		tr.origin = inner
	}
	local := func(x symbolic.Rat) twofold.Number { return twofold.Near(x.Sub(tr.origin).Quo(tr.unit)) }
	target := curve.Target{Opaque: true, Marks: []curve.Mark{{At: local(inner), Order: curve.Smooth, Scale: 4, Peak: true}}}
	if degree, ok := numeric.Degree(w); ok {
		target.Tail = twofold.Near(degree)
	}
	target.From, target.To = ends(within.Preimage(tr.unit, tr.origin))
	for _, l := range landmarks {
		target.Marks = append(target.Marks, curve.Mark{At: local(l.At), Order: curve.Smooth, Scale: 2 * l.Scale / tr.unit.Float64(), Peak: true})
	}
	if !tr.origin.IsZero() || !tr.unit.IsOne() {
		w = problem.Substitution(s.Job, problem.Basis{0: constant(tr.origin).AddScaled(symbolic.Variable(0), tr.unit)}).Weight(w)
		if !tr.origin.IsZero() {
			exponent, rest := withoutExponent(w)
			tr.level = constantOf(exponent)
			w = problem.Mul(rest, problem.Exponential(exponent.Add(symbolic.Constant(tr.level.Neg())), 0))
		}
		program = numeric.Compile(w, 0)
	}
	target.New = func() curve.Function {
		f := evaluator{program.Evaluator()}
		return func(x twofold.Number, tolerance float64) curve.Estimate {
			e, negative := f.at(tolerance, tracked.Of(x))
			if negative != (tr.sign < 0) && e.Excess < 0.5 && !e.IsZero() { // a break was missed
				work.Abandon(curve.ErrNoFit)
			}
			return e
		}
	}
	fit, finite := s.Fit(target)
	if !finite {
		work.Abandon(curve.ErrNoFit)
	} else if tr.shape = (&shape{Curve: fit}); fit == nil {
		tr.sign = 0
	}
	return tr
}

// withoutExponent returns w as exp(exponent) times the rest.
func withoutExponent(w *problem.Weight) (exponent symbolic.Poly, rest *problem.Weight) {
	scale, factors := w.Factors()
	for i, own := range factors {
		if own.Kind == problem.Exp && own.N == 0 {
			exponent, factors[i] = exponent.Add(own.Poly), problem.Int(1)
		}
	}
	return exponent, problem.Mul(factors...).Times(scale)
}

// layers returns a landmark at each end towards which the exponent of w rises, unless one is near. It may outgrow any peak.
func layers(w *problem.Weight, within axis.Interval, known []numeric.Landmark) (found []numeric.Landmark) {
	const near = 64
	exponent, _ := withoutExponent(w)
	slope := exponent.Derivative(0)
	for i, end := range []axis.Cut{within.Lo, within.Hi} {
		if !end.Finite() {
			continue
		}
		own := slope.Eval(func(int) symbolic.Rat { return end.At })
		if own.Sign() != 2*i-1 {
			continue
		}
		l := numeric.Landmark{At: end.At.Sub(own.Inv()), Scale: own.Inv().Abs().Float64()}
		isNear := func(k numeric.Landmark) bool { return k.At.Sub(end.At).Abs().Float64() < near*l.Scale }
		if l.Scale > 0 && !math.IsInf(l.Scale, 0) && within.Has(l.At) && !slices.ContainsFunc(known, isNear) {
			found = append(found, l)
		}
	}
	return found
}

// highest returns a place inside an interval where a formula has about the most mass, a power of 2 near its width there, and its sign.
func highest(f evaluator, within axis.Interval, landmarks []numeric.Landmark, isSteep bool) (at, unit symbolic.Rat, sign int) {
	const rough, maxResolved = 1e-3, 1e24
	var best twofold.Number
	isKnown := false
	offer := func(x, width symbolic.Rat, known bool) {
		if e, negative := f.at(rough, tracked.Near(x)); !e.IsZero() && (sign == 0 || best.Less(e.Log)) {
			if at, unit, best, isKnown, sign = x, width, e.Log, known, 1; negative {
				sign = -1
			}
		}
	}
	if len(landmarks) == 0 {
		landmarks = []numeric.Landmark{{Scale: max(1e-300, min(1e300, math.Abs(cmp.Or(clamped(symbolic.Rat{}, within).Float64(), 1))))}}
	}
	for _, l := range landmarks {
		width := twoToThe(math.Ilogb(l.Scale))
		if within.Bounded() && within.Length().Cmp(width) < 0 {
			width = twoToThe(log2(within.Length()) - 1)
		}
		inset := width.Quo(symbolic.Frac(37, 10))
		x := l.At.Add(width.Quo(symbolic.Int(37)))
		offer(clamped(x, axis.Interval{Lo: within.Lo.Map(one, inset), Hi: within.Hi.Map(one, inset.Neg())}), width, l.Declared && within.Has(x))
	}
	if sign == 0 {
		return at, unit, 0
	}
	if seemsFlat := isSteep && at.Quo(unit).Abs().Float64() > maxResolved; !isKnown && !seemsFlat {
		at, unit = widened(f, within, at, unit, best)
	}
	step := unit.Quo(symbolic.Int(8))
	return at.Quo(step).Floor().Mul(step), unit, sign
}

// widened returns a place and a width for a formula that has some logarithm at a first place. It takes ever longer
// steps while the formula is flat or rises, and stays where it is if that never ends.
func widened(f evaluator, within axis.Interval, at, unit symbolic.Rat, log twofold.Number) (symbolic.Rat, symbolic.Rat) {
	const rough, factor, maxSteps = 1e-3, 16, 80
	for _, side := range []float64{1, -1} {
		origin, step, last, rises := twofold.Near(at), unit.Float64(), log, false
		span, steps := numeric.SpanOf(within), 0
		for ; steps < maxSteps; steps, step = steps+1, step*factor {
			x := origin.Plus(side * step * factor)
			if side < 0 && x.Hi <= span.Lo || side > 0 && x.Hi >= span.Hi {
				break
			}
			e, _ := f.at(rough, tracked.Of(x))
			if e.IsZero() || e.Log.Gap(last) < -0.5 {
				break
			}
			if last.Less(e.Log) {
				last, rises = e.Log, e.Log.Gap(log) > 1
			}
		}
		if steps > 0 && steps < maxSteps && rises {
			return origin.Plus(side * step).Rat(), twoToThe(math.Ilogb(step) - 1)
		} else if steps > 0 && steps < maxSteps {
			return at, twoToThe(math.Ilogb(step))
		}
	}
	return at, unit
}
