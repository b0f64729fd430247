package sdd_test

import (
	"fmt"

	"github.com/xsdd-go/xsdd/sdd"
)

func Example() {
	var vtree sdd.Vtree
	hour, open := vtree.Leaf(24), vtree.Leaf(2)
	vtree.Join(hour, open)

	m := sdd.NewManager(&vtree)
	isOpen := m.Literal(open, 1, 2)
	rule := m.Ite(m.Literal(hour, 9, 17), isOpen, m.Not(isOpen))

	fmt.Println(m.Size(rule), m.Condition(rule, hour, 12) == isOpen)
	// Output: 2 true
}
