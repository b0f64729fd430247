package soak

import (
	"context"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Rescaled returns the model or the computation of a seed, in units up to 1e±15 apart.
func Rescaled(seed uint64) generate.Case {
	if seed%2 == 0 {
		return generate.Rescaled(Model(seed/2), seed)
	}
	return generate.Rescaled(Computation(seed/2), seed)
}

func values(ctx context.Context, m *model.Model, o solver.Options) ([]value.Value, error) {
	o.Threads = 1
	c, err := query.Compile(ctx, m, o)
	if err != nil {
		return nil, err
	}
	result, err := c.Ask(ctx, o, m.Queries(), nil)
	return append(result.Answers, result.WMI), err
}

// CompareFitted is the Check that the errors of fitted messages hold against fractions. Fitting may find a model
// too dear, or lose a denominator in terms that cancel.
func CompareFitted(ctx context.Context, text string) error {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return err
	}
	want, err := values(ctx, m, solver.Options{Precision: solver.Precision{Exact: true}})
	if err != nil {
		return nil // there is nothing to compare with
	}
	switch got, err := values(ctx, m, solver.Options{Engine: plan.Fitted}); {
	case declines(err):
	case err != nil:
		return err
	case !slices.EqualFunc(got, want, value.Value.Agrees):
		return fmt.Errorf("fitted messages give %s, and fractions %s", withErrors(got), want)
	}
	return nil
}

func withErrors(values []value.Value) (text string) {
	for _, v := range values {
		bound, isComputed := v.ErrorBound()
		if !isComputed {
			bound, _ = v.StandardError()
		}
		text += fmt.Sprintf("%v ± %s  ", v, bound)
	}
	return text
}

// CompareClosedForm is the Check that the integral is 1 and the first answer is the second, within their errors.
// Where scales are some 1e30 apart, those may miss the aim.
func CompareClosedForm(ctx context.Context, text string) error {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return err
	}
	got, err := values(ctx, m, solver.Options{})
	if err == nil && (!got[0].Agrees(got[1]) || !got[2].Agrees(value.Of(symbolic.Int(1)))) {
		return fmt.Errorf("the answer, its closed form and the integral are %s", withErrors(got))
	}
	return err
}
