package sdd

import (
	"iter"
	"math/bits"
	"slices"
)

// Literal returns the function lo ≤ x < hi of the variable x at that leaf.
// It is a constant if the range holds all of the variable's values, or none.
func (m *Manager) Literal(leaf, lo, hi int) Node {
	v := int32(leaf)
	if !m.vtree.isLeaf(v) {
		panic("sdd: a literal needs a leaf of the vtree")
	}
	lo, hi = max(lo, 0), min(hi, int(m.vtree[v].domain))
	if lo >= hi {
		return False
	}
	set := m.emptySet(v)
	for i := range set {
		set[i] = lowBits(hi-64*i) &^ lowBits(lo-64*i)
	}
	return m.literal(v, set)
}

// Has reports whether a literal or a constant is true at a value of its variable.
// It panics for a decision.
func (m *Manager) Has(n Node, value int) bool {
	if n <= True {
		return n == True
	}
	if !m.vtree.isLeaf(m.nodes[n].vtree) {
		panic("sdd: Has needs a literal or a constant")
	}
	set := m.setOf(n)
	return value >= 0 && value/64 < len(set) && set[value/64]>>(value%64)&1 != 0
}

// lowBits returns the word in which the bits below n are set.
func lowBits(n int) uint64 { return 1<<max(n, 0) - 1 }

// setOf returns the bitset of a literal. Bits beyond the domain are clear.
func (m *Manager) setOf(n Node) []uint64 {
	d := &m.nodes[n]
	return m.words[d.start : d.start+d.count]
}

// values yields the values of a literal in increasing order.
func (m *Manager) values(n Node) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range m.setOf(n) {
			for ; w != 0; w &= w - 1 {
				if !yield(64*i + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// emptySet returns a cleared bitset for the leaf, which is valid until the next call.
func (m *Manager) emptySet(leaf int32) []uint64 {
	words := (int(m.vtree[leaf].domain) + 63) / 64
	m.tick(1 + words/16)
	m.set = slices.Grow(m.set[:0], words)[:words]
	clear(m.set)
	return m.set
}

// literal returns the node for any set of values.
func (m *Manager) literal(leaf int32, set []uint64) Node {
	count := 0
	for _, w := range set {
		count += bits.OnesCount64(w)
	}
	switch count {
	case 0:
		return False
	case int(m.vtree[leaf].domain):
		return True
	}
	return m.internLiteral(leaf, set)
}

func (m *Manager) applyLiterals(op Op, leaf int32, a, b Node) Node {
	set, x, y := m.emptySet(leaf), m.setOf(a), m.setOf(b)
	for i := range set {
		set[i] = op.bitwise(x[i], y[i])
	}
	return m.literal(leaf, set)
}

func (m *Manager) negateLiteral(leaf int32, n Node) Node {
	set := m.emptySet(leaf)
	for i, w := range m.setOf(n) {
		set[i] = lowBits(int(m.vtree[leaf].domain)-64*i) &^ w
	}
	return m.internLiteral(leaf, set)
}

// uniteLiterals returns the disjunction of primes that are all literals of the leaf.
func (m *Manager) uniteLiterals(leaf int32, elements []Element) Node {
	set := m.emptySet(leaf)
	for _, e := range elements {
		for i, w := range m.setOf(e.Prime) {
			set[i] |= w
		}
	}
	return m.literal(leaf, set)
}

// multiplyLiterals is multiply for two partitions of one large domain. One pass
// over the values finds the pairs of primes that meet, which are usually few.
func (m *Manager) multiplyLiterals(op Op, leaf int32, xs, ys []Element) {
	domain, base := int(m.vtree[leaf].domain), len(m.stack)
	m.tick(domain / 8)
	m.owner = slices.Grow(m.owner[:0], domain+len(ys))[:domain+len(ys)]
	owner, metBy := m.owner[:domain], m.owner[domain:]
	for j, y := range ys {
		metBy[j] = -1
		for value := range m.values(y.Prime) {
			owner[value] = int32(j)
		}
	}
	// The pairs wait on the stack as indices, because Apply reuses the scratch.
	for i, x := range xs {
		for value := range m.values(x.Prime) {
			if j := owner[value]; metBy[j] != int32(i) {
				metBy[j] = int32(i)
				m.push(Node(i), Node(j))
			}
		}
	}
	for k := base; k < len(m.stack); k++ {
		x, y := xs[m.stack[k].Prime], ys[m.stack[k].Sub]
		e := Element{m.Apply(And, x.Prime, y.Prime), m.Apply(op, x.Sub, y.Sub)}
		m.stack[k] = e
	}
}
