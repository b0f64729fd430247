package forest

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// span is the cells of an input from first to last. Its cut k lies between its cells k and k+1.
type span struct{ first, last int32 }

// tree is an immutable decision tree, all of whose leaves can be reached.
type tree struct {
	input, cut int32
	low, high  *tree // nil in a leaf
	value      symbolic.Rat
	splits     int
}

func leafOf(value symbolic.Rat) *tree { return &tree{value: value} }

func (t *tree) isLeaf() bool { return t.low == nil }

// each visits the nodes of t, parents first.
func (t *tree) each(visit func(*tree)) {
	if visit(t); !t.isLeaf() {
		t.low.each(visit)
		t.high.each(visit)
	}
}

func (t *tree) eachLeaf(visit func(symbolic.Rat)) {
	t.each(func(t *tree) {
		if t.isLeaf() {
			visit(t.value)
		}
	})
}

// reach returns the least interval that holds the leaves.
func (t *tree) reach() axis.Interval {
	if t.isLeaf() {
		return axis.Closed(t.value, t.value)
	}
	return t.low.reach().Hull(t.high.reach())
}

// at returns the value of t at the first cell of a box.
func (t *tree) at(box []span) symbolic.Rat {
	for !t.isLeaf() {
		if box[t.input].first <= t.cut {
			t = t.low
		} else {
			t = t.high
		}
	}
	return t.value
}

// maxHeight keeps the recursions on a tree within one stack.
const maxHeight = 4096

// grower builds a tree from the root down. Once it has made too many splits, all its results are nil.
type grower struct {
	box          []span // of the node at hand
	left, height int    // the splits that it may still make, and those above the node
}

// split returns the tree that is low below a cut and high above it.
func (g *grower) split(input, cut int32, low, high func() *tree) *tree {
	own := g.box[input]
	if own.last <= cut {
		return low()
	} else if own.first > cut {
		return high()
	} else if g.left--; g.left < 0 || g.height == maxHeight {
		g.left = -1
		return nil
	}
	g.height++
	g.box[input] = span{own.first, cut}
	a := low()
	g.box[input] = span{cut + 1, own.last}
	b := high()
	g.box[input] = own
	g.height--
	switch {
	case a == nil || b == nil:
		return nil
	case a.isLeaf() && b.isLeaf() && a.value.Equal(b.value):
		return a
	}
	return &tree{input: input, cut: cut, low: a, high: b, splits: a.splits + b.splits + 1}
}

// graft returns t with other trees in the place of its leaves.
func (g *grower) graft(t *tree, at func(symbolic.Rat) *tree) *tree {
	if t.isLeaf() {
		return at(t.value)
	}
	return g.split(t.input, t.cut, func() *tree { return g.graft(t.low, at) }, func() *tree { return g.graft(t.high, at) })
}

// total returns a sum as one tree, with other trees in the place of its leaves.
func (g *grower) total(s sum, at func(symbolic.Rat) *tree) *tree {
	if len(s.terms) == 0 {
		return at(s.constant)
	} else if len(s.terms) > maxHeight {
		return nil
	}
	return g.graft(s.terms[0].tree, func(x symbolic.Rat) *tree {
		return g.total(sum{s.constant.Add(x.Mul(s.terms[0].coef)), s.terms[1:]}, at)
	})
}

// sum is a number plus multiples of trees, none of which is a leaf.
type sum struct {
	constant symbolic.Rat
	terms    []term
}

type term struct {
	coef symbolic.Rat
	*tree
}

func sumOf(t *tree) sum {
	if t.isLeaf() {
		return sum{constant: t.value}
	}
	return sum{terms: []term{{symbolic.Int(1), t}}}
}

// add adds c·other to s, whose terms no other sum shares.
func (s *sum) add(other sum, c symbolic.Rat) {
	s.constant, s.terms = s.constant.Add(other.constant.Mul(c)), slices.Grow(s.terms, len(other.terms))
	for _, t := range other.terms {
		s.terms = append(s.terms, term{t.coef.Mul(c), t.tree})
	}
}

func (s sum) splits() (n int) {
	for _, t := range s.terms {
		n += t.splits
	}
	return n
}

// part returns the i-th term of s alone, and the constant with the first.
func (s sum) part(i int) (own sum) {
	if i == 0 {
		own.constant = s.constant
	}
	if i < len(s.terms) {
		own.terms = s.terms[i : i+1]
	}
	return own
}

// at returns the value of s at the first cell of a box.
func (s sum) at(box []span) symbolic.Rat {
	total := s.constant
	for _, t := range s.terms {
		total = total.Add(t.at(box).Mul(t.coef))
	}
	return total
}
