package circuit

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/bernstein"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// rounding is the algebra of piecewise polynomials in floating point.
type rounding struct{}

// rounded is a message of that algebra, unless it is lost beyond its reach. A pass carries that along instead of
// stopping, so that its steps, and with them the winner of a race, do not depend on which branch a thread took first.
type rounded struct {
	f      bernstein.Function
	isLost bool
}

func (m rounded) function() bernstein.Function {
	if m.isLost {
		work.Abandon(bernstein.ErrBeyondReach)
	}
	return m.f
}

// unlessLost returns the result of an operation on some messages.
func unlessLost(operation func() bernstein.Function, operands ...rounded) (m rounded) {
	if m.isLost = slices.ContainsFunc(operands, func(m rounded) bool { return m.isLost }); !m.isLost {
		err := work.Catch(func() { m.f = operation() })
		if m.isLost = errors.Is(err, bernstein.ErrBeyondReach); !m.isLost {
			work.Abandon(err)
		}
	}
	return m
}

func (rounding) admits(solver.Precision) error { return nil }

func (rounding) space(r solver.Request, _ *variable.Table, box axis.Box) space[rounded] {
	return roundedSpace{bernstein.Space{Job: r.Job, Box: box}}
}

func (rounding) precision(solver.Precision) solver.Precision { return solver.Precision{} }

func (rounding) deeper(solver.Precision, value.Value, value.Value) bool { return false }

func (rounding) carries(w *problem.Weight) bool { return Exact{}.carries(w) }

func (rounding) keeps(m rounded) bool { return !m.isLost }

func (rounding) encoder() messageEncoder[rounded] { return roundedEncoder{} }

func (rounding) decoder(_ *wire.Reader, box axis.Box) messageDecoder[rounded] {
	return func(job *work.Job, r *wire.Reader) rounded {
		return rounded{f: bernstein.Space{Job: job, Box: box}.Decode(r)}
	}
}

// roundedEncoder has no table.
type roundedEncoder struct{}

func (roundedEncoder) Encode(w *wire.Writer, m rounded) { m.f.Encode(w) }

func (roundedEncoder) Size() int { return 0 }

func (roundedEncoder) Table(*wire.Writer) {}

type roundedSpace struct{ own bernstein.Space }

func (s roundedSpace) Poly(p symbolic.Poly) rounded { return s.Power(p, 1) }

func (s roundedSpace) Power(p symbolic.Poly, n int) rounded {
	return unlessLost(func() bernstein.Function { return s.own.Power(p, n) })
}

func (s roundedSpace) Indicator(c axis.Constraint) rounded {
	return unlessLost(func() bernstein.Function { return s.own.Indicator(c) })
}

func (s roundedSpace) Delta(l symbolic.Linear) rounded {
	return unlessLost(func() bernstein.Function { return s.own.Delta(l) })
}

func (s roundedSpace) Sum(list ...rounded) rounded {
	return unlessLost(func() bernstein.Function {
		functions := make([]bernstein.Function, len(list))
		for i, m := range list {
			functions[i] = m.f
		}
		return s.own.Sum(functions...)
	}, list...)
}

func (s roundedSpace) Mul(a, b rounded) rounded {
	return unlessLost(func() bernstein.Function { return s.own.Mul(a.f, b.f) }, a, b)
}

func (s roundedSpace) Integrate(m rounded, vars []int) rounded {
	return unlessLost(func() bernstein.Function { return s.own.Integrate(m.f, vars) }, m)
}

func (roundedSpace) number(m rounded) (value.Value, error) { return m.function().Number(), nil }

func (s roundedSpace) measure(m rounded, v int) measure { return s.own.Measure(m.function(), v) }

func (roundedSpace) decodeMeasure(r *wire.Reader) measure { return bernstein.DecodeMeasure(r) }
