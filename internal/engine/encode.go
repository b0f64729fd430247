package engine

import (
	"context"

	"github.com/xsdd-go/xsdd/internal/axis"
	"github.com/xsdd-go/xsdd/internal/problem"
	"github.com/xsdd-go/xsdd/internal/wire"
	"github.com/xsdd-go/xsdd/internal/work"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encode returns the payload of a compiled file. It first computes all that queries will need.
func (c *Compiled) Encode(ctx context.Context, o Options) ([]byte, error) {
	var w wire.Writer
	err := c.run(ctx, o, func(k call) {
		c.model.Encode(&w)
		e := problem.NewEncoder(&w)
		w.String(c.engine)
		e.Vars(c.massive)
		e.Vars(c.whole.Over)
		c.whole.Box.Encode(&w)
		c.scale.Encode(&w)
		w.Uint(len(c.parts))
		for _, p := range c.parts {
			w.String(p.engine)
			w.String(p.reason)
			e.Problem(p.Problem)
			p.encode(k, e)
		}
	})
	return w.Buf, err
}

// Decode reads a payload, which must not change afterwards.
func Decode(payload []byte) (*Compiled, error) {
	r := wire.NewReader(payload)
	c := &Compiled{model: model.Decode(r), fromFile: true}
	if r.Err() != nil {
		return nil, r.Err()
	}
	if err := work.Catch(func() { c.decode(r) }); err != nil {
		r.Fail(err.Error())
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Compiled) decode(r *wire.Reader) {
	d := problem.NewDecoder(r, len(c.model.Vars()))
	if c.engine, c.massive = r.String(), d.Vars(); c.engine != auto {
		methodNamed(c.engine)
	}
	whole := problem.Problem{Over: d.Vars(), Box: axis.DecodeBox(r), Support: problem.Truth(true), Weight: problem.Int(1)}
	for _, v := range c.model.Vars() {
		whole.Boolean = append(whole.Boolean, v.Sort == model.Bool)
	}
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
