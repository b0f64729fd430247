package dpll

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// partialAssignments emits disjoint assignments that each make the support of p
// true, and together cover it. It decides only atoms on which the support still
// depends, so an assignment with i atoms open stands for up to 2^i total ones.
func partialAssignments(job *work.Job, p problem.Problem, emit func([]axis.Constraint)) {
	s := newSolver(job, p)
	s.enumerate(func() (literal, bool) {
		rest := s.rewriter().Formula(p.Support)
		if rest.IsTrue() {
			return noLiteral, false
		}
		if rest.IsFalse() { // the rewriter saw a contradiction that propagation has yet to meet
			return s.mostActive(s.atoms), true
		}
		return s.literalOf(rest.FirstAtom()), true
	}, func() { emit(s.constraints()) })
}
