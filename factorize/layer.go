package factorize

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// Times returns the pass of p times some factors, each of which holds a
// variable of the circuit. It shares the messages that they leave as they are.
func (p *Pass[V]) Times(factors ...*problem.Weight) *Pass[V] {
	if len(factors) == 0 || len(p.Nodes) == 0 {
		return p
	}
	q := &Pass[V]{
		analysis: p.analysis, base: p, top: -1,
		changed: map[int]variables{}, moved: map[int]int{}, factors: map[int][]*problem.Weight{},
	}
	var touched []int
	for _, w := range factors {
		vars := p.known(w.Vars())
		at, local := p.site(vars)
		q.factors[at], touched = append(q.factors[at], w), append(touched, at)
		if local {
			continue
		}
		for _, x := range vars {
			touched = append(touched, p.homeOf(x))
			q.moved[x] = p.meet(q.homeOf(x), at)
		}
	}
	for _, v := range touched {
		q.top = p.meet(q.top, v)
	}
	path := map[int]bool{q.top: true}
	for _, v := range touched {
		for ; !path[v]; v = p.parent[v] {
			path[v] = true
		}
	}
	for _, v := range slices.Sorted(maps.Keys(path)) {
		scope := p.vars(v).all()
		if node := &p.Nodes[v]; !node.IsLeaf() {
			scope = axis.Union(scope, axis.Union(q.vars(node.Left).context, q.vars(node.Right).context))
		}
		q.changed[v] = partition(scope, func(x int) bool { return q.homeOf(x) == v })
	}
	return q
}

// known returns those of vars that the circuit has.
func (p *Pass[V]) known(vars []int) []int {
	return slices.DeleteFunc(vars, func(x int) bool { _, known := p.home[x]; return !known })
}

// site returns the node at which a factor in vars is multiplied in, and whether they all meet there already.
func (p *Pass[V]) site(vars []int) (v int, local bool) {
	lowest, common := p.root(), -1
	for _, x := range vars {
		lowest, common = min(lowest, p.homeOf(x)), p.meet(common, p.homeOf(x))
	}
	if len(without(vars, p.vars(lowest).all())) == 0 {
		return lowest, true
	}
	return common, false
}

// Local reports whether a factor in vars would widen no message.
func (p *Pass[V]) Local(vars []int) bool {
	if len(p.Nodes) == 0 {
		return true
	}
	_, local := p.site(vars)
	return local
}

func without(vars, others []int) []int {
	return slices.DeleteFunc(slices.Clone(vars), func(x int) bool { _, found := slices.BinarySearch(others, x); return found })
}

// alters reports whether the messages of an edge differ from those of the base.
func (p *Pass[V]) alters(edge Edge) bool {
	if p.contains(edge.Node, p.top) {
		return !edge.Down
	}
	_, changed := p.changed[edge.Node]
	return changed || edge.Down
}

func (p *Pass[V]) vars(v int) variables {
	for ; p.base != nil; p = p.base {
		if s, changed := p.changed[v]; changed {
			return s
		}
	}
	return p.sets[v]
}

func (p *Pass[V]) homeOf(x int) int {
	for ; p.base != nil; p = p.base {
		if v, moved := p.moved[x]; moved {
			return v
		}
	}
	return p.home[x]
}

// timesFactors returns multiplication by the factors that all the layers have put at v.
func (p *Pass[V]) timesFactors(e Evaluator[V], v int) func(V) V {
	var factors []V
	for ; p.base != nil; p = p.base {
		for _, w := range p.factors[v] {
			factors = append(factors, e.Weight(w))
		}
	}
	if len(factors) == 0 {
		return func(f V) V { return f }
	}
	product := e.product(factors)
	return func(f V) V { return e.Mul(f, product) }
}
