package dpll

import (
	"cmp"
	"slices"
)

const (
	firstCapacity = 2000  // the learnt clauses that are kept at first
	bumpGrowth    = 1.05  // how much more a conflict counts than the one before
	maxBump       = 1e100 // where activities are scaled down
)

// learn derives a clause from a conflict above the floor, jumps back as far as
// the clause and the floor allow, and assigns the literal that the clause forces.
func (s *solver) learn(conflict []literal) {
	c := &clause{literals: s.firstUIP(conflict)}
	target := 0
	for i := 1; i < len(c.literals); i++ {
		if level := s.vars[c.literals[i].variable()].level; level > target {
			target = level
			c.literals[1], c.literals[i] = c.literals[i], c.literals[1]
		}
	}
	s.backtrack(max(target, s.floor))
	if len(c.literals) > 1 {
		s.forget()
		s.attach(c)
		s.learnt = append(s.learnt, c)
	}
	s.assign(c.literals[0], c)
	s.decay()
}

// firstUIP resolves a conflict until one literal of the last level is left, which comes first.
func (s *solver) firstUIP(conflict []literal) []literal {
	learnt, open := []literal{noLiteral}, 0
	for i := len(s.trail) - 1; ; i-- {
		s.job.Step(1 + len(conflict)/16)
		for _, l := range conflict {
			x := &s.vars[l.variable()]
			if x.seen || x.level == 0 {
				continue
			}
			x.seen = true
			x.activity += s.bump
			if x.level == len(s.levels) {
				open++
			} else {
				learnt = append(learnt, l)
			}
		}
		for !s.vars[s.trail[i].variable()].seen {
			i--
		}
		x := &s.vars[s.trail[i].variable()]
		x.seen = false
		if open--; open == 0 {
			learnt[0] = s.trail[i].not()
			break
		}
		conflict = x.reason.literals[1:]
	}
	for _, l := range learnt {
		s.vars[l.variable()].seen = false
	}
	return learnt
}

func (s *solver) decay() {
	if s.bump *= bumpGrowth; s.bump > maxBump {
		for i := range s.vars {
			s.vars[i].activity /= s.bump
		}
		s.bump = 1
	}
}

// forget drops the longer half of the learnt clauses, once there are too many.
func (s *solver) forget() {
	if len(s.learnt) < s.capacity {
		return
	}
	s.job.Step(len(s.learnt) / 4)
	slices.SortStableFunc(s.learnt, func(a, b *clause) int { return cmp.Compare(len(a.literals), len(b.literals)) })
	half := len(s.learnt) / 2
	for _, c := range s.learnt[half:] {
		c.forgotten = true
	}
	s.learnt = slices.Delete(s.learnt, half, len(s.learnt))
	s.capacity += s.capacity / 10
}
