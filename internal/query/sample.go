package query

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// rowsPerBatch is how many rows are drawn in parallel before they are handed over.
const rowsPerBatch = 256

// Sample calls row with n independent draws, given evidence that may be nil.
// A row has a value for each of population.Columns, with 0 or 1 for a Boolean.
// Row i depends only on the seed and on i.
func (c *Compiled) Sample(ctx context.Context, o solver.Options, n int, seed uint64, given *model.Term, row func([]float64) error) error {
	columns, err := population.Columns(c.model)
	if err := cmp.Or(err, population.CheckNames(c.model, o.Sizes)); err != nil {
		return err
	} else if len(columns) == 0 && len(c.model.Populations()) > 0 {
		return errors.New("the model has nothing to draw: declare a member, as in (declare-const ann Person), to get its attributes")
	}
	if c.engine == plan.Auto && o.Tolerance >= finest && c.drawsSoonerBySampler(ctx, o, given) {
		c = &Compiled{model: c.model, kind: c.kind, sizes: c.sizes, engine: sampler.Engine, sampler: c.sampler}
	}
	var failure error // once rows are out, no other solver can take over
	_, err = observe(ctx, o, c, given, nil, func(r solver.Request, s draws) (bool, error) {
		draw, err := s.Drawer(r, given)
		if err == nil {
			failure = r.Job.Attempt(func() error { return rows(r.Job, draw, len(columns), n, seed, row) })
		}
		return true, err
	}, nil)
	return cmp.Or(err, failure)
}

type draws = solver.Draws[*model.Term]

// drawsSoonerBySampler reports whether that is the first to be ready to draw. The race draws no rows, since those cannot be taken back.
func (c *Compiled) drawsSoonerBySampler(ctx context.Context, o solver.Options, given *model.Term) bool {
	o.Warn = nil
	isSampler, err := observe(ctx, o, c, given, nil, func(r solver.Request, s draws) (bool, error) {
		_, err := s.Drawer(r, given)
		return any(s) == c.sampler, err
	}, func(bool) bool { return true })
	return err == nil && isSampler
}

func rows(job *work.Job, draw solver.Drawer, columns, n int, seed uint64, row func([]float64) error) error {
	for start := 0; start < n; start += rowsPerBatch {
		rows := make([][]float64, min(rowsPerBatch, n-start))
		job.Each(len(rows), func(i int) {
			point := draw(stream(seed, start+i).Float64)
			for v := range columns {
				rows[i] = append(rows[i], point[v].Float64())
			}
		})
		for _, r := range rows {
			if err := row(r); err != nil {
				return err
			}
		}
	}
	return nil
}

// stream returns the i-th of the independent random streams of a seed.
func stream(seed uint64, i int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(i))
	return rand.New(rand.NewChaCha8(key))
}
