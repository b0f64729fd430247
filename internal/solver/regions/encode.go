package regions

import (
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Encode writes the cells with their first integrals, or with exact ones if the request asks for those.
func (s *regions) Encode(r solver.Request, e *problem.Encoder) (err error) {
	if !r.Exact {
		r.Precision = s.precision
	} else if r.Precision, err = s.integrator.precision(r.Precision); err != nil {
		return err
	}
	e.Uint(len(s.branches))
	for _, b := range s.branches {
		b.Box.Encode(e.Writer)
		e.Vars(b.Over)
		e.Basis(b.Values)
		cells := s.cellsOf(r, b)
		e.Uint(len(cells))
		for _, c := range cells {
			axis.EncodeConstraints(e.Writer, c.Constraints)
			e.Formula(c.Support)
			e.Weight(c.Weight)
			c.Value.Encode(e.Writer)
		}
	}
	return nil
}

// Decode implements solver.Method. A file does not say at what precision its
// integrals were found, so they serve the requests that leave it at the default.
func (m Method) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	s := &regions{integrator: m.Integrator}
	for n := d.Count(); n > 0 && d.Err() == nil; n-- {
		p.Box, p.Over = axis.DecodeBox(d.Reader), d.Vars()
		if len(p.Box) != d.Size {
			d.Fail("a box has the wrong size")
		}
		b := &branch{Slice: problem.Slice{Problem: p, Values: d.Basis()}}
		var cells []search.Cell
		for n := d.Count(); n > 0 && d.Err() == nil; n-- {
			cells = append(cells, search.Cell{
				Constraints: axis.DecodeConstraints(d.Reader, d.Size), Support: d.Formula(), Weight: d.Weight(), Value: value.Decode(d.Reader),
			})
		}
		b.setCells(cells)
		s.branches = append(s.branches, b)
	}
	return s
}
