package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// none stands for no node, or for no state of one.
const none = -1

// network is a number times a product of factors over nodes, each of which has
// the states 0 … size-1. Its value is the sum over all their states.
type network struct {
	job     *work.Job
	scale   symbolic.Rat
	sizes   []int
	priors  [][]symbolic.Rat // by node, a factor in it alone; nil for all ones
	factors []*factor
	kept    []int // the nodes that are not summed over

	settled []settled // the nodes that simplify has removed, in that order
	bytes   float64   // that the factors have taken so far
}

// factor has a row for each state of its scope, in which the first node varies fastest.
//
// It is a table of numbers, or else a function: the indicator that the node out
// has the state that the row names. No node is the out of two functions, and they form no cycle.
type factor struct {
	scope   []int
	entries []symbolic.Rat

	out    int     // none in a table
	states []int32 // none in a row that no state of out satisfies
}

// nodes returns the scope, and out if there is one.
func (f *factor) nodes() []int {
	if f.out == none {
		return f.scope
	}
	return append(slices.Clip(f.scope), f.out)
}

func (n *network) addNode(size int) int {
	n.sizes, n.priors = append(n.sizes, size), append(n.priors, nil)
	return len(n.sizes) - 1
}

// rows returns the number of states of a scope, which may be past any integer.
func (n *network) rows(scope []int) float64 {
	rows := 1.0
	for _, v := range scope {
		rows *= float64(n.sizes[v])
	}
	return rows
}

// stride returns the distance between the rows of a scope that differ by one in v alone, or 0 if it lacks v.
func (n *network) stride(scope []int, v int) int {
	if i := slices.Index(scope, v); i >= 0 {
		return int(n.rows(scope[:i]))
	}
	return 0
}

// row returns the row of a scope that agrees with the states of all nodes.
func (n *network) row(scope, states []int) (row int) {
	for _, v := range slices.Backward(scope) {
		row = row*n.sizes[v] + states[v]
	}
	return row
}

// each sets the states of a scope to every row in turn, and calls visit.
func (n *network) each(scope, states []int, visit func()) {
	for _, v := range scope {
		states[v] = 0
	}
	for range int(n.rows(scope)) {
		visit()
		for _, v := range scope {
			if states[v]++; states[v] < n.sizes[v] {
				break
			}
			states[v] = 0
		}
	}
}

// reserve abandons the job if the factors would take too much memory with that many more bytes.
func (n *network) reserve(bytes float64) {
	if n.bytes += bytes; n.bytes > maxFactorBytes {
		work.Abandon(solver.TooDear("the model's own tables would take more than %d MiB", maxFactorBytes>>20))
	}
}

func (n *network) multiply(c symbolic.Rat) {
	n.job.Step(1 + n.scale.BitLen()>>12)
	n.scale = n.scale.Mul(c)
}

func without(scope []int, v int) []int {
	return slices.DeleteFunc(slices.Clone(scope), func(u int) bool { return u == v })
}

// union returns the nodes of some scopes in rising order.
func union(scopes ...[]int) []int {
	all := slices.Concat(scopes...)
	slices.Sort(all)
	return slices.Compact(all)
}
