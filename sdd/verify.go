package sdd

import (
	"errors"
	"fmt"
)

// Verify checks the invariants of every node made so far, and returns the first
// violation. It is slow, and may make more nodes.
func (m *Manager) Verify() error {
	for n, end := True+1, Node(len(m.nodes)); n < end; n++ {
		verify := m.verifyDecision
		if m.vtree.isLeaf(m.nodes[n].vtree) {
			verify = m.verifyLiteral
		}
		if err := verify(n); err != nil {
			return fmt.Errorf("sdd: node %d: %w", n, err)
		}
		if not := m.nodes[n].negation; not != False && m.nodes[not].negation != n {
			return fmt.Errorf("sdd: node %d is not the negation of its negation", n)
		}
	}
	return nil
}

func (m *Manager) verifyLiteral(n Node) error {
	leaf := m.nodes[n].vtree
	for value := range m.values(n) {
		if value >= int(m.vtree[leaf].domain) {
			return errors.New("a value is outside the domain")
		}
	}
	if m.literal(leaf, m.setOf(n)) != n {
		return errors.New("the literal is constant or not unique")
	}
	return nil
}

func (m *Manager) verifyDecision(n Node) error {
	v, elements := m.nodes[n].vtree, m.Elements(n)
	if len(elements) < 2 || isBarePrime(elements) {
		return errors.New("the decision is not trimmed")
	}
	left, right, covered := int(m.vtree[v].left), int(m.vtree[v].right), False
	for i, e := range elements {
		switch {
		case e.Prime >= n || e.Sub >= n:
			return errors.New("an element is younger than its decision")
		case !m.Contains(left, m.VtreeOf(e.Prime)) || !m.Contains(right, m.VtreeOf(e.Sub)):
			return errors.New("an element does not respect the vtree")
		case i > 0 && elements[i-1].Sub >= e.Sub:
			return errors.New("the subs are not distinct and sorted")
		case e.Prime == False || m.Apply(And, covered, e.Prime) != False:
			return errors.New("a prime is empty or overlaps another")
		}
		covered = m.Apply(Or, covered, e.Prime)
	}
	if covered != True {
		return errors.New("the primes are not exhaustive")
	}
	if m.internDecision(v, elements) != n {
		return errors.New("the decision is not unique")
	}
	return nil
}
