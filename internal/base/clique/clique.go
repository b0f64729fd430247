// Package clique finds large cliques in a graph.
package clique

// Edge joins two vertices, which are numbered from 0.
type Edge [2]int32

// Cover returns cliques of at least some size that share no edge, and which edges lie in one.
// It grows each greedily from a vertex, in the order of the edges.
func Cover(vertices int, edges []Edge, least int) (cliques [][]int32, covered []bool) {
	g := newGraph(vertices, edges)
	linked := make([]int, vertices) // to how many members of the clique at hand, if to all so far
	inside := make([]bool, vertices)
	for v := range int32(vertices) { //nolint:gosec // an edge can name each
		if g.open[v] < least-1 {
			continue
		}
		var members []int32
		admit := func(u int32) {
			size := len(members)
			g.each(u, func(w, _ int32) {
				if linked[w] == size && w != u {
					linked[w]++
				}
			})
			members = append(members, u)
		}
		admit(v)
		g.each(v, func(u, _ int32) {
			if linked[u] == len(members) && g.open[u] >= least-1 {
				admit(u)
			}
		})
		g.each(v, func(u, _ int32) { linked[u] = 0 })
		if len(members) >= least {
			cliques = append(cliques, members)
			g.cover(members, inside)
		}
	}
	return cliques, g.covered
}

// graph lists the edges at each vertex.
type graph struct {
	edges   []Edge
	start   []int   // of each vertex's part of list
	list    []int32 // indexes of edges
	open    []int   // by vertex, the edges that are not covered
	covered []bool
}

func newGraph(vertices int, edges []Edge) graph {
	g := graph{edges, make([]int, vertices+1), make([]int32, 2*len(edges)), make([]int, vertices), make([]bool, len(edges))}
	for _, e := range edges {
		g.start[e[0]+1]++
		g.start[e[1]+1]++
	}
	for v := range vertices {
		g.start[v+1] += g.start[v]
	}
	for i, e := range edges {
		for _, v := range e {
			g.list[g.start[v]+g.open[v]] = int32(i) //nolint:gosec // so many edges would not fit in memory
			g.open[v]++
		}
	}
	return g
}

// each calls f with the other end and the index of each edge at v that is not covered.
func (g graph) each(v int32, f func(u, edge int32)) {
	for _, i := range g.list[g.start[v]:g.start[v+1]] {
		if !g.covered[i] {
			f(g.edges[i][0]+g.edges[i][1]-v, i)
		}
	}
}

// cover marks the edges among some vertices. It leaves inside all false, as it finds it.
func (g graph) cover(members []int32, inside []bool) {
	for _, v := range members {
		g.each(v, func(u, edge int32) {
			if inside[u] {
				g.covered[edge] = true
				g.open[u]--
				g.open[v]--
			}
		})
		inside[v] = true
	}
	for _, v := range members {
		inside[v] = false
	}
}
