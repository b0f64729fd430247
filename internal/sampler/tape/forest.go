package tape

import (
	"math"
	"strconv"
	"sync"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Tree is an immutable decision tree whose leaves are numbers.
type Tree struct {
	Splits int

	on        *node // nil in a leaf
	limit     float64
	low, high *Tree // where that is at most the limit, and over it
	value     symbolic.Rat
}

// maxSplits keeps a tree whose branches are shared from growing without bound.
const maxSplits = 1 << 13

// Leaf returns a number as a tree.
func Leaf(value symbolic.Rat) *Tree { return &Tree{value: value} }

func split(on *node, limit float64, low, high *Tree) *Tree {
	if low == nil || high == nil || low.Splits+high.Splits >= maxSplits {
		return nil
	}
	return &Tree{Splits: 1 + low.Splits + high.Splits, on: on, limit: limit, low: low, high: high}
}

// Branch returns the tree that is a where a formula holds, and b elsewhere.
// It is nil if one of those is, if it would be too large, or if the formula may fail.
func (g *Graph) Branch(condition Value, a, b *Tree) *Tree {
	if condition.is(mayFail) {
		return nil
	}
	switch n := g.node(condition); {
	case n.op == opNot:
		return g.Branch(n.parts[0], b, a)
	case n.op != opBelow || len(n.args) == 0:
		return split(n, 0.5, b, a)
	case n.side < 0:
		return split(n.args[0], math.Nextafter(-n.limit, math.Inf(-1)), b, a)
	default:
		return split(n.args[0], n.limit, a, b)
	}
}

// Zip returns the tree of a function of the leaves of two, if they have the same splits as far as both go. Otherwise it is nil.
func Zip(a, b *Tree, f func(x, y symbolic.Rat) *Tree) *Tree {
	switch {
	case a == nil || b == nil:
		return nil
	case a.on == nil && b.on == nil:
		return f(a.value, b.value)
	case a.on == nil:
		return split(b.on, b.limit, Zip(a, b.low, f), Zip(a, b.high, f))
	case b.on == nil:
		return split(a.on, a.limit, Zip(a.low, b, f), Zip(a.high, b, f))
	case a.on == b.on && a.limit == b.limit:
		return split(a.on, a.limit, Zip(a.low, b.low, f), Zip(a.high, b.high, f))
	}
	return nil
}

func (t *Tree) eachLeaf(visit func(symbolic.Rat)) {
	if t.on == nil {
		visit(t.value)
		return
	}
	t.low.eachLeaf(visit)
	t.high.eachLeaf(visit)
}

// fork is a node of a tree as a walk reads it. A leaf leads to itself.
type fork struct {
	limit     float64
	arg, next uint32 // the latter is the low child, which the high one follows
}

// forest is the kernel of a sum of trees. A draw takes one path through each, where selections would compute every node.
type forest struct {
	forks  []fork
	values []float64 // of the leaves among those
	trees  []struct{ root, height uint32 }
	args   []*node
	size   float64 // of the terms of a sum that may cancel, or 0
	rows   sync.Pool
}

// Forest returns the sum of multiples of trees.
func (g *Graph) Forest(trees []*Tree, coefs []symbolic.Rat) Value {
	f, places := new(forest), map[*node]uint32{}
	n, offset, unit := node{whole: true, traits: jumps}, symbolic.Rat{}, coefs[0]
	for i, t := range trees {
		// The leaf that is nearest to 0 stays a fraction, if all have one sign.
		var lo, hi *symbolic.Rat
		t.eachLeaf(func(x symbolic.Rat) {
			if lo == nil || x.Cmp(*lo) < 0 {
				lo = &x
			}
			if hi == nil || x.Cmp(*hi) > 0 {
				hi = &x
			}
		})
		own, c := shared(Number(*lo), Number(*hi)).offset, coefs[i].Quo(unit)
		leaf := func(x symbolic.Rat) float64 {
			x = x.Sub(own).Mul(c)
			n.whole = n.whole && x.Den().IsOne()
			return x.Float64()
		}
		root := uint32(len(f.forks))
		f.forks, f.values = append(f.forks, fork{}), append(f.values, 0)
		f.trees = append(f.trees, struct{ root, height uint32 }{root, f.lay(t, root, places, leaf)})
		a, b := leaf(*lo), leaf(*hi)
		n.Lo, n.Hi, f.size = n.Lo+min(a, b), n.Hi+max(a, b), f.size+max(math.Abs(a), math.Abs(b))
		offset, n.cost = Short(offset.Add(own.Mul(coefs[i]))), n.cost+1+int(f.trees[i].height)
	}
	if n.whole || n.Lo >= 0 || n.Hi <= 0 {
		f.size = 0
	}
	n.args, n.kernel, n.Span = f.args, f.walk, hull(n.Lo, n.Hi)
	return g.Add(Number(offset), of(g.add("forest "+strconv.Itoa(len(g.nodes)), nil, n)).Times(unit))
}

// lay puts a tree at an index, and returns its height.
func (f *forest) lay(t *Tree, at uint32, places map[*node]uint32, leaf func(symbolic.Rat) float64) uint32 {
	if t.on == nil {
		f.forks[at], f.values[at] = fork{limit: math.Inf(1), next: at}, leaf(t.value)
		return 0
	}
	if _, known := places[t.on]; !known {
		places[t.on], f.args = uint32(len(f.args)), append(f.args, t.on)
	}
	next := uint32(len(f.forks))
	f.forks, f.values = append(f.forks, fork{}, fork{}), append(f.values, 0, 0)
	f.forks[at] = fork{t.limit, places[t.on], next}
	return 1 + max(f.lay(t.low, next, places, leaf), f.lay(t.high, next+1, places, leaf))
}

// abreast is how many draws walk a tree together, so that their loads overlap.
const abreast = 8

func (f *forest) walk(to []float64, args [][]float64) {
	const batch = 32 // groups of draws, which take each tree while it is in the cache
	rows, _ := f.rows.Get().(*[][abreast]float64)
	if rows == nil {
		rows = new(make([][abreast]float64, batch*len(args)))
	}
	defer f.rows.Put(rows)
	for start := 0; start < len(to); start += batch * abreast {
		part := to[start:min(len(to), start+batch*abreast)]
		for k, arg := range args {
			for i, x := range arg[start:][:len(part)] {
				(*rows)[i/abreast*len(args)+k][i%abreast] = x
			}
		}
		var sums [batch][abreast]float64
		for _, t := range f.trees {
			for i := range (len(part) + abreast - 1) / abreast {
				f.descend(&sums[i], (*rows)[i*len(args):], t.root, t.height)
			}
		}
		for i := range part {
			part[i] = snapped(sums[i/abreast][i%abreast], f.size, tie)
		}
	}
}

func (f *forest) descend(sums *[abreast]float64, x [][abreast]float64, root, height uint32) {
	forks := f.forks
	step := func(at uint32, draw int) uint32 {
		own, over := &forks[at], uint32(0)
		if x[own.arg][draw] > own.limit {
			over = 1
		}
		return own.next + over
	}
	at := [abreast]uint32{root, root, root, root, root, root, root, root}
	for range height {
		at[0], at[1], at[2], at[3] = step(at[0], 0), step(at[1], 1), step(at[2], 2), step(at[3], 3)
		at[4], at[5], at[6], at[7] = step(at[4], 4), step(at[5], 5), step(at[6], 6), step(at[7], 7)
	}
	for i, leaf := range at {
		sums[i] += f.values[leaf]
	}
}
