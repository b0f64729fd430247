package simplex

import "math/bits"

// Check reports whether some point satisfies all the bounds.
func (s *Solver) Check() bool {
	s.conflict = s.conflict[:0]
	if s.clashLevel != noClash {
		s.conflict = append(s.conflict, s.clash[:]...)
		return false
	}
	for {
		v, d, found := s.firstViolation()
		if !found {
			return true
		}
		r := s.tableauRow(v)
		t, ok := s.entering(r, d.opposite())
		if !ok {
			s.explain(v, d, r)
			return false
		}
		s.pivot(v, d, r, t.v)
	}
}

// Conflict returns the tags of some bounds that no point satisfies together,
// after a failed Check. The slice is valid until the next Check.
func (s *Solver) Conflict() []int { return s.conflict }

// explain records the bound that v violates on side d, and those that hold its row r there.
func (s *Solver) explain(v int, d side, r row) {
	s.conflict = append(s.conflict, s.bounds[s.vars[v].bound[d]].tag)
	for _, t := range r.terms {
		s.conflict = append(s.conflict, s.bounds[s.vars[t.v].bound[d.opposite().times(t.coef)]].tag)
	}
}

func (s *Solver) suspect(v int) { s.suspects[v/64] |= 1 << (v % 64) }

// firstViolation returns the lowest variable that is beyond a bound, as Bland's rule requires.
func (s *Solver) firstViolation() (v int, d side, found bool) {
	for i := range s.suspects {
		for word := &s.suspects[i]; *word != 0; *word &= *word - 1 {
			v = 64*i + bits.TrailingZeros64(*word)
			if d, found = s.violation(v); found {
				return v, d, true
			}
		}
	}
	return 0, 0, false
}

// violation returns the side on which v is beyond its bound, if there is one.
func (s *Solver) violation(v int) (side, bool) {
	x := &s.vars[v]
	if !x.basic || !x.bounded() {
		return 0, false
	}
	value, magnitude := s.estimateOf(x)
	for d := lower; d <= upper; d++ {
		if x.bound[d] == 0 {
			continue
		}
		b := &s.bounds[x.bound[d]]
		sign, certain := compareEstimates(value, magnitude, b.estimate)
		if !certain {
			sign = s.valueOf(v).cmp(b.limit)
		}
		if sign == d.sign() {
			return d, true
		}
	}
	return 0, false
}
