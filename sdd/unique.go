package sdd

import (
	"math"
	"math/bits"
	"slices"
)

// mix folds x into the hash h.
func mix(h, x uint64) uint64 {
	hi, lo := bits.Mul64(h^x^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

func pack(a, b Node) uint64 { return uint64(a)<<32 | uint64(b) }

// internLiteral returns the one literal for a proper, non-empty set of values.
func (m *Manager) internLiteral(leaf int32, set []uint64) Node {
	h := mix(0, uint64(leaf))
	for _, w := range set {
		h = mix(h, w)
	}
	return intern(m, &m.words, leaf, uint32(h), set)
}

// internDecision returns the one decision with these sorted, compressed and trimmed elements.
func (m *Manager) internDecision(v int32, elements []Element) Node {
	var h uint64
	for _, e := range elements {
		h = mix(h, pack(e.Prime, e.Sub))
	}
	return intern(m, &m.elements, v, uint32(h), elements)
}

// intern finds the node at v with that content, or adds it with a copy of the content in pool.
func intern[T comparable](m *Manager, pool *[]T, v int32, hash uint32, content []T) Node {
	mask := uint32(len(m.unique) - 1)
	slot := hash & mask
	for ; m.unique[slot] != False; slot = (slot + 1) & mask {
		d := &m.nodes[m.unique[slot]]
		if d.hash == hash && d.vtree == v && slices.Equal((*pool)[d.start:d.start+d.count], content) {
			return m.unique[slot]
		}
	}
	if uint64(len(*pool))+uint64(len(content)) > math.MaxUint32 || len(m.nodes) == math.MaxInt32 {
		panic("sdd: the diagrams have outgrown 32-bit handles")
	}
	n := Node(len(m.nodes))
	m.nodes = append(m.nodes, node{vtree: v, start: uint32(len(*pool)), count: uint32(len(content)), hash: hash})
	*pool = append(*pool, content...)
	m.unique[slot] = n
	if 2*len(m.nodes) > len(m.unique) {
		m.growTables()
	}
	return n
}

func (m *Manager) growTables() {
	m.unique = make([]Node, 2*len(m.unique))
	mask := uint32(len(m.unique) - 1)
	for n := True + 1; int(n) < len(m.nodes); n++ {
		slot := m.nodes[n].hash & mask
		for m.unique[slot] != False {
			slot = (slot + 1) & mask
		}
		m.unique[slot] = n
	}
	if len(m.cache.slots) < min(len(m.unique), maxCacheSlots) {
		m.cache.grow()
	}
}
