package generate

// weight returns a piecewise polynomial of at most that degree, which is
// negative nowhere inside Bound unless Signed is set.
func (g *generator) weight(s *scope, degree, depth int) string {
	if depth == 0 {
		return g.factor(s, degree)
	}
	part := func(degree int) string { return g.weight(s, degree, depth-1) }
	switch g.between(0, 7) {
	case 0, 1:
		return call("ite", g.formula(s, 1), part(degree), part(g.between(0, degree)))
	case 2:
		if g.Signed && g.oneIn(2) {
			return call("-", part(degree), part(degree))
		}
		return call("+", part(degree), part(g.between(0, degree)))
	case 3, 4:
		left := g.between(0, degree)
		return call("*", part(left), part(degree-left))
	case 5:
		n := g.between(2, max(2, degree))
		return call("pow", part(degree/n), number(n))
	case 6:
		if g.oneIn(3) {
			return call("ite", g.constraint(s), part(degree), "0")
		}
	}
	return g.factor(s, degree)
}

// factor returns a constant or a power of a piecewise-linear term.
func (g *generator) factor(s *scope, degree int) string {
	if degree == 0 || g.oneIn(6) {
		c := pick(g, "1", "2", "3", "0.5", "(/ 2 3)")
		if g.Signed && g.oneIn(3) {
			return call("-", c)
		}
		return c
	}
	n := g.between(1, degree)
	var base string
	switch {
	case (g.Signed || n%2 == 0) && g.oneIn(5):
		base = g.kinked(s)
	case g.Signed || n%2 == 0:
		base = g.linear(s.reals)
	case g.oneIn(4):
		base = call("abs", g.linear(s.reals))
	case g.oneIn(5):
		base = call("max", g.linear(s.reals), pick(g, "0", "1"))
	default:
		base = call(pick(g, "+", "-"), number(Bound), pick(g, s.reals...))
	}
	if n == 1 {
		return base
	}
	return call("pow", base, number(n))
}
