// Package search finds the convex regions of a problem by following the
// structure of its weight and support, in the manner of SAE4WMI (Spallitta et
// al. 2022). It clips a region as it descends, decides every atom that the
// region settles, and solves independent components apart and only once.
package search

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/value"
)

// maxFlatBooleans is the most Booleans in a support that are enumerated with no cache.
const maxFlatBooleans = 12

// Integrator integrates a weight with no conditions over a region, in some variables.
type Integrator func(r *polytope.Region, w *problem.Weight, over []int) value.Value

// Cell is a region with what is left of a problem inside it, and the integral of that.
type Cell struct {
	Constraints []axis.Constraint
	Support     problem.Formula // true, unless the search went on by components
	Weight      *problem.Weight
	Value       value.Value
}

// Total returns the sum of the cells' integrals.
func Total(cells []Cell) value.Value {
	values := make([]value.Value, len(cells))
	for i, c := range cells {
		values[i] = c.Value
	}
	return value.Sum(values)
}

// Searcher solves problems that have one box and no point masses. It is safe for concurrent use.
type Searcher struct {
	Job       *work.Job
	Integrate Integrator

	components work.Memo[wire.ID, value.Value]
}

// node is a problem inside a region.
type node struct {
	problem.Problem
	region *polytope.Region
	depth  int
}

// Cells returns disjoint cells that make up the part of p where the constraints hold, which has an interior.
func (s *Searcher) Cells(p problem.Problem, constraints []axis.Constraint) []Cell {
	return s.visit(start(p, constraints), problem.Everything)
}

func start(p problem.Problem, constraints []axis.Constraint) node {
	tied, obliques := polytope.Tied(p, constraints), 0
	for _, c := range append(p.Support.Units(), constraints...) {
		if len(c.Axis.Terms) > 1 {
			obliques++
		}
	}
	n := node{Problem: p, region: polytope.Whole(p.Box, tied)}
	if polytope.IsLarge(len(tied), obliques) {
		n.region = polytope.Large(p.Box)
	}
	for _, c := range constraints {
		n.region = n.region.Cut(c)
	}
	return n
}

// visit returns the cells of a node, whose region has changed in some variables.
func (s *Searcher) visit(n node, changed axis.Mask) []Cell {
	if n = s.propagate(n, changed); n.Empty() {
		return nil
	}
	cell := Cell{Support: n.Support, Weight: n.Weight}
	if n.Support.IsTrue() && !n.Weight.Piecewise {
		cell.Value = s.Integrate(n.region, n.Weight, n.Over)
	} else if v, ok := s.byComponents(n); ok {
		cell.Value = v
	} else {
		return s.branch(n)
	}
	cell.Constraints = n.region.Constraints()
	return []Cell{cell}
}

func (s *Searcher) branch(n node) []Cell {
	atom := Choose(s.Job, n.Problem)
	var halves [2][]Cell
	s.Job.Each(2, func(i int) {
		half, literal := n, atom.NotIf(i == 1)
		half.region, half.depth = n.region.Cut(literal.Constraint()), n.depth+1
		half.Problem = half.Rewritten(problem.Assuming(s.Job, literal))
		halves[i] = work.AtDepth(half.depth, func() []Cell { return s.visit(half, half.region.Linked(atom.Mask)) })
	})
	return append(halves[0], halves[1]...)
}

// propagate decides the atoms that the region settles and cuts the region by the units, until neither changes anything.
func (s *Searcher) propagate(n node, changed axis.Mask) node {
	for {
		if !n.region.KeepsVertices() {
			own := n.Support.Units()
			if len(own) > 1 { // one program decides them all
				if n.region = n.region.CutAll(s.Job, own); n.region == nil {
					n.Support = problem.Truth(false)
					return n
				}
				n.Support, changed = problem.And(slices.DeleteFunc(n.Support.Conjuncts(), problem.Formula.IsLiteral)...), problem.Everything
			}
		}
		n.Problem = n.Rewritten(&problem.Rewriter{Job: s.Job, Mask: changed, Atom: func(g *problem.Gate) problem.Formula {
			if below, above := n.region.Sides(s.Job, g.Axis, g.Cut); below != above {
				return problem.Truth(below)
			}
			return problem.Formula{Gate: g}
		}})
		conjuncts := n.Support.Conjuncts()
		var rest []problem.Formula
		changed = 0
		for _, f := range conjuncts {
			if !f.IsLiteral() {
				rest = append(rest, f)
				continue
			}
			below, above := true, true
			if changed != 0 {
				below, above = n.region.Sides(s.Job, f.Axis, f.Cut)
			}
			switch {
			case f.Negated && !above || !f.Negated && !below:
				n.Support = problem.Truth(false)
				return n
			case below && above:
				n.region, changed = n.region.Cut(f.Constraint()), changed|f.Mask
			}
		}
		if changed == 0 {
			return n
		}
		n.Support, changed = problem.And(rest...), n.region.Linked(changed)
	}
}

// byComponents solves n as a product of cached components, if it falls into
// several that need a search, or has so many Booleans that others may come to the same.
func (s *Searcher) byComponents(n node) (value.Value, bool) {
	booleans := len(slices.DeleteFunc(n.Support.Vars(), func(v int) bool { return !n.Vars.IsBoolean(v) }))
	if booleans <= maxFlatBooleans && n.Support.IsTrue() && n.Weight.Kind != problem.Product {
		return value.Value{}, false
	}
	constraints := n.region.Constraints()
	ties := make([][]int, len(constraints))
	for i, c := range constraints {
		ties[i] = c.Axis.Vars()
	}
	s.Job.Step(len(n.Over))
	scale, parts := n.Components(ties...)
	open := func(p problem.Problem) bool { return !p.Support.IsTrue() || p.Weight.Piecewise }
	if booleans <= maxFlatBooleans && len(slices.DeleteFunc(slices.Clone(parts), func(p problem.Problem) bool { return !open(p) })) < 2 {
		return value.Value{}, false
	}
	values := make([]value.Value, len(parts))
	s.Job.Each(len(parts), func(i int) {
		p := parts[i]
		own := slices.DeleteFunc(slices.Clone(constraints), func(c axis.Constraint) bool {
			_, found := slices.BinarySearch(p.Over, c.Axis.Terms[0].Var)
			return !found
		})
		// The region is built afresh, so that rounding does not depend on who came first.
		values[i] = s.components.Get(identify(p, own), func() value.Value {
			part := start(p, own)
			if part.depth = n.depth; open(p) {
				return Total(s.branch(part))
			}
			return s.Integrate(part.region, p.Weight, p.Over)
		})
	})
	product := value.Of(scale)
	for _, v := range values {
		product = product.Mul(v)
	}
	return product, true
}

func identify(p problem.Problem, constraints []axis.Constraint) wire.ID {
	var w wire.Writer
	for _, v := range p.Over {
		w.Uint(v + 1)
	}
	w.Uint(0)
	w.Bytes(problem.Indicator(p.Support).ID[:])
	w.Bytes(p.Weight.ID[:])
	axis.EncodeConstraints(&w, constraints)
	return w.ID()
}
