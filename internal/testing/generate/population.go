package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// feature is a construct of first-order models, beyond independent people.
type feature int

const (
	conditions      feature = iota // on a real attribute
	relation                       // between two people
	existential                    // alone, under forall or under a connective
	namedPeople                    // as many as there is room for, up to two
	secondSort                     // pets, which people own
	sharedBoolean                  // one for all
	sharedCondition                // a real for all, which is compared with attributes
	sharedFactor                   // a real for all, inside each person's polynomial
	identity                       // = on individuals
	features
)

// FirstOrderCycle is how many consecutive seeds of [FirstOrder] use every construct.
const FirstOrderCycle = int(features)

// FirstOrder returns the first-order model of a seed, with size people and at
// most two pets. It is inside the two-variable fragment, and so are its queries,
// which may end in :given and evidence. Its integral or evidence may be zero.
func FirstOrder(seed uint64, size int) Case {
	g := &society{generator: &generator{random: rand.New(rand.NewPCG(seed, 1))}}
	for f := range features {
		g.has[f] = seed%uint64(features) == uint64(f) || g.oneIn(4)
	}
	g.declare(size)
	g.people()
	g.ties()
	g.questions()
	g.Weight = joined("*", g.factors)
	return g.Case
}

// society is a first-order model in the making.
type society struct {
	*generator
	Case
	has     [features]bool
	named   []string
	factors []string
}

func (g *society) hasReal() bool {
	return g.has[conditions] || g.has[sharedCondition] || g.has[sharedFactor]
}

func (g *society) declare(size int) {
	add := func(commands ...string) { g.Declarations = append(g.Declarations, commands...) }
	add("(declare-sort Person 0)", call("domain-size Person", fmt.Sprint(size)), "(declare-fun a (Person) Bool)")
	if g.has[namedPeople] {
		g.named = []string{"ann", "bob"}[:min(size, g.between(1, 2))]
	}
	for _, name := range g.named {
		add(call("declare-const", name, "Person"))
	}
	if g.hasReal() {
		add("(declare-fun h (Person) Real)")
		g.Bounds = append(g.Bounds, "(forall ((p Person)) (<= 0 (h p) 3))")
	} else {
		add("(declare-fun b (Person) Bool)")
	}
	if g.has[relation] {
		add("(declare-fun knows (Person Person) Bool)")
	}
	if g.has[secondSort] {
		add("(declare-sort Pet 0)", call("domain-size Pet", fmt.Sprint(g.between(0, 2))),
			"(declare-fun tame (Pet) Bool)", "(declare-fun owns (Person Pet) Bool)")
	}
	if g.has[sharedBoolean] {
		add("(declare-const s Bool)")
	}
	if g.has[sharedCondition] || g.has[sharedFactor] {
		add("(declare-const t Real)")
		g.Bounds = append(g.Bounds, "(<= 0 t 2)")
	}
}

func (g *society) signed(atom string) string { return pick(g.generator, atom, atom, call("not", atom)) }

func (g *society) connected(a, b string) string {
	return call(pick(g.generator, "or", "or", "=>", "=>", "and", "xor", "="), a, b)
}

// trait returns a literal about the person p.
func (g *society) trait(p string) string {
	atoms := []string{call("a", p)}
	if g.hasReal() {
		atoms = append(atoms, call(g.less(), call("h", p), pick(g.generator, "1", "2")))
	} else {
		atoms = append(atoms, call("b", p))
	}
	if g.has[sharedCondition] {
		atoms = append(atoms, call("<", call("h", p), "t"))
	}
	if g.has[relation] && g.oneIn(3) {
		atoms = append(atoms, call("knows", p, p))
	}
	if g.has[identity] && len(g.named) > 0 {
		atoms = append(atoms, call("=", p, pick(g.generator, g.named...)))
	}
	return g.signed(pick(g.generator, atoms...))
}

// tie returns a formula about the people p and q.
func (g *society) tie(p, q string) string {
	f := g.connected(g.trait(p), g.trait(q))
	if g.has[relation] {
		f = g.connected(g.signed(call("knows", p, q)), pick(g.generator, f, g.trait(q), call("knows", q, p)))
	}
	if g.has[identity] {
		f = call(pick(g.generator, "or", "=>"), call(pick(g.generator, "=", "distinct"), p, q), f)
	}
	return f
}

// either returns a factor that depends on a formula.
func (g *society) either(f string) string {
	return call("ite", f, pick(g.generator, "2", "3", "1/2", "3/2", "(- 2)"), pick(g.generator, "1", "1", "1/3"))
}

func (g *society) forEach(factor string) {
	g.factors = append(g.factors, call("product ((p Person))", factor))
}

// people adds what holds of each person apart from the others.
func (g *society) people() {
	g.forEach(g.either(g.trait("p")))
	if g.oneIn(2) {
		g.Asserts = append(g.Asserts, call("forall ((p Person))", call("or", g.trait("p"), g.trait("p"))))
	}
	if g.has[conditions] {
		g.forEach(call("ite", call("<", "(h p) 1"), pick(g.generator, "(h p)", "(* (h p) (h p))"), pick(g.generator, "2", "(- 4 (h p))")))
	}
	if g.has[sharedBoolean] {
		g.forEach(g.either(g.connected("s", g.trait("p"))))
		g.factors = append(g.factors, g.either("s"))
	}
	if g.has[sharedCondition] {
		g.forEach(g.either(pick(g.generator, "(< (h p) t)", "(and (a p) (< t 1))", "(< (+ (h p) t) 2)")))
	}
	if g.has[sharedFactor] {
		g.forEach(pick(g.generator, "(+ t (h p))", "(ite (a p) t (- 2 t))", "(+ 1 (* t (h p)))"))
	}
	for _, name := range g.named {
		g.factors = append(g.factors, g.either(g.trait(name)))
	}
}

// ties adds what makes individuals depend on each other.
func (g *society) ties() {
	const pairs = " ((p Person) (q Person))"
	if g.has[relation] || g.has[identity] || g.has[conditions] && g.oneIn(2) {
		if g.oneIn(3) {
			g.Asserts = append(g.Asserts, call("forall"+pairs, g.tie("p", "q")))
		} else {
			g.factors = append(g.factors, call("product"+pairs, g.either(g.tie("p", "q"))))
		}
	}
	if g.has[existential] {
		some := call("exists ((p Person))", g.trait("p"))
		g.Asserts = append(g.Asserts, pick(g.generator, some,
			call("forall ((p Person))", call("exists ((q Person))", g.tie("p", "q"))),
			call("forall ((p Person))", g.connected(g.trait("p"), call("exists ((q Person))", g.tie("p", "q")))),
			call("exists ((p Person))", call("forall ((q Person))", g.tie("p", "q"))),
			g.connected(some, g.sentence())))
	}
	if g.has[secondSort] {
		owned := g.connected("(owns p x)", g.connected(g.trait("p"), "(tame x)"))
		g.factors = append(g.factors, call("product ((p Person) (x Pet))", g.either(owned)))
		if g.has[existential] && g.oneIn(2) {
			g.Asserts = append(g.Asserts, "(forall ((x Pet)) (exists ((p Person)) (owns p x)))")
		}
	}
}

// sentence returns a formula with no free variable.
func (g *society) sentence() string {
	choices := []string{call(pick(g.generator, "forall", "exists"), "((p Person))", g.trait("p"))}
	for _, name := range g.named {
		choices = append(choices, g.trait(name), g.tie(name, g.named[0]))
	}
	if g.has[sharedBoolean] {
		choices = append(choices, "s")
	}
	if g.has[sharedCondition] || g.has[sharedFactor] {
		choices = append(choices, "(< t 1)")
	}
	return pick(g.generator, choices...)
}

func (g *society) questions() {
	g.Queries = []string{
		g.sentence(),
		pick(g.generator, call("exists ((p Person))", g.trait("p")), call("forall ((p Person) (q Person))", g.tie("p", "q"))),
		g.sentence() + " :given " + g.sentence(),
	}
	if g.has[sharedCondition] || g.has[sharedFactor] {
		g.Expectations = append(g.Expectations, "t")
	}
	for _, name := range g.named {
		term := g.either(g.trait(name))
		if g.hasReal() {
			term = call("*", slices.Repeat([]string{call("h", name)}, g.between(1, 2))...)
		}
		g.Expectations = append(g.Expectations, term+pick(g.generator, "", " :given "+g.sentence()))
	}
}
