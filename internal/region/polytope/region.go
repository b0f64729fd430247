// Package polytope integrates a polynomial over a convex region, exactly or in
// floating point with an error bound, and keeps regions for a search to cut.
//
// Regions lie in a bounded box, and one with no interior counts as empty.
// Which side of a plane a vertex is on is always decided exactly.
package polytope

import (
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// maxDim is the most coordinates for which vertices are kept. A cube has 2^d of them.
const maxDim = 13

// Region is an immutable convex region with an interior. It is safe for concurrent use.
type Region struct {
	box    axis.Box
	frame  *frame // holds the variables of all oblique constraints, or is nil if they are too many
	parent *Region
	last   axis.Constraint // what this region adds to its parent

	all, oblique axis.Mask // the variables of all constraints, and of those with several
	obliques     int

	mu    sync.Mutex
	shape *shape // made when it is first needed
}

// Whole returns a box as a region. Constraints with several variables may hold only those of tied.
func Whole(box axis.Box, tied []int) *Region {
	r := &Region{box: box}
	if len(tied) <= maxDim {
		r.frame = newFrame(tied, box)
	}
	return r
}

// Large is Whole for regions that keep no vertices.
func Large(box axis.Box) *Region { return &Region{box: box} }

// Tied returns the variables that share an atom of p or a constraint with another.
func Tied(p problem.Problem, constraints []axis.Constraint) []int {
	var tied []int
	tie := func(a *axis.Axis) {
		if a != nil && len(a.Terms) > 1 {
			tied = axis.Union(tied, a.Vars())
		}
	}
	p.Walk(&problem.Walker{Gate: func(g *problem.Gate) { tie(g.Axis) }, Enter: func(w *problem.Weight) bool { return w.Piecewise }})
	for _, c := range constraints {
		tie(c.Axis)
	}
	return tied
}

// Linked returns the variables whose range may have changed with a cut on some.
func (r *Region) Linked(changed axis.Mask) axis.Mask {
	if changed&r.oblique != 0 {
		return changed | r.oblique
	}
	return changed
}

// Constraints returns the constraints on top of the box, one for each axis.
func (r *Region) Constraints() []axis.Constraint {
	var constraints []axis.Constraint
	for ; r.parent != nil; r = r.parent {
		constraints = append(constraints, r.last)
	}
	return axis.Merge(constraints)
}

// Interval returns the bounds that the box and the constraints on v alone put on v.
func (r *Region) Interval(v int) axis.Interval {
	i, mask := r.box[v], axis.MaskOf(v)
	for ; r.all&mask != 0; r = r.parent {
		if u, single := r.last.Axis.Var(); single && u == v {
			i = i.Meet(r.last.Interval)
		}
	}
	return i
}

// Sides reports whether the region has an interior point below a cut of an axis, and one above it.
func (r *Region) Sides(job *work.Job, a *axis.Axis, cut axis.Cut) (below, above bool) {
	_, single := a.Var()
	framed := r.frame != nil && r.frame.holds(a)
	small := framed && len(r.frame.vars) <= smallDim
	switch {
	case small && !single:
	case r.oblique&a.Mask == 0 || r.frame != nil && !framed:
		job.Step(len(a.Terms))
		reach := axis.Range(a.Linear, r.Interval)
		return reach.Lo.At.Cmp(cut.At) < 0, cut.At.Cmp(reach.Hi.At) < 0
	case !framed || single && r.obliques == 1 && !small:
		return r.sidesWithoutVertices(job, a, cut)
	}
	return r.vertices(job).sides(job, r.frame.plane(a, cut.At, true))
}

func (r *Region) sidesWithoutVertices(job *work.Job, a *axis.Axis, cut axis.Cut) (below, above bool) {
	admits := func(i axis.Interval) bool {
		return r.admits(job, append(r.Constraints(), axis.Constraint{Axis: a, Interval: i}))
	}
	return admits(axis.Below(cut)), admits(axis.Above(cut))
}

// Cut returns the part of r where c holds, which must have an interior.
func (r *Region) Cut(c axis.Constraint) *Region {
	part := &Region{box: r.box, frame: r.frame, parent: r, last: c, all: r.all | c.Axis.Mask, oblique: r.oblique, obliques: r.obliques}
	if len(c.Axis.Terms) > 1 {
		part.oblique, part.obliques = r.oblique|c.Axis.Mask, r.obliques+1
	}
	return part
}

// vertices returns the region within its frame, by clipping that of its parent.
func (r *Region) vertices(job *work.Job) *shape {
	if r.parent == nil {
		return r.frame.cube()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.shape == nil {
		r.shape = r.frame.clip(job, r.parent.vertices(job), r.last)
	}
	return r.shape
}

// clip returns the part of s where c holds, or nil if that has no interior.
func (f *frame) clip(job *work.Job, s *shape, c axis.Constraint) *shape {
	if !f.holds(c.Axis) {
		return s
	}
	for i, cut := range []axis.Cut{c.Lo, c.Hi} {
		if cut.Finite() && s != nil {
			s = s.cut(job, f.plane(c.Axis, cut.At, i == 1))
		}
	}
	return s
}

// smallDim is the most coordinates for which vertices are cheaper than exact intervals.
const smallDim = 4
