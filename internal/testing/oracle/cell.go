package oracle

import (
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/model"
)

// cell evaluates terms on the interior of one simplex.
type cell struct {
	*problem
	simplex simplex
	truths  map[*model.Term]bool
	values  map[*model.Term]polynomial
	active  map[int]bool // the point masses whose values are being computed
	halves  []simplex    // set once a comparison changes inside; later results mean nothing
}

// integrand returns the product of support, weight and factor, or zero where
// the reals that are point masses are not the chosen ones.
func (c *cell) integrand() polynomial {
	for v, x := range c.model.Vars() {
		if x.Sort == model.Real && c.chosen[v] != (c.pin(v) != nil) {
			return nil
		}
	}
	if slices.ContainsFunc(c.model.Support(), c.fails) {
		return nil
	}
	product := constant(big.NewRat(1, 1))
	for _, t := range []*model.Term{c.times, c.model.Weight()} {
		switch {
		case t == nil:
		case t.Sort() == model.Real:
			product = product.mul(c.value(t))
		case c.fails(t):
			return nil
		}
	}
	return product
}

// pin returns the value of the first mass of v whose guard holds, or nil. If a
// later one differs from it, the support fails by itself.
func (c *cell) pin(v int) *model.Term {
	for _, m := range c.masses[v] {
		if !slices.ContainsFunc(m.guard, c.fails) {
			return m.value
		}
	}
	return nil
}

func (c *cell) fails(t *model.Term) bool { return !c.holds(t) }

func (c *cell) holds(t *model.Term) bool {
	truth, known := c.truths[t]
	if !known && c.halves == nil {
		if truth = c.decide(t); c.halves == nil {
			c.truths[t] = truth
		}
	}
	return truth
}

func (c *cell) decide(t *model.Term) bool {
	args := t.Args()
	switch t.Op() {
	case model.OpTrue:
		return true
	case model.OpFalse:
		return false
	case model.OpVar:
		return c.chosen[t.Var()]
	case model.OpNot:
		return c.fails(args[0])
	case model.OpAnd:
		return !slices.ContainsFunc(args, c.fails)
	case model.OpOr:
		return slices.ContainsFunc(args, c.holds)
	case model.OpXor:
		odd := false
		for _, a := range args {
			odd = odd != c.holds(a)
		}
		return odd
	case model.OpImplies:
		return c.fails(args[0]) || c.holds(args[1])
	case model.OpIff:
		return c.holds(args[0]) == c.holds(args[1])
	case model.OpIte:
		return c.holds(c.branch(t))
	case model.OpLe:
		return c.compare(args[0], args[1]) <= 0
	case model.OpLt:
		return c.compare(args[0], args[1]) < 0
	case model.OpEq:
		return c.compare(args[0], args[1]) == 0
	}
	panic("oracle: unknown formula")
}

func (c *cell) branch(ite *model.Term) *model.Term {
	if c.holds(ite.Args()[0]) {
		return ite.Args()[1]
	}
	return ite.Args()[2]
}

// compare returns the sign of a-b, which is 0 only if they agree everywhere.
// If both signs occur, it splits the simplex.
func (c *cell) compare(a, b *model.Term) int {
	left, right := c.value(a), c.value(b)
	if c.halves != nil {
		return 0
	}
	heights := make([]*big.Rat, len(c.simplex.corners))
	for i := range heights {
		heights[i] = new(big.Rat).Sub(left.atCorner(i), right.atCorner(i))
	}
	above := slices.IndexFunc(heights, func(h *big.Rat) bool { return h.Sign() > 0 })
	below := slices.IndexFunc(heights, func(h *big.Rat) bool { return h.Sign() < 0 })
	switch {
	case above >= 0 && below >= 0:
		share := new(big.Rat).Sub(heights[above], heights[below])
		c.halves = c.simplex.halve(above, below, share.Quo(heights[above], share))
	case above >= 0:
		return 1
	case below >= 0:
		return -1
	}
	return 0
}

func (c *cell) value(t *model.Term) polynomial {
	p, known := c.values[t]
	if !known && c.halves == nil {
		p = c.compute(t)
		c.values[t] = p
	}
	return p
}

func (c *cell) compute(t *model.Term) polynomial {
	args := t.Args()
	switch t.Op() {
	case model.OpNumber:
		return constant(t.Number().Big())
	case model.OpVar:
		return c.variable(t.Var())
	case model.OpIte:
		return c.value(c.branch(t))
	case model.OpAdd:
		return c.fold(args, polynomial.add)
	case model.OpMul:
		return c.fold(args, polynomial.mul)
	case model.OpPow:
		return c.fold(slices.Repeat(args[:1], int(args[1].Number().Big().Num().Int64())), polynomial.mul)
	}
	panic("oracle: unknown real term")
}

func (c *cell) fold(args []*model.Term, op func(p, q polynomial) polynomial) polynomial {
	result := c.value(args[0])
	for _, a := range args[1:] {
		result = op(result, c.value(a))
	}
	return result
}

func (c *cell) variable(v int) polynomial {
	if k, free := c.free[v]; free {
		return c.simplex.coordinate(k)
	}
	if c.active[v] {
		panic("oracle: a cycle of equalities")
	}
	c.active[v] = true
	defer delete(c.active, v)
	if value := c.pin(v); value != nil {
		return c.value(value)
	}
	return nil // v is no point mass here, so the integrand is zero
}
