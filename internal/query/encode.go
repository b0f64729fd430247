package query

import (
	"context"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Encode returns the payload of a compiled file. It first computes all that queries will need.
func (c *Compiled) Encode(ctx context.Context, o solver.Options) ([]byte, error) {
	var w wire.Writer
	err := c.serve(ctx, o, func(r solver.Request) error {
		c.model.Encode(&w)
		w.String(c.engine)
		return c.solvers[0].Encode(r, problem.NewEncoder(&w))
	})
	return w.Buf, err
}

// Decode reads a payload, which must not change afterwards, of a format version, or for 0 of the newest.
func Decode(payload []byte, version int) (*Compiled, error) {
	r, c := wire.NewReader(payload), &Compiled{fromFile: true}
	r.Format = version
	if err := work.Catch(func() { c.decode(r) }); err != nil {
		r.Fail(err.Error())
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Compiled) decode(r *wire.Reader) {
	if c.model, c.engine = model.Decode(r), r.String(); r.Err() != nil {
		return
	}
	k, err := kindOf(c.model, c.engine)
	if err != nil {
		r.Fail(err.Error())
		return
	}
	c.solvers = k.decode(r, c.model, c.engine)
}
