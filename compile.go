package xsdd

import (
	"context"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/memory"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/model"
)

// ErrFault is wrapped by errors that are a defect of this package, not of the input.
var ErrFault = work.ErrFault

// ErrMemory is wrapped by the error of a computation that passes [Options.Memory].
var ErrMemory = memory.ErrLimit

// Compiled is a model that is ready for queries. It comes from [Compile], [Open]
// or [ReadCompiled], and is safe for concurrent use.
type Compiled struct {
	inner *query.Compiled
}

// Compile prepares m for queries. The result keeps m, which must not be changed
// afterwards. A model whose Err is not nil is refused with that error.
func Compile(ctx context.Context, m *model.Model, opts Options) (*Compiled, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	inner, err := query.Compile(ctx, m, opts.inner())
	if err != nil {
		return nil, err
	}
	return &Compiled{inner}, nil
}

// Model returns the model that was compiled, which must not be changed. The
// terms of a query are made from its variables.
func (c *Compiled) Model() *model.Model { return c.inner.Model() }

// Warnings returns what is legal in the model but may not be meant, such as an
// equality that holds only on a set of measure zero.
func (c *Compiled) Warnings() []error {
	return slices.Concat([]error(*source.DoubtsOf(c.Model())), c.inner.Warnings())
}
