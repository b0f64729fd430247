package generate

// bounds confines the reals of s that are not yet confined. It appends to the
// assertions, and returns apart the formulas that the weight has to enforce.
func (g *generator) bounds(s *scope, assertions []string) (asserted, weighted []string) {
	if g.bounded == nil {
		g.bounded = map[string]bool{}
	}
	for i, x := range s.reals {
		if g.bounded[x] {
			continue
		}
		g.bounded[x] = true
		var inside string
		if i+1 < len(s.reals) && g.oneIn(5) {
			// Each of x and y is half the sum or the difference of x+y and x-y.
			y := s.reals[i+1]
			g.bounded[y] = true
			inside = call("and", g.within(call("+", x, y)), g.within(call("-", x, y)))
		} else {
			inside = g.within(x)
		}
		if g.oneIn(8) {
			weighted = append(weighted, inside)
		} else {
			assertions = append(assertions, inside)
		}
	}
	return assertions, weighted
}

// within returns a formula that keeps t in an interval that covers (0, 1) and lies inside Bound.
func (g *generator) within(t string) string {
	lo, hi := number(pick(g, 0, 0, -1, -1, -2, -Bound)), number(pick(g, 1, 2, 2, 3, Bound))
	switch g.between(0, 7) {
	case 0:
		return call(g.less(), call("abs", t), hi)
	case 1:
		return call("not", call("or", call(g.less(), t, lo), call(g.less(), hi, t)))
	case 2, 3:
		return call("and", call(g.less(), lo, t), call(g.less(), t, hi))
	}
	return call("<=", lo, t, hi)
}
