package xsdd

import (
	"context"
	"fmt"

	"github.com/xsdd-go/xsdd/internal/population"
	"github.com/xsdd-go/xsdd/model"
)

// Columns returns what a draw has: c.Model().Vars(), and in a model with populations then the
// attributes of the named members, such as height(ann). Those have no Term.
func (c *Compiled) Columns() ([]model.Variable, error) { return population.Columns(c.Model()) }

// Sample calls row with each of n independent draws from the model, under the
// evidence given unless that is nil. A draw has a value for each of
// [Compiled.Columns], with 0 or 1 for a Boolean. Rare evidence costs no more than
// common evidence. If the model is left to the sampler, or that is ready first
// under a tolerance, the draws may be approximate, and [Options.Warn] hears of
// that before the first of them.
//
// The calls come one at a time, and an error from one ends the sampling. A draw
// depends only on its place and the seed, not on n or the number of threads.
// It is an error if the weight is found to be negative.
func (c *Compiled) Sample(ctx context.Context, n int, seed uint64, given *model.Term, opts Options, row func([]float64) error) error {
	if n < 0 {
		return fmt.Errorf("cannot draw %d samples", n)
	}
	return c.inner.Sample(ctx, opts.inner(), n, seed, given, row)
}
