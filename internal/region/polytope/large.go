package polytope

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/convex"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// manyFacets is the number from which clipping is slow in any dimension, since it looks at every vertex for each.
const manyFacets = 128

// IsLarge reports whether a region in so many tied variables, with so many constraints on several, is too large to be
// clipped from a cube. That has 2^d vertices, and many more come of a vertex at which many facets meet.
func IsLarge(dim, obliques int) bool {
	return dim > maxDim || dim > smallDim && obliques >= max(3, 2*(11-dim)) || obliques >= manyFacets
}

// large integrates a block by its facets. The rival is clipping, which suits high degrees and long coefficients, or in
// more dimensions bound resolution, which suits constraints that are few or short.
func (k *Kernel) large(box axis.Box, b Block, tied []int) value.Value {
	const favourite = 8000
	own, rival := int64(favourite), int64(favourite/32)
	if len(tied) <= maxDim && b.Weight.Degree >= 2 && slices.ContainsFunc(b.Obliques, isLong) {
		own, rival = favourite/16, favourite
	} else if len(tied) <= maxDim && b.Weight.Degree > 2 || !slices.ContainsFunc(b.Obliques, func(c axis.Constraint) bool { return len(c.Axis.Terms) > 2 }) {
		rival = favourite / 2
	}
	var results [2]value.Value
	winner, failures := k.Job.Race(
		work.Entrant{Steps: own, Run: func(job *work.Job) error {
			results[0] = byFacets(job, box, b, tied, k.Exact)
			return nil
		}},
		work.Entrant{Steps: rival, Run: func(job *work.Job) error {
			if job.Step(favourite / 4); len(tied) <= maxDim {
				results[1] = (&Kernel{Job: job, Exact: k.Exact}).clipped(&Region{}, box, b, tied)
			} else {
				results[1] = value.Of(Resolve(job, box, b))
			}
			return nil
		}})
	if winner < 0 {
		work.Abandon(failures[0])
	}
	return results[winner]
}

// isLong reports whether the facets would need numbers of many words, which clipping never does.
func isLong(c axis.Constraint) bool {
	const bits = 40
	return slices.ContainsFunc(c.Axis.Terms, func(t symbolic.Term) bool { return t.Coef.BitLen() > bits })
}

func byFacets(job *work.Job, box axis.Box, b Block, tied []int, exact bool) value.Value {
	p := problem.Expand(job, b.Weight)
	for _, v := range b.Over {
		if !slices.Contains(tied, v) {
			job.Step(p.Len())
			at := func(end axis.Cut) symbolic.Poly {
				return p.Integral(v).Substitute(map[int]symbolic.Linear{v: {Const: end.At}})
			}
			p = at(box[v].Hi).Add(at(box[v].Lo).Scale(symbolic.Int(-1)))
		}
	}
	result := convex.Integrate(job, tied, box, b.Obliques, p, convex.Options{Exact: exact})
	if result.NeedsFractions(goal) {
		return convex.Integrate(job, tied, box, b.Obliques, p, convex.Options{Exact: true})
	}
	return result
}

// CutAll returns the part of r where some constraints hold, or nil if that has no interior.
func (r *Region) CutAll(job *work.Job, constraints []axis.Constraint) *Region {
	if !r.admits(job, append(r.Constraints(), constraints...)) {
		return nil
	}
	for _, c := range constraints {
		r = r.Cut(c)
	}
	return r
}

// KeepsVertices reports whether r has them at hand, so that it is cheap to ask on which side of a plane it lies.
func (r *Region) KeepsVertices() bool { return r.frame != nil }

// admits reports whether the box of r has an interior where some constraints hold, which it reorders.
func (r *Region) admits(job *work.Job, constraints []axis.Constraint) bool {
	constraints = axis.Merge(constraints)
	var vars []int
	obliques := 0
	for _, c := range constraints {
		if vars = axis.Union(vars, c.Axis.Vars()); len(c.Axis.Terms) > 1 {
			obliques++
		}
	}
	job.Step(8 * len(constraints))
	if obliques < 2 || len(vars) > tableau.MaxDim {
		// With the bounds first, intervals decide a single oblique constraint.
		path := axis.NewPath(r.box, true)
		path.Job = job
		return path.Admits(constraints...)
	}
	return hull.HasInterior(job, append(tableau.Rows(vars, constraints), tableau.Sides(vars, r.box)...))
}
