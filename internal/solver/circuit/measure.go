package circuit

import (
	"strconv"

	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// measuring is a space that can lay a function of one variable out once, for any number of intervals.
type measuring[V any] interface {
	measure(f V, v int) measure
	decodeMeasure(r *wire.Reader) measure
}

type measure interface {
	Of(axis.Interval) value.Value
	Size() int // in coefficients
	Encode(*wire.Writer)
}

// onOneVariable returns the conjunction of factors, if they are conditions on one variable.
func onOneVariable(factors []*problem.Weight) (int, problem.Formula, bool) {
	var vars []int
	conditions := make([]problem.Formula, len(factors))
	for i, w := range factors {
		f, ok := w.Condition()
		if conditions[i], vars = f, axis.Union(vars, f.Vars()); !ok || len(vars) != 1 {
			return 0, f, false
		}
	}
	return vars[0], problem.And(conditions...), true
}

// massWhere returns the integral of a named pass where a formula in the variable v holds.
func (c view[V]) massWhere(s measuring[V], p *factorize.Pass[V], name string, v int, f problem.Formula) (value.Value, error) {
	measure, err := c.measure(s, p, name, v)
	if err != nil {
		return value.Value{}, err
	}
	var mass value.Value
	for _, interval := range f.Intervals() {
		mass = mass.Add(measure.Of(interval))
	}
	return mass, nil
}

// measure returns the distribution of a variable under a named pass, not normalised.
func (c view[V]) measure(s measuring[V], p *factorize.Pass[V], name string, v int) (measure, error) {
	return solver.Cached(c.request, c.circuit, "measure "+strconv.Itoa(v)+name, func() (m measure, bytes int, err error) {
		if data, found := c.stored[v]; found && p == c.pass {
			r := wire.NewReader(data)
			if m, err = s.decodeMeasure(r), r.End(); err != nil {
				return nil, 0, err
			}
		} else {
			y := c.vars.Extend().Add(variable.NewReal(variable.Observed))
			m = s.measure(p.Times(problem.Dirac(symbolic.Variable(y).Sub(symbolic.Variable(v)))).Total(c.Evaluator), y)
		}
		return m, bytesPerCoefficient * (m.Size() + 1), nil
	})
}
