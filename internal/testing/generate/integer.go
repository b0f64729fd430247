package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// MaxCount bounds the magnitude of the integers of Counting.
const MaxCount = 3

// counting is the state of a model with integers.
type counting struct {
	*generator
	integers, reals []string
	reach           int // of coefficients; thresholds go a few times as far
}

func newCounting(seed uint64, reach int) (*counting, Case) {
	c := &counting{generator: &generator{random: rand.New(rand.NewPCG(seed, 2))}, reach: reach}
	var out Case
	for i := range c.between(1, 3) {
		c.integers = append(c.integers, fmt.Sprint("k", i))
		out.Declarations = append(out.Declarations, call("declare-const", c.integers[i], "Int"))
	}
	for i := range c.between(0, 2) {
		c.reals = append(c.reals, fmt.Sprint("x", i))
		out.Declarations = append(out.Declarations, call("declare-const", c.reals[i], "Real"))
		out.Bounds = append(out.Bounds, call("<=", "0", c.reals[i], pick(c.generator, "1", "1", "2.5")))
	}
	return c, out
}

// Counting returns a model with integers in [-MaxCount, MaxCount], beside reals. Its weight is not negative, and a fraction at each point.
func Counting(seed uint64) Case {
	c, out := newCounting(seed, 3)
	var factors []string
	for _, k := range c.integers {
		low := c.between(-MaxCount, 1)
		out.Bounds = append(out.Bounds, call(pick(c.generator, "<=", "<=", "<"), number(low), k, number(min(MaxCount, low+c.between(2, 5)))))
		if !c.oneIn(3) {
			factors = append(factors, c.factor(k))
		}
	}
	if len(c.reals) > 0 && c.oneIn(4) {
		out.Declarations = append(out.Declarations, "(declare-const b Bool)")
		out.Asserts = append(out.Asserts, call("=>", "b", call("=", c.reals[0], call("/", pick(c.generator, c.integers...), "2"))))
	}
	for range c.between(0, 2) {
		out.Asserts = append(out.Asserts, c.condition(1))
	}
	out.Weight, out.Queries, out.Expectations = joined("*", factors), []string{c.condition(1)}, []string{c.mixed(2)}
	return out
}

// Unbounded returns a model whose integers start at 0 and have no end, but next to no weight past 40.
func Unbounded(seed uint64) Case {
	c, out := newCounting(seed, 9)
	var factors []string
	for _, k := range c.integers {
		if factors = append(factors, call("geometric", k, pick(c.generator, "3/4", "9/10"))); c.oneIn(3) {
			factors = append(factors, call("pow", k, number(c.between(1, 3))))
		}
	}
	if c.oneIn(3) {
		out.Asserts = append(out.Asserts, c.condition(0))
	}
	out.Weight, out.Queries, out.Expectations = joined("*", factors), []string{c.condition(1)}, []string{c.mixed(1)}
	return out
}

func (c *counting) factor(k string) string {
	other, chance := pick(c.generator, c.integers...), "1/3"
	if len(c.reals) > 0 && c.oneIn(2) {
		chance = call("/", pick(c.generator, c.reals...), "3")
	}
	return pick(c.generator,
		call("binomial", k, "3", chance), call("binomial", k, call("+", other, "3"), chance), call("geometric", k, "1/4"),
		call("categorical", k, "0.5", "0", "0.125", "0.375"), call("pow", "2", k), call("/", "1", call("+", k, other, "7")),
		call("abs", c.mixed(1)), call("pow", c.mixed(0), "2"), call("ite", c.condition(0), "2", "1"),
	)
}

func (c *counting) coefficient() string {
	return number(pick(c.generator, 1, 1, 1, -1, c.between(-c.reach, c.reach)))
}

// whole returns a term with whole values.
func (c *counting) whole(depth int) string {
	if depth == 0 {
		terms := []string{number(c.between(-2, 2))}
		for range c.between(1, 3) {
			terms = append(terms, call("*", c.coefficient(), pick(c.generator, c.integers...)))
		}
		return joined("+", terms)
	}
	a := c.whole(depth - 1)
	switch c.between(0, 8) {
	case 0:
		return call(pick(c.generator, "div", "mod"), a, number(pick(c.generator, 2, 3, 5, -2)))
	case 1:
		return call(pick(c.generator, "max", "min", "+"), a, c.whole(depth-1))
	case 2:
		return call("abs", a)
	case 3:
		return call("ite", c.condition(0), a, c.whole(0))
	case 4:
		return call("to_int", c.mixed(0))
	}
	return a
}

// mixed returns a term that may hold reals too.
func (c *counting) mixed(depth int) string {
	a := c.whole(depth)
	if len(c.reals) == 0 || c.oneIn(3) {
		return pick(c.generator, a, call("/", a, "2"))
	}
	terms := []string{a}
	for _, x := range slices.Clone(c.reals)[c.between(0, len(c.reals)-1):] {
		terms = append(terms, call("*", c.coefficient(), x))
	}
	return joined(pick(c.generator, "+", "+", "+", "max"), terms)
}

func (c *counting) condition(depth int) string {
	threshold := number(c.between(-c.reach, 2*c.reach))
	switch c.between(0, 9) {
	case 0, 1:
		return call("=", c.whole(depth), pick(c.generator, threshold, c.whole(0)))
	case 2:
		return call("<", call("*", pick(c.generator, c.integers...), c.whole(0)), threshold)
	case 3:
		if depth > 0 {
			return call(pick(c.generator, "or", "and"), c.condition(0), call("not", c.condition(0)))
		}
	}
	return call(pick(c.generator, "<", "<=", ">", ">="), c.mixed(depth), threshold)
}
