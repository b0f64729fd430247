package soak

import (
	"context"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Any returns a model of each of the other suites in turn.
func Any(seed uint64) generate.Case {
	kinds := []func(uint64) generate.Case{Model, Computation, Rescaled, generate.Counting, generate.ClosedForm}
	return kinds[seed%uint64(len(kinds))](seed / uint64(len(kinds)))
}

// CompareSampler is the Check that the standard errors of the sampler hold against the other solvers. It may decline.
func CompareSampler(ctx context.Context, text string) error {
	want, err := valuesOf(ctx, text, solver.Options{})
	if err != nil {
		return nil // there is nothing to compare with
	}
	switch got, err := valuesOf(ctx, text, solver.Options{Engine: sampler.Engine, Precision: solver.Precision{Tolerance: 0.03, Samples: 1 << 18}}); {
	case declines(err):
	case err != nil:
		return err
	case !slices.EqualFunc(got, want, value.Value.Agrees):
		return fmt.Errorf("the sampler gives %s, and the others %s", withErrors(got), withErrors(want))
	}
	return nil
}
