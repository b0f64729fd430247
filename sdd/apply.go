package sdd

import "github.com/xsdd-go/xsdd/internal/base/work"

// Op is a commutative and associative Boolean operator.
type Op uint8

// The operators.
const (
	And Op = iota
	Or
	Xor
)

func (op Op) bitwise(x, y uint64) uint64 {
	switch op {
	case And:
		return x & y
	case Or:
		return x | y
	}
	return x ^ y
}

// identity returns the constant that leaves the other operand as it is.
func (op Op) identity() Node {
	if op == And {
		return True
	}
	return False
}

// absorbs reports whether n op x is n for every x.
func (op Op) absorbs(n Node) bool { return op != Xor && n == op.identity()^1 }

// Apply returns a op b.
func (m *Manager) Apply(op Op, a, b Node) Node {
	a, b = min(a, b), max(a, b)
	switch {
	case a == op.identity():
		return b
	case op.absorbs(a):
		return a
	case a == True: // only Xor is left
		return m.Not(b)
	case a == b && op == Xor:
		return False
	case a == b:
		return a
	case m.nodes[a].negation == b:
		return Node(op.bitwise(0, 1))
	}
	m.tick(1)
	if result, ok := m.cache.find(op, a, b); ok {
		return result
	}
	var result Node
	if v := m.vtree.lca(m.nodes[a].vtree, m.nodes[b].vtree); m.vtree.isLeaf(v) {
		result = m.applyLiterals(op, v, a, b)
	} else {
		result = work.Descend(&m.depth, func() Node { return m.applyAt(op, v, a, b) })
	}
	m.cache.store(op, a, b, result)
	return result
}

// applyAt writes both operands as decisions at their common ancestor v, and multiplies them out.
func (m *Manager) applyAt(op Op, v int32, a, b Node) Node {
	var roomA, roomB [2]Element
	xs, ys := m.partition(a, v, &roomA), m.partition(b, v, &roomB)
	base, left := len(m.stack), m.vtree[v].left
	if m.vtree.isLeaf(left) && min(len(xs), len(ys)) > 2 && len(xs)*len(ys) > directProduct {
		m.multiplyLiterals(op, left, xs, ys)
	} else {
		m.multiply(op, xs, ys)
	}
	return m.reduce(v, base)
}

// partition returns n as the elements of an untrimmed decision at v, which covers it.
func (m *Manager) partition(n Node, v int32, room *[2]Element) []Element {
	switch u := m.nodes[n].vtree; {
	case u == v:
		return m.Elements(n)
	case m.vtree.contains(m.vtree[v].left, u):
		room[0], room[1] = Element{n, True}, Element{m.Not(n), False}
		return room[:]
	}
	room[0] = Element{True, n}
	return room[:1]
}

// multiply pushes the elements (p∧q, s op t) for (p, s) in xs and (q, t) in ys.
// An element whose sub absorbs the operator is pushed whole. Two of those may
// overlap, which is harmless, since they have the same sub.
func (m *Manager) multiply(op Op, xs, ys []Element) {
	m.tick(len(xs) + len(ys) + len(xs)*len(ys)/32)
	// stack[open:end] are the elements of ys that can still meet a later prime of xs.
	base := len(m.stack)
	for _, y := range ys {
		if !op.absorbs(y.Sub) {
			m.stack = append(m.stack, y)
		}
	}
	open, end := base, len(m.stack)
	for _, y := range ys {
		if op.absorbs(y.Sub) {
			m.stack = append(m.stack, y)
		}
	}
	for _, x := range xs {
		if op.absorbs(x.Sub) {
			m.stack = append(m.stack, x)
			continue
		}
		for j := open + max(0, indexOfPrime(m.stack[open:end], x.Prime)); j < end; j++ {
			y := m.stack[j]
			prime := m.Apply(And, x.Prime, y.Prime)
			if prime == False {
				continue
			}
			m.push(prime, m.Apply(op, x.Sub, y.Sub))
			if prime == y.Prime {
				m.stack[j] = m.stack[open]
				open++
			}
			if prime == x.Prime {
				break
			}
		}
	}
	m.stack = append(m.stack[:base], m.stack[end:]...)
}

func indexOfPrime(elements []Element, prime Node) int {
	for i, e := range elements {
		if e.Prime == prime {
			return i
		}
	}
	return -1
}

// Not returns the negation of n. The result is kept, for both directions.
func (m *Manager) Not(n Node) Node {
	if n <= True {
		return n ^ 1
	}
	d := m.nodes[n]
	if d.negation != False {
		return d.negation
	}
	var result Node
	if m.vtree.isLeaf(d.vtree) {
		result = m.negateLiteral(d.vtree, n)
	} else {
		base := len(m.stack)
		for _, e := range m.Elements(n) {
			m.push(e.Prime, work.Descend(&m.depth, func() Node { return m.Not(e.Sub) }))
		}
		result = m.reduce(d.vtree, base)
	}
	m.nodes[n].negation, m.nodes[result].negation = result, n
	return result
}

// Ite returns the function that is a where c holds, and b elsewhere.
func (m *Manager) Ite(c, a, b Node) Node {
	switch {
	case a == b:
		return a
	case a == True:
		return m.Apply(Or, c, b)
	case b == False:
		return m.Apply(And, c, a)
	}
	return m.Apply(Or, m.Apply(And, c, a), m.Apply(And, m.Not(c), b))
}
