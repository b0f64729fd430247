package compile

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/sdd"
)

// graph returns what depends on what, with or without the constraints.
func (a *abstraction) graph(constraints bool) graph {
	var g graph
	leaves, reals, gates := map[*leaf]int{}, map[int]int{}, map[wire.ID]int{}
	for _, l := range a.leaves {
		i := g.add(vertex{leaf: l})
		leaves[l] = i
		for _, v := range l.reals {
			r, known := reals[v]
			if !known {
				r = g.add(vertex{real: true})
				reals[v] = r
			}
			g[r].waiting++
			g[i].holds = append(g[i].holds, r)
		}
		g.linkAll(append([]int{i}, g[i].holds...))
	}
	if !constraints {
		return g
	}
	star := func(args []problem.Formula) int {
		hub := g.add(vertex{})
		for _, f := range args {
			if l := a.leafOf(f); l != nil {
				g.link(hub, leaves[l])
			} else {
				g.link(hub, gates[f.ID])
			}
		}
		return hub
	}
	for _, gate := range a.gates {
		gates[gate.ID] = star(gate.Args)
	}
	for _, set := range a.atMostOne {
		star(set)
	}
	return g
}

// order returns the narrower of two orders: plain min-fill, and one in which
// the reals go as they would without the constraints. Min-fill alone can start
// in the middle of a chain, where the Booleans tie distant reals together.
func (a *abstraction) order(job *work.Job) (graph, []int) {
	g := a.graph(true)
	order := g.eliminate(job)
	if g.width() < 2 {
		return g, order
	}
	reals := a.graph(false)
	realOrder := reals.eliminate(job)
	if reals.width() == g.width() {
		return g, order
	}
	staged := a.graph(true)
	staged.follow(realOrder)
	if stagedOrder := staged.eliminate(job); staged.width() < g.width() {
		return staged, stagedOrder
	}
	return g, order
}

// subtree is a finished part of the vtree.
type subtree struct {
	root, leaves int
	reals        []int // the vertices of the reals that it shares with the rest
}

// arrange hangs the leaves on the elimination tree (Derkinderen et al. 2020),
// so that the vtree follows the order of integration.
func (a *abstraction) arrange(job *work.Job) *sdd.Vtree {
	g, order := a.order(job)
	rank := make([]int, len(g))
	for k, i := range order {
		rank[i] = k
	}
	vtree := &sdd.Vtree{}
	buckets := make([][]subtree, len(g)+1) // by rank; the last holds the roots
	for k, i := range order {
		v := g[i]
		t := joinAll(vtree, buckets[k])
		if l := v.leaf; l != nil {
			l.node = vtree.Leaf(len(l.cuts) + 1)
			t = join(vtree, subtree{root: l.node, leaves: 1}, t)
		}
		parent := len(g)
		t.reals = nil
		for _, u := range v.context {
			if parent = min(parent, rank[u]); g[u].real {
				t.reals = append(t.reals, u)
			}
		}
		if t.leaves > 0 {
			buckets[parent] = append(buckets[parent], t)
		}
	}
	joinAll(vtree, buckets[len(g)])
	return vtree
}

// join puts the smaller tree on the side of the primes, which apply has to negate.
func join(vtree *sdd.Vtree, a, b subtree) subtree {
	if a.leaves > b.leaves {
		a, b = b, a
	}
	if a.leaves == 0 {
		return b
	}
	return subtree{vtree.Join(a.root, b.root), a.leaves + b.leaves, b.reals}
}

// joinAll joins the trees that share the same reals first.
func joinAll(vtree *sdd.Vtree, trees []subtree) subtree {
	slices.SortStableFunc(trees, func(a, b subtree) int { return slices.Compare(a.reals, b.reals) })
	var groups []subtree
	for len(trees) > 0 {
		n := 1
		for n < len(trees) && slices.Equal(trees[n].reals, trees[0].reals) {
			n++
		}
		groups, trees = append(groups, balanced(vtree, trees[:n])), trees[n:]
	}
	return balanced(vtree, groups)
}

// balanced joins the two smallest trees until one is left, as in Huffman's code.
func balanced(vtree *sdd.Vtree, trees []subtree) subtree {
	slices.SortStableFunc(trees, func(a, b subtree) int { return a.leaves - b.leaves })
	var joined []subtree
	smallest := func() (t subtree) {
		switch {
		case len(trees) > 0 && (len(joined) == 0 || trees[0].leaves <= joined[0].leaves):
			t, trees = trees[0], trees[1:]
		case len(joined) > 0:
			t, joined = joined[0], joined[1:]
		}
		return t
	}
	for len(trees)+len(joined) > 1 {
		t := join(vtree, smallest(), smallest())
		joined = append(joined, t)
	}
	return smallest()
}
