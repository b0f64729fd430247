package dpll

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// AllSMT is WMI-AllSMT. One search emits a region for each total assignment to
// the atoms of the support and the weight.
func AllSMT(job *work.Job, p problem.Problem, emit func(constraints []axis.Constraint, weight *problem.Weight)) {
	s := newSolver(job, p)
	s.enumerate(s.projected(s.atoms), func() { s.emitTotal(p.Weight, emit) })
}

// emitTotal emits the region of a total assignment, unless w is zero there.
func (s *solver) emitTotal(w *problem.Weight, emit func([]axis.Constraint, *problem.Weight)) {
	if w = s.rewriter().Weight(w); !w.IsZero() {
		emit(s.constraints(), w)
	}
}
