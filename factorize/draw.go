package factorize

import (
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Sampler is what drawing needs beyond an algebra.
type Sampler[V any] interface {
	// Fix returns f with the variables that point holds set to their values.
	Fix(f V, point map[int]symbolic.Rat) V
	// Prepare returns a function that draws from f, whose only variable is x.
	Prepare(f V, x int) func(uniform func() float64) symbolic.Rat
	// Rescale divides numbers by one positive number, to keep them small.
	Rescale(numbers []V) []V
}

// Drawer draws points from a pass by walking down the circuit, with no
// rejection. It is safe for concurrent use.
//
// It draws variables only, and carries a weight for every gate instead of
// choosing one. A gate may be negative where the sum of all is not, since the
// terms of a sum in the weight are gates too.
type Drawer[V any] struct {
	*Pass[V]
	Evaluator[V]
	sampler Sampler[V]
	leaves  [][]V  // the gates of each leaf that has a variable to draw
	busy    []bool // by vtree node: a variable is at home in its subtree
	opening []func(uniform func() float64) symbolic.Rat
}

// NewDrawer returns a drawer for a pass whose integral is positive.
func NewDrawer[V any](p *Pass[V], e Evaluator[V], sampler Sampler[V]) *Drawer[V] {
	n := len(p.Nodes)
	d := &Drawer[V]{p, e, sampler, make([][]V, n), make([]bool, n), make([]func(func() float64) symbolic.Rat, n)}
	for v := range p.Nodes {
		node, vars := &p.Nodes[v], p.vars(v)
		d.busy[v] = len(vars.inside) > 0 || !node.IsLeaf() && (d.busy[node.Left] || d.busy[node.Right])
		if d.busy[v] && node.IsLeaf() {
			d.leaves[v] = p.gates(e, v)
		}
	}
	for v := range p.Nodes {
		if d.busy[v] && len(p.vars(v).context) == 0 && len(p.Nodes[v].Gates) == 1 {
			d.open(v)
		}
	}
	return d
}

// open prepares the first variable under a node that is independent of the rest, since it has the same distribution in every draw.
func (d *Drawer[V]) open(v int) {
	for len(d.vars(v).inside) == 0 {
		if v = d.Nodes[v].Left; !d.busy[v] {
			v = d.Nodes[d.parent[v]].Right
		}
	}
	if inside := d.vars(v).inside; d.opening[v] == nil {
		belief := d.dot(d.Message(d.Evaluator, Edge{v, true}), d.gates(d.Evaluator, v))
		d.opening[v] = d.sampler.Prepare(d.Integrate(belief, inside[1:]), inside[0])
	}
}

// Draw returns a value for each variable of the circuit, from numbers uniform on [0, 1).
func (d *Drawer[V]) Draw(uniform func() float64) map[int]symbolic.Rat {
	w := walk[V]{d, uniform, map[int]symbolic.Rat{}}
	if len(d.Nodes) > 0 {
		w.descend(d.root(), []V{d.number(d.Scale)})
	}
	return w.point
}

// walk is one draw.
type walk[V any] struct {
	*Drawer[V]
	uniform func() float64
	point   map[int]symbolic.Rat
}

func (w walk[V]) fixed(functions []V) []V {
	functions = slices.Clone(functions)
	for i, f := range functions {
		functions[i] = w.sampler.Fix(f, w.point)
	}
	return functions
}

// descend draws the variables at home under v, given the weight of everything
// else for each gate. It returns the values of the gates at the point drawn.
func (w walk[V]) descend(v int, above []V) []V {
	node := &w.Nodes[v]
	if !w.busy[v] {
		return w.fixed(w.Message(w.Evaluator, Edge{Node: v}))
	}
	above = w.sampler.Rescale(above)
	if node.IsLeaf() {
		gates := w.fixed(w.leaves[v])
		w.choose(v, func() V { return w.dot(above, gates) })
		return w.fixed(gates)
	}
	left, right := w.fromChildren(w.Evaluator, node)
	left, right = w.fixed(left), w.fixed(right)
	factor := w.timesFactors(w.Evaluator, v)(w.one())
	gates := func() []V {
		factor = w.sampler.Fix(factor, w.point)
		return w.decisions(node.Gates, left, right, func(f V) V { return w.Mul(f, factor) })
	}
	w.choose(v, func() V { return w.dot(above, gates()) })
	factor, right = w.sampler.Fix(factor, w.point), w.fixed(right)
	toChild := func(child int, beside []V) []V {
		return work.AtDepth(w.depth[child], func() []V {
			return w.descend(child, w.decisions(w.uses(child), above, beside, func(f V) V { return w.Mul(f, factor) }))
		})
	}
	left = toChild(node.Left, right)
	right = toChild(node.Right, left)
	return w.sampler.Rescale(gates())
}

// choose draws the variables at home at v, one after another.
func (w walk[V]) choose(v int, belief func() V) {
	inside := w.vars(v).inside
	if w.opening[v] != nil {
		w.point[inside[0]], inside = w.opening[v](w.uniform), inside[1:]
	}
	if len(inside) == 0 {
		return
	}
	f := belief()
	for i, x := range inside {
		f = w.sampler.Fix(f, w.point)
		w.point[x] = w.sampler.Prepare(w.Integrate(f, inside[i+1:]), x)(w.uniform)
	}
}

// decisions returns finish(Σ left·right) for each gate.
func (e Evaluator[V]) decisions(gates [][]compile.Element, left, right []V, finish func(V) V) []V {
	values := make([]V, len(gates))
	for g, gate := range gates {
		values[g] = finish(e.decision(gate, left, right))
	}
	return values
}
