package lifted

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// view turns the masses of a group's template into the exact functions that a table takes.
type view func(g group, s *solution, masses []mass) []xadd.Function

var errExtreme = errors.New("the integral over one individual is past the range of lifting")

func number(r symbolic.Rat) xadd.Function { return xadd.NewSpace(nil, nil).Poly(symbolic.Constant(r)) }

func numberOf(m mass) value.Value { return m.number }

// exactView abandons the job with solver.ErrNoFraction at a mass that is no fraction.
func exactView(g group, _ *solution, masses []mass) (functions []xadd.Function) {
	for _, m := range masses {
		switch r, isExact := m.number.Exact(); {
		case !isExact:
			work.Abandon(solver.ErrNoFraction)
		case g != 0 && m.function.HasPointMasses():
			refuse(source.Pos{}, observedAgain)
		case m.function.IsZero():
			m.function = number(r)
		}
		functions = append(functions, m.function)
	}
	return functions
}

// boundView takes each mass at one side of its error. Of the shared masses it takes only the part that has a sign.
func boundView(sign, side int64) view {
	return func(g group, s *solution, masses []mass) (functions []xadd.Function) {
		if g != 0 {
			return bounded(s.refined(masses, numberOf), side)
		}
		for _, m := range masses {
			functions = append(functions, atSide(m.number.Mul(value.Of(symbolic.Int(sign))), side))
		}
		return functions
	}
}

// onlyView is another view in which one shared event has the mass 1, and the others none.
func onlyView(event int, others view) view {
	return func(g group, s *solution, masses []mass) []xadd.Function {
		if g != 0 {
			return others(g, s, masses)
		}
		return append(make([]xadd.Function, event), number(symbolic.Int(1)))
	}
}

// bounded returns masses, which must not be negative, at one side of their errors.
func bounded(masses []value.Value, side int64) (functions []xadd.Function) {
	for _, v := range masses {
		if v.Sign() < 0 {
			refuse(source.Pos{}, "a weight that is no polynomial is negative")
		}
		functions = append(functions, atSide(v, side))
	}
	return functions
}

// atSide returns the lower end of v, its middle or its upper end, for the side -1, 0 or 1; or 0 if that is more.
func atSide(v value.Value, side int64) xadd.Function {
	near, isExact := v.Exact()
	if !isExact {
		middle, radius := fractionOf(v.Float())
		near = middle.Add(radius.Mul(symbolic.Int(side)))
	}
	if near.Sign() < 0 {
		return xadd.Function{}
	}
	return number(near)
}
