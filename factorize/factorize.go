package factorize

import (
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// Pass is the integral of a circuit times some factors. It computes its
// messages on demand and once, and is safe for concurrent use.
type Pass[V any] struct {
	*analysis
	base *Pass[V]  // the pass that this one adds factors to, or nil
	load Loader[V] // may be nil

	// What differs from base lies at or under top.
	top     int
	changed map[int]variables
	moved   map[int]int // the variables that have a higher home
	factors map[int][]*problem.Weight

	messages work.Memo[Edge, []V]
}

// Edge names the messages between a vtree node and its parent, one for each gate of the node.
type Edge struct {
	Node int
	Down bool // from the rest of the circuit to the node
}

// Loader returns the messages of an edge if they were stored, and otherwise nil.
type Loader[V any] func(Evaluator[V], Edge) []V

// New returns the pass of a circuit. The loader may be nil.
func New[V any](c *compile.Circuit, load Loader[V]) *Pass[V] {
	a := analyse(c)
	return &Pass[V]{analysis: a, load: load, top: a.root()}
}

// vol is Algorithm 1, for all the gates of the vtree node v at once: each is
// integrated over the variables that nothing outside it holds.
func (p *Pass[V]) vol(e Evaluator[V], v int) []V {
	gates := p.gates(e, v)
	p.workers(e, v).Each(len(gates), func(g int) {
		gates[g] = e.integrate(gates[g], p.vars(v).inside)
	})
	return gates
}

// gates returns the gates of v before its own variables are integrated.
func (p *Pass[V]) gates(e Evaluator[V], v int) []V {
	node := &p.Nodes[v]
	var value func(gate []compile.Element) V
	if node.IsLeaf() {
		value = e.terminal(node)
	} else {
		primes, subs := p.fromChildren(e, node) // each with its private variables integrated out
		value = func(gate []compile.Element) V { return e.decision(gate, primes, subs) }
	}
	timesFactors := p.timesFactors(e, v)
	gates := make([]V, len(node.Gates))
	p.workers(e, v).Each(len(gates), func(g int) { gates[g] = timesFactors(value(node.Gates[g])) })
	return gates
}

// decision is an OR of ANDs: the sum of the products of their two halves.
func (e Evaluator[V]) decision(gate []compile.Element, left, right []V) V {
	terms := make([]V, len(gate))
	for i, and := range gate {
		terms[i] = e.Mul(left[and.Left], right[and.Right])
	}
	return e.Sum(terms...)
}

// terminal returns the value of a leaf's gates: their literals with their labels.
func (e Evaluator[V]) terminal(leaf *compile.Node) func([]compile.Element) V {
	labels := make([]V, len(leaf.Labels))
	for i, w := range leaf.Labels {
		labels[i] = e.Weight(w)
	}
	return func(gate []compile.Element) V {
		var terms []V
		for _, run := range gate {
			if leaf.Axis == nil {
				terms = append(terms, labels[run.Left:run.Right]...)
			} else {
				terms = append(terms, e.Mul(e.Indicator(leaf.Run(run)), labels[run.Left]))
			}
		}
		return e.Sum(terms...)
	}
}

func (p *Pass[V]) fromChildren(e Evaluator[V], node *compile.Node) (left, right []V) {
	smaller := node.Left
	if p.size[node.Right] < p.size[smaller] {
		smaller = node.Right
	}
	return p.both(e, smaller, Edge{Node: node.Left}, Edge{Node: node.Right})
}

// both returns the messages of two edges, of which the lighter is about the subtree of v.
func (p *Pass[V]) both(e Evaluator[V], v int, a, b Edge) (first, second []V) {
	var values [2][]V
	p.workers(e, v).Each(2, func(i int) { values[i] = p.Message(e, [2]Edge{a, b}[i]) })
	return values[0], values[1]
}

// workers returns the job, if the subtree of v is large enough to repay other cores.
func (p *Pass[V]) workers(e Evaluator[V], v int) *work.Job {
	const minSize = 8
	if p.size[v] < minSize {
		return nil
	}
	return e.Job
}

// outside returns, for each gate of v, the integral of everything else as a function of its context.
func (p *Pass[V]) outside(e Evaluator[V], v int) []V {
	parent := p.parent[v]
	if parent < 0 {
		return []V{e.number(p.Scale)}
	}
	node := &p.Nodes[parent]
	sibling := node.Left + node.Right - v
	above, beside := p.both(e, sibling, Edge{parent, true}, Edge{Node: sibling})
	uses := p.uses(v)
	timesFactors, foreign := p.timesFactors(e, parent), without(p.vars(parent).all(), p.vars(v).context)
	gates := make([]V, len(uses))
	p.workers(e, parent).Each(len(gates), func(g int) {
		gates[g] = e.integrate(timesFactors(e.decision(uses[g], above, beside)), foreign)
	})
	return gates
}

// Message returns the messages of an edge.
func (p *Pass[V]) Message(e Evaluator[V], edge Edge) []V {
	if p.base != nil && !p.alters(edge) {
		return p.base.Message(e, edge)
	}
	return p.messages.Await(e.Job, edge, func() []V {
		if p.load != nil {
			if stored := p.load(e, edge); stored != nil {
				return stored
			}
		}
		return work.AtDepth(p.depth[edge.Node], func() []V {
			if edge.Down {
				return p.outside(e, edge.Node)
			}
			return p.vol(e, edge.Node)
		})
	})
}

// Total returns the integral over all the circuit's variables. It is a
// function of those variables of the factors that the circuit does not have.
func (p *Pass[V]) Total(e Evaluator[V]) V {
	switch {
	case len(p.Nodes) == 0:
		return e.Sum()
	case p.base == nil:
		return e.Mul(e.number(p.Scale), p.Message(e, Edge{Node: p.root()})[0])
	}
	return e.integrate(e.dot(p.Message(e, Edge{p.top, true}), p.gates(e, p.top)), p.vars(p.top).all())
}

// Homes returns the vtree nodes that integrate a variable, nearest to the root first.
func (p *Pass[V]) Homes() []int {
	var homes []int
	for v, s := range p.sets {
		if len(s.inside) > 0 {
			homes = append(homes, v)
		}
	}
	slices.SortStableFunc(homes, func(u, v int) int { return p.depth[u] - p.depth[v] })
	return homes
}

// Inside returns the variables that are integrated at a vtree node.
func (p *Pass[V]) Inside(v int) []int { return p.vars(v).inside }

// Width returns the most variables that any gate holds before its own are integrated.
func (p *Pass[V]) Width() int {
	width := 0
	for _, s := range p.sets {
		width = max(width, len(s.inside)+len(s.context))
	}
	return width
}
