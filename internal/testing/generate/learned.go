package generate

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// ForestBound is such that the inputs of Forest lie from 0 to it. They are compared only with
// whole numbers, and between those each integrand is linear in each.
const ForestBound = 3

// learner is the state of a model with a prediction.
type learner struct {
	*generator
	Case
	inputs  []string
	factors []string
	numbers func() string // draws a leaf or a coefficient
	names   int
}

// name returns a term for a value, in one of the ways to spell that.
func (l *learner) name(value string) string {
	l.names++
	name := fmt.Sprint("v", l.names)
	if l.oneIn(5) {
		l.Declarations, l.Bounds = append(l.Declarations, call("declare-const", name, "Real")), append(l.Bounds, call("=", name, value))
	} else {
		l.Declarations = append(l.Declarations, call("define-fun", name, "()", "Real", value))
	}
	return name
}

// input declares a real from 0 to a bound, with some polynomial density. That of the first is uniform.
func (l *learner) input(bound int, mayCurve bool) {
	x, top := fmt.Sprint("x", len(l.inputs)), fmt.Sprint(bound)
	l.inputs, l.Declarations = append(l.inputs, x), append(l.Declarations, call("declare-const", x, "Real"))
	if len(l.inputs) == 1 || l.oneIn(2) {
		l.factors = append(l.factors, call("uniform", x, "0", top))
		return
	}
	l.Bounds = append(l.Bounds, call("<=", "0", x, top))
	densities := []string{"1", x, call("-", x, "1/3"), call("ite", call("<", x, "1"), pick(l.generator, "0", "1e-40", "1e-900", "3"), "1")}
	if mayCurve {
		densities = append(densities, call("*", x, call("-", top, x)))
	}
	l.factors = append(l.factors, pick(l.generator, densities...))
}

func (l *learner) comparison(a, b string) string {
	return call(pick(l.generator, "<", "<=", ">", ">="), a, b)
}

// sum adds up terms at once, in pairs or as a mean.
func (l *learner) sum(terms []string) string {
	switch {
	case l.oneIn(4) && len(terms) > 1:
		return call("+", terms[0], l.sum(terms[1:]))
	case l.oneIn(4):
		return call("*", call("/", joined("+", terms), "7"), "7")
	}
	return joined("+", terms)
}

// Forest returns the model of a seed with sums of decision trees on a few inputs. Totals often tie with
// what they are compared to, also where the leaves have too many digits for any fixed precision.
func Forest(seed uint64) Case {
	l := &learner{generator: &generator{random: rand.New(rand.NewPCG(seed, 7))}}
	for range l.between(2, 6) {
		l.input(ForestBound, false)
	}
	l.numbers = pick(l.generator,
		func() string { return fmt.Sprint(l.between(0, 1)) },
		func() string { return fmt.Sprint(l.between(-3, 3)) },
		func() string {
			return pick(l.generator, "0", "1", "0.3333333333333333", "0.6666666666666666", "1/3", "2/3")
		},
		func() string { return pick(l.generator, "0", "1", "-1", "1e-60", "-1e-60") },
		func() string { return fmt.Sprint(l.random.NormFloat64()) })
	shapes := make([]string, l.between(2, 9))
	for i := range shapes {
		shapes[i] = l.shape(l.between(1, 3))
	}
	p, q := l.forest(shapes), l.forest(shapes[l.between(0, 1):])
	level := func() string { return joined("+", []string{l.numbers(), l.numbers(), l.numbers()}) }
	events := []string{
		l.comparison(p, level()), l.comparison(p, level()), l.comparison(p, q), call("=", p, level()), l.comparison(call(pick(l.generator, "max", "min"), p, q), level()),
		l.comparison(call("abs", call("-", p, q)), "1"), call("<=", level(), p, level()), l.split(), l.votes(shapes),
	}
	l.ask(events, p, call("*", p, q), call("*", p, p), l.inputs[0], call("max", p, q))
	return l.Case
}

func (l *learner) split() string {
	return l.comparison(pick(l.generator, l.inputs...), fmt.Sprint(l.between(1, ForestBound-1)))
}

// shape returns a tree with a question mark for each leaf.
func (l *learner) shape(depth int) string {
	if depth == 0 {
		return "?"
	}
	condition := l.split()
	if l.oneIn(12) {
		condition = call(pick(l.generator, "and", "or", "xor"), condition, l.split())
	}
	return call("ite", condition, l.shape(depth-1), l.shape(l.between(0, depth-1)))
}

func (l *learner) tree(shape string) string {
	for strings.Contains(shape, "?") {
		shape = strings.Replace(shape, "?", l.numbers(), 1)
	}
	if l.oneIn(2) {
		return l.name(shape)
	}
	return shape
}

func (l *learner) forest(shapes []string) string {
	var trees []string
	for _, shape := range shapes {
		if trees = append(trees, l.tree(shape)); l.oneIn(8) {
			trees = append(trees, call("*", pick(l.generator, "-1", "2"), trees[l.between(0, len(trees)-1)]))
		}
	}
	return l.name(l.sum(trees))
}

func (l *learner) votes(shapes []string) string {
	var votes []string
	for _, shape := range shapes {
		votes = append(votes, call("ite", l.comparison(l.tree(shape), pick(l.generator, l.numbers(), l.tree(shape))), "1", "0"))
	}
	return l.comparison(l.sum(votes), fmt.Sprint(l.between(0, len(votes))))
}

// ask gives the model its weight and two questions, and may put an event in its support or in their evidence.
func (l *learner) ask(events []string, terms ...string) {
	event := func() string {
		if l.oneIn(3) {
			return call(pick(l.generator, "and", "or", "xor"), pick(l.generator, events...), pick(l.generator, events...))
		}
		return pick(l.generator, events...)
	}
	given := ""
	switch l.between(0, 7) {
	case 0:
		if l.Asserts = []string{event()}; strings.Contains(l.Asserts[0], "(= ") { // which would define a sum again
			l.Asserts[0] = call("xor", l.Asserts[0], "false")
		}
	case 1:
		l.factors = append(l.factors, call("ite", event(), "2", "1"))
	case 2, 3:
		given = " :given " + event()
	}
	l.Weight, l.Queries, l.Expectations = joined("*", l.factors), []string{event() + given}, []string{pick(l.generator, terms...) + given}
}

// Network returns the model of a seed with a small network on inputs from 0 to 2. Its neurons may be dead, repeated,
// nearly repeated or of extreme sizes, and their planes often meet in a corner or pass through one point.
func Network(seed uint64) Case {
	l := &learner{generator: &generator{random: rand.New(rand.NewPCG(seed, 8))}}
	for range pick(l.generator, 1, 2, 2, 2, 3, 3, 4) {
		l.input(2, true)
	}
	l.numbers = pick(l.generator,
		func() string { return fmt.Sprint(l.between(-1, 1)) },
		func() string { return fmt.Sprint(l.between(-2, 2)) },
		func() string { return big.NewRat(int64(l.between(-30, 30)), 10).RatString() },
		func() string { return pick(l.generator, "1", "-1", "0", "1.0000000000000002", "1e-25", "-1/3") },
		func() string { return fmt.Sprint(l.random.NormFloat64()) })
	layer, left := l.inputs, 9-len(l.inputs)
	for depth := l.between(1, 3); depth > 0 && left > 0; depth-- {
		var next, sums []string
		for range l.between(1, (left+1)/min(depth, 2)) {
			sum := l.affine(layer)
			if len(sums) > 0 && l.oneIn(5) {
				sum = call("*", pick(l.generator, "1", "-1", "3"), pick(l.generator, sums...))
			}
			sums, next, left = append(sums, sum), append(next, l.neuron(sum)), left-1
		}
		layer = next
	}
	p, q := l.name(l.affine(layer)), l.name(l.affine(layer))
	events := []string{l.comparison(p, l.numbers()), l.comparison(p, "0"), l.comparison(p, q), l.comparison(layer[0], "0"), l.comparison(l.inputs[0], "1")}
	l.ask(events, p, p, call("*", p, q), l.inputs[0], call("max", p, q))
	return l.Case
}

func (l *learner) affine(args []string) string {
	terms := []string{pick(l.generator, "0", l.numbers(), l.numbers())}
	for _, arg := range args {
		terms = append(terms, call("*", l.numbers(), arg))
	}
	return l.sum(terms)
}

func (l *learner) neuron(sum string) string {
	if l.oneIn(8) {
		power := pick(l.generator, 20, 200, 400)
		return l.name(call("*", fmt.Sprint("1e-", power), call("max", "0", call("*", fmt.Sprint("1e", power), sum))))
	}
	return l.name(call("let", "((z "+sum+"))", pick(l.generator,
		"(max 0 z)", "(max z 0)", "(ite (> z 0) z 0)", "(ite (<= z 0) 0 z)", "(* z (ite (>= z 0) 1 0))",
		"(max z (* 0.1 z))", "(abs z)", "(min 1 (max z 0))", "(ite (>= z 0) 1 (- z))")))
}
