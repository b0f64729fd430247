package dpll

// checkSteps is the cost of a round of propagation and a check of the theory.
const checkSteps = 4

// strategy returns the next decision, or noLiteral once the assignment is a
// solution. Both values of an enumerated decision are tried, and only one that
// works of any other. Enumerated decisions must come first.
type strategy func() (decision literal, enumerated bool)

// enumerate calls found on each solution, and needs no blocking clauses.
func (s *solver) enumerate(next strategy, found func()) {
	for s.search(next) {
		found()
		s.flip()
	}
}

// search extends the assignment to a solution, and reports whether one was left.
func (s *solver) search(next strategy) bool {
	for !s.empty {
		s.job.Step(checkSteps)
		conflict := s.propagate()
		failed := conflict != nil
		if !failed {
			conflict, failed = s.theory.conflict()
		}
		switch {
		case !failed:
			decision, enumerated := next()
			if decision == noLiteral {
				return true
			}
			s.decide(decision, enumerated)
		case len(s.levels) > s.floor:
			s.learn(conflict)
		default:
			s.flip()
		}
	}
	return false
}

// flip leaves a branch that is done for the second branch of the last decision that has one.
func (s *solver) flip() {
	n := len(s.levels) - 1
	for n >= 0 && !s.levels[n].pending {
		n--
	}
	if n < 0 {
		s.empty = true
		return
	}
	decision := s.trail[s.levels[n].start]
	s.backtrack(n)
	s.decide(decision.not(), false)
	s.floor = n + 1
}

// projected is the strategy with one total solution for each assignment of onto that has any.
func (s *solver) projected(onto []literal) strategy {
	return func() (literal, bool) {
		if l := s.mostActive(onto); l != noLiteral {
			return l, true
		}
		return s.mostActive(s.atoms), false
	}
}

// mostActive returns the open candidate that is most involved in recent
// conflicts. An atom gets the sign that leaves the simplex's point where it is.
func (s *solver) mostActive(candidates []literal) literal {
	s.job.Step(len(candidates) / 256)
	best := noLiteral
	for _, l := range candidates {
		if !s.assigned(l) && (best == noLiteral || s.vars[l.variable()].activity > s.vars[best.variable()].activity) {
			best = l
		}
	}
	if best != noLiteral {
		if x := &s.vars[best.variable()]; x.atom != nil {
			return best.notIf(!s.theory.prefers(x))
		}
	}
	return best
}
