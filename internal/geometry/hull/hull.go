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
	return inOrder(cutBy(job, slices.Concat(inOrder(slices.Clone(rows)), box)).extremes())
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
