// Package convex integrates a polynomial over one polytope of any dimension, given by its facets.
//
// No one method suits all (Büeler, Enge and Fukuda 2000). A signed decomposition takes a step for each
// vertex once the polytope is made simple, and no memory. A descent through the faces suits those that
// are far from simple or have symmetries, and ends in a triangulation where the vertices are few.
package convex

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Options says how to integrate. Unless a fraction is asked for, the result may be in floating point, with a rigorous bound.
type Options struct {
	Exact bool
	Share Share
}

// Share is one of several that add up to an integral. The zero value is the whole.
type Share struct {
	Index, Of int
	Seed      uint64 // the same for all
}

// firstTurn is the steps of the favourite in the first round of a race.
const firstTurn = 2000

// integral is one in the coordinates of its rows.
type integral struct {
	Options
	rows, box [][]symbolic.Rat
	weight    symbolic.Poly
	isReduced bool // no row is redundant, and box is empty
}

// Integrate returns the integral of p where some constraints hold in a box, which is a bounded set.
// The variables are in rising order, and include all of p and of the constraints.
func Integrate(job *work.Job, vars []int, box axis.Box, constraints []axis.Constraint, p symbolic.Poly, o Options) value.Value {
	renamed := map[int]symbolic.Linear{}
	for i, v := range vars {
		renamed[v] = symbolic.Variable(i)
	}
	in := integral{Options: o, rows: tableau.Rows(vars, constraints), box: tableau.Sides(vars, box), weight: p.Substitute(renamed)}
	if p.Len() == 0 || !hull.HasInterior(job, in.all()) {
		return value.Value{}
	}
	if len(in.rows) <= 2*len(vars) || in.reductionSteps() < firstTurn {
		in = in.reduced(job)
	}
	forms, few := powersOf(in.weight, len(vars))
	signs := func(job *work.Job) value.Value { return bySigns(job, in.reduced(job).all(), forms, o) }
	odds := in.odds(job)
	switch {
	case !few, o.Share.Of > 1 && (o.Exact || odds < 1):
		return in.descend(job)
	case o.Share.Of > 1: // a race could end differently for each
		return signs(job)
	}
	var results [2]value.Value
	winner, failures := job.Race(
		work.Entrant{Steps: int64(firstTurn * min(1, 1/odds)), Run: func(job *work.Job) error { results[0] = in.descend(job); return nil }},
		work.Entrant{Steps: int64(firstTurn * min(1, odds)), Run: func(job *work.Job) error { results[1] = signs(job); return nil }})
	if winner < 0 {
		work.Abandon(failures[0])
	}
	return results[winner]
}

func (in integral) all() [][]symbolic.Rat { return slices.Concat(in.rows, in.box) }

// reductionSteps estimates those of reduced.
func (in integral) reductionSteps() int {
	all := in.all()
	return 2 * len(all) * tableau.SizeOf(all, len(all)).Steps(len(all)*len(all[0]))
}

// reduced returns the integral with no redundant row.
func (in integral) reduced(job *work.Job) integral {
	if in.isReduced {
		return in
	}
	all := in.all()
	t := tableau.Feasible(job, all, len(all))
	t.Delete(func(form int32) bool { return form < 0 })
	in.rows, in.box, in.isReduced = nil, nil, true
	for _, i := range t.Needed(job) {
		in.rows = append(in.rows, all[i])
	}
	return in
}

// odds returns how many steps the signed decomposition gets for each of the descent's, by the facets that meet at some vertices.
func (in integral) odds(job *work.Job) float64 {
	all := in.all()
	d := len(all[0]) - 1
	switch surplus := hull.Surplus(job, all); {
	case surplus == 0:
		return 16
	case surplus >= float64(d):
		return max(1.0/512, float64(d)/surplus/16)
	case surplus <= 2:
		return 4
	case surplus <= float64(d)/3 || len(all) <= d+d/2:
		return 1
	}
	return 1.0 / 4
}

func (in integral) descend(job *work.Job) value.Value {
	if in.isReduced {
		in.rows, in.weight = merged(job, in.rows, in.weight)
	}
	return byFaces(job, newLattice(job, in.all(), hull.Vertices(job, in.rows, in.box)), in.weight, in.Options)
}
