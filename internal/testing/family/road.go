package family

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The families in this file are journey times after Morettin et al. (2019).
// Road k takes the time xk and is left at tk. How long it takes depends on the
// slot of the day in which it is entered.
const (
	departure  = tenths(74)
	slotLength = 15
	meanTime   = 8 // of one road, roughly
)

// slotsFor returns enough slots for nearly every journey over n roads.
func slotsFor(n int) int { return max(12, (3*n+3)/4) }

// inSlot is the condition that road k is entered in a slot.
func inSlot(k, slot int) string {
	return fmt.Sprintf("(and (<= %d t%d) (< t%[2]d %d))", slot*slotLength, k-1, (slot+1)*slotLength)
}

// span is the range of a travel time, which has a parabolic density.
type span struct{ lo, hi tenths }

// newRoad returns the span for each slot.
func newRoad(rng *rand.Rand, slots int) []span {
	road, fastest := make([]span, slots), 40+rng.IntN(31)
	for slot := range road {
		lo := tenths(fastest + rng.IntN(21))
		road[slot] = span{lo, lo + tenths(20+rng.IntN(41))}
	}
	return road
}

func (p span) holds(k int) string { return fmt.Sprintf("(<= %v x%d %v)", p.lo, k, p.hi) }

// density is 6(x − lo)(hi − x) / (hi − lo)³, which integrates to 1.
func (p span) density(k int) string {
	width := int(p.hi - p.lo)
	return fmt.Sprintf("(* (/ 6000 %d) (- x%d %v) (- %v x%[2]d))", width*width*width, k, p.lo, p.hi)
}

func densityBySlot(road []span, k int) string {
	var b strings.Builder
	for slot, p := range road {
		fmt.Fprintf(&b, "(ite %s %s ", inSlot(k, slot), p.density(k))
	}
	return b.String() + "0" + strings.Repeat(")", len(road))
}

func (s *script) defineArrival(k int) { s.linef("(define-fun t%d () Real (+ t%d x%[1]d))", k, k-1) }

func (s *script) declareArrival(k int) {
	s.declare("Real", "t", k)
	s.assertf("(= t%d (+ t%d x%[1]d))", k, k-1)
}

// journey returns a generator of fixed paths, in which arrival introduces each tk.
func journey(arrival func(s *script, k int)) func(n int) string {
	return func(n int) string {
		var s script
		rng, slots := seeded(n), slotsFor(n)
		s.linef("; a journey over %d roads; travel time x_k depends on which of %d slots it starts in", n, slots)
		s.linef("(define-fun t0 () Real %v)", departure)
		var factors []string
		for k := 1; k <= n; k++ {
			s.declare("Real", "x", k)
			arrival(&s, k)
			s.assertf("(<= 0 t%d %d)", k, slots*slotLength)
			road := newRoad(rng, slots)
			if k == 1 { // the departure is in the first slot
				s.assertf("%s", road[0].holds(k))
				factors = append(factors, road[0].density(k))
				continue
			}
			for slot, p := range road {
				s.assertf("(=> %s %s)", inSlot(k, slot), p.holds(k))
			}
			factors = append(factors, densityBySlot(road, k))
		}
		s.weight(factors)
		s.linef("(query (<= t%d %d))", n, int(departure/10)+meanTime*n)
		return s.String()
	}
}

// plan moves one or two places on at each step, as the place and the slot
// dictate, and waits at the goal, where a step takes no time.
func plan(n int) string {
	var s script
	rng, slots, goal := seeded(n), slotsFor(n), n+n/2
	s.linef("; a conditional plan of at most %d roads from place 0 to place %d", n, goal)
	s.linef("(define-fun t0 () Real %v)", departure)
	for k := range n + 1 {
		var places []string
		for place := range goal + 1 {
			s.declare("Bool", fmt.Sprintf("at%d_", k), place)
			places = append(places, fmt.Sprintf("at%d_%d", k, place))
		}
		s.exactlyOne(places)
	}
	s.assertf("at0_0")

	roads, next := make([][]span, goal), make([][]int, goal)
	for place := range goal {
		roads[place] = newRoad(rng, slots)
		for range slots {
			next[place] = append(next[place], min(goal, place+1+rng.IntN(2)))
		}
	}
	var factors []string
	for k := 1; k <= n; k++ {
		s.declare("Real", "x", k)
		s.defineArrival(k)
		s.assertf("(<= 0 t%d %d)", k, slots*slotLength)
		s.assertf("(=> at%d_%d (and at%d_%[2]d (= x%[3]d 0)))", k-1, goal, k)
		factor := "1"
		for place, road := range roads {
			for slot, p := range road {
				s.assertf("(=> (and at%d_%d %s) (and at%d_%d %s))", k-1, place, inSlot(k, slot), k, next[place][slot], p.holds(k))
			}
			factor = fmt.Sprintf("(ite at%d_%d %s\n    %s)", k-1, place, densityBySlot(road, k), factor)
		}
		factors = append(factors, factor)
	}
	s.weight(factors)
	s.linef("(query (and at%d_%d (<= t%[1]d %[3]d)))", n, goal, int(departure/10)+meanTime*n)
	return s.String()
}
