package generate

// plane is the hyperplane Σ coefs[i]·reals[i] = at.
type plane struct {
	reals []string
	coefs []int
	at    int
}

func (g *generator) plane(reals []string) plane {
	p := plane{at: g.threshold()}
	for _, i := range g.random.Perm(len(reals))[:min(len(reals), pick(g, 1, 1, 2, 2, 2, 3))] {
		p.reals, p.coefs = append(p.reals, reals[i]), append(p.coefs, pick(g, 1, 1, 1, -1, -1, 2, -2, 3))
	}
	return p
}

// threshold returns one of the few constants that atoms and point masses share.
func (g *generator) threshold() int { return pick(g, 0, 0, 1, 1, 1, -1, 2) }

func (g *generator) less() string { return pick(g, "<", "<=") }

// form returns the left side of p times scale.
func (p plane) form(scale int) string {
	terms := make([]string, len(p.reals))
	for i, x := range p.reals {
		if terms[i] = x; p.coefs[i]*scale != 1 {
			terms[i] = call("*", number(p.coefs[i]*scale), x)
		}
	}
	return joined("+", terms)
}

// atom returns either side of p, strict or not, at some scale.
func (p plane) atom(g *generator) string {
	scale := pick(g, 1, 1, 1, -1, 2, -3)
	return call(pick(g, "<", "<=", ">", ">="), p.form(scale), number(p.at*scale))
}

func (g *generator) linear(reals []string) string {
	p := g.plane(reals)
	if p.at == 0 {
		return p.form(1)
	}
	return call("-", p.form(1), number(p.at))
}

// kinked returns a piecewise-linear term.
func (g *generator) kinked(s *scope) string {
	switch g.between(0, 2) {
	case 0:
		return call("abs", g.linear(s.reals))
	case 1:
		return call(pick(g, "min", "max"), g.linear(s.reals), pick(g, pick(g, s.reals...), number(g.threshold())))
	}
	return call("ite", g.literal(s), g.linear(s.reals), number(g.threshold()))
}

func (g *generator) literal(s *scope) string {
	switch {
	case len(s.bools) > 0 && (len(s.planes) == 0 || g.oneIn(3)):
		b := pick(g, s.bools...)
		return pick(g, b, b, call("not", b))
	case len(s.planes) > 0:
		return pick(g, s.planes...).atom(g)
	}
	return call(g.less(), pick(g, s.reals...), number(g.threshold()))
}

func (g *generator) formula(s *scope, depth int) string {
	if depth == 0 || g.oneIn(3) {
		if g.oneIn(12) {
			return call(g.less(), g.kinked(s), number(g.threshold()))
		}
		return g.literal(s)
	}
	op := pick(g, "and", "or", "or", "xor", "=>", "=", "ite", "not")
	args := []string{g.formula(s, depth-1)}
	if op != "not" {
		args = append(args, g.formula(s, depth-1))
	}
	if op == "ite" || (op == "or" || op == "xor") && g.oneIn(4) {
		args = append(args, g.formula(s, depth-1))
	}
	return call(op, args...)
}

// constraint returns a formula that is more often true than false, so that few supports are empty.
func (g *generator) constraint(s *scope) string {
	if g.oneIn(5) {
		return g.formula(s, 2)
	}
	return call(pick(g, "or", "=>"), g.formula(s, 1), g.formula(s, 2))
}
