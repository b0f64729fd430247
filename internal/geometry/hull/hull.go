package hull

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Facets returns those of the hull of some points, or reports that the points do not span their space.
func Facets(job *work.Job, points [][]symbolic.Rat) (facets [][]symbolic.Rat, flat bool) {
	if len(points) == 0 {
		return nil, true
	}
	rows := make([][]symbolic.Rat, len(points))
	for i, p := range points {
		rows[i] = append([]symbolic.Rat{symbolic.Int(1)}, p...)
	}
	c := cutBy(job, inOrder(rows))
	if len(c.lines) > 0 {
		return nil, true
	}
	return inOrder(c.extremes()), false
}

// Vertices returns those of a polytope that has an interior. The rows of a box around it come
// apart, since they go last: a box has many more vertices than most polytopes.
func Vertices(job *work.Job, rows, box [][]symbolic.Rat) [][]symbolic.Rat {
	const turn = 1000
	rows = slices.Concat(inOrder(slices.Clone(rows)), box)
	if len(rows)-len(box) <= 3*len(rows[0]) {
		return inOrder(cutBy(job, rows).extremes())
	}
	var found [3][][]symbolic.Rat
	entrants := []work.Entrant{
		{Steps: turn, Run: func(job *work.Job) error { found[0] = cutBy(job, rows).extremes(); return nil }},
		{Steps: turn, Run: func(job *work.Job) error { found[1] = fromInside(job, rows); return nil }},
	}
	if reordered, differs := sparseFirst(rows); differs {
		entrants = append(entrants, work.Entrant{Steps: turn, Run: func(job *work.Job) error { found[2] = cutBy(job, reordered).extremes(); return nil }})
	}
	winner, failures := job.Race(entrants...)
	if winner < 0 {
		work.Abandon(failures[0])
	}
	return inOrder(found[winner])
}

// sparseFirst starts with the rows that have the fewest entries, if those are a small part of all. In
// a combinatorial polytope they give a relaxation with few more vertices than the polytope itself.
func sparseFirst(rows [][]symbolic.Rat) (reordered [][]symbolic.Rat, differs bool) {
	entries := make([]int, len(rows))
	for i, row := range rows {
		for _, x := range row[1:] {
			entries[i] += x.Sign() * x.Sign()
		}
	}
	most := slices.Sorted(slices.Values(entries))[3*len(rows[0])]
	var sparse, dense [][]symbolic.Rat
	for i, row := range rows {
		if entries[i] <= most {
			sparse = append(sparse, row)
		} else {
			dense = append(dense, row)
		}
	}
	return append(inOrder(sparse), dense...), 2*len(sparse) < len(rows)
}

// fromInside grows the hull of the vertices that are known, by one beyond any of its facets that
// is not the polytope's (Bremner, Fukuda and Marzetta 1998). That suits few vertices on many facets.
func fromInside(job *work.Job, rows [][]symbolic.Rat) (vertices [][]symbolic.Rat) {
	p, inner, isFacet := newProgram(job, rows), newCone(job, len(rows[0])), map[string]bool{}
	for _, row := range p.rows {
		isFacet[row.key()] = true
	}
	add := func(vertex []symbolic.Rat) {
		r := newRay(vertex)
		vertices = append(vertices, r.at)
		inner.add(r)
	}
	for len(inner.lines) > 0 {
		line := inner.lines[0].at
		vertex := p.least(line)
		if Dot(line, vertex).IsZero() {
			vertex = p.least(negated(line))
		}
		add(vertex)
	}
	for known := map[*ray]bool{}; ; {
		i := slices.IndexFunc(inner.rays, func(r *ray) bool {
			known[r] = known[r] || isFacet[r.key()]
			return !known[r]
		})
		if job.Step(1 + i/16); i < 0 {
			return vertices
		}
		add(p.least(inner.rays[i].at))
	}
}

// inOrder sorts rows, which keeps the cones on the way small where there is any pattern to them.
func inOrder(rows [][]symbolic.Rat) [][]symbolic.Rat {
	slices.SortStableFunc(rows, func(a, b []symbolic.Rat) int { return slices.CompareFunc(a, b, symbolic.Rat.Cmp) })
	return rows
}

func cutBy(job *work.Job, rows [][]symbolic.Rat) *cone {
	c := newCone(job, len(rows[0]))
	for _, row := range rows {
		c.add(newRay(row))
	}
	return c
}

func (c *cone) extremes() [][]symbolic.Rat {
	list := make([][]symbolic.Rat, len(c.rays))
	for i, r := range c.rays {
		list[i] = r.at
	}
	return list
}
