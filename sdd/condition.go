package sdd

import "github.com/xsdd-go/xsdd/internal/base/work"

// Condition returns n with the variable at that leaf fixed to one of its values.
func (m *Manager) Condition(n Node, leaf, value int) Node {
	if value < 0 || value >= int(m.vtree[leaf].domain) {
		panic("sdd: Condition needs a leaf and a value in its domain")
	}
	return m.condition(n, int32(leaf), value, map[Node]Node{})
}

func (m *Manager) condition(n Node, leaf int32, value int, memo map[Node]Node) Node {
	v := m.nodes[n].vtree
	switch {
	case n <= True || !m.vtree.contains(v, leaf):
		return n
	case v == leaf && m.Has(n, value):
		return True
	case v == leaf:
		return False
	}
	if result, ok := memo[n]; ok {
		return result
	}
	result := work.Descend(&m.depth, func() Node {
		base := len(m.stack)
		for _, e := range m.Elements(n) {
			if prime := m.condition(e.Prime, leaf, value, memo); prime != False {
				m.push(prime, m.condition(e.Sub, leaf, value, memo))
			}
		}
		return m.reduce(v, base)
	})
	memo[n] = result
	return result
}
