package ground

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Encode implements solver.Solver.
func (s *Solver) Encode(r solver.Request, e *problem.Encoder) error {
	var withMasses []int
	for v := range s.model.Vars() {
		if s.lowerer.Vars.HasPointMass(v) {
			withMasses = append(withMasses, v)
		}
	}
	e.Vars(withMasses)
	s.lowerer.Encode(e)
	return s.product.Encode(r, e)
}

// Decode reads what Encode wrote of the solver of m. A fault stays in the reader.
func Decode(r *wire.Reader, m *model.Model, planner plan.Planner) *Solver {
	l := lower.New(nil, m)
	d := problem.NewDecoder(r, l.Vars.Len())
	for _, v := range d.Vars() {
		if d.Err() == nil {
			l.Vars.At(v).PointMass = true
		}
	}
	if r.Format != 1 {
		l.Decode(d)
	}
	return newSolver(m, l, planner.Decode(d, l.Vars))
}
