package engine

import (
	"context"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encode returns the payload of a compiled file. It first computes all that queries will need.
func (c *Compiled) Encode(ctx context.Context, o Options) ([]byte, error) {
	var w wire.Writer
	err := c.run(ctx, o, func(k call) { c.encode(k, &w) })
	return w.Buf, err
}

func (c *Compiled) encode(k call, w *wire.Writer) {
	c.model.Encode(w)
	if w.String(c.engine); c.population != nil {
		c.encodePopulation(k, w)
		return
	}
	e := problem.NewEncoder(w)
	e.Vars(slices.DeleteFunc(slices.Clone(c.whole.Over), func(v int) bool { return !c.whole.Vars.HasPointMass(v) }))
	e.Vars(c.whole.Over)
	c.whole.Box.Encode(w)
	c.scale.Encode(w)
	w.Uint(len(c.parts))
	for _, p := range c.parts {
		w.String(p.engine)
		w.String(p.reason)
		e.Problem(p.Problem)
		p.encode(k, e)
	}
}

// Decode reads a payload, which must not change afterwards.
func Decode(payload []byte) (*Compiled, error) {
	r, c := wire.NewReader(payload), &Compiled{fromFile: true}
	if err := work.Catch(func() { c.decode(r) }); err != nil {
		r.Fail(err.Error())
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Compiled) decode(r *wire.Reader) {
	c.model, c.engine = model.Decode(r), r.String()
	work.Abandon(r.Err())
	if checkName(c.engine); len(c.model.Populations()) > 0 {
		c.decodePopulation(r)
		return
	}
	d := problem.NewDecoder(r, len(c.model.Vars()))
	c.lowerer = lower.New(nil, c.model)
	for _, v := range d.Vars() {
		c.lowerer.Vars.At(v).PointMass = true
	}
	whole := problem.Problem{Over: d.Vars(), Box: axis.DecodeBox(r), Vars: c.lowerer.Vars, Support: problem.Truth(true), Weight: problem.Int(1)}
	if len(whole.Box) != d.Size {
		r.Fail("a box has the wrong size")
	}
	c.product = &product{whole: whole, scale: symbolic.DecodeRat(r)}
	for range r.Count() {
		p := part{engine: r.String(), reason: r.String(), Problem: d.Problem(whole)}
		work.Abandon(r.Err())
		p.solver = methodNamed(p.engine).decode(d, p.Problem)
		c.parts = append(c.parts, p)
	}
}
