package engine

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/value"
)

// regions is a problem as convex regions with their integrals. A query
// integrates again only the regions that it cuts.
type regions struct {
	method
	branches []*branch
}

// branch is one slice of a problem, on which its point masses are substituted.
type branch struct {
	problem.Slice
	total Value
	list  lister // finds the cells, if that has been put off

	cells work.Memo[bool, []search.Cell] // by whether their integrals must be exact
}

func (b *branch) setCells(cells []search.Cell) {
	b.total = search.Total(b.cells.Get(false, func() []search.Cell { return cells }))
}

func (r *regions) searcher(k call) *search.Searcher {
	return &search.Searcher{Job: k.job, Integrate: r.integrate(k)}
}

func newRegions(k call, m method, p problem.Problem) *regions {
	r := &regions{method: m}
	for _, slice := range p.Slices(k.job) {
		b := &branch{Slice: slice}
		if len(b.Over) == 0 {
			structure(k, r.searcher(k), b)
		} else {
			m.source(k, r.searcher(k), b)
		}
		r.branches = append(r.branches, b)
	}
	return r
}

// cellsOf returns the cells of a branch, with exact integrals if the call needs them.
func (r *regions) cellsOf(k call, b *branch) []search.Cell {
	cells := b.cells.Get(false, func() []search.Cell { return integrated(k, r.searcher(k), b.Problem, b.list) })
	if _, exact := b.total.Exact(); exact || !k.Exact {
		return cells
	}
	return b.cells.Get(true, func() []search.Cell {
		cells, s := slices.Clone(cells), r.searcher(k)
		k.job.Each(len(cells), func(i int) {
			p, c := b.Problem, &cells[i]
			if _, exact := c.Value.Exact(); !exact {
				p.Support, p.Weight = c.Support, c.Weight
				c.Value = search.Total(s.Cells(p, c.Constraints))
			}
		})
		return cells
	})
}

func (r *regions) integral(k call, given, query []*problem.Weight) (Value, bool) {
	w := problem.Mul(slices.Concat(given, query)...)
	if w.Singular { // a density on a hyperplane, of which the regions know nothing
		return Value{}, false
	}
	var values []Value
	for _, b := range r.branches {
		if _, exact := b.total.Exact(); w.IsOne() && (exact || !k.Exact) {
			values = append(values, b.total)
			continue
		}
		cells, s := r.cellsOf(k, b), r.searcher(k)
		w, parts := inBasis(k, b.Values, []*problem.Weight{w})[0], make([]Value, len(cells))
		k.job.Each(len(cells), func(i int) { parts[i] = s.Times(b.Problem, cells[i], w) })
		values = append(values, parts...)
	}
	return value.Sum(values), true
}

func (r *regions) sizes() []Size {
	count := 0
	for _, b := range r.branches {
		if b.list == nil {
			count += len(r.cellsOf(call{}, b))
		} else {
			b.list(nil, b.Problem, func([]axis.Constraint, *problem.Weight) { count++ })
		}
	}
	return []Size{{"regions", count}}
}

func (r *regions) encode(k call, e *problem.Encoder) {
	e.Uint(len(r.branches))
	for _, b := range r.branches {
		b.Box.Encode(e.Writer)
		e.Vars(b.Over)
		e.Basis(b.Values)
		cells := r.cellsOf(k, b)
		e.Uint(len(cells))
		for _, c := range cells {
			axis.EncodeConstraints(e.Writer, c.Constraints)
			e.Formula(c.Support)
			e.Weight(c.Weight)
			c.Value.Encode(e.Writer)
		}
	}
}

func decodeRegions(d *problem.Decoder, m method, p problem.Problem) *regions {
	r := &regions{method: m}
	for range d.Count() {
		p.Box, p.Over = axis.DecodeBox(d.Reader), d.Vars()
		if len(p.Box) != d.Size {
			d.Fail("a box has the wrong size")
		}
		b := &branch{Slice: problem.Slice{Problem: p, Values: d.Basis()}}
		var cells []search.Cell
		for range d.Count() {
			cells = append(cells, search.Cell{
				Constraints: axis.DecodeConstraints(d.Reader, d.Size), Support: d.Formula(), Weight: d.Weight(), Value: value.Decode(d.Reader),
			})
			work.Abandon(d.Err())
		}
		b.setCells(cells)
		r.branches = append(r.branches, b)
		work.Abandon(d.Err())
	}
	return r
}
