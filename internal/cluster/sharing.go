package cluster

import (
	"context"
	"errors"
	"math"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// sharing is a way for tasks to share the work on a model.
type sharing interface {
	// divide returns from 1 to n parts. The advice, unless it is empty, says why splitting helps little.
	divide(ctx context.Context, o solver.Options, m *model.Model, n int) (parts []*model.Model, advice string, err error)
	// solve fills in what merge needs of one part, and returns the warnings about it.
	solve(ctx context.Context, o solver.Options, part *model.Model, res *Result) ([]error, error)
	// merge makes one result of those of all the parts.
	merge(results []Result, tolerance float64) (query.Result, error)
}

func (m Manifest) sharing() sharing {
	switch {
	case m.Options.Draws:
		return draws{len(m.Parts)}
	case m.Options.Terms:
		return terms{len(m.Parts), m.Options.Seed}
	}
	return pieces{}
}

// merger reads the results of all the parts in step.
type merger struct {
	readers   []*wire.Reader
	tolerance float64
}

func newMerger(results []Result, tolerance float64) merger {
	m := merger{tolerance: tolerance}
	for _, r := range results {
		m.readers = append(m.readers, wire.NewReader(r.Data))
	}
	return m
}

func (m merger) count() (n int) {
	for i, r := range m.readers {
		own := r.Count()
		if work.Abandon(r.Err()); i > 0 && own != n {
			work.Abandon(errors.New("the results are not of one model"))
		}
		n = own
	}
	return n
}

func (m merger) values() (values []value.Value) {
	for _, r := range m.readers {
		values = append(values, value.Decode(r))
		work.Abandon(r.Err())
	}
	return values
}

// integrals adds up the counts with which the results end.
func (m merger) integrals() (n int) {
	for _, r := range m.readers {
		n += r.Below(math.MaxInt32)
		work.Abandon(r.End())
	}
	return n
}
