// Package dpll enumerates the convex regions of a problem with a small DPLL(T)
// solver over the exact simplex. [PA], [AllSMT] and [BC] are the procedures of
// Morettin, Passerini and Sebastiani, "Advanced SMT techniques for weighted
// model integration" (2019).
//
// Each takes a problem with a bounded box and no point masses, and emits
// regions in a fixed order. They are disjoint, have an interior within the box,
// and cover the support where the weight is not zero, up to measure zero. The
// constraints are a fresh slice with one entry for each axis, Booleans
// included, and may leave out what the box says. The weight has no conditions.
// A variable that nothing mentions stays undecided.
package dpll

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// literal is twice a variable, plus one if it is negated.
type literal int32

const noLiteral literal = -1

func (l literal) variable() int { return int(l >> 1) }

func (l literal) negated() bool { return l&1 == 1 }

func (l literal) not() literal { return l ^ 1 }

func (l literal) notIf(b bool) literal {
	if b {
		return l.not()
	}
	return l
}

type variable struct {
	atom     *problem.Gate // nil for a connective
	column   int           // of an atom, its axis in the simplex
	level    int
	reason   *clause // nil for a decision
	activity float64
	seen     bool // during the analysis of a conflict
}

// level is a decision, with what follows from it on the trail.
type level struct {
	start   int  // where the decision stands on the trail
	pending bool // whether the enumeration still has to try its negation
}

// solver searches for assignments that satisfy a support and have an interior.
type solver struct {
	job    *work.Job
	vars   []variable
	gates  map[wire.ID]literal
	atoms  []literal // those of one axis together, in rising order
	theory theory
	empty  bool // no assignment is left

	holds      []bool    // by literal
	watches    [][]watch // by literal, the clauses to visit when it turns false
	trail      []literal
	levels     []level
	propagated int // how much of the trail has been propagated

	// floor is the deepest level whose decision is a second branch.
	// Jumping back past it would enumerate the first branch again.
	floor int

	learnt   []*clause
	capacity int     // of learnt, before some are forgotten
	bump     float64 // what a conflict adds to an activity
}

// newSolver returns a solver for the support of p, with a variable for every
// atom and every condition of p.
func newSolver(job *work.Job, p problem.Problem) *solver {
	s := &solver{job: job, gates: map[wire.ID]literal{}, theory: newTheory(p.Box), capacity: firstCapacity, bump: 1}
	s.empty = p.Empty() || !hasInterior(p)
	if !s.empty {
		s.encode(p)
	}
	return s
}

func (s *solver) fresh(x variable) literal {
	s.vars = append(s.vars, x)
	s.holds = append(s.holds, false, false)
	s.watches = append(s.watches, nil, nil)
	return literal(2 * (len(s.vars) - 1))
}

func (s *solver) assigned(l literal) bool { return s.holds[l] || s.holds[l.not()] }

// current returns whichever of an assigned literal and its negation holds.
func (s *solver) current(l literal) literal { return l.notIf(!s.holds[l]) }

func (s *solver) assign(l literal, reason *clause) {
	x := &s.vars[l.variable()]
	x.level, x.reason = len(s.levels), reason
	s.holds[l] = true
	s.trail = append(s.trail, l)
	if x.atom != nil {
		s.theory.assert(x, l)
	}
}

func (s *solver) decide(l literal, pending bool) {
	s.levels = append(s.levels, level{len(s.trail), pending})
	s.theory.Push()
	s.assign(l, nil)
}

// backtrack takes back all but the first n decisions.
func (s *solver) backtrack(n int) {
	if n >= len(s.levels) {
		return
	}
	start := s.levels[n].start
	for _, l := range s.trail[start:] {
		s.holds[l] = false
	}
	for range s.levels[n:] {
		s.theory.Pop()
	}
	s.trail, s.levels, s.propagated = s.trail[:start], s.levels[:n], start
}

// constraints returns what the assigned atoms say.
func (s *solver) constraints() []axis.Constraint {
	s.job.Step(1 + len(s.atoms)/8)
	var constraints []axis.Constraint
	for _, l := range s.atoms {
		if !s.assigned(l) {
			continue
		}
		c := problem.Formula{Gate: s.vars[l.variable()].atom, Negated: !s.holds[l]}.Constraint()
		if last := len(constraints) - 1; last >= 0 && constraints[last].Axis.Key == c.Axis.Key {
			constraints[last].Interval = constraints[last].Meet(c.Interval)
		} else {
			constraints = append(constraints, c)
		}
	}
	return constraints
}

// rewriter returns a rewriter that decides the assigned atoms.
func (s *solver) rewriter() *problem.Rewriter {
	return &problem.Rewriter{Job: s.job, Mask: problem.Everything, Atom: func(g *problem.Gate) problem.Formula {
		if l := s.gates[g.ID]; s.assigned(l) {
			return problem.Truth(s.holds[l])
		}
		return problem.Formula{Gate: g}
	}}
}
