package dpll

import "slices"

// clause is a disjunction. Its first two literals are watched, and where it
// is the reason for a literal, that one is first.
type clause struct {
	literals  []literal
	forgotten bool
}

type watch struct {
	*clause
	blocker literal // one of the clause; while it holds, there is nothing to do
}

// require adds a clause over distinct variables while no decision is made. It keeps the slice.
func (s *solver) require(literals ...literal) {
	if slices.ContainsFunc(literals, func(l literal) bool { return s.holds[l] }) {
		return
	}
	switch literals = slices.DeleteFunc(literals, s.assigned); len(literals) {
	case 0:
		s.empty = true
	case 1:
		s.assign(literals[0], nil)
	default:
		s.attach(&clause{literals: literals})
	}
}

func (s *solver) attach(c *clause) {
	a, b := c.literals[0], c.literals[1]
	s.watches[a] = append(s.watches[a], watch{c, b})
	s.watches[b] = append(s.watches[b], watch{c, a})
}

// propagate assigns what unit clauses force, and returns a false clause if it meets one.
func (s *solver) propagate() []literal {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].not()
		s.propagated++
		if conflict := s.visit(falsified); conflict != nil {
			return conflict
		}
	}
	return nil
}

// visit moves the watches off a literal that has turned false.
func (s *solver) visit(falsified literal) (conflict []literal) {
	watches := s.watches[falsified]
	s.job.Step(len(watches) / 16)
	kept := watches[:0]
	for _, w := range watches {
		if conflict != nil || s.holds[w.blocker] {
			kept = append(kept, w)
			continue
		}
		if w.forgotten {
			continue
		}
		c := w.literals
		if c[0] == falsified {
			c[0], c[1] = c[1], c[0]
		}
		if w.blocker = c[0]; s.holds[c[0]] {
			kept = append(kept, w)
			continue
		}
		if i := 2 + slices.IndexFunc(c[2:], func(l literal) bool { return !s.holds[l.not()] }); i >= 2 {
			c[1], c[i] = c[i], c[1]
			s.watches[c[1]] = append(s.watches[c[1]], w)
			continue
		}
		if kept = append(kept, w); s.holds[c[0].not()] {
			conflict = c
		} else {
			s.assign(c[0], w.clause)
		}
	}
	s.watches[falsified] = kept
	return conflict
}
