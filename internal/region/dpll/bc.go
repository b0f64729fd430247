package dpll

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// BC is WMI-BC. It emits the regions of [AllSMT], but after each it adds a
// clause that blocks the assignment, and starts the search again.
func BC(job *work.Job, p problem.Problem, emit func(constraints []axis.Constraint, weight *problem.Weight)) {
	s := newSolver(job, p)
	for s.search(s.projected(nil)) {
		s.emitTotal(p.Weight, emit)
		blocking := make([]literal, len(s.atoms))
		for i, l := range s.atoms {
			blocking[i] = s.current(l).not()
		}
		s.backtrack(0)
		s.require(blocking...)
	}
}
