package generate

import "slices"

// equalities returns definitions and guarded point masses for some reals of s.
// Values and guards mention only earlier reals, which rules out cycles.
func (g *generator) equalities(s *scope) (asserts []string) {
	for i, x := range s.reals {
		if slices.ContainsFunc(g.pins, func(pin [2]string) bool { return pin[0] == x }) || g.oneIn(3) {
			continue
		}
		earlier := &scope{reals: s.reals[:i], bools: s.bools}
		if i > 0 {
			earlier.planes = []plane{g.plane(earlier.reals)}
		}
		switch unguarded := i == 0 && len(s.bools) == 0; {
		case unguarded && g.oneIn(4), i > 0 && g.oneIn(4):
			asserts = append(asserts, g.pin(x, earlier))
		case !unguarded:
			for range pick(g, 1, 1, 1, 2) {
				asserts = append(asserts, g.guarded(x, earlier))
			}
		}
	}
	return asserts
}

// pin returns an equality that gives x a value over earlier.
func (g *generator) pin(x string, earlier *scope) string {
	value := pick(g, number(g.threshold()), number(g.threshold()), "0", "1", "0.5")
	if len(earlier.reals) > 0 {
		value = pick(g, value, value, pick(g, earlier.reals...), g.linear(earlier.reals), g.kinked(earlier))
	}
	g.pins = append(g.pins, [2]string{x, value})
	if !slices.Contains(earlier.reals, value) && g.oneIn(4) {
		return call("=", value, x)
	}
	return call("=", x, value)
}

// guarded returns a point mass of x in one of the spellings of a guard.
func (g *generator) guarded(x string, earlier *scope) string {
	guard, mass := g.literal(earlier), g.pin(x, earlier)
	switch g.between(0, 7) {
	case 0:
		return call("or", guard, mass)
	case 1:
		return call("or", g.literal(earlier), mass, guard)
	case 2:
		return call("ite", guard, mass, g.pin(x, earlier))
	case 3:
		return call("ite", guard, g.within(x), mass)
	case 4:
		return call("=>", guard, call("and", mass, g.within(x)))
	case 5:
		return call("=>", guard, call("=>", g.literal(earlier), mass))
	}
	return call("=>", guard, mass)
}

// equalityQuery returns a comparison that usually has a point mass on its boundary.
func (g *generator) equalityQuery(s *scope) string {
	sides := [2]string{pick(g, s.reals...), number(g.threshold())}
	if len(g.pins) > 0 && !g.oneIn(4) {
		sides = pick(g, g.pins...)
	}
	return call(pick(g, "=", "=", "=", "distinct", "<", "<="), sides[:]...)
}
