package tables

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"
)

// maxDegree is more neighbours than any node can have whose message fits, unless they have one state.
const maxDegree = 40

// graph ties the nodes that share a factor.
type graph struct {
	*network
	neighbours [][]int // rising; of a node that is eliminated, those that it had then
	free       []bool  // it is still to be eliminated
	reached    []int   // 1 + the last turn on which a neighbour was eliminated, or 0
	effort     float64 // the steps taken so far
}

// graph returns that of some scopes. The nodes that are kept or settled are not free.
func (n *network) graph(scopes [][]int) *graph {
	g := &graph{network: n, neighbours: make([][]int, len(n.sizes)), free: slices.Repeat([]bool{true}, len(n.sizes)), reached: make([]int, len(n.sizes))}
	for _, scope := range scopes {
		for _, v := range scope {
			g.neighbours[v] = append(g.neighbours[v], scope...)
		}
	}
	for v, all := range g.neighbours {
		g.neighbours[v] = without(union(all), v)
	}
	for _, s := range n.settled {
		g.free[s.node] = false
	}
	for _, v := range n.kept {
		g.free[v] = false
	}
	return g
}

// fill returns the number of edges that eliminating v would add.
func (g *graph) fill(v int) float64 {
	around, missing := g.neighbours[v], 0
	for i, a := range around {
		others := g.neighbours[a]
		for _, b := range around[i+1:] {
			at, found := slices.BinarySearch(others, b)
			others, missing = others[at:], missing+bit(!found)
		}
	}
	g.step(1 + len(around)*len(around)/128)
	return float64(missing)
}

func (g *graph) step(n int) {
	g.effort += float64(n)
	g.job.Step(n)
}

// rule scores a node whose message would have that many rows. The least score goes first.
type rule func(g *graph, v int, rows float64) [2]float64

func leastFill(g *graph, v int, rows float64) [2]float64 { return [2]float64{g.fill(v), rows} }

// leastRows suits nodes of many states, such as partial counts.
func leastRows(_ *graph, _ int, rows float64) [2]float64 { return [2]float64{rows} }

// sweep grows one region, and so finds the width of a lattice, where leastFill grows many and has to join them.
func sweep(g *graph, v int, rows float64) [2]float64 {
	if g.reached[v] == 0 {
		return [2]float64{2 * maxRows, rows}
	}
	return [2]float64{rows, float64(g.reached[v])}
}

// asDeclared follows the model's text, once the nodes that cost nothing are gone.
func asDeclared(g *graph, v int, _ float64) [2]float64 {
	return [2]float64{min(g.fill(v), 1), float64(v)}
}

// queue is a heap of nodes, in which a score can change.
type queue struct {
	nodes  []int
	places []int // by node; none if it is not in the heap
	scores [][2]float64
	lots   []int // break ties
}

func (q *queue) Len() int { return len(q.nodes) }

func (q *queue) Less(i, j int) bool {
	u, v := q.nodes[i], q.nodes[j]
	if a, b := q.scores[u], q.scores[v]; a != b {
		return a[0] < b[0] || a[0] == b[0] && a[1] < b[1]
	}
	return q.lots[u] < q.lots[v]
}

func (q *queue) Swap(i, j int) {
	q.nodes[i], q.nodes[j] = q.nodes[j], q.nodes[i]
	q.places[q.nodes[i]], q.places[q.nodes[j]] = i, j
}

func (q *queue) Push(v any) { q.places[v.(int)], q.nodes = len(q.nodes), append(q.nodes, v.(int)) }

func (q *queue) Pop() any {
	v := q.nodes[len(q.nodes)-1]
	q.places[v], q.nodes = none, q.nodes[:len(q.nodes)-1]
	return v
}

// eliminate removes free nodes greedily while one has a message of at most limit
// rows, and reports whether none is left. A seed other than 0 breaks ties at random, and disturbs the scores.
func (g *graph) eliminate(by rule, seed uint64, limit float64) (order []int, complete bool) {
	n := len(g.sizes)
	q := &queue{places: slices.Repeat([]int{none}, n), scores: make([][2]float64, n), lots: make([]int, n)}
	for v := range q.lots {
		q.lots[v] = v
	}
	if seed != 0 {
		q.lots = rand.New(rand.NewPCG(seed, 0)).Perm(n)
	}
	offer := func(v int) {
		if !g.free[v] || len(g.neighbours[v]) > maxDegree || g.rows(g.neighbours[v]) > limit {
			if q.places[v] != none {
				heap.Remove(q, q.places[v])
			}
			return
		}
		if q.scores[v] = by(g, v, g.rows(g.neighbours[v])); seed != 0 {
			q.scores[v][0] *= 1 + float64(q.lots[v])/float64(4*n)
		}
		if q.places[v] == none {
			heap.Push(q, v)
		} else {
			heap.Fix(q, q.places[v])
		}
	}
	for v := range n {
		offer(v)
	}
	for q.Len() > 0 {
		v := heap.Pop(q).(int)
		order = append(order, v)
		changed := g.remove(v, len(order))
		g.step(len(changed) / 4)
		for _, u := range changed {
			offer(u)
		}
	}
	return order, !slices.Contains(g.free, true)
}

// remove ties the neighbours of v together, and returns the nodes whose fill may have changed.
func (g *graph) remove(v, turn int) []int {
	around := g.neighbours[v]
	g.free[v] = false
	g.step(2 + len(around)*len(around)/16)
	var beyond []int
	for _, a := range around {
		at, _ := slices.BinarySearch(g.neighbours[a], v)
		own := slices.Delete(g.neighbours[a], at, at+1)
		before := len(own)
		for _, b := range around {
			if at, found := slices.BinarySearch(own, b); !found && b != a {
				own = slices.Insert(own, at, b)
			}
		}
		if g.neighbours[a], g.reached[a] = own, turn; len(own) > before && len(own) <= 2*maxDegree {
			beyond = append(beyond, own...)
		}
	}
	slices.Sort(beyond)
	changed := slices.Clone(around)
	for i := 1; i < len(beyond); i++ {
		if beyond[i] == beyond[i-1] { // a new edge has two ends
			changed = append(changed, beyond[i])
		}
	}
	return union(changed)
}

// For how many seeds the rules are tried.
const (
	quickly    = 1
	thoroughly = 16
)

// schedule returns the cheapest of several greedy orders, or nil if each has too large a message.
// It looks for as long as a better order could repay the search.
func (n *network) schedule(seeds uint64) (best *schedule) {
	const (
		firstRound    = 8       // a new rule may gain far more than a new seed, and is worth so many times the effort
		blindSteps    = 200_000 // of searching on while no order fits
		rowsPerEffort = 1500    // the search may take about a fifth of the time of the sums
	)
	scopes := [][]int{n.kept}
	for _, f := range n.factors {
		scopes = append(scopes, f.nodes())
	}
	effort, cost := 0.0, math.Inf(1)
	for seed := range seeds {
		for _, by := range []rule{leastFill, leastRows, sweep, asDeclared}[:4-min(seed, 1)] {
			g := n.graph(scopes)
			if order, complete := g.eliminate(by, seed, min(maxRows, cost)); complete {
				if s := n.arranged(order); s.cost < cost {
					best, cost = s, s.cost
				}
			}
			if effort += g.effort; effort*rowsPerEffort > cost*[]float64{firstRound, 1}[min(seed, 1)] {
				return best
			}
		}
		if best == nil && effort > blindSteps {
			break
		}
	}
	return best
}
