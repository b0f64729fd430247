package cdd

import (
	"context"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// assertHull asserts the facets of the convex hull of the rows.
func (r *reader) assertHull() error {
	if r.nonnegative.Text != "" {
		return r.nonnegative.Pos.Errorf("the option nonnegative is for inequalities, but this file lists points")
	}
	points, err := r.points()
	if err != nil {
		return err
	}
	facets, flat, err := r.facets(points)
	if err != nil {
		return err
	}
	if flat {
		r.model.Assert(model.False())
	}
	for _, facet := range facets {
		r.model.Assert(model.Ge(r.sides(facet)))
	}
	return nil
}

// points divides each row by its first entry, which is 0 for a direction.
func (r *reader) points() (points [][]symbolic.Rat, err error) {
	for _, row := range r.rows {
		switch scale := row.entries[0]; {
		case row.linear:
			return nil, row.pos.Errorf("linearity makes this row a line, " + unbounded)
		case scale.IsZero():
			return nil, row.pos.Errorf("a row that starts with 0 is a ray, " + unbounded + "; a point starts with 1")
		case scale.Sign() < 0:
			return nil, row.pos.Errorf("a point starts with 1; if these rows are inequalities, write %s", byInequalities)
		default:
			point := make([]symbolic.Rat, len(r.vars))
			for i, v := range row.entries[1:] {
				point[i] = v.Quo(scale)
			}
			points = append(points, point)
		}
	}
	return points, nil
}

const unbounded = "so the volume is infinite unless the polyhedron is flat"

func (r *reader) facets(points [][]symbolic.Rat) (facets [][]symbolic.Rat, flat bool, err error) {
	if len(points) <= len(r.vars) {
		return nil, true, nil
	}
	var finished bool
	err = work.Run(context.Background(), 1, func(job *work.Job) {
		finished = job.Within(limits.HullSteps, func(job *work.Job) { facets, flat = hull.Facets(job, points) })
	})
	if err == nil && !finished {
		err = r.begin.Pos.Errorf("finding the facets of these %d points is past the limit of %d steps; convert them to inequalities with lrs or cdd",
			len(points), limits.HullSteps)
	}
	return facets, flat, err
}
