package tables

import (
	"cmp"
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

type candidate struct {
	score              [2]float64
	lot, node, version int
}

type candidates []candidate

func (q candidates) Len() int      { return len(q) }
func (q candidates) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *candidates) Push(c any)   { *q = append(*q, c.(candidate)) }

func (q candidates) Less(i, j int) bool {
	a, b := &q[i], &q[j]
	return cmp.Or(cmp.Compare(a.score[0], b.score[0]), cmp.Compare(a.score[1], b.score[1]), a.lot-b.lot) < 0
}

func (q *candidates) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// eliminate removes free nodes greedily while one has a message of at most limit
// rows, and reports whether none is left. A seed other than 0 breaks ties at random, and disturbs the scores.
func (g *graph) eliminate(by rule, seed uint64, limit float64) (order []int, complete bool) {
	random := rand.New(rand.NewPCG(seed, 0))
	versions, lots := make([]int, len(g.sizes)), random.Perm(len(g.sizes))
	var queue candidates
	offer := func(v int) {
		if versions[v]++; !g.free[v] || len(g.neighbours[v]) > maxDegree || g.rows(g.neighbours[v]) > limit {
			return
		}
		c := candidate{by(g, v, g.rows(g.neighbours[v])), v, v, versions[v]}
		if seed != 0 {
			c.lot = lots[v]
			c.score[0] *= 1 + float64(c.lot)/float64(4*len(lots))
		}
		heap.Push(&queue, c)
	}
	for v := range g.sizes {
		offer(v)
	}
	for len(queue) > 0 {
		if c := heap.Pop(&queue).(candidate); c.version == versions[c.node] {
			order = append(order, c.node)
			for _, v := range g.remove(c.node, len(order)) {
				offer(v)
			}
		}
	}
	return order, !slices.Contains(g.free, true)
}

// remove ties the neighbours of v together, and returns the nodes whose fill may have changed.
func (g *graph) remove(v, turn int) []int {
	around := g.neighbours[v]
	g.free[v] = false
	g.step(2 + len(around)*len(around)/32)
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
		blindSteps    = 200_000 // of searching on while no order fits
		rowsPerEffort = 400     // the search may take about a third of the time of the sums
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
			if effort += g.effort; effort*rowsPerEffort > cost {
				return best
			}
		}
		if best == nil && effort > blindSteps {
			break
		}
	}
	return best
}
