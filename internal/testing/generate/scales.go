package generate

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// unit returns a shift and a positive scale, each of a size up to 1e±15.
func (g *generator) unit() (shift, scale string) {
	size := func() string {
		return fmt.Sprintf("%se%d", pick(g, "1", "1", "3", "1.7", "2.5"), pick(g, 0, 0, g.between(-3, 3), g.between(-15, 15), -15, 15))
	}
	return pick(g, "0", size(), call("-", size())), size()
}

// Rescaled returns c with most of its reals measured in other units, from other origins.
func Rescaled(c Case, seed uint64) Case {
	g := &generator{random: rand.New(rand.NewPCG(seed, 2))}
	var declarations []string
	for _, d := range c.Declarations {
		name, isInput := strings.CutPrefix(strings.TrimSuffix(d, " Real)"), "(declare-const x")
		if shift, scale := g.unit(); isInput && !g.oneIn(3) {
			declarations = append(declarations, call("declare-const", "y"+name, "Real"))
			d = call("define-fun", "x"+name, "()", "Real", call("/", call("-", "y"+name, shift), scale))
		}
		declarations = append(declarations, d)
	}
	c.Declarations = declarations
	return c
}

// closedForm is the state of a model whose answer is known.
type closedForm struct {
	*generator
	Case
	densities []string
}

// variable declares a real with a density in some unit, and returns the term for it in the standard one.
func (c *closedForm) variable(density func(x, shift, scale string) string) string {
	x := fmt.Sprint("x", len(c.densities))
	shift, scale := c.unit()
	c.Declarations, c.densities = append(c.Declarations, call("declare-const", x, "Real")), append(c.densities, density(x, shift, scale))
	return call("/", call("-", x, shift), scale)
}

func (c *closedForm) normal(mean, sd string) string {
	return c.variable(func(x, shift, scale string) string {
		return call("normal", x, call("+", shift, call("*", scale, mean)), call("*", scale, sd))
	})
}

func (c *closedForm) exponential(rate string) string {
	return c.variable(func(x, shift, scale string) string {
		return call("exponential", call("-", x, shift), call("/", rate, scale))
	})
}

func (c *closedForm) uniform(low, high string) string {
	return c.variable(func(x, shift, scale string) string {
		return call("uniform", x, call("+", shift, call("*", scale, low)), call("+", shift, call("*", scale, high)))
	})
}

// symmetric returns a maker of variables with one density, which is symmetric about 0.
func (c *closedForm) symmetric() func() string {
	_, width := c.unit()
	return pick(c.generator,
		func() string { return c.normal("0", "1") },
		func() string { return call("-", c.exponential("2"), c.exponential("2")) },
		func() string { return call("+", c.normal("0", "1"), c.uniform(call("-", width), width)) },
		func() string { return c.uniform("(- 1)", "1") })
}

func fraction(r *big.Rat) string { return call("/", r.Num().String(), r.Denom().String()) }

// ClosedForm returns a model with exponentials, in units up to 1e±15 apart. Its
// two expectations are equal, and the second is a closed form with no variable.
func ClosedForm(seed uint64) Case {
	c := &closedForm{generator: &generator{random: rand.New(rand.NewPCG(seed, 3))}}
	asked, answer := pick(c.generator, c.ordered, c.staysAbove, c.erlang, c.race, c.laplace, c.memoryless, c.orthant, c.sumIsCentred, c.drawnRate)()
	c.Weight, c.Expectations = call("*", append(c.densities, "1")...), []string{asked, answer}
	return c.Case
}

func chance(event string) string { return call("ite", event, "1", "0") }

// ordered is that n variables with one density are in any one order with probability 1/n!.
func (c *closedForm) ordered() (asked, answer string) {
	next, n := c.symmetric(), c.between(2, 5)
	var xs []string
	for range n {
		xs = append(xs, next())
	}
	if c.oneIn(2) {
		return chance(call(">", xs[0], call("max", append(xs[1:], xs[1])...))), fmt.Sprintf("(/ 1 %d)", n)
	}
	return chance(call("<", xs[:min(n, 3)]...)), []string{"(/ 1 2)", "(/ 1 6)"}[min(n, 3)-2]
}

// staysAbove is Sparre Andersen's theorem, for a symmetric walk.
func (c *closedForm) staysAbove() (asked, answer string) {
	next, level, p := c.symmetric(), "0", big.NewRat(1, 1)
	var above []string
	for k := range int64(c.between(2, 7)) {
		step, name := next(), fmt.Sprint("level", k)
		c.Declarations = append(c.Declarations, call("define-fun", name, "()", "Real", call("+", level, step)))
		level, above = name, append(above, call(">", name, "0"))
		p.Mul(p, big.NewRat(2*k+1, 2*k+2))
	}
	return chance(call("and", above...)), fraction(p)
}

// erlang is the far tail of a sum of exponentials.
func (c *closedForm) erlang() (asked, answer string) {
	n, limit := c.between(2, 7), pick(c.generator, int64(1), 5, 40, 200, 3000)
	sum, part := new(big.Rat), big.NewRat(1, 1)
	var xs []string
	for k := range int64(n) {
		xs = append(xs, c.exponential("1"))
		sum.Add(sum, part)
		part.Mul(part, big.NewRat(limit, k+1))
	}
	return chance(call(">", call("+", xs...), fmt.Sprint(limit))), call("*", fraction(sum), call("exp", number(-int(limit))))
}

// race is the chance that some exponential stages end before another does, at very unequal rates.
func (c *closedForm) race() (asked, answer string) {
	xs, factors := []string{"0"}, []string{"1"}
	for range c.between(1, 5) {
		_, rate := c.unit()
		xs, factors = append(xs, c.exponential(rate)), append(factors, call("/", rate, call("+", rate, "1")))
	}
	return chance(call("<", call("+", xs...), c.exponential("1"))), call("*", factors...)
}

// laplace is that a normal time and a delay of any length stay below a late exponential deadline: a Laplace transform.
func (c *closedForm) laplace() (asked, answer string) {
	_, rate := c.unit()
	time := call("+", c.normal("60", "2"), c.exponential(rate))
	// The normal time is negative with a chance of 1e-197.
	return chance(call("<", time, c.exponential("0.5"))), call("*", call("exp", "(- 29.5)"), call("/", rate, call("+", rate, "0.5")))
}

// memoryless is the mean of what is left of the least of some exponentials, given that it is past a far limit.
func (c *closedForm) memoryless() (asked, answer string) {
	n, limit := c.between(2, 6), pick(c.generator, "1", "30", "300")
	var xs []string
	for range n {
		xs = append(xs, c.exponential("1"))
	}
	least := call("min", xs...)
	return call("-", least, limit) + " :given " + call(">", least, limit), fmt.Sprintf("(/ 1 %d)", n)
}

// orthant is that n values that share a normal factor with correlation 1/2 are all positive, with probability 1/(n+1).
func (c *closedForm) orthant() (asked, answer string) {
	factor, n := c.normal("0", "1"), c.between(2, 12)
	var above []string
	for range n {
		above = append(above, call(">", c.normal(factor, "1"), "0"))
	}
	return chance(call("and", above...)), fmt.Sprintf("(/ 1 %d)", n+1)
}

// sumIsCentred is the median or the variance of a sum of symmetric variables of very unequal widths.
func (c *closedForm) sumIsCentred() (asked, answer string) {
	xs, variances := []string{c.normal("0", "1")}, []string{"1"}
	for range c.between(1, 6) {
		if _, width := c.unit(); c.oneIn(2) {
			xs, variances = append(xs, c.normal("0", width)), append(variances, call("*", width, width))
		} else {
			xs, variances = append(xs, c.uniform(call("-", width), width)), append(variances, call("/", call("*", width, width), "3"))
		}
	}
	if c.oneIn(2) {
		return chance(call(">", call("+", xs...), "0")), "0.5"
	}
	return call("pow", call("+", xs...), "2"), call("+", variances...)
}

// drawnRate is the survival of a lifetime whose rate is exponential, which has a heavy tail.
func (c *closedForm) drawnRate() (asked, answer string) {
	_, limit := c.unit()
	life := c.exponential(c.exponential("1"))
	return chance(call(">", life, limit)), call("/", "1", call("+", "1", limit))
}
