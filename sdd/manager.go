// Package sdd builds sentential decision diagrams (Darwiche, IJCAI 2011) over
// variables with finite domains.
//
// A diagram is a constant, a literal (a proper, non-empty set of values of one
// variable) or a decision (p₁∧s₁) ∨ … ∨ (pₙ∧sₙ) at a vtree node. The primes pᵢ
// partition the assignments to the variables of its left child, and the subs sᵢ
// are over those of its right child. Diagrams are compressed and trimmed, and
// so canonical: two nodes of one manager are equal exactly when they denote the
// same function.
package sdd

import "github.com/xsdd-go/xsdd/internal/base/work"

// Node is a diagram. Apart from the constants, it has a meaning only for the
// manager that made it. A decision is greater than its primes and subs.
type Node uint32

// The constant functions.
const (
	False Node = 0
	True  Node = 1
)

// Element is one case of a decision: where Prime holds, the function is Sub.
type Element struct{ Prime, Sub Node }

// Table sizes are powers of two.
const (
	initialSlots   = 32      // small, since many managers only ever hold a few nodes
	maxCacheSlots  = 1 << 24 // 256 MB
	busyCacheSlots = 1 << 22 // the size up to which misses alone make the cache grow
	missesPerSlot  = 4       // how often the cache is overwritten before it grows for that reason
	ticksPerStep   = 16      // a tick is about one table look-up, and a step a microsecond
	stepsPerReport = 16
	directProduct  = 64 // up to this many pairs of literal primes are simply all tried
)

// Manager holds the diagrams over one vtree. Nodes are never freed.
//
// VtreeOf, Contains, Elements, Has and Size only read, and may be called
// concurrently with each other. Every other method needs the manager to itself.
type Manager struct {
	// Step, if not nil, is called as operations make progress, with an estimate
	// of the microseconds spent that does not depend on the machine. It may
	// panic to abandon the operation, after which the manager is still usable.
	Step func(n int)

	vtree    ancestry
	nodes    []node
	elements []Element // the decisions' elements; append-only, so views stay valid
	words    []uint64  // the literals' bitsets; append-only
	unique   []Node    // open-addressed, at most half full; False marks a free slot
	cache    applyCache

	stack []Element // the elements of the decisions under construction, innermost last
	set   []uint64  // the literal under construction
	owner []int32   // scratch of multiplyLiterals
	ticks int       // work not yet reported to Step
	depth work.Depth
}

type node struct {
	vtree        int32  // -1 for a constant, a leaf for a literal
	start, count uint32 // a range of words for a literal, of elements for a decision
	hash         uint32
	negation     Node // False until it has been computed
}

// NewManager returns a manager for the vtree as it now stands.
// It panics if some node of the vtree is not under the last one.
func NewManager(t *Vtree) *Manager {
	return &Manager{
		vtree:  newAncestry(t.nodes),
		nodes:  append(make([]node, 0, initialSlots/2), node{vtree: -1}, node{vtree: -1}),
		unique: make([]Node, initialSlots),
		cache:  applyCache{slots: make([]cached, initialSlots)},
	}
}

// VtreeOf returns the lowest vtree node that covers the variables on which n
// depends: a leaf for a literal, and -1 for a constant.
func (m *Manager) VtreeOf(n Node) int { return int(m.nodes[n].vtree) }

// Contains reports whether the vtree node u is v or lies under it.
// The -1 of a constant lies under every node.
func (m *Manager) Contains(v, u int) bool {
	return u < 0 || v >= 0 && m.vtree.contains(int32(v), int32(u))
}

// Elements returns the elements of a decision in increasing order of Sub, and
// nil for any other node. The slice stays valid, and must not be changed.
func (m *Manager) Elements(n Node) []Element {
	d := &m.nodes[n]
	if n <= True || m.vtree.isLeaf(d.vtree) {
		return nil
	}
	return m.elements[d.start : d.start+d.count : d.start+d.count]
}

// Size returns the number of elements in the decisions that n reaches.
func (m *Manager) Size(n Node) int {
	size, seen := 0, map[Node]bool{}
	for todo := []Node{n}; len(todo) > 0; {
		n, todo = todo[len(todo)-1], todo[:len(todo)-1]
		elements := m.Elements(n)
		if elements == nil || seen[n] {
			continue
		}
		seen[n] = true
		size += len(elements)
		for _, e := range elements {
			todo = append(todo, e.Prime, e.Sub)
		}
	}
	return size
}

// tick counts work. It may panic, so the tables must be consistent when it is called.
func (m *Manager) tick(n int) {
	m.ticks += n
	if m.ticks < ticksPerStep*stepsPerReport {
		return
	}
	steps := m.ticks / ticksPerStep
	m.ticks = 0
	if m.Step != nil {
		m.Step(steps)
	}
}
