package convex

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// merged returns an equal integral with one variable for each set that occurs only as a sum and
// has one bound each, such as the shares of voters who vote alike. No row may be redundant.
//
// Where y(1) + … + y(k) = t and none is negative, Π y(i)^a(i) comes to Π a(i)! · t^n/n!, with n = Σ a(i) + k - 1.
func merged(job *work.Job, rows [][]symbolic.Rat, p symbolic.Poly) ([][]symbolic.Rat, symbolic.Poly) {
	d := len(rows[0]) - 1
	bounds := make([][][]symbolic.Rat, d)
	var ties [][]symbolic.Rat
	for _, row := range rows {
		if v, single := sole(row); single {
			bounds[v] = append(bounds[v], row)
		} else {
			ties = append(ties, slices.Clone(row))
		}
	}
	// A variable with one bound becomes its distance y from that, in the unit that makes its column primitive.
	var groups [][]int
	places, moved, scale := map[string]int{}, map[int]symbolic.Linear{}, symbolic.Int(1)
	for v, own := range bounds {
		column := make([]symbolic.Rat, len(ties))
		for i, row := range ties {
			column[i] = row[v+1]
		}
		key := fmt.Sprint(v)
		if i := slices.IndexFunc(column, func(x symbolic.Rat) bool { return !x.IsZero() }); len(own) == 1 && i >= 0 {
			origin, unit := own[0][0].Quo(own[0][v+1]).Neg(), hull.Primitive(column)[i].Quo(column[i])
			if scale = scale.Mul(unit); own[0][v+1].Sign() < 0 {
				unit = unit.Neg()
			}
			for i, row := range ties {
				row[0], row[v+1] = row[0].Add(column[i].Mul(origin)), column[i].Mul(unit)
				column[i] = row[v+1]
			}
			key, moved[v] = fmt.Sprint(column), symbolic.Linear{Terms: []symbolic.Term{{Var: v, Coef: unit}}, Const: origin}
			bounds[v] = [][]symbolic.Rat{make([]symbolic.Rat, d+1)}
			bounds[v][0][v+1] = symbolic.Int(1)
		}
		if _, known := places[key]; !known {
			places[key], groups = len(groups), append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], v)
	}
	if len(groups) == d {
		return rows, p
	}
	for _, group := range groups {
		ties = append(ties, bounds[group[0]]...)
	}
	for i, row := range ties {
		short := []symbolic.Rat{row[0]}
		for _, group := range groups {
			short = append(short, row[group[0]+1])
		}
		ties[i] = hull.Primitive(short)
	}
	var terms []symbolic.Poly
	for m, c := range p.Substitute(moved).Terms() {
		job.Step(d)
		own := symbolic.Constant(c.Mul(scale))
		for t, group := range groups {
			n := len(group) - 1
			for _, v := range group {
				n, own = n+m.Exponent(v), own.Scale(value.Factorial(m.Exponent(v)))
			}
			own = own.Scale(value.Factorial(n).Inv())
			for range n {
				own = own.Mul(symbolic.Variable(t).Poly())
			}
		}
		terms = append(terms, own)
	}
	return ties, symbolic.Poly{}.Add(terms...)
}

// sole returns the coordinate of a row, and whether it has no other.
func sole(row []symbolic.Rat) (v int, single bool) {
	isSet := func(x symbolic.Rat) bool { return !x.IsZero() }
	v = slices.IndexFunc(row[1:], isSet)
	return v, !slices.ContainsFunc(row[v+2:], isSet)
}
