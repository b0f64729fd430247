package tape

import (
	"math"

	"github.com/xsdd-go/xsdd/symbolic"
)

func timesOrZero(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}

func (s Span) times(t Span) Span {
	return hull(timesOrZero(s.Lo, t.Lo), timesOrZero(s.Lo, t.Hi), timesOrZero(s.Hi, t.Lo), timesOrZero(s.Hi, t.Hi))
}

func (s Span) magnitude() Span { return Span{max(0, s.Lo, -s.Hi), max(-s.Lo, s.Hi)} }

func (s Span) under(monotone func(float64) float64) Span { return hull(monotone(s.Lo), monotone(s.Hi)) }

// unscaled returns v as a number times the rest.
func (v Value) unscaled() (symbolic.Rat, Value) {
	if t, single := v.multiple(); single {
		return t.coef, of(t.node)
	}
	return one, v
}

// Mul returns a·b. A factor that is 0 excuses one that fails.
func (g *Graph) Mul(a, b Value) Value {
	if c, isNumber := a.Number(); isNumber {
		return b.Times(c)
	} else if c, isNumber := b.Number(); isNumber {
		return a.Times(c)
	}
	c, a := a.unscaled()
	d, b := b.unscaled()
	x, y := g.node(a), g.node(b)
	n := node{op: opProduct, args: []*node{x, y}, parts: []Value{a, b}, cost: 1, Span: x.times(y.Span), whole: x.whole && y.whole, kernel: multiply}
	if n.steep = x.steep || y.steep || x.op == opProduct || y.op == opProduct; x == y {
		n.Span = x.magnitude().times(x.magnitude())
	} else if x.is(mayFail) || y.is(mayFail) {
		n.kernel, n.cost = Pairs(timesOrZero), 3
	}
	return of(g.add("product", nil, n)).Times(c.Mul(d))
}

func multiply(to []float64, args [][]float64) {
	x, y := args[0][:len(to)], args[1][:len(to)]
	for i := range to {
		to[i] = x[i] * y[i]
	}
}

// Div returns a/b.
func (g *Graph) Div(a, b Value) Value { return g.Mul(a, g.Pow(b, Int(-1))) }

// Pow returns a power. Anything to the power 0 is 1.
func (g *Graph) Pow(base, exponent Value) Value {
	const small = 64
	e, isConstant := exponent.Number()
	k, isSmall := e.Int64()
	isSmall = isSmall && isConstant && max(k, -k) <= small
	c, isNumber := base.Number()
	switch {
	case exponent.Is(0) || base.Is(1):
		return Int(1)
	case exponent.Is(1):
		return base
	case exponent.Is(2):
		return g.Mul(base, base)
	case isSmall && isNumber && !c.IsZero():
		if k < 0 {
			c, k = c.Inv(), -k
		}
		return Number(Short(c.Pow(int(k))))
	}
	x, y := g.node(base), g.node(exponent)
	n := node{op: opPower, args: []*node{x, y}, parts: []Value{base, exponent}, kernel: Pairs(math.Pow), cost: 50, Span: Line, steep: x.steep || !isSmall || max(k, -k) > 2}
	switch {
	case isSmall && k == -1:
		n.kernel, n.cost = Each(func(x float64) float64 { return 1 / x }), 3
	case isConstant && e.Equal(symbolic.Frac(1, 2)):
		n.kernel, n.cost = Each(math.Sqrt), 4
	}
	if x.Lo >= 0 || isConstant && !e.Quo(symbolic.Int(2)).Sub(symbolic.Frac(1, 2)).Den().IsOne() {
		s := x.magnitude()
		n.Span = hull(math.Pow(s.Lo, y.Lo), math.Pow(s.Lo, y.Hi), math.Pow(s.Hi, y.Lo), math.Pow(s.Hi, y.Hi))
	} else if isConstant && (y.Lo > 0 || x.Hi < 0) {
		n.Span = x.under(func(x float64) float64 { return math.Pow(x, y.Lo) })
	}
	n.whole = x.whole && y.whole && y.Lo >= 0
	return of(g.add("power", nil, n))
}

// Exp returns e to the power v.
func (g *Graph) Exp(v Value) Value {
	if v.Is(0) {
		return Int(1)
	}
	x := g.node(v)
	return of(g.add("exp", nil, node{op: opExp, args: []*node{x}, parts: []Value{v}, kernel: Each(math.Exp), cost: 12, Span: x.under(math.Exp), steep: true}))
}

// Gamma returns Γ(v), for a positive v.
func (g *Graph) Gamma(v Value) Value {
	if v.Is(1) || v.Is(2) {
		return Int(1)
	}
	return of(g.add("gamma", nil, node{op: opGamma, args: g.computed(v), parts: []Value{v}, kernel: Each(math.Gamma), cost: 40, Span: Span{0, math.Inf(1)}, steep: true}))
}

// Floor returns the greatest whole number that is at most v.
func (g *Graph) Floor(v Value) Value {
	whole := Number(v.offset.Floor())
	if v = g.Sub(v, whole); len(v.terms) == 0 || (Value{terms: v.terms}).IsWhole() {
		return g.Add(whole, Value{terms: v.terms})
	}
	floor := math.Floor
	if v.Jumps() {
		floor = func(x float64) float64 { return math.Floor(x + min(tie*math.Abs(x), 0x1p-10)) }
	}
	return g.Add(whole, g.Apply(Function{Name: "floor", Kernel: Each(floor), Cost: 3, Span: v.Span().under(floor), Whole: true}, v))
}

// Min returns the lesser of two values.
func (g *Graph) Min(a, b Value) Value { return g.extreme(a, b, false) }

// Max returns the greater.
func (g *Graph) Max(a, b Value) Value { return g.extreme(a, b, true) }

func (g *Graph) extreme(a, b Value, greatest bool) Value {
	if isAbove, known := g.order(a, b); known && isAbove == greatest {
		return a
	} else if known {
		return b
	}
	offset := shared(a, b)
	a, b = g.Sub(a, offset), g.Sub(b, offset)
	x, y := g.node(a), g.node(b)
	name, n := "min", node{op: opMin, kernel: lesser, Span: Span{min(x.Lo, y.Lo), min(x.Hi, y.Hi)}}
	if greatest {
		name, n = "max", node{op: opMax, kernel: greater, Span: Span{max(x.Lo, y.Lo), max(x.Hi, y.Hi)}}
	}
	if greatest && g.Add(a, b).Is(0) { // a magnitude
		n.Lo = max(0, n.Lo)
	}
	n.args, n.parts, n.cost, n.whole, n.traits = []*node{x, y}, []Value{a, b}, 2, x.whole && y.whole, jumps
	n.endless = x.endless && y.endless
	return g.Add(offset, of(g.add(name, nil, n)))
}

// order reports whether a is never below b, if either of them is never below the other.
func (g *Graph) order(a, b Value) (isAbove, known bool) {
	if gap, isNumber := g.Sub(a, b).Number(); isNumber { // which may be too small for a span
		return gap.Sign() >= 0, true
	}
	offset := shared(a, b)
	s, t := g.Sub(a, offset).Span(), g.Sub(b, offset).Span()
	return t.Hi <= s.Lo, t.Hi <= s.Lo || s.Hi <= t.Lo
}

func lesser(to []float64, args [][]float64) {
	x, y := args[0][:len(to)], args[1][:len(to)]
	for i := range to {
		to[i] = min(x[i], y[i])
	}
}

func greater(to []float64, args [][]float64) {
	x, y := args[0][:len(to)], args[1][:len(to)]
	for i := range to {
		to[i] = -min(-x[i], -y[i])
	}
}
