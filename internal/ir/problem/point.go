package problem

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// AtPoint returns a function that evaluates weights at a point. A point mass counts as 1.
func AtPoint(job *work.Job, point func(v int) symbolic.Rat) func(*Weight) symbolic.Rat {
	decide := Restriction(job, Everything, func(a *axis.Axis) axis.Interval {
		x := a.Eval(point)
		return axis.Closed(x, x)
	})
	return Memoised(job, func(w *Weight, self func(*Weight) symbolic.Rat) symbolic.Rat {
		result := w.Scale
		switch w.Kind {
		case Polynomial:
			return w.Poly.Eval(point)
		case Sum:
			for _, arg := range w.Args {
				result = result.Add(self(arg))
			}
		case Product:
			for _, arg := range w.Args {
				result = result.Mul(self(arg))
			}
		case Power:
			return self(w.Args[0]).Pow(w.N)
		case Choice:
			if decide.Formula(w.Cond).IsTrue() {
				return self(w.Args[0])
			}
			return self(w.Args[1])
		default:
			return symbolic.Int(1)
		}
		return result
	})
}
