package numeric

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// AtPoint returns a function that evaluates weights at a point. It rounds functions, but not polynomials. A point mass counts as 1.
func AtPoint(job *work.Job, point func(v int) symbolic.Rat) func(*problem.Weight) symbolic.Rat {
	decide := problem.Restriction(job, problem.Everything, func(a *axis.Axis) axis.Interval {
		x := a.Eval(point)
		return axis.Closed(x, x)
	})
	return problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) symbolic.Rat) symbolic.Rat {
		result := w.Scale
		switch w.Kind {
		case problem.Polynomial:
			return w.Poly.Eval(point)
		case problem.Delta, problem.Comb:
			return symbolic.Int(1)
		case problem.Sum:
			for _, arg := range w.Args {
				result = result.Add(self(arg))
			}
		case problem.Product:
			for _, arg := range w.Args {
				result = result.Mul(self(arg))
			}
		case problem.Power:
			return self(w.Args[0]).Pow(w.N)
		case problem.Choice:
			if decide.Formula(w.Cond).IsTrue() {
				return self(w.Args[0])
			}
			return self(w.Args[1])
		default:
			vars := w.Vars()
			values := make([]tracked.Real, len(vars))
			for i, v := range vars {
				values[i] = tracked.Near(point(v))
			}
			if x := Compile(w, vars...).Evaluator().Fine(values...); !x.IsUndefined() {
				near, _ := x.Number()
				return near.Rat()
			}
		}
		return result
	})
}

// Value returns that of a weight with no variables.
func Value(w *problem.Weight) tracked.Real { return Compile(w).Evaluator().Fine() }

// Rounded returns w with a near fraction for each function that holds no variable, unless that is extreme.
func Rounded(job *work.Job, w *problem.Weight) *problem.Weight {
	const maxLog = 600
	return problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) *problem.Weight) *problem.Weight {
		if !w.HasExp {
			return w
		} else if w.Mask == 0 {
			x := Value(w)
			if log, rel := (tracked.Calculator{}).Magnitude(x); math.Abs(log.Hi) < maxLog && rel < 1e-24 {
				near, err := x.Number()
				return problem.Number(Snapped(near.Rat(), err))
			}
		}
		args, same := make([]*problem.Weight, len(w.Args)), true
		for i, arg := range w.Args {
			args[i] = self(arg)
			same = same && args[i] == arg
		}
		if same {
			return w
		}
		return w.With(args)
	})(w)
}

// Snapped returns x, or a far shorter fraction that lies within its error, such as the 2 of √2·√2.
func Snapped(x symbolic.Rat, err float64) symbolic.Rat {
	const maxDenominator = 1e6
	if !(err < 1e-18) {
		return x
	}
	whole := x.Floor()
	rest := twofold.Near(x.Sub(whole))
	// The convergents of a continued fraction.
	for p, q, r, s, y := 0.0, 1.0, 1.0, 0.0, rest.Hi; q < maxDenominator; {
		if math.Abs(rest.Sub(twofold.Of(p).Quo(twofold.Of(q))).Hi) <= 4*err {
			return whole.Add(symbolic.Frac(int64(p), int64(q)))
		}
		n := math.Floor(1/y + 1e-6)
		p, q, r, s, y = n*p+r, n*q+s, p, q, max(1/y-n, 0)
	}
	return x
}
