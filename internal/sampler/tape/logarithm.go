package tape

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

func (g *Graph) logOfNumber(c symbolic.Rat) Value {
	if x := math.Abs(c.Float64()); c.IsZero() || 1e-300 < x && x < 1e300 {
		if math.Abs(x-1) < 0.5 {
			return g.Float(math.Log1p(c.Abs().Sub(one).Float64()))
		}
		return g.Float(math.Log(x))
	}
	frac, twos := c.Abs().Float(64).Frexp()
	return g.Float(math.Log(frac) + math.Ln2*float64(twos))
}

// Log returns the logarithm of |v|. It goes by the factors of v, so that none overflows.
func (g *Graph) Log(v Value) Value {
	if c, isNumber := v.Number(); isNumber {
		return g.logOfNumber(c)
	} else if t, single := v.multiple(); single {
		return g.Add(g.logOfNumber(t.coef), g.once(t.node, logarithm, func() Value { return g.logOfNode(t.node) }))
	}
	switch t := v.terms[0]; {
	case len(v.terms) == 1 && t.isBoolean():
		return g.Select(of(t.node), g.logOfNumber(v.offset.Add(t.coef)), g.logOfNumber(v.offset))
	case len(v.terms) == 1 && t.op == opSelect && t.steep:
		return g.Select(t.parts[0], g.Log(g.Add(Number(v.offset), t.parts[1].Times(t.coef))), g.Log(g.Add(Number(v.offset), t.parts[2].Times(t.coef))))
	case v.isSteep() && v.offset.Sign() >= 0 && !slices.ContainsFunc(v.terms, func(t term) bool { return t.Lo < 0 || t.coef.Sign() < 0 }):
		sum := g.logOfNumber(v.offset)
		for _, t := range v.terms {
			own := g.Log(Value{terms: []term{t}})
			s, u := sum.Span(), own.Span()
			sum = g.Apply(Function{Name: "logAdd", Kernel: Pairs(LogAdd), Cost: 30, Span: hull(LogAdd(s.Lo, u.Lo), LogAdd(s.Hi, u.Hi))}, sum, own)
		}
		return sum
	}
	return g.plainLog(v)
}

// LogAdd returns the logarithm of eˣ + eʸ.
func LogAdd(x, y float64) float64 {
	if x, y = max(x, y), min(x, y); math.IsInf(y, -1) {
		return x
	}
	return x + math.Log1p(math.Exp(y-x))
}

func (g *Graph) plainLog(v Value) Value {
	return g.Apply(Function{Name: "log", Cost: 12, Span: v.Span().magnitude().under(math.Log), Kernel: Each(func(x float64) float64 { return math.Log(math.Abs(x)) })}, v)
}

// logProduct returns the logarithm of a product from those of its factors, of which one that is 0 wins.
func logProduct(x, y float64) float64 {
	if x < -math.MaxFloat64 || y < -math.MaxFloat64 {
		return math.Inf(-1)
	}
	return x + y
}

func (g *Graph) logOfNode(n *node) Value {
	switch {
	case n.op == opFail:
		return of(n)
	case n.op == opExp:
		return n.parts[0]
	case n.op == opGamma:
		if x := n.parts[0].Span().Hi; x > 1 && x < 1e15 {
			g.Rounding = max(g.Rounding, 0x1p-50*x*math.Log(x))
		}
		return g.Apply(Function{Name: "logGamma", Cost: 25, Span: Line, Kernel: Each(func(x float64) float64 { x, _ = math.Lgamma(x); return x })}, n.parts[0])
	case n.isBoolean() && n.is(varies):
		return g.Select(of(n), Value{}, g.Float(math.Inf(-1)))
	case n.op == opPower:
		log, e := g.Log(n.parts[0]), n.parts[1]
		if _, isNumber := e.Number(); isNumber {
			return g.Mul(log, e)
		}
		return g.Apply(Function{Name: "timesOrZero", Kernel: Pairs(timesOrZero), Cost: 3, Span: log.Span().times(e.Span())}, log, e)
	case !n.steep:
	case n.op == opLinear:
		return g.Log(n.parts[0])
	case n.op == opSelect:
		return g.Select(n.parts[0], g.Log(n.parts[1]), g.Log(n.parts[2]))
	case n.op == opProduct:
		a, b := g.Log(n.parts[0]), g.Log(n.parts[1])
		if s, t := a.Span(), b.Span(); n.is(mayFail) {
			return g.Apply(Function{Name: "logProduct", Kernel: Pairs(logProduct), Cost: 3, Span: hull(s.Lo+t.Lo, s.Hi+t.Hi)}, a, b)
		}
		return g.Add(a, b)
	}
	return g.plainLog(of(n))
}

// ByLogarithm returns a v that is not negative, computed so that none of its factors overflows.
func (g *Graph) ByLogarithm(v Value) Value {
	if !v.isSteep() {
		return v
	}
	return g.Exp(g.Log(v))
}

// Sign returns -1 where v is negative, and 1 elsewhere.
func (g *Graph) Sign(v Value) Value {
	t, single := v.multiple()
	switch {
	case single && t.Lo >= 0:
		return Int(int64(t.coef.Sign()))
	case single && t.steep && (t.op == opProduct || t.op == opSelect):
		return g.once(t.node, sign, func() Value {
			if t.op == opProduct {
				return g.Mul(g.Sign(t.parts[0]), g.Sign(t.parts[1]))
			}
			return g.Select(t.parts[0], g.Sign(t.parts[1]), g.Sign(t.parts[2]))
		}).Times(symbolic.Int(int64(t.coef.Sign())))
	case v.Span().Lo >= 0:
		return Int(1)
	}
	return g.Select(g.Lt(v, Value{}), Int(-1), Int(1))
}
