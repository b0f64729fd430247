// Package regions holds the solvers that cut a problem into convex regions and
// integrate each. Such a method is a source of regions and an integrator.
package regions

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Method is a solver.Method.
type Method struct {
	Source     Source
	Integrator Integrator
}

// regions is a problem as convex regions with their integrals. A query
// integrates again only the regions that it cuts.
type regions struct {
	integrator Integrator
	precision  solver.Precision // at which the regions were first integrated
	branches   []*branch
}

// branch is one slice of a problem, on which its point masses are substituted.
type branch struct {
	problem.Slice
	total value.Value
	list  Lister // finds the cells, if that has been put off

	cells work.Memo[struct{}, []search.Cell]
}

func (b *branch) setCells(cells []search.Cell) {
	b.total = search.Total(b.cells.Get(struct{}{}, func() []search.Cell { return cells }))
}

// Refuses implements solver.Method.
func (Method) Refuses(p problem.Problem) string { return solver.NotPolynomial(p) }

// Compile implements solver.Method.
func (m Method) Compile(r solver.Request, p problem.Problem, _ []symbolic.Linear) (solver.OfProblem, error) {
	s := &regions{integrator: m.Integrator}
	var err error
	if s.precision, err = m.Integrator.precision(r.Precision); err != nil {
		return nil, err
	}
	for _, slice := range p.Slices(r.Job) {
		b, source := &branch{Slice: slice}, m.Source
		if len(b.Over) == 0 {
			source = Structure
		}
		source(s.searcher(r), b)
		s.branches = append(s.branches, b)
	}
	return s, nil
}

func (s *regions) searcher(r solver.Request) *search.Searcher {
	return &search.Searcher{Job: r.Job, Integrate: s.integrator.of(r)}
}

// first returns the cells of a branch as they were first integrated.
func (s *regions) first(r solver.Request, b *branch) []search.Cell {
	return b.cells.Get(struct{}{}, func() []search.Cell { return integrated(s.searcher(r), b.Problem, b.list) })
}

// serves reports whether the first integrals of a branch have the precision of the request.
func (s *regions) serves(r solver.Request, b *branch) bool {
	_, exact := b.total.Exact()
	return exact || r.Precision == s.precision
}

// cellsOf returns the cells of a branch, with integrals of the request's precision.
func (s *regions) cellsOf(r solver.Request, b *branch) []search.Cell {
	const bytesPerCell = 1 << 10
	if s.serves(r, b) {
		return s.first(r, b)
	}
	cells, _ := solver.Cached(r, b, "cells", func() ([]search.Cell, int, error) {
		cells, searcher := slices.Clone(s.first(r, b)), s.searcher(r)
		r.Job.Each(len(cells), func(i int) {
			if _, exact := cells[i].Value.Exact(); !exact {
				cells[i].Value = searcher.Again(b.Problem, cells[i])
			}
		})
		return cells, bytesPerCell * (len(cells) + 8), nil
	})
	return cells
}

func (s *regions) Integrate(r solver.Request, given, query *problem.Weight) (result solver.Result, err error) {
	w := problem.Mul(given, query)
	if w.Singular || w.HasExp {
		return result, solver.TooDear("the regions know nothing of a delta or an exp in a query")
	}
	if r.Precision, err = s.integrator.precision(r.Precision); err != nil {
		return result, err
	}
	var values []value.Value
	for _, b := range s.branches {
		switch {
		case w.IsOne() && s.serves(r, b):
			values = append(values, b.total)
		case w.IsOne():
			values = append(values, search.Total(s.cellsOf(r, b)))
		default:
			values = append(values, s.times(r, b, w)...)
		}
	}
	return solver.Result{Value: value.Sum(values)}, nil
}

// times returns the integral of w times each cell of a branch.
func (s *regions) times(r solver.Request, b *branch, w *problem.Weight) []value.Value {
	if b.Values != nil {
		w = problem.Substitution(r.Job, b.Values).Weight(w)
	}
	cells, searcher := s.cellsOf(r, b), s.searcher(r)
	values := make([]value.Value, len(cells))
	r.Job.Each(len(cells), func(i int) { values[i] = searcher.Times(b.Problem, cells[i], w) })
	return values
}

func (s *regions) Describe() solver.Info {
	count := 0
	for _, b := range s.branches {
		if b.list == nil {
			count += len(s.first(solver.Request{}, b))
		} else {
			b.list(nil, b.Problem, func([]axis.Constraint, *problem.Weight) { count++ })
		}
	}
	return solver.Info{Parts: []solver.Part{{Sizes: []solver.Size{{Name: "regions", Count: count}}}}}
}
