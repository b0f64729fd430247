package compile

import (
	"cmp"
	"container/heap"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/work"
)

const (
	// realFill is the price of tying two reals together, against 1 for other
	// pairs. Each real adds a dimension to a message, and each Boolean only doubles it.
	realFill = 1000
	// exactDegree is the most neighbours for which fill is counted pair by pair.
	exactDegree = 24
)

// vertex is a leaf, a real variable or a gate of the constraints. With gates
// as vertices, a wide clause is a star and not a clique, as its SDD warrants.
type vertex struct {
	leaf  *leaf
	real  bool
	edges map[int]struct{}

	realDegree int
	waiting    int   // of a real, the leaves that hold it and are still there
	holds      []int // of a leaf, its reals
	height     int   // in the elimination tree
	version    int   // of its entry in the queue
	context    []int // its neighbours when it was eliminated
}

type graph []*vertex

func (g *graph) add(v vertex) int {
	v.edges = map[int]struct{}{}
	*g = append(*g, &v)
	return len(*g) - 1
}

func (g graph) link(a, b int) {
	if _, linked := g[a].edges[b]; linked || a == b {
		return
	}
	g[a].edges[b], g[b].edges[a] = struct{}{}, struct{}{}
	if g[a].real {
		g[b].realDegree++
	}
	if g[b].real {
		g[a].realDegree++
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
	degree := len(v.edges)
	if degree > exactDegree {
		return (degree*(degree-1) + realFill*v.realDegree*(v.realDegree-1)) / 2
	}
	job.Step(1 + degree*degree/64)
	var room [exactDegree]int
	neighbours, price := slices.AppendSeq(room[:0], maps.Keys(v.edges)), 0
	for i, a := range neighbours {
		for _, b := range neighbours[:i] {
			if _, linked := g[a].edges[b]; linked {
				continue
			}
			if price++; g[a].real && g[b].real {
				price += realFill
			}
		}
	}
	return price
}

type candidate struct{ fill, height, vertex, version int }

type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(c any)   { *q = append(*q, c.(candidate)) }

// Less prefers the lower vertex on a tie, which puts the root of a chain at its middle.
func (q queue) Less(i, j int) bool {
	return cmp.Or(q[i].fill-q[j].fill, q[i].height-q[j].height, q[i].vertex-q[j].vertex) < 0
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
			heap.Push(&q, candidate{g.fill(job, v), v.height, i, v.version})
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
		order, v.context = append(order, c.vertex), slices.Sorted(maps.Keys(v.edges))
		job.Step(1 + len(v.context)*len(v.context)/16)
		g.linkAll(v.context)
		for _, r := range v.holds {
			g[r].waiting--
		}
		for _, i := range v.context {
			u := g[i]
			delete(u.edges, c.vertex)
			if v.real {
				u.realDegree--
				u.height = max(u.height, v.height+1)
			}
			u.height = max(u.height, v.height)
		}
		for _, i := range v.context {
			offer(i)
		}
		v.edges = nil
	}
	return order
}
