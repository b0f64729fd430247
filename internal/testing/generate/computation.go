package generate

import (
	"fmt"
	"math/rand/v2"
)

// computation is the state of a model that is written as steps.
type computation struct {
	*generator
	inputs, bools []string
	steps         []string // their names
	kinks         int      // how many more the model may have, since each can double the work of substitution
}

// Computation returns a model of nested maxima, minima, absolute values and
// choices, in definitions of every kind, with at most that many of them. Its
// one query may have evidence. Its first expectation, if any, is piecewise linear.
func Computation(seed uint64, kinks int) Case {
	c := &computation{generator: &generator{random: rand.New(rand.NewPCG(seed, 1))}, kinks: kinks}
	var out Case
	var factors []string
	for i := range c.between(0, 2) {
		c.bools = append(c.bools, fmt.Sprint("b", i))
		out.Declarations = append(out.Declarations, call("declare-const", c.bools[i], "Bool"))
		factors = append(factors, call("ite", c.bools[i], "2", pick(c.generator, "1", "3")))
	}
	for i := range c.between(1, 4) {
		x, low := fmt.Sprint("x", i), c.between(-2, 1)
		out.Declarations = append(out.Declarations, call("declare-const", x, "Real"))
		out.Bounds = append(out.Bounds, c.confined(x, low, low+c.between(1, 3)))
		if len(c.bools) > 0 && c.oneIn(6) {
			out.Asserts = append(out.Asserts, call("=>", pick(c.generator, c.bools...), call("=", x, c.term(1))))
		}
		if c.inputs = append(c.inputs, x); c.oneIn(4) {
			factors = append(factors, call("+", x, "3"))
		}
	}
	for i := range c.between(0, 4) {
		name, value := fmt.Sprint("s", i), c.term(2)
		if c.oneIn(3) {
			out.Declarations, out.Bounds = append(out.Declarations, call("declare-const", name, "Real")), append(out.Bounds, call("=", name, value))
		} else {
			out.Declarations = append(out.Declarations, call("define-fun", name, "()", "Real", value))
		}
		c.steps = append(c.steps, name)
	}
	if c.oneIn(2) {
		out.Asserts = append(out.Asserts, c.condition(1))
	}
	if c.oneIn(4) {
		factors = append(factors, c.term(1))
	}
	out.Weight = joined("*", factors)
	c.ask(&out)
	return out
}

// confined keeps x between two numbers, at times by way of other terms, and rarely on one side only.
func (c *computation) confined(x string, low, high int) string {
	switch c.between(0, 39) {
	case 0, 1, 2:
		return call("<=", call("abs", call("-", call("*", "2", x), number(low+high))), number(high-low))
	case 3, 4:
		return call("<=", call("+", call("max", "0", call("-", x, number(high))), call("max", "0", call("-", number(low), x)), "1"), "1")
	case 5:
		return call("<=", number(low), x)
	}
	return call(pick(c.generator, "<=", "<=", "<"), number(low), x, number(high))
}

func (c *computation) ask(out *Case) {
	given := ""
	switch c.between(0, 5) {
	case 0:
		given = " :given " + call("or", c.condition(1), c.condition(0))
	case 1: // a density has no one value at a kink, so the evidence lies on none
		given = " :given " + call("=", pick(c.generator, c.term(1), call("max", "0.37", c.term(1)), call("ite", c.condition(0), "0.37", c.term(1))), "0.37")
	}
	switch c.between(0, 5) {
	case 0, 1:
		out.Expectations = []string{c.term(2) + given}
	case 2:
		t := c.term(1)
		out.Expectations = []string{"0", call("*", t, pick(c.generator, t, c.term(1))) + given}
	default:
		out.Queries = []string{c.condition(2) + given}
	}
}

func (c *computation) constant() string {
	return pick(c.generator, "0", "0", "1", "1", "2", "0.5", "(- 1)")
}

// operand prefers the latest step, so that steps form chains.
func (c *computation) operand() string {
	switch n := len(c.steps); {
	case n > 0 && c.oneIn(3):
		return c.steps[n-1]
	case n > 0 && c.oneIn(4):
		return pick(c.generator, c.steps...)
	case len(c.inputs) == 0 || c.oneIn(5):
		return c.constant()
	}
	return pick(c.generator, c.inputs...)
}

func (c *computation) term(depth int) string {
	if depth == 0 {
		return c.operand()
	}
	sub := func() string { return c.term(c.between(0, depth-1)) }
	kind := c.between(0, 13)
	if kind < 4 || c.kinks <= 0 {
		return pick(c.generator, call("+", sub(), sub()), call("-", sub(), c.operand()), call("+", c.operand(), c.operand(), c.operand()),
			call("*", pick(c.generator, "2", "0.5", "(- 1)", "(- 1.5)"), c.operand()))
	}
	c.kinks--
	switch extremum := pick(c.generator, "max", "min"); kind {
	case 4, 5:
		return call(extremum, sub(), sub())
	case 6:
		return call(extremum, sub(), c.operand(), c.operand())
	case 7:
		return call("abs", sub())
	case 8:
		common := c.operand()
		return call(extremum, call("+", common, sub()), call("+", c.operand(), common))
	case 9:
		a, b := sub(), c.operand()
		return call("ite", call(pick(c.generator, "<", "<=", ">"), a, b), pick(c.generator, a, b, call("-", a)), pick(c.generator, a, b))
	case 10:
		return call("let", "((t "+sub()+"))", call("ite", c.condition(0), call("+", "t", c.operand()), pick(c.generator, "t", call("-", "t"))))
	case 11:
		return call("*", call("ite", c.condition(0), c.constant(), "2"), sub())
	case 12:
		return call("+", c.operand(), call("ite", c.condition(0), "1", "0"))
	}
	return call("ite", c.condition(0), sub(), sub())
}

func (c *computation) condition(depth int) string {
	switch {
	case len(c.bools) > 0 && c.oneIn(2+3*depth):
		return pick(c.generator, c.bools...)
	case depth > 0 && c.oneIn(5):
		return call(pick(c.generator, "and", "or", "xor"), c.condition(depth-1), c.condition(depth-1))
	}
	return call(pick(c.generator, "<", "<=", "<=", ">", ">=", ">=", "=", "distinct"), c.term(depth), pick(c.generator, c.constant(), c.operand()))
}
