package fitted

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// NewFitter returns the usual fitter, for tails that have been taken further so many times.
func NewFitter(job *work.Job, depth int) curve.Fitter {
	return curve.Fitter{Job: job, Depth: 40 * math.Pow(4, float64(depth)), Stride: 1}
}

// NewLine returns the space of the functions of one real, which is variable 0.
func NewLine(f curve.Fitter) Space {
	vars := &variable.Table{}
	vars.Add(variable.NewReal(variable.Observed))
	return NewSpace(f, axis.Box{axis.Line()}, vars)
}

// OnLine returns f, whose only variable is v and which has no box, as a function of variable 0.
func OnLine(fitter curve.Fitter, f Function, v int) (own Function) {
	for _, t := range NewSpace(fitter, nil, nil).Flattened(f, v) {
		if t, left := t.substituted(v, symbolic.Variable(0)); left {
			own = append(own, t)
		}
	}
	return own
}

// At returns the value at x of a function on the line that has no point masses.
func (s Space) At(f Function, x symbolic.Rat) value.Value {
	v, err := s.Fix(f, map[int]symbolic.Rat{0: x}).Number()
	work.Abandon(err)
	return v
}

var errSteps = errors.New("a function has point masses or too many steps for a curve to follow it")

// Composed fits a function on an interval of the line. It must not be negative, and must break, vanish and change only where one of some others does.
// The fit sets out from where the guide has its mass.
func (s Space) Composed(within axis.Interval, guide Function, others []Function, at func(x symbolic.Rat) value.Value) (f Function) {
	breaks, marks := s.landmarks(slices.Concat(others...))
	_ = s.Job.Attempt(func() error { // one with no finite mass, or none at all, is no guide
		m := s.Measure(guide, 0)
		if m.Total.MayBeZero() {
			return nil
		}
		if scale := m.Quantile(0.9).Sub(m.Quantile(0.1)).Float64(); scale > 0 {
			marks = append(marks, curve.Mark{At: twofold.Near(m.Quantile(0.5)), Order: curve.Smooth, Scale: scale, Peak: true})
		}
		return nil
	})
	breaks = slices.DeleteFunc(breaks, func(x symbolic.Rat) bool { return !within.Open().Has(x) })
	for _, end := range []axis.Cut{within.Lo, within.Hi} {
		if end.Finite() {
			breaks = append(breaks, end.At)
		}
	}
	slices.SortFunc(breaks, symbolic.Rat.Cmp)
	rest := within
	for _, x := range slices.CompactFunc(breaks, symbolic.Rat.Equal) {
		f = append(f, s.stretch(rest.Meet(axis.Below(axis.Cut{At: x, Side: axis.Before})), marks, at)...)
		rest = rest.Meet(axis.Above(axis.Cut{At: x, Side: axis.After}))
		if t := unit(); within.Has(x) && t.restrict(symbolic.Variable(0), axis.Closed(x, x)) {
			_ = s.Job.Attempt(func() error { // at a pole it has no value
				if t.coef = at(x); !t.coef.IsZero() {
					f = append(f, t)
				}
				return nil
			})
		}
	}
	return append(f, s.stretch(rest, marks, at)...)
}

// landmarks returns where the terms of a function on the line end or jump, and the marks of their curves.
func (s Space) landmarks(f Function) (breaks []symbolic.Rat, marks []curve.Mark) {
	along := axis.OfVar(0)
	for _, t := range f {
		if len(t.masses)+len(t.combs)+len(t.tallies)+len(t.divergent) > 0 {
			work.Abandon(errSteps)
		}
		parts := Function{t}
		if !t.interval(along).ZeroLength() {
			parts = s.positive(t, 0)
		}
		for _, t := range parts {
			own := onAxis(t, along, t.interval(along))
			if breaks = append(breaks, jumps([]summand{own})...); own.within.ZeroLength() {
				continue
			}
			frame := own.plane.frame()
			for _, m := range frame.integrand().Marks() {
				m.At, m.Scale = m.At.Mul(twofold.Near(frame.vUnit)).Add(twofold.Near(frame.v)), m.Scale*frame.vUnit.Abs().Float64()
				marks = append(marks, m)
			}
		}
	}
	return breaks, marks
}

// stretch is Composed between two breaks.
func (s Space) stretch(within axis.Interval, marks []curve.Mark, at func(x symbolic.Rat) value.Value) Function {
	if within.Empty() || within.ZeroLength() {
		return nil
	}
	from, to := ends(within)
	eval := func(x twofold.Number, _ float64) curve.Estimate {
		v := at(x.Rat())
		if frac, _ := v.Float().Frexp(); !(frac > 0) {
			return curve.Estimate{Log: twofold.Of(math.Inf(-1))}
		}
		log, rel := logOf(v)
		return curve.Estimate{Log: log, Excess: min(rel, 1e100)}
	}
	inner := clamped(symbolic.Rat{}, within)
	if within.Bounded() {
		inner = within.Lo.At.Add(within.Length().Mul(symbolic.Frac(13, 31)))
	} else if !within.Open().Has(inner) {
		inner = inner.Add(inner.Abs().Add(one).Mul(symbolic.Int(int64(math.Copysign(1, from.Hi+to.Hi)))))
	}
	if at(inner).IsZero() {
		return nil
	}
	fit, finite := s.Fit(curve.Target{From: from, To: to, Marks: marks, Opaque: true, New: func() curve.Function { return eval }})
	t := unit()
	if !finite || fit == nil || !t.restrict(symbolic.Variable(0), within) {
		work.Abandon(curve.ErrNoFit)
	}
	t.ridges = []ridge{{&shape{Curve: fit}, symbolic.Variable(0)}}
	return Function{t}
}
