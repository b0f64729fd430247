package tape

import "math"

var boolean = Span{0, 1}

func truth(holds bool) Value {
	if holds {
		return Int(1)
	}
	return Value{}
}

func bit(holds bool) float64 {
	var n int
	if holds {
		n = 1
	}
	return float64(n)
}

// Le returns the formula a ≤ b.
func (g *Graph) Le(a, b Value) Value { return g.below(g.Sub(a, b), false) }

// Lt returns a < b.
func (g *Graph) Lt(a, b Value) Value { return g.below(g.Sub(a, b), true) }

// Eq returns a = b.
func (g *Graph) Eq(a, b Value) Value { return g.And(g.Le(a, b), g.Le(b, a)) }

// below returns the formula that v is negative, or unless it is strict zero.
func (g *Graph) below(v Value, strict bool) Value {
	if c, isNumber := v.Number(); isNumber {
		return truth(c.Sign() < 0 || c.IsZero() && !strict)
	}
	s, isTight := v.Span(), v.Jumps()
	if isLost := v.offset.Float64() == 0 && !v.offset.IsZero(); !v.is(mayFail) && !isLost {
		if s.Hi < 0 || s.Hi == 0 && (!strict || !isTight) {
			return Int(1)
		} else if s.Lo > 0 || s.Lo == 0 && (strict || !isTight) {
			return Value{}
		}
	}
	x, side, limit := v.terms[0].node, float64(v.terms[0].coef.Sign()), v.offset.Quo(v.terms[0].coef.Abs()).Neg().Float64()
	if len(v.terms) > 1 || isTight && !x.whole {
		x, side, limit = g.node(v), 1, 0
	}
	if strict {
		limit = math.Nextafter(limit, math.Inf(-1))
	}
	n := node{op: opBelow, args: []*node{x}, parts: []Value{v}, side: side, limit: limit, cost: 1, Span: boolean, whole: true, kernel: func(to []float64, args [][]float64) {
		for i, x := range args[0][:len(to)] {
			to[i] = bit(side*x <= limit)
		}
	}}
	return of(g.add("below", []float64{side, limit}, failingWithFirst(n)))
}

// failingWithFirst makes n NaN where its first argument is.
func failingWithFirst(n node) node {
	if plain := n.kernel; n.args[0].is(mayFail) {
		n.kernel = func(to []float64, args [][]float64) {
			plain(to, args)
			for i, x := range args[0] {
				if math.IsNaN(x) {
					to[i] = x
				}
			}
		}
	}
	return n
}

// Not returns the negation of a formula.
func (g *Graph) Not(v Value) Value {
	if !v.Varies() {
		return truth(v.Span().Lo == 0)
	}
	x := g.node(v)
	if x.op == opNot {
		return x.parts[0]
	}
	return of(g.add("not", nil, node{op: opNot, args: []*node{x}, parts: []Value{v}, cost: 1, Span: boolean, whole: true, kernel: linear(1, []float64{-1})}))
}

// And returns a conjunction. An argument that is false excuses those that fail.
func (g *Graph) And(a, b Value) Value {
	if !a.Varies() || !b.Varies() {
		return g.Mul(a, b)
	}
	n := node{op: opAnd, args: g.computed(a, b), parts: []Value{a, b}, cost: 1, Span: boolean, whole: true, kernel: multiply}
	if a.is(mayFail) || b.is(mayFail) {
		n.kernel = Pairs(timesOrZero)
	}
	return of(g.add("and", nil, n))
}

// Or returns a disjunction.
func (g *Graph) Or(a, b Value) Value {
	if !a.Varies() || !b.Varies() || a.is(mayFail) || b.is(mayFail) {
		return g.Not(g.And(g.Not(a), g.Not(b)))
	}
	return of(g.add("or", nil, node{op: opOr, args: g.computed(a, b), parts: []Value{a, b}, cost: 1, Span: boolean, whole: true, kernel: func(to []float64, args [][]float64) {
		x, y := args[0][:len(to)], args[1][:len(to)]
		for i := range to {
			to[i] = x[i] + y[i] - x[i]*y[i]
		}
	}}))
}

// Select returns a where a formula holds, and b elsewhere.
func (g *Graph) Select(condition, a, b Value) Value {
	x, xIsNumber := a.Number()
	y, yIsNumber := b.Number()
	switch {
	case !condition.Varies() && condition.Span().Lo == 0:
		return b
	case !condition.Varies():
		return a
	case xIsNumber && yIsNumber && x.Abs().Cmp(y.Abs()) < 0: // the smaller keeps its digits
		return g.Add(a, g.Not(condition).Times(y.Sub(x)))
	case xIsNumber && yIsNumber:
		return g.Add(b, condition.Times(x.Sub(y)))
	}
	offset := shared(a, b)
	a, b = g.Sub(a, offset), g.Sub(b, offset)
	args := g.computed(condition, a, b)
	if args[1] == args[2] {
		return g.Add(offset, a)
	}
	return g.Add(offset, of(g.add("select", nil, failingWithFirst(node{
		op: opSelect, args: args, parts: []Value{condition, a, b}, cost: 2, kernel: choose,
		Span: hull(args[1].Lo, args[1].Hi, args[2].Lo, args[2].Hi), whole: args[1].whole && args[2].whole, steep: args[1].steep || args[2].steep,
		endless: args[1].endless && args[2].endless,
	}))))
}

func choose(to []float64, args [][]float64) {
	c, x, y := args[0][:len(to)], args[1][:len(to)], args[2][:len(to)]
	for i := range to {
		mask := -(math.Float64bits(c[i]) >> 52 & 1) // the last bit of the exponent tells 1 from 0
		to[i] = math.Float64frombits(math.Float64bits(x[i])&mask | math.Float64bits(y[i])&^mask)
	}
}

// Checked returns v where a formula holds. Elsewhere it fails, and a draw that needs it there ends with err.
func (g *Graph) Checked(valid, v Value, err error) Value {
	if valid.Is(1) {
		return v
	}
	x := g.node(valid)
	failure := g.add("fail "+err.Error(), nil, node{op: opFail, args: []*node{x}, fault: err, traits: varies | mayFail, Span: Span{1, 1}, cost: 1})
	if !valid.Varies() {
		return of(failure)
	}
	checked := g.Select(valid, v, g.Add(Number(v.offset), of(failure)))
	if t := checked.terms; len(t) == 1 && t[0].op == opSelect && t[0].args[2] == failure {
		t[0].Span, t[0].whole = t[0].args[1].Span, t[0].args[1].whole
	}
	return checked
}
