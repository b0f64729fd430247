package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// edge is a limit t = slope·s + offset of a kernel's cells.
type edge struct {
	slope, offset symbolic.Rat
	parts         [][]*curve // by j, the terms of the coefficient of M(j+1) along it
}

// sweep returns s ↦ ∫ k(s,t)·m(t) dt on the interval reach, without building
// the product of the two. With M(j) the j-th running antiderivative of m,
// integration by parts gives
//
//	∫ k·m dt = Σ_j (-1)^j · ∂ʲk/∂tʲ · M(j+1)
//
// between the limits of each cell of k. Cells that share a limit share its
// one Taylor shift, of the highest M; the lower ones are its derivatives.
func (sp Space) sweep(k *node, m *curve, s, t int, reach axis.Interval) *curve {
	edges := sp.edges(k, s, t, reach, m.support())
	antiderivatives := []*curve{m}
	for _, e := range edges {
		for len(antiderivatives) <= len(e.parts) {
			antiderivatives = append(antiderivatives, antiderivatives[len(antiderivatives)-1].antiderivative(sp.job))
		}
	}
	parts := make([]*curve, len(edges))
	workers(sp.job, m.size()).Each(len(edges), func(i int) { parts[i] = sp.alongEdge(edges[i], antiderivatives) })
	return sumCurves(sp.job, parts).clipped(reach).mapped(sp.job, symbolic.Dense.Reduce)
}

// edges resolves the bounds of the cells of k that meet reach × live.
func (sp Space) edges(k *node, s, t int, reach, live axis.Interval) []*edge {
	var edges []*edge
	sp.cells(k, nil, func(cell []axis.Constraint, p symbolic.Poly) {
		for _, c := range cell {
			if v, single := c.Axis.Var(); single && v == t && c.Meet(live).ZeroLength() {
				return
			}
		}
		sp.facets(cell, t, func(b bound, constraints []axis.Constraint) {
			where := reach
			for _, c := range constraints {
				where = where.Meet(c.Interval)
			}
			slope := b.at.Coef(s)
			if !slope.IsZero() { // every M is zero below where m starts
				where = where.Meet(axis.Above(live.Lo).Preimage(slope, b.at.Const))
			}
			if where.Empty() {
				return
			}
			i := slices.IndexFunc(edges, func(e *edge) bool { return e.slope.Equal(slope) && e.offset.Equal(b.at.Const) })
			if i < 0 {
				i, edges = len(edges), append(edges, &edge{slope: slope, offset: b.at.Const})
			}
			e, derivative := edges[i], p.Scale(symbolic.Int(int64(b.sign)))
			for j := 0; derivative.Len() > 0; j++ {
				if j == len(e.parts) {
					e.parts = append(e.parts, nil)
				}
				sp.job.Step(4 * derivative.Len())
				e.parts[j] = append(e.parts[j], window(where, derivative.Substitute(map[int]symbolic.Linear{t: b.at}).Dense()))
				derivative = derivative.Derivative(t).Scale(symbolic.Int(-1))
			}
		})
	})
	return edges
}

// alongEdge returns what one limit adds to the integral.
func (sp Space) alongEdge(e *edge, antiderivatives []*curve) *curve {
	coefs := make([]*curve, len(e.parts))
	var where axis.Interval
	order := 0 // the highest antiderivative that is needed
	for j, parts := range e.parts {
		if coefs[j] = sumCurves(sp.job, parts); coefs[j].isZero() {
			continue
		}
		if order == 0 {
			where = coefs[j].support()
		}
		where, order = where.Hull(coefs[j].support()), j+1
	}
	var terms []*curve
	var shifted *curve // s ↦ M(j+1)(slope·s + offset)
	for j := order - 1; j >= 0; j-- {
		switch {
		case e.slope.IsZero():
			shifted = flat(symbolic.NewDense(antiderivatives[j+1].eval(e.offset)))
		case shifted == nil:
			shifted = antiderivatives[j+1].clipped(where.Map(e.slope, e.offset)).composed(sp.job, e.slope, e.offset)
		default:
			shifted = shifted.mapped(sp.job, func(p symbolic.Dense) symbolic.Dense { return p.Derivative().Scale(e.slope.Inv()) })
		}
		if !coefs[j].isZero() {
			terms = append(terms, coefs[j].mul(sp.job, shifted))
		}
	}
	return sumCurves(sp.job, terms)
}
