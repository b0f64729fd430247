package search

import (
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Again returns the integral of a cell of p by this searcher's integrator.
func (s *Searcher) Again(p problem.Problem, c Cell) value.Value {
	p.Support, p.Weight = c.Support, c.Weight
	return Total(s.Cells(p, c.Constraints))
}

// Times returns the integral of w times a cell of p. Where w is constant on
// the cell, that follows from the cell's own integral.
func (s *Searcher) Times(p problem.Problem, c Cell, w *problem.Weight) value.Value {
	p.Support, p.Weight = problem.Truth(true), w
	n := s.propagate(start(p, c.Constraints), problem.Everything)
	if number, constant := n.Weight.Constant(); constant {
		return c.Value.Mul(value.Of(number))
	}
	scale, factors := n.Weight.Factors()
	conditions, rest := []problem.Formula{c.Support}, []*problem.Weight{c.Weight}
	for _, factor := range factors {
		if f, ok := factor.Condition(); ok {
			conditions = append(conditions, f)
		} else {
			rest = append(rest, factor)
		}
	}
	p.Support, p.Weight = problem.And(conditions...), problem.Mul(rest...).Times(scale)
	if c.Support.IsTrue() && !c.Weight.Piecewise { // the region knows the right variables, and nothing more is settled
		n.Problem = p
		return Total(s.visit(n, 0))
	}
	return Total(s.Cells(p, c.Constraints))
}
