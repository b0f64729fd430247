package compile

import (
	"cmp"
	"container/heap"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

const (
	// realFill is the price of tying two reals together, against 1 for other
	// pairs. Each real adds a dimension to a message, and each Boolean only doubles it.
	realFill = 100_000
	// exactDegree is the most neighbours for which fill is counted pair by pair.
	exactDegree = 24
	// narrowGate is the most neighbours of a gate that is cheaper as a clique than as a star.
	narrowGate = 8
)

// vertex is a leaf, a real variable or a gate of the constraints. With gates
// as vertices, a wide clause is a star and not a clique, as its SDD warrants.
type vertex struct {
	leaf  *leaf
	real  bool
	edges [2]map[int]struct{} // to other vertices, and to reals

	waiting int   // of a real, the leaves that hold it and are still there
	holds   []int // of a leaf, its reals
	stage   int   // vertices of an earlier stage are eliminated first
	height  int   // in the elimination tree
	version int   // of its entry in the queue
	context []int // its neighbours when it was eliminated
}

type graph []*vertex

func (g *graph) add(v vertex) int {
	v.edges = [2]map[int]struct{}{{}, {}}
	*g = append(*g, &v)
	return len(*g) - 1
}

// edges returns the set of a's neighbours in which b belongs.
func (g graph) edges(a, b int) map[int]struct{} {
	if g[b].real {
		return g[a].edges[1]
	}
	return g[a].edges[0]
}

func (g graph) link(a, b int) {
	if a != b {
		g.edges(a, b)[b], g.edges(b, a)[a] = struct{}{}, struct{}{}
	}
}

func (g graph) linkAll(vertices []int) {
	for i, a := range vertices {
		for _, b := range vertices[:i] {
			g.link(a, b)
		}
	}
}

// fill returns the price of the edges that eliminating v would add.
func (g graph) fill(job *work.Job, v *vertex) int {
	return g.missing(job, v.edges[:]...) + realFill*g.missing(job, v.edges[1])
}

// missing counts the pairs among some sets of vertices that have no edge.
func (g graph) missing(job *work.Job, sets ...map[int]struct{}) int {
	var room [exactDegree]int
	vertices, size := room[:0], 0
	for _, set := range sets {
		size += len(set)
	}
	if size < 2 || size > exactDegree {
		return size * (size - 1) / 2
	}
	for _, set := range sets {
		vertices = slices.AppendSeq(vertices, maps.Keys(set))
	}
	job.Step(1 + size*size/64)
	count := 0
	for i, a := range vertices {
		for _, b := range vertices[:i] {
			if _, linked := g.edges(a, b)[b]; !linked {
				count++
			}
		}
	}
	return count
}

type candidate struct{ stage, fill, height, vertex, version int }

type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(c any)   { *q = append(*q, c.(candidate)) }

// Less prefers the lower vertex on a tie, which puts the root of a chain at its middle.
func (q queue) Less(i, j int) bool {
	return cmp.Or(q[i].stage-q[j].stage, q[i].fill-q[j].fill, q[i].height-q[j].height, q[i].vertex-q[j].vertex) < 0
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// eliminate returns the vertices in min-fill order. A real comes after the leaves that hold it.
func (g graph) eliminate(job *work.Job) []int {
	var q queue
	offer := func(i int) {
		if v := g[i]; v.waiting == 0 {
			v.version++
			heap.Push(&q, candidate{v.stage, g.fill(job, v), v.height, i, v.version})
		}
	}
	for i := range g {
		offer(i)
	}
	order := make([]int, 0, len(g))
	for q.Len() > 0 {
		c := heap.Pop(&q).(candidate)
		v := g[c.vertex]
		if c.version != v.version {
			continue
		}
		order, v.context = append(order, c.vertex), slices.Concat(slices.Sorted(maps.Keys(v.edges[0])), slices.Sorted(maps.Keys(v.edges[1])))
		job.Step(1 + len(v.context)*len(v.context)/16)
		g.linkAll(v.context)
		for _, r := range v.holds {
			g[r].waiting--
		}
		for _, i := range v.context {
			u := g[i]
			delete(g.edges(i, c.vertex), c.vertex)
			if v.real {
				u.height = max(u.height, v.height+1)
			}
			u.height = max(u.height, v.height)
		}
		for _, i := range v.context {
			offer(i)
		}
		clear(v.edges[:])
	}
	return order
}

// width returns the most reals that met in an elimination.
func (g graph) width() int {
	width := 0
	for _, v := range g {
		reals := 0
		for _, u := range v.context {
			if g[u].real {
				reals++
			}
		}
		if v.real {
			width = max(width, reals+1)
		}
	}
	return width
}

// follow stages the vertices so that the reals go in the order of a graph with
// the same leaves and no gates. Any other vertex waits for the last of the leaves nearest to it.
func (g graph) follow(order []int) {
	for rank, i := range order {
		if g[i].real {
			g[i].stage = 2*rank + 1
		}
	}
	distance := map[int]int{}
	var frontier []int
	for i, v := range g {
		if len(v.holds) > 0 {
			first := slices.MinFunc(v.holds, func(a, b int) int { return g[a].stage - g[b].stage })
			v.stage, distance[i], frontier = g[first].stage-1, 0, append(frontier, i)
		}
	}
	for ; len(frontier) > 0; frontier = frontier[1:] {
		i := frontier[0]
		for u := range g[i].edges[0] {
			if _, seen := distance[u]; !seen {
				distance[u], frontier = distance[i]+1, append(frontier, u)
			}
			if distance[u] > distance[i] {
				g[u].stage = max(g[u].stage, g[i].stage)
			}
		}
	}
	for i, v := range g { // a narrow gate goes with its first argument, so that it is in no context
		if v.leaf == nil && !v.real && len(v.edges[0]) <= narrowGate {
			for u := range v.edges[0] {
				if u < i {
					v.stage = min(v.stage, g[u].stage)
				}
			}
		}
	}
}
