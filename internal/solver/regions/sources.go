package regions

import (
	"github.com/xsdd-go/xsdd/compile"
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

// Source finds the cells of a branch, with their integrals.
type Source func(s *search.Searcher, b *branch)

// Lister calls emit with convex regions and weights with no conditions, whose integrals add up to that of p.
type Lister = func(job *work.Job, p problem.Problem, emit func([]axis.Constraint, *problem.Weight))

// Structure is the Source that follows the structure of the weight and the support.
func Structure(s *search.Searcher, b *branch) { b.setCells(s.Cells(b.Problem, nil)) }

// Listed returns the Source that integrates what a lister finds.
func Listed(list Lister) Source {
	return func(s *search.Searcher, b *branch) { b.setCells(integrated(s, b.Problem, list)) }
}

// CircuitTerms is the Lister that multiplies an SDD out.
func CircuitTerms(job *work.Job, p problem.Problem, emit func([]axis.Constraint, *problem.Weight)) {
	compile.Compile(job, p, nil).Regions(job, emit)
}

func integrated(s *search.Searcher, p problem.Problem, list Lister) []search.Cell {
	var cells []search.Cell
	whole, done := polytope.Whole(p.Box, nil), 0
	flush := func() {
		batch := cells[done:]
		s.Job.Each(len(batch), func(i int) {
			region := whole
			for _, c := range batch[i].Constraints {
				region = region.Cut(c)
			}
			batch[i].Value = s.Integrate(region, batch[i].Weight, p.Over)
		})
		done = len(cells)
	}
	list(s.Job, p, func(constraints []axis.Constraint, w *problem.Weight) {
		if cells = append(cells, search.Cell{Constraints: axis.Merge(constraints), Weight: w}); len(cells)-done == regionsPerBatch {
			flush()
		}
	})
	flush()
	return cells
}

// OneDiagram is the Source that integrates the whole problem as one XADD. Its paths become cells only when a query needs them.
func OneDiagram(s *search.Searcher, b *branch) {
	space := xadd.NewSpace(s.Job, b.Box)
	e := factorize.Evaluator[xadd.Function]{Algebra: space, Job: s.Job}
	diagram := space.Diagram(e.Mul(e.Formulas()(b.Support), e.Weight(b.Weight)))
	s.Job.CountIntegral()
	b.total = value.Of(space.Resolve(diagram, b.Over))
	b.list = func(job *work.Job, p problem.Problem, emit func([]axis.Constraint, *problem.Weight)) {
		xadd.NewSpace(job, p.Box).Paths(diagram, func(cell []axis.Constraint, poly symbolic.Poly) { emit(cell, problem.FromPoly(poly)) })
	}
}
