package tape

import (
	"math"
	"slices"
)

// A gap is 0 where a value is as wanted, and grows with the way there. It only guides a search.

// far is the gap to what cannot be reached.
var far = Int(1e6)

// Gap returns that to a value which is not zero, as a formula is where it holds.
func (g *Graph) Gap(v Value) Value {
	t, single := v.multiple()
	switch s := v.Span(); {
	case s.Lo > 0 || s.Hi < 0:
		return Value{}
	case !v.Varies():
		return far.Times(truth(v.Is(0)).offset)
	case len(v.terms) == 1 && v.terms[0].isBoolean():
		return g.gapTo(of(v.terms[0].node), v.offset.IsZero())
	case !single && v.offset.IsZero() && !slices.ContainsFunc(v.terms, func(t term) bool { return t.Lo < 0 || t.coef.Sign() < 0 }):
		least := far
		for _, t := range v.terms {
			least = g.Min(least, g.Gap(of(t.node)))
		}
		return least
	case !single:
		return Value{}
	}
	return g.once(t.node, toNonZero, func() Value {
		switch p := t.parts; t.op {
		case opProduct:
			return g.Add(g.Gap(p[0]), g.Gap(p[1]))
		case opPower, opLinear:
			return g.Gap(p[0])
		case opSelect:
			return g.Min(g.Add(g.gapTo(p[0], true), g.Gap(p[1])), g.Add(g.gapTo(p[0], false), g.Gap(p[2])))
		case opMax:
			if t.Lo >= 0 {
				return g.gapTo(g.Lt(Value{}, v.Times(t.coef.Inv())), true)
			}
		}
		return Value{}
	})
}

// gapTo returns the gap to a truth value of a formula.
func (g *Graph) gapTo(formula Value, wanted bool) Value {
	if !formula.Varies() {
		return far.Times(truth(formula.Is(1) != wanted).offset)
	}
	n := g.node(formula)
	return g.once(n, toFalse+transformation(bit(wanted)), func() Value {
		switch p := n.parts; {
		case n.op == opNot:
			return g.gapTo(p[0], !wanted)
		case n.op == opAnd && wanted, n.op == opOr && !wanted:
			return g.Add(g.gapTo(p[0], wanted), g.gapTo(p[1], wanted))
		case n.op == opAnd, n.op == opOr:
			return g.Min(g.gapTo(p[0], wanted), g.gapTo(p[1], wanted))
		case n.op == opSelect:
			return g.Min(g.Add(g.gapTo(p[0], true), g.gapTo(p[1], wanted)), g.Add(g.gapTo(p[0], false), g.gapTo(p[2], wanted)))
		case n.op == opBelow && wanted:
			return g.Select(formula, Value{}, g.descent(p[0]))
		case n.op == opBelow:
			return g.Select(formula, g.descent(p[0].Neg()), Value{})
		case wanted:
			return g.Not(formula)
		}
		return formula
	})
}

// descent returns the gap from a positive v to 0, in units of its usual size. A maximum that rests on
// one argument is led by the others, and a count by the event that is nearest to changing it.
func (g *Graph) descent(v Value) Value {
	if t := v.terms[0]; len(v.terms) == 1 && (t.op == opMax || t.op == opMin) && (t.op == opMax) == (t.coef.Sign() < 0) {
		for i, part := range t.parts {
			if !part.Varies() && t.parts[1-i].Varies() {
				return g.descent(g.Add(Number(v.offset), t.parts[1-i].Times(t.coef)))
			}
		}
	}
	if nearest := g.nearest(v); (Value{terms: v.terms}).IsWhole() && nearest.Varies() {
		v = g.Add(v, g.Apply(Function{Name: "squash", Cost: 3, Span: boolean, Kernel: Each(func(x float64) float64 { return x / (1 + x) })}, nearest))
	}
	return of(g.add("gap", nil, node{op: opGap, args: g.computed(v), Span: Span{0, math.Inf(1)}, cost: 2}))
}

// nearest returns the least gap to a change of a formula in a sum that makes the sum less.
func (g *Graph) nearest(v Value) Value {
	least := far
	for _, t := range v.terms {
		isPositive := t.coef.Sign() > 0
		least = g.Min(least, g.once(t.node, raising-transformation(bit(isPositive)), func() Value {
			switch {
			case !t.is(varies):
			case t.op == opLinear:
				return g.nearest(t.parts[0].Times(t.coef))
			case t.isBoolean() && isPositive:
				return g.Select(of(t.node), g.gapTo(of(t.node), false), far)
			case t.isBoolean():
				return g.Select(of(t.node), far, g.gapTo(of(t.node), true))
			}
			return far
		}))
	}
	return least
}
