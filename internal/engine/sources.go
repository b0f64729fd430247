package engine

import (
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// regionsPerBatch is how many regions are listed before they are integrated in parallel.
const regionsPerBatch = 512

// lister calls emit with convex regions and weights with no conditions, whose integrals add up to that of p.
type lister = func(job *work.Job, p problem.Problem, emit func([]axis.Constraint, *problem.Weight))

func structure(_ call, s *search.Searcher, b *branch) { b.setCells(s.Cells(b.Problem, nil)) }

func listed(list lister) regionSource {
	return func(k call, s *search.Searcher, b *branch) { b.setCells(integrated(k, s, b.Problem, list)) }
}

func integrated(k call, s *search.Searcher, p problem.Problem, list lister) []search.Cell {
	var cells []search.Cell
	whole, done := polytope.Whole(p.Box, nil), 0
	flush := func() {
		batch := cells[done:]
		k.job.Each(len(batch), func(i int) {
			region := whole
			for _, c := range batch[i].Constraints {
				region = region.Cut(c)
			}
			batch[i].Value = s.Integrate(region, batch[i].Weight, p.Over)
		})
		done = len(cells)
	}
	list(k.job, p, func(constraints []axis.Constraint, w *problem.Weight) {
		if cells = append(cells, search.Cell{Constraints: axis.Merge(constraints), Weight: w}); len(cells)-done == regionsPerBatch {
			flush()
		}
	})
	flush()
	return cells
}

// oneDiagram integrates the whole problem as one XADD. Its paths become cells only when a query needs them.
func oneDiagram(k call, _ *search.Searcher, b *branch) {
	space := xadd.NewSpace(k.job, b.Box)
	e := factorize.Evaluator[xadd.Function]{Algebra: space, Job: k.job}
	diagram := space.Diagram(e.Mul(e.Formulas()(b.Support), e.Weight(b.Weight)))
	k.job.CountIntegral()
	b.total = value.Of(space.Resolve(diagram, b.Over))
	b.list = func(job *work.Job, p problem.Problem, emit func([]axis.Constraint, *problem.Weight)) {
		xadd.NewSpace(job, p.Box).Paths(diagram, func(cell []axis.Constraint, poly symbolic.Poly) { emit(cell, problem.FromPoly(poly)) })
	}
}
