package cluster

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// draws is the sharing in which every part is the whole model, estimated from a seed of its own.
type draws struct{ parts int }

func (draws) divide(_ context.Context, _ solver.Options, m *model.Model, n int) ([]*model.Model, string, error) {
	return slices.Repeat([]*model.Model{m}, n), "", nil
}

func (d draws) solve(ctx context.Context, o solver.Options, m *model.Model, res *Result) ([]error, error) {
	// The bias of a quotient is about the square of its error, and no mean of many lessens it.
	root := math.Sqrt(float64(d.parts))
	o.Engine, o.Tolerance = sampler.Engine, min(0.9*root*cmp.Or(o.Tolerance, value.SampledAim), 0.25/root)
	c, err := query.Compile(ctx, m, o)
	if err != nil {
		return nil, err
	}
	r, err := c.Unjudged(ctx, o, m.Queries(), nil)
	if err != nil {
		return nil, err
	}
	var w wire.Writer
	r.WMI.Encode(&w)
	w.Uint(len(r.Answers))
	for _, v := range r.Answers {
		v.Encode(&w)
	}
	w.Uint(r.Integrals)
	res.Data = w.Buf
	for _, warning := range r.Warnings {
		res.Warnings = append(res.Warnings, plan.FirstLine(warning))
	}
	return r.Warnings, nil
}

func (draws) merge(results []Result, tolerance float64) (mean query.Result, err error) {
	m := newMerger(results, tolerance)
	err = work.Catch(func() {
		mean.WMI = value.Pooled(m.values(), false)
		for i := range m.count() {
			mean.Answers = append(mean.Answers, value.Pooled(m.values(), slices.Contains(results[0].Probabilities, i)))
		}
		mean.Integrals = m.integrals()
	})
	mean.Notes = solver.By(sampler.Engine)
	return mean, err
}
