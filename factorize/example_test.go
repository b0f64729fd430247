package factorize_test

import (
	"fmt"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/xadd"
)

// Find where the variables of f(x0, x1)·g(x1, x2) are integrated. Each leaf
// takes the variable that it alone holds, and the root takes the shared one.
func Example() {
	circuit := &compile.Circuit{Nodes: []compile.Node{
		{Left: -1, Right: -1, Vars: []int{0, 1}},
		{Left: -1, Right: -1, Vars: []int{1, 2}},
		{Left: 0, Right: 1},
	}}
	pass := factorize.New[xadd.Function](circuit, nil)

	for _, node := range pass.Homes() {
		fmt.Println("node", node, "integrates", pass.Inside(node))
	}
	fmt.Println("width", pass.Width())
	// Output:
	// node 2 integrates [1]
	// node 0 integrates [0]
	// node 1 integrates [2]
	// width 2
}
