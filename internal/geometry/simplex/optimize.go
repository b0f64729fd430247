package simplex

import "github.com/xsdd-go/xsdd/symbolic"

// Max returns the supremum of v over the solutions, if it is finite.
// It panics if there are no solutions. If the result is finite, Value then
// gives a point at which it is reached.
func (s *Solver) Max(v int) (value symbolic.Rat, bounded bool) { return s.optimize(v, upper) }

// Min returns the infimum of v, in the manner of Max.
func (s *Solver) Min(v int) (value symbolic.Rat, bounded bool) { return s.optimize(v, lower) }

// optimize is the primal simplex. It takes v in direction d and stays feasible.
func (s *Solver) optimize(v int, d side) (symbolic.Rat, bool) {
	if !s.Check() {
		panic("simplex: an infeasible system has no optimum")
	}
	for {
		t, ok := s.entering(s.tableauRow(v), d)
		if !ok {
			return s.Value(v), true
		}
		stop, ok := s.ratioTest(t.v, d.times(t.coef))
		switch {
		case !ok:
			return symbolic.Rat{}, false
		case stop.v == t.v:
			s.move(t.v, stop.limit.sub(s.vars[t.v].value))
		default:
			s.pivot(stop.v, stop.side, s.tableauRow(stop.v), t.v)
		}
	}
}

// ratioTest returns the bound that is met first as the non-basic variable
// entering moves in direction d. Ties go to the lowest variable, by Bland's rule.
func (s *Solver) ratioTest(entering int, d side) (first *bound, ok bool) {
	var shortest delta
	consider := func(v int, rate symbolic.Rat) {
		i := s.vars[v].bound[d.times(rate)]
		if rate.IsZero() || i == 0 {
			return
		}
		step := s.bounds[i].limit.sub(s.valueOf(v)).scale(rate.Inv())
		if first == nil || shortest.beyond(d, step) || v < first.v && shortest.cmp(step) == 0 {
			first, shortest = &s.bounds[i], step
		}
	}
	consider(entering, symbolic.Int(1))

	// Each slack's rate is collected from its unknowns that move.
	s.spare = s.spare[:0]
	s.spread(entering, symbolic.Int(1))
	for _, b := range s.basics {
		if rate := s.vars[b].row.rate(entering); !rate.IsZero() {
			consider(b, rate)
			s.spread(b, rate)
		}
	}
	for _, t := range collect(s.spare) {
		consider(t.v, t.coef)
	}
	return first, first != nil
}

// spread appends to spare what the rate of v adds to that of each basic slack with a bound.
func (s *Solver) spread(v int, rate symbolic.Rat) {
	for _, w := range s.vars[v].watchers {
		if x := &s.vars[w]; x.basic {
			s.spare = append(s.spare, term{w, x.definition.rate(v).Mul(rate)})
		}
	}
}
