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
	"github.com/xsdd-go/xsdd/xadd"
)

// measuring is a space that can lay a function of one variable out once, for any number of intervals.
type measuring[V any] interface {
	Measure(f V, v int) *xadd.Measure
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
	var mass symbolic.Rat
	for _, interval := range f.Intervals() {
		mass = mass.Add(measure.Of(interval))
	}
	return value.Of(mass), nil
}

// measure returns the distribution of a variable under a named pass, not normalised.
func (c view[V]) measure(s measuring[V], p *factorize.Pass[V], name string, v int) (*xadd.Measure, error) {
	return solver.Cached(c.request, c.circuit, "measure "+strconv.Itoa(v)+name, func() (m *xadd.Measure, bytes int, err error) {
		if data, found := c.stored[v]; found && p == c.pass {
			r := wire.NewReader(data)
			if m, err = xadd.DecodeMeasure(r), r.End(); err != nil {
				return nil, 0, err
			}
		} else {
			y := c.vars.Extend().Add(variable.NewReal(variable.Observed))
			m = s.Measure(p.Times(problem.Dirac(symbolic.Variable(y).Sub(symbolic.Variable(v)))).Total(c.Evaluator), y)
		}
		return m, bytesPerCoefficient * (m.Size() + 1), nil
	})
}
