package query

import (
	"context"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Encode returns the payload of a compiled file. It first computes all that queries will need.
func (c *Compiled) Encode(ctx context.Context, o solver.Options) ([]byte, error) {
	var w wire.Writer
	err := c.serve(ctx, o, func(r solver.Request) error {
		c.model.Encode(&w)
		w.String(c.engine)
		w.Uint(len(c.sizes))
		for _, name := range slices.Sorted(maps.Keys(c.sizes)) {
			w.String(name)
			w.Int(c.sizes[name])
		}
		if w.Bool(c.solvers == nil); c.solvers == nil {
			w.String(c.reason)
			w.Bool(c.outrun)
			return nil
		}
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
	if !r.Predates(2) {
		c.sizes = map[string]int64{}
		for range r.Count() {
			name := r.String()
			c.sizes[name] = r.Int()
		}
	}
	if err := c.equip(); err != nil {
		r.Fail(err.Error())
		return
	}
	switch {
	case !r.Predates(2) && r.Bool():
		if c.reason, c.outrun = r.String(), r.Bool(); c.sampler == nil {
			r.Fail("a model has no solver")
		}
		return
	case c.engine == sampler.Engine:
		r.Fail("the sampler has compiled a model")
		return
	case r.Predates(2) && len(c.model.Populations()) > 0: // only its solvers know its sizes
		c.sampler = nil
	}
	c.solvers = c.kind.decode(r, c.model, c.engine)
}
