// Package factorize integrates a circuit by pushing each integral as far
// inside as its variable allows: Algorithm 1 of Kolb et al. 2019.
//
// The results are kept as messages along the vtree, up and down. Further
// factors, such as evidence and queries, are layered on top, and only the
// messages that they change are computed again.
package factorize

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/problem"
	"github.com/xsdd-go/xsdd/internal/work"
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

	mu       sync.Mutex
	messages map[Edge]*message[V]
}

// Edge names the messages between a vtree node and its parent, one for each gate of the node.
type Edge struct {
	Node int
	Down bool // from the rest of the circuit to the node
}

// Loader returns the messages of an edge if they were stored, and otherwise nil.
type Loader[V any] func(Evaluator[V], Edge) []V

type message[V any] struct {
	mu     sync.Mutex
	values []V
}

// New returns the pass of a circuit. The loader may be nil.
func New[V any](c *compile.Circuit, load Loader[V]) *Pass[V] {
	a := analyse(c)
	return &Pass[V]{analysis: a, load: load, top: a.root(), messages: map[Edge]*message[V]{}}
}

// vol is Algorithm 1, for all the gates of the vtree node v at once: each is
// integrated over the variables that nothing outside it holds.
func (p *Pass[V]) vol(e Evaluator[V], v int) []V {
	gates := p.gates(e, v)
	p.workers(e, v).Each(len(gates), func(g int) {
		gates[g] = e.Integrate(gates[g], p.vars(v).inside)
	})
	return gates
}

// gates returns the gates of v before its own variables are integrated. A
// terminal is its literals with their labels. A decision is an OR of ANDs,
// each the product of its two halves with their private variables integrated out.
func (p *Pass[V]) gates(e Evaluator[V], v int) []V {
	node := &p.Nodes[v]
	var element func(compile.Element) V
	if node.IsLeaf() {
		element = e.terminal(node)
	} else {
		primes, subs := p.fromChildren(e, node)
		element = func(and compile.Element) V { return e.Mul(primes[and.Left], subs[and.Right]) }
	}
	timesFactors := p.timesFactors(e, v)
	gates := make([]V, len(node.Gates))
	p.workers(e, v).Each(len(gates), func(g int) {
		terms := make([]V, len(node.Gates[g]))
		for i, and := range node.Gates[g] {
			terms[i] = element(and)
		}
		gates[g] = timesFactors(e.Sum(terms...))
	})
	return gates
}

// terminal returns the function of a run of a leaf's values.
func (e Evaluator[V]) terminal(leaf *compile.Node) func(compile.Element) V {
	labels := make([]V, len(leaf.Labels))
	for i, w := range leaf.Labels {
		labels[i] = e.Weight(w)
	}
	return func(run compile.Element) V {
		if leaf.Axis == nil {
			return e.Sum(labels[run.Left:run.Right]...)
		}
		return e.Mul(e.Indicator(leaf.Run(run)), labels[run.Left])
	}
}

func (p *Pass[V]) fromChildren(e Evaluator[V], node *compile.Node) (left, right []V) {
	var values [2][]V
	children := [2]int{node.Left, node.Right}
	smaller := node.Left
	if p.size[node.Right] < p.size[smaller] {
		smaller = node.Right
	}
	p.workers(e, smaller).Each(2, func(i int) {
		values[i] = p.Message(e, Edge{Node: children[i]})
	})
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
	above := p.Message(e, Edge{parent, true})
	beside := p.Message(e, Edge{Node: node.Left + node.Right - v})
	uses := make([][]compile.Element, len(p.Nodes[v].Gates)) // the gates above and beside each
	for g, gate := range node.Gates {
		for _, and := range gate {
			if v == node.Right {
				and.Left, and.Right = and.Right, and.Left
			}
			uses[and.Left] = append(uses[and.Left], compile.Element{Left: int32(g), Right: and.Right})
		}
	}
	timesFactors, foreign := p.timesFactors(e, parent), without(p.vars(parent).all(), p.vars(v).context)
	gates := make([]V, len(uses))
	p.workers(e, parent).Each(len(gates), func(g int) {
		terms := make([]V, len(uses[g]))
		for i, use := range uses[g] {
			terms[i] = e.Mul(above[use.Left], beside[use.Right])
		}
		gates[g] = e.Integrate(timesFactors(e.Sum(terms...)), foreign)
	})
	return gates
}

// Message returns the messages of an edge.
func (p *Pass[V]) Message(e Evaluator[V], edge Edge) []V {
	if p.base != nil && !p.alters(edge) {
		return p.base.Message(e, edge)
	}
	p.mu.Lock()
	m := p.messages[edge]
	if m == nil {
		m = &message[V]{}
		p.messages[edge] = m
	}
	p.mu.Unlock()

	m.mu.Lock()
	defer m.mu.Unlock()
	if m.values == nil && p.load != nil {
		m.values = p.load(e, edge)
	}
	if m.values == nil {
		m.values = work.AtDepth(p.depth[edge.Node], func() []V {
			if edge.Down {
				return p.outside(e, edge.Node)
			}
			return p.vol(e, edge.Node)
		})
	}
	return m.values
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
	above, gates := p.Message(e, Edge{p.top, true}), p.gates(e, p.top)
	for g := range gates {
		gates[g] = e.Mul(above[g], gates[g])
	}
	return e.Integrate(e.Sum(gates...), p.vars(p.top).all())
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
