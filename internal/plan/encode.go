package plan

import (
	"strconv"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encode implements solver.Solver.
func (p *Product) Encode(r solver.Request, e *problem.Encoder) error {
	e.Vars(p.whole.Over)
	p.whole.Box.Encode(e.Writer)
	p.scale.Encode(e.Writer)
	e.Uint(len(p.parts))
	for _, part := range p.parts {
		e.String(part.engine.name)
		e.String(part.reason)
		e.Problem(part.Problem)
		e.Weight(part.source.Weight)
		if err := part.solver.Encode(r, e); err != nil {
			return err
		}
	}
	return nil
}

// Decode reads what Product.Encode wrote of a problem with these variables. A fault stays in the decoder.
func (pl Planner) Decode(d *problem.Decoder, vars *variable.Table) *Product {
	whole := problem.Problem{Over: d.Vars(), Box: axis.DecodeBox(d.Reader), Vars: vars, Support: problem.Truth(true), Weight: problem.Int(1)}
	if len(whole.Box) != d.Size {
		d.Fail("a box has the wrong size")
	}
	p := &Product{planner: pl, whole: whole, scale: symbolic.DecodeRat(d.Reader)}
	for range d.Count() {
		name := d.String()
		own := part{reason: d.String(), Problem: d.Problem(whole)}
		if own.source = own.Problem; !d.Predates(2) {
			own.source.Weight = d.Weight()
		}
		if d.Err() != nil {
			break
		}
		takers := pl.takers(own.Problem, func(e *engine) bool { return e.name == name })
		if len(takers) == 0 {
			d.Fail("no engine " + strconv.Quote(name) + " takes a part")
			break
		}
		own.engine = takers[0]
		own.solver = own.engine.method.Decode(d, own.Problem)
		p.parts = append(p.parts, own)
	}
	return p
}
