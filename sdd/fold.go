package sdd

import (
	"cmp"
	"slices"
)

// Fold combines any number of operands by op. It attaches each to its vtree
// node and works bottom-up, which keeps the intermediate diagrams local. The
// order of the operands has no bearing on the cost, and the slice is not changed.
func (m *Manager) Fold(op Op, operands []Node) Node {
	return bottomUp(m, operands, op.identity(),
		func(n Node) Node { return n },
		func(a, b Node) Node { return m.Apply(op, a, b) })
}

// AtMostOne returns the function that is true where no two of the operands are.
// An operand that is listed twice counts twice.
func (m *Manager) AtMostOne(operands []Node) Node {
	type tally struct{ none, atMostOne Node }
	return bottomUp(m, operands, tally{True, True},
		func(n Node) tally { return tally{m.Not(n), True} },
		func(a, b tally) tally {
			return tally{
				none:      m.Apply(And, a.none, b.none),
				atMostOne: m.Apply(Or, m.Apply(And, a.atMostOne, b.none), m.Apply(And, a.none, b.atMostOne)),
			}
		}).atMostOne
}

// bottomUp folds the operands in a commutative monoid. The value of a vtree
// node is that of its children merged, and then its own operands one by one.
// Only the operands' vtree nodes and their common ancestors are visited.
func bottomUp[T any](m *Manager, operands []Node, identity T, lift func(Node) T, merge func(a, b T) T) T {
	position := func(n Node) uint64 {
		if n <= True {
			return uint64(n)
		}
		return pack(Node(m.vtree[m.nodes[n].vtree].last), n)
	}
	sorted := slices.Clone(operands)
	slices.SortFunc(sorted, func(a, b Node) int { return cmp.Compare(position(a), position(b)) })

	type subtree struct {
		root  int32
		value T
	}
	var done []subtree // disjoint, from left to right; the ancestors that join neighbours get ever lower
	join := func() {
		a, b := &done[len(done)-2], done[len(done)-1]
		*a = subtree{m.vtree.lca(a.root, b.root), merge(a.value, b.value)}
		done = done[:len(done)-1]
	}
	constants := identity
	for _, n := range sorted {
		if n <= True {
			constants = merge(constants, lift(n))
			continue
		}
		v := m.nodes[n].vtree
		// Two subtrees are joined once the walk has come to their common ancestor, or passed it.
		for k := len(done); k > 1 && m.vtree[m.vtree.lca(done[k-2].root, done[k-1].root)].last <= m.vtree[v].last; k-- {
			join()
		}
		if k := len(done) - 1; k >= 0 && m.vtree.contains(v, done[k].root) {
			done[k] = subtree{v, merge(done[k].value, lift(n))}
		} else {
			done = append(done, subtree{v, lift(n)})
		}
	}
	for len(done) > 1 {
		join()
	}
	if len(done) == 0 {
		return constants
	}
	return merge(constants, done[0].value)
}
