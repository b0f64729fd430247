package tape

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Value is a fraction plus multiples of nodes. A formula is 0 or 1. The zero value is 0.
type Value struct {
	offset symbolic.Rat
	terms  []term // by rising node
}

type term struct {
	*node
	coef symbolic.Rat
}

var one = symbolic.Int(1)

func of(n *node) Value { return Value{terms: []term{{n, one}}} }

// Number returns a constant.
func Number(r symbolic.Rat) Value { return Value{offset: r} }

// Int returns a whole constant.
func Int(n int64) Value { return Number(symbolic.Int(n)) }

// Float returns a constant, which may be infinite.
func (g *Graph) Float(x float64) Value {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return of(g.constant(x))
	}
	g.IsRounded = g.IsRounded || x != 0
	return Number(symbolic.FromFloat(x))
}

func (g *Graph) constant(x float64) *node {
	return g.add("constant", []float64{x}, node{whole: x == math.Floor(x), kernel: func(to []float64, _ [][]float64) { to[0] = x }})
}

// Number returns v if it is a fraction.
func (v Value) Number() (symbolic.Rat, bool) { return v.offset, len(v.terms) == 0 }

// Is reports whether v is that constant.
func (v Value) Is(n int64) bool { return len(v.terms) == 0 && v.offset.Equal(symbolic.Int(n)) }

// Parted returns the offset of v, and the rest.
func (v Value) Parted() (symbolic.Rat, Value) { return v.offset, Value{terms: v.terms} }

func (v Value) is(t traits) bool {
	return slices.ContainsFunc(v.terms, func(u term) bool { return u.is(t) })
}

// Varies reports whether v depends on an input.
func (v Value) Varies() bool { return v.is(varies) }

// Jumps reports whether single values of v may have a probability.
func (v Value) Jumps() bool { return v.is(jumps) || !v.Varies() }

// IsWhole reports whether all the values of v are.
func (v Value) IsWhole() bool {
	return v.offset.Den().IsOne() && !slices.ContainsFunc(v.terms, func(t term) bool { return !t.whole || !t.coef.Den().IsOne() })
}

func (v Value) isSteep() bool {
	return slices.ContainsFunc(v.terms, func(t term) bool { return t.steep })
}

// IsEndless reports whether all the values of v are infinite.
func (v Value) IsEndless() bool {
	return slices.ContainsFunc(v.terms, func(t term) bool { return t.endless })
}

// multiple returns the only term of v, if there is no offset.
func (v Value) multiple() (term, bool) {
	if len(v.terms) != 1 || !v.offset.IsZero() {
		return term{}, false
	}
	return v.terms[0], true
}

// tie is the relative size under which a sum of values that jump counts as 0. The
// longest path of a network is then equal to its greatest, in whatever order both were added.
const tie = 0x1p-44

func snapped(sum, size, margin float64) float64 {
	if math.Abs(sum) < margin*size {
		return 0
	}
	return sum
}

// Span returns one that holds v.
func (v Value) Span() Span {
	offset := v.offset.Float64()
	ends, sizes := [2]float64{offset, offset}, [2]float64{math.Abs(offset), math.Abs(offset)}
	for _, t := range v.terms {
		c := t.coef.Float64()
		for i, x := range [2]float64{min(c*t.Lo, c*t.Hi), max(c*t.Lo, c*t.Hi)} {
			ends[i], sizes[i] = ends[i]+x, sizes[i]+math.Abs(x)
		}
	}
	if v.is(jumps) && !v.IsWhole() {
		ends = [2]float64{snapped(ends[0], sizes[0], tie), snapped(ends[1], sizes[1], tie)}
	}
	return hull(ends[:]...)
}

// Short rounds a fraction that has grown along a chain.
func Short(r symbolic.Rat) symbolic.Rat {
	const long, parts = 512, 4
	if x := r.Float64(); r.BitLen() < long || math.IsInf(x, 0) || math.Abs(x) < 1e-200 {
		return r
	}
	var near symbolic.Rat
	for range parts {
		near = near.Add(symbolic.FromFloat(r.Sub(near).Float64()))
	}
	return near
}

// Times returns c·v.
func (v Value) Times(c symbolic.Rat) Value {
	if c.IsZero() {
		return Value{}
	} else if c.IsOne() {
		return v
	}
	product := Value{offset: Short(v.offset.Mul(c)), terms: make([]term, len(v.terms))}
	for i, t := range v.terms {
		product.terms[i] = term{t.node, Short(t.coef.Mul(c))}
	}
	return product
}

// Neg returns -v.
func (v Value) Neg() Value { return v.Times(one.Neg()) }

// Add returns a sum. The short operands stay open, so that their terms may cancel.
func (g *Graph) Add(args ...Value) (sum Value) {
	const open = 2
	varying := 0
	for _, v := range args {
		varying += min(1, len(v.terms))
	}
	for _, v := range args {
		if sum.offset = Short(sum.offset.Add(v.offset)); len(v.terms) > open && varying > 1 {
			unit := v.terms[0].coef
			v = of(g.node(Value{terms: v.terms}.Times(unit.Inv()))).Times(unit)
		}
		sum.terms = append(sum.terms, v.terms...)
	}
	slices.SortStableFunc(sum.terms, func(a, b term) int { return a.id - b.id })
	merged := sum.terms[:0]
	for _, t := range sum.terms {
		if last := len(merged) - 1; last >= 0 && merged[last].node == t.node {
			merged[last].coef = merged[last].coef.Add(t.coef)
		} else {
			merged = append(merged, t)
		}
	}
	sum.terms = slices.DeleteFunc(merged, func(t term) bool { return t.coef.IsZero() })
	return sum
}

// Sub returns a - b.
func (g *Graph) Sub(a, b Value) Value { return g.Add(a, b.Neg()) }

func (g *Graph) computed(values ...Value) []*node {
	nodes := make([]*node, len(values))
	for i, v := range values {
		nodes[i] = g.node(v)
	}
	return nodes
}

// node returns one whose value is v.
func (g *Graph) node(v Value) *node {
	if t, single := v.multiple(); single && t.coef.IsOne() {
		return t.node
	} else if len(v.terms) == 0 {
		return g.constant(v.offset.Float64())
	}
	n := node{op: opLinear, Span: v.Span(), whole: v.IsWhole(), steep: v.isSteep(), endless: v.IsEndless(), parts: []Value{v}, cost: len(v.terms)}
	offset, coefs := v.offset.Float64(), []float64(nil)
	largest := math.Abs(offset)
	for i, t := range v.terms {
		n.args, coefs = append(n.args, t.node), append(coefs, t.coef.Float64())
		largest += math.Abs(coefs[i]) * t.magnitude().Hi
	}
	if n.kernel = linear(offset, coefs); v.is(jumps) && !n.whole && n.Lo <= 0 && n.Hi >= 0 && (len(coefs) > 1 || offset != 0) {
		n.kernel, n.cost = snapping(offset, coefs, largest, tie), 2*n.cost
		n.doubted = func(float64) Kernel { return snapping(offset, coefs, largest, tie/16) }
	} else if !v.is(jumps) && !n.whole {
		n.doubted = func(side float64) Kernel { return leaning(offset, coefs, side) }
	}
	return g.add("linear", append(slices.Clip(coefs), offset), n)
}

func linear(offset float64, coefs []float64) Kernel {
	return func(to []float64, args [][]float64) {
		next, c, x := 1, coefs[0], args[0][:len(to)]
		if len(coefs)%2 == 1 {
			for i := range to {
				to[i] = offset + c*x[i]
			}
		} else {
			d, y := coefs[1], args[1][:len(to)]
			for i := range to {
				to[i] = offset + c*x[i] + d*y[i]
			}
			next = 2
		}
		for ; next < len(coefs); next += 2 {
			c, d, x, y := coefs[next], coefs[next+1], args[next][:len(to)], args[next+1][:len(to)]
			for i := range to {
				to[i] += c*x[i] + d*y[i]
			}
		}
	}
}

// leaning is linear with a few roundings to one side.
func leaning(offset float64, coefs []float64, side float64) Kernel {
	sum := linear(offset, coefs)
	return func(to []float64, args [][]float64) {
		sum(to, args)
		for i := range to {
			if size := sizeAt(offset, coefs, args, i); size < math.MaxFloat64 {
				to[i] += side * 0x1p-50 * size
			}
		}
	}
}

// sizeAt returns the sum of the magnitudes of the terms at one draw.
func sizeAt(offset float64, coefs []float64, args [][]float64, i int) float64 {
	size := math.Abs(offset)
	for k, c := range coefs {
		size += math.Abs(c * args[k][i])
	}
	return size
}

// snapping is linear for a sum that may be a tie. The magnitudes of its terms add up to at most the largest, which may be infinite.
func snapping(offset float64, coefs []float64, largest, margin float64) Kernel {
	sum := linear(offset, coefs)
	snap := func(to []float64, args [][]float64, i int) {
		to[i] = snapped(to[i], sizeAt(offset, coefs, args, i), margin)
	}
	if len(coefs) <= 2 {
		return func(to []float64, args [][]float64) {
			sum(to, args)
			for i, x := range args[0][:len(to)] {
				if math.Abs(to[i]) < 1e-3*(math.Abs(offset)+math.Abs(coefs[0]*x)) {
					snap(to, args, i)
				}
			}
		}
	}
	return func(to []float64, args [][]float64) {
		sum(to, args)
		doubtful := 2 * margin * largest
		if !(doubtful < math.MaxFloat64) {
			doubtful = 2 * margin * largestSize(offset, coefs, args)
		}
		for i, x := range to {
			if !(math.Abs(x) >= doubtful) && x != 0 {
				snap(to, args, i)
			}
		}
	}
}

// largestSize bounds the magnitudes of the terms of a sum, added up, at all the draws.
func largestSize(offset float64, coefs []float64, args [][]float64) float64 {
	size := math.Abs(offset)
	for k, c := range coefs {
		var most uint64 // magnitudes are in the order of their bits
		for _, x := range args[k] {
			most = max(most, math.Float64bits(x)<<1)
		}
		size += math.Abs(c) * math.Float64frombits(most>>1)
	}
	return size
}

// shared returns an offset that two values can lose without harm to either.
func shared(a, b Value) Value {
	switch x, y := a.offset, b.offset; {
	case a.IsEndless():
		return Number(y)
	case b.IsEndless():
		return Number(x)
	case x.Sign() != y.Sign():
		return Value{}
	case x.Abs().Cmp(y.Abs()) < 0:
		return Number(x)
	}
	return Number(b.offset)
}
