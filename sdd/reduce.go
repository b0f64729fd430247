package sdd

import (
	"cmp"
	"slices"
)

func (m *Manager) push(prime, sub Node) { m.stack = append(m.stack, Element{prime, sub}) }

// reduce pops the elements above base, and returns their canonical node: it
// compresses, trims and interns. No prime may be False, the primes must cover
// every assignment, and those with different subs must be disjoint.
func (m *Manager) reduce(v int32, base int) Node {
	m.tick(2 + len(m.stack) - base)
	slices.SortFunc(m.stack[base:], func(a, b Element) int {
		return cmp.Compare(pack(a.Sub, a.Prime), pack(b.Sub, b.Prime))
	})
	result := m.stack[base].Sub
	if result != m.stack[len(m.stack)-1].Sub {
		m.compress(m.vtree[v].left, base)
		if elements := m.stack[base:]; isBarePrime(elements) {
			result = elements[1].Prime
		} else {
			result = m.internDecision(v, elements)
		}
	}
	m.stack = m.stack[:base]
	return result
}

// isBarePrime reports whether sorted elements are (¬p, False), (p, True), which trim to p.
func isBarePrime(elements []Element) bool { return len(elements) == 2 && elements[1].Sub == True }

// compress merges each run of elements with one sub, above base, into one element.
// The longest run gets the complement of the other primes, if that takes fewer disjunctions.
func (m *Manager) compress(left int32, base int) {
	end, runs, longest, length := len(m.stack), 0, 0, 0
	for i := base; i < end; runs++ {
		j := m.endOfRun(i)
		if j-i > length {
			longest, length = runs, j-i
		}
		i = j
	}
	if length == 1 {
		return
	}
	complement := length >= runs && !m.vtree.isLeaf(left)
	for i, run := base, 0; i < end; run++ {
		j, merged := m.endOfRun(i), Element{False, m.stack[i].Sub}
		if !complement || run != longest {
			merged.Prime = m.unite(left, i, j)
		}
		m.stack[base+run] = merged
		i = j
	}
	m.stack = m.stack[:base+runs]
	if complement {
		rest := m.Not(m.unite(left, base, base+runs))
		m.stack[base+longest].Prime = rest
	}
}

func (m *Manager) endOfRun(i int) int {
	j := i + 1
	for j < len(m.stack) && m.stack[j].Sub == m.stack[i].Sub {
		j++
	}
	return j
}

// unite returns the disjunction of the primes of stack[i:j], which lie under left.
func (m *Manager) unite(left int32, i, j int) Node {
	switch {
	case j-i == 1:
		return m.stack[i].Prime
	case m.vtree.isLeaf(left):
		return m.uniteLiterals(left, m.stack[i:j])
	}
	middle := (i + j) / 2
	return m.Apply(Or, m.unite(left, i, middle), m.unite(left, middle, j))
}
