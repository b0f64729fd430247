package tables

import "slices"

// literal is a node with two states, or its negation.
type literal struct {
	node    int
	negated bool
}

// chain makes out the result of an associative and commutative operation on two or more literals.
type chain struct {
	out  int
	args []literal
	join func(a, b int) int // may return none
}

func both(a, b int) int   { return a & b }
func either(a, b int) int { return a ^ b }

func atMostOne(a, b int) int {
	if a+b > 1 {
		return none
	}
	return a + b
}

// link turns each chain into functions of two arguments. A chain in a careless
// order would tie distant nodes together, so each follows the shape of the rest of the network.
func (t *translation) link() {
	if len(t.chains) == 0 {
		return
	}
	var scopes [][]int
	for _, f := range t.factors {
		scopes = append(scopes, f.nodes())
	}
	for _, c := range t.chains {
		for _, arg := range c.args {
			if len(c.args) <= maxShortChain {
				scopes = append(scopes, []int{c.out, arg.node})
			}
		}
	}
	ranks := t.ranks(scopes)
	state := func(l literal) int { return t.states[l.node] ^ bit(l.negated) }
	for _, c := range t.chains {
		slices.SortStableFunc(c.args, func(a, b literal) int { return ranks[a.node] - ranks[b.node] })
		sofar := c.args[0]
		for i, arg := range c.args[1:] {
			out := c.out
			if i+2 < len(c.args) {
				out = t.addNode(2)
			}
			t.function(union([]int{sofar.node, arg.node}), out, func() int { return c.join(state(sofar), state(arg)) })
			sofar = literal{node: out}
		}
	}
}

// ranks numbers the nodes so that each subtree of an elimination tree of the scopes is one run.
// A chain in that order enters and leaves a subtree once, and so adds two nodes at most to its message.
func (n *network) ranks(scopes [][]int) []int {
	g := n.graph(scopes)
	order, _ := g.eliminate(leastFill, 0, maxRows)
	position := make([]int, len(n.sizes))
	for i, v := range order {
		position[v] = i - len(order) // the nodes that are too dear to eliminate keep 0
	}
	children, pending := make([][]int, len(n.sizes)), []int(nil)
	for v := len(n.sizes) - 1; v >= 0; v-- {
		if position[v] == 0 || len(g.neighbours[v]) == 0 {
			pending = append(pending, v)
			continue
		}
		parent := slices.MinFunc(g.neighbours[v], func(a, b int) int { return position[a] - position[b] })
		children[parent] = append(children[parent], v)
	}
	ranks := make([]int, len(n.sizes))
	for rank := 0; len(pending) > 0; rank++ {
		v := pending[len(pending)-1]
		ranks[v], pending = rank, append(pending[:len(pending)-1], children[v]...)
	}
	return ranks
}
