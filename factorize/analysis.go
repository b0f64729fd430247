package factorize

import (
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
)

// variables are the variable sets of the gates at one vtree node. Smoothing
// makes them the same for all its gates, so a gate stands for the paper's
// cache key of a node and the variables to integrate.
type variables struct {
	inside  []int // integrated here: nothing outside the subtree holds them
	context []int // shared with the rest of the circuit
}

func (s variables) all() []int { return axis.Union(s.inside, s.context) }

// analysis is the static analysis of a circuit.
type analysis struct {
	*compile.Circuit
	parent      []int // -1 at the root
	depth       []int
	first, size []int // a subtree is a range of the nodes in preorder
	home        map[int]int
	sets        []variables
}

func analyse(c *compile.Circuit) *analysis {
	n := len(c.Nodes)
	a := &analysis{Circuit: c, parent: make([]int, n), depth: make([]int, n), first: make([]int, n), size: make([]int, n), home: map[int]int{}, sets: make([]variables, n)}
	mentions := map[int]int{}
	for v := range c.Nodes {
		node := &c.Nodes[v]
		if a.parent[v], a.size[v] = -1, 1; !node.IsLeaf() {
			a.parent[node.Left], a.parent[node.Right] = v, v
			a.size[v] += a.size[node.Left] + a.size[node.Right]
			continue
		}
		for _, x := range node.Vars {
			mentions[x]++
		}
	}
	for v, node := range slices.Backward(c.Nodes) {
		if !node.IsLeaf() {
			a.depth[node.Left], a.depth[node.Right] = a.depth[v]+1, a.depth[v]+1
			a.first[node.Left] = a.first[v] + 1
			a.first[node.Right] = a.first[node.Left] + a.size[node.Left]
		}
	}
	// A variable is at home where the last two subtrees that hold it meet.
	for v := range c.Nodes {
		node, scope := &c.Nodes[v], c.Nodes[v].Vars
		if !node.IsLeaf() {
			left, right := a.sets[node.Left].context, a.sets[node.Right].context
			scope = axis.Union(left, right)
			for _, x := range left {
				if _, shared := slices.BinarySearch(right, x); shared {
					mentions[x]--
				}
			}
		}
		for _, x := range scope {
			if mentions[x] == 1 {
				a.home[x] = v
			}
		}
		a.sets[v] = partition(scope, func(x int) bool { return mentions[x] == 1 })
	}
	return a
}

func partition(scope []int, inside func(x int) bool) (s variables) {
	for _, x := range scope {
		if inside(x) {
			s.inside = append(s.inside, x)
		} else {
			s.context = append(s.context, x)
		}
	}
	return s
}

func (a *analysis) root() int { return len(a.Nodes) - 1 }

// contains reports whether u is v or lies below it.
func (a *analysis) contains(v, u int) bool {
	return a.first[v] <= a.first[u] && a.first[u] < a.first[v]+a.size[v]
}

// meet returns the lowest node that contains u and v. Either may be -1, for none.
func (a *analysis) meet(u, v int) int {
	if u < 0 || v < 0 {
		return max(u, v)
	}
	for u, v = max(u, v), min(u, v); !a.contains(u, v); {
		u = a.parent[u]
	}
	return u
}

// uses returns, for each gate of v, the pairs of a gate above it and a gate beside it.
func (a *analysis) uses(v int) [][]compile.Element {
	parent := &a.Nodes[a.parent[v]]
	uses := make([][]compile.Element, len(a.Nodes[v].Gates))
	for g, gate := range parent.Gates {
		for _, and := range gate {
			if v == parent.Right {
				and.Left, and.Right = and.Right, and.Left
			}
			uses[and.Left] = append(uses[and.Left], compile.Element{Left: int32(g), Right: and.Right})
		}
	}
	return uses
}
