package generate

import (
	"fmt"
	"math/rand/v2"
)

// Census returns a first-order model of at most three people, with densities, point masses, counts, sums and
// observations. Most are liftable. Its integral or its evidence may be zero.
func Census(seed uint64) Case {
	g := &census{society: &society{generator: &generator{random: rand.New(rand.NewPCG(seed, 2))}}}
	for _, f := range []feature{relation, existential, sharedBoolean, identity, secondSort} {
		g.has[f] = g.oneIn(5)
	}
	g.has[conditions], g.has[namedPeople] = !g.oneIn(4), g.oneIn(2)
	if g.oneIn(8) { // which is slow beside the others
		g.has = [features]bool{conditions: true, sharedCondition: true, namedPeople: g.oneIn(3), existential: g.oneIn(8)}
	}
	g.declare(pick(g.generator, 0, 1, 2, 2, 3, 3))
	g.laws()
	g.ties()
	g.rules()
	g.Queries = []string{g.event() + g.evidence(), g.event() + g.evidence()}
	g.Expectations = []string{g.total() + g.evidence()}
	g.Weight = joined("*", append(g.factors, "1"))
	return g.Case
}

type census struct{ *society }

const everyone = " ((p Person))"

// laws gives the attributes and the shared real their distributions.
func (g *census) laws() {
	centre, chance := "1", "0.3"
	if g.has[sharedCondition] {
		centre, chance = pick(g.generator, "1", "t"), pick(g.generator, "0.3", "(/ t 2)")
		g.factors = append(g.factors, pick(g.generator, "1", "(normal t 1 1)", "(triangular t 0 1 2)"))
		if g.oneIn(4) {
			g.Declarations, g.Asserts = append(g.Declarations, "(declare-const fixed Bool)"), append(g.Asserts, "(=> fixed (= t 1))")
		}
	}
	g.forEach(pick(g.generator, "1", call("bernoulli (a p)", chance), "(ite (a p) (exp 0.7) 1)", "(exp (* 1.3 (ite (a p) 1 (- 1))))"))
	if !g.hasReal() {
		return
	}
	switch g.between(0, 3) {
	case 0:
		g.Asserts = append(g.Asserts, call("forall"+everyone, call("=>", pick(g.generator, "(a p)", "(not (a p))"), "(= (h p) 1)")))
		g.forEach(pick(g.generator, "1", "(h p)", "(exp (- (h p)))"))
		return
	case 1:
		g.Bounds = g.Bounds[1:]
	}
	g.forEach(pick(g.generator, call("normal (h p)", centre, "1/2"), "(exponential (h p) 2)", "(gamma (h p) 2.5 2)", "(triangular (h p) 0 1 3)",
		"(ite (a p) (normal (h p) 2 1) (exponential (h p) 1))"))
}

// count returns a sum of choices between numbers.
func (g *census) count() string {
	if g.has[relation] && g.oneIn(2) {
		return call("sum ((p Person) (q Person))", call("ite", pick(g.generator, "(knows p q)", g.tie("p", "q")), "1 0"))
	}
	return call("sum"+everyone, call("ite", g.trait("p"), pick(g.generator, "1 0", "1 0", "1 (- 1)", "1/2 2")))
}

func (g *census) compared() string {
	return call(pick(g.generator, "=", "<", "<=", ">", ">="), g.count(), pick(g.generator, "1", "2", "3/2", g.count()))
}

// rules adds what holds of the population as a whole.
func (g *census) rules() {
	switch g.between(0, 7) {
	case 0:
		g.Asserts = append(g.Asserts, g.connected(g.compared(), g.sentence()))
	case 1:
		g.Asserts = append(g.Asserts, g.compared())
	case 2:
		g.factors = append(g.factors, pick(g.generator, call("exp", call("* 0.4", g.count())), call("+ 1", call("pow", g.count(), "2"))))
	case 3:
		g.forEach(g.either(g.connected(g.trait("p"), g.compared())))
	case 4:
		g.Declarations = append(g.Declarations, "(declare-fun k (Person) Int)")
		g.forEach(pick(g.generator, "(binomial (k p) 2 1/3)", "(poisson (k p) (ite (a p) 1 2))"))
		g.Asserts = append(g.Asserts, call("forall"+everyone, g.connected("(< (k p) 2)", g.trait("p"))))
	}
}

func (g *census) event() string {
	return pick(g.generator, g.sentence(), g.compared(), call("exists"+everyone, g.trait("p")), g.connected(g.sentence(), g.compared()))
}

func (g *census) total() string {
	sum := g.count()
	if g.hasReal() && g.oneIn(2) {
		sum = call("sum"+everyone, pick(g.generator, "(h p)", "(ite (a p) (- (h p) 1) 0)"))
	}
	return pick(g.generator, sum, sum, call("pow", sum, "2"), call("*", sum, g.count()), call("ite", g.sentence(), sum, "1"), call("max 1", g.count()))
}

// evidence returns a :given with its formula, or nothing.
func (g *census) evidence() string {
	choices := []string{"", g.sentence(), g.compared()}
	if at := pick(g.generator, "1", "1", "1/2"); g.hasReal() {
		choices = append(choices, call("forall"+everyone, call("= (h p)", at)),
			call("forall"+everyone, pick(g.generator, "(or (= (h p) 1) (= (h p) 2))", "(and (a p) (= (h p) 1))", "(= (* 2 (h p)) (ite (a p) 1 2))")))
		for _, name := range g.named {
			choices = append(choices, call("and", fmt.Sprintf("(= (h %s) %s)", name, at), g.sentence()))
		}
	}
	if g.has[sharedCondition] {
		choices = append(choices, call("and (= t 1)", g.sentence()))
	}
	if given := pick(g.generator, choices...); given != "" {
		return " :given " + given
	}
	return ""
}
