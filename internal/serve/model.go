package serve

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/model"
)

// maxCompilations is how many of a model are kept. They are the latest to be used.
const maxCompilations = 4

// keptModel is a model that no longer changes.
type keptModel struct {
	model  *model.Model
	rows   []*model.Term
	file   *xsdd.Compiled // nil unless the model is that of a compiled file
	recent recent

	mu           sync.Mutex
	compilations []*compilation
}

// compilation is a model compiled under some options.
type compilation struct {
	options  string
	turn     chan struct{} // holds a value while a call compiles or looks
	compiled *xsdd.Compiled
}

// define keeps the model that the rows state. They add to the bytes, if there are any, which come from load or parse.
func define(c *call) (any, error) {
	m, err := restore("the loaded model", c.data)
	if err != nil {
		return nil, err
	}
	if len(c.Rows) == 0 {
		return nil, c.keep(m)
	}
	s := script{model: m.model}
	if w := m.model.Weight(); w != nil {
		s.factors = append(s.factors, w)
	}
	if s.read(c, statements); len(s.factors) > 0 {
		s.model.SetWeight(model.Mul(s.factors...))
	}
	if err := s.model.Err(); err != nil {
		return nil, err
	}
	return nil, c.keep(&keptModel{model: s.model, rows: s.own})
}

// check fails if the rows would in define, and keeps nothing.
func check(c *call) (any, error) {
	s := script{model: model.New()}
	s.read(c, statements)
	return nil, s.model.Err()
}

// restore returns the model of a compiled file or of its own encoding, or for no bytes an empty one.
func restore(name string, data []byte) (*keptModel, error) {
	switch {
	case len(data) == 0:
		return &keptModel{model: model.New()}, nil
	case xsdd.IsCompiled(data):
		file, err := xsdd.ReadCompiled(name, bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		return &keptModel{model: file.Model(), file: file}, nil
	}
	m := model.Decode(wire.NewReader(data[1:]))
	return &keptModel{model: m}, m.Err()
}

// encode returns what restore takes. Its first byte is not that of a compiled file.
func encode(m *model.Model) []byte {
	w := wire.Writer{Buf: []byte{0}}
	m.Encode(&w)
	return w.Buf
}

// compile returns the model compiled for a call. That depends on its options, and on no earlier call.
func (m *keptModel) compile(c *call) (compiled *xsdd.Compiled, err error) {
	o := c.Options.Options
	o.Engine, o.Samples, o.Seed = cmp.Or(o.Engine, plan.Auto), 0, 0
	if compiled = m.file; compiled == nil || o.Engine != plan.Auto {
		c.reach("compiling")
		if compiled, err = m.compilation(o).get(c.ctx, m.model, o); err != nil {
			return nil, err
		}
	}
	c.warn(compiled.Warnings()...)
	c.reach("integrating")
	return compiled, nil
}

func (m *keptModel) compilation(o xsdd.Options) *compilation {
	key := fmt.Sprintf("%q %v %v %#v", o.Engine, o.Exact, o.Tolerance, o.Sizes)
	m.mu.Lock()
	defer m.mu.Unlock()
	own := &compilation{options: key, turn: make(chan struct{}, 1)}
	if i := slices.IndexFunc(m.compilations, func(c *compilation) bool { return c.options == key }); i >= 0 {
		own = m.compilations[i]
		m.compilations = slices.Delete(m.compilations, i, i+1)
	} else if len(m.compilations) == maxCompilations {
		m.compilations = slices.Delete(m.compilations, 0, 1)
	}
	m.compilations = append(m.compilations, own)
	return own
}

// get compiles unless another call has. If that one is cancelled, the next in line takes over.
func (c *compilation) get(ctx context.Context, m *model.Model, o xsdd.Options) (_ *xsdd.Compiled, err error) {
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	if c.compiled == nil {
		c.compiled, err = xsdd.Compile(ctx, m, o)
	}
	return c.compiled, err
}
