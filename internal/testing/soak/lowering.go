package soak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Computation returns the model of a seed that is written as steps.
func Computation(seed uint64) generate.Case { return generate.Computation(seed, 2+int(seed%5)) }

// CompareLowerings is the Check that derived variables give the fractions that substitution
// gives, or refuse alike: for the integral, the queries and a marginal, and from a compiled file too.
func CompareLowerings(ctx context.Context, text string) error {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return err
	}
	want, err := account(ctx, m, solver.Substituting, false)
	for _, way := range []struct {
		name     string
		lowering solver.Lowering
		saved    bool
	}{{"named", solver.Naming, false}, {"named and saved", solver.Naming, true}, {"automatic", 0, false}} {
		got, own := account(ctx, m, way.lowering, way.saved)
		if errors.Is(err, work.ErrFault) || got != want || firstWords(own) != firstWords(err) {
			return fmt.Errorf("the lowerings disagree or fail:\n  substituted: %s %v\n  %s: %s %v", want, err, way.name, got, own)
		}
	}
	return nil
}

// firstWords leaves out the variable that an error blames for a divergence, since any unbounded one will do.
func firstWords(err error) string {
	const diverges = "the integral diverges"
	if err == nil {
		return ""
	} else if strings.Contains(err.Error(), diverges) {
		return diverges
	}
	return plan.FirstLine(err)
}

// account returns the values of a model as text, up to the first error.
func account(ctx context.Context, m *model.Model, lowering solver.Lowering, saved bool) (string, error) {
	o := solver.Options{Precision: solver.Precision{Exact: true}, Threads: 1, Lowering: lowering}
	c, err := query.Compile(ctx, m, o)
	if err == nil && saved {
		var payload []byte
		if payload, err = c.Encode(ctx, o); err == nil {
			c, err = query.Decode(payload, 0)
		}
	}
	if err != nil {
		return "", err
	}
	var text strings.Builder
	write := func(values ...value.Value) {
		for _, v := range values {
			exact, _ := v.Exact()
			fmt.Fprint(&text, exact, " ")
		}
	}
	queries := c.Model().Queries()
	for _, asked := range [][]model.Query{nil, queries} {
		result, err := c.Ask(ctx, o, asked, nil)
		if err != nil {
			return text.String(), withoutPosition(err)
		}
		write(append(result.Answers, result.WMI)...)
	}
	if len(queries) == 0 {
		return text.String(), nil
	}
	marginal, err := c.Marginal(ctx, o, queries[0].Term, queries[0].Given)
	if err != nil {
		return text.String(), withoutPosition(err)
	}
	write(marginal.Mean, marginal.Variance)
	for halves := range int64(4) {
		for _, side := range []axis.Side{axis.Before, axis.After} {
			below, own := marginal.Below(axis.Cut{At: symbolic.Frac(halves-1, 2), Side: side})
			write(below)
			err = cmp.Or(err, own)
		}
	}
	return text.String(), err
}

// withoutPosition drops the place of a question that has no answer, so that only the reason is compared.
func withoutPosition(err error) error {
	for _, reason := range []error{query.ErrNoMass, query.ErrNoEvidence} {
		if errors.Is(err, reason) {
			return reason
		}
	}
	return err
}
