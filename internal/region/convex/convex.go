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
type Share struct{ Index, Of int }

const (
	// firstTurn is the steps of the favourite in the first round of a race.
	firstTurn = 2000
	// rowsPerDim is how many there may be for each dimension, for the redundant ones to be found one by one.
	rowsPerDim = 8
)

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
	all := in.all()
	t := tableau.Feasible(job, all, len(all), true)
	if t == nil || p.Len() == 0 {
		return value.Value{}
	}
	t.Delete(func(form int32) bool { return form < 0 })
	if len(in.rows) <= rowsPerDim*len(vars) {
		in.rows, in.box, in.isReduced = nil, nil, true
		for _, i := range t.Needed(job) {
			in.rows = append(in.rows, all[i])
		}
	}
	forms, few := powersOf(in.weight, len(vars))
	signs := func(job *work.Job) value.Value { return bySigns(job, in.all(), forms, o) }
	odds := in.odds(job, t)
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

// odds returns how many steps the signed decomposition gets for each of the descent's, by the facets that meet at some vertices.
func (in integral) odds(job *work.Job, t *tableau.Tableau) float64 {
	d := len(t.Nonbasic) - 1
	switch surplus := degeneracy(job, t); {
	case surplus == 0:
		return 16
	case surplus >= float64(d):
		return 1.0 / 16
	case t.Bound <= d/2:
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
