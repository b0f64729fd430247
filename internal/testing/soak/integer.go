package soak

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
)

var (
	integer = regexp.MustCompile(`\(declare-const (\w+) Int\)`)
	exactly = solver.Options{Precision: solver.Precision{Exact: true}}
)

func valuesOf(ctx context.Context, text string, o solver.Options) ([]value.Value, error) {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return nil, err
	}
	return values(ctx, m, o)
}

// enumerated returns the integral of a model times each of its queries, and then by itself. It puts each number in the place of each integer.
func enumerated(ctx context.Context, text string, count int) ([]value.Value, error) {
	sums := make([]value.Value, count)
	found := integer.FindStringSubmatch(text)
	if found == nil {
		own, err := valuesOf(ctx, text, exactly)
		if errors.Is(err, query.ErrNoMass) {
			return sums, nil
		} else if err != nil {
			return nil, err
		}
		for i := range count - 1 {
			own[i] = own[i].Mul(own[count-1])
		}
		return own, nil
	}
	for n := -generate.MaxCount; n <= generate.MaxCount; n++ {
		own, err := enumerated(ctx, strings.Replace(text, found[0], fmt.Sprintf("(define-fun %s () Int %d)", found[1], n), 1), count)
		if err != nil {
			return nil, err
		}
		for i := range sums {
			sums[i] = sums[i].Add(own[i])
		}
	}
	return sums, nil
}

// declines reports whether an engine has said that it cannot give a value.
func declines(err error) bool {
	return errors.Is(err, solver.ErrTooDear) && !errors.Is(err, work.ErrFault) || errors.Is(err, query.ErrUnclear)
}

// CompareEnumeration is the Check that sums over integers are what their values give one by one: as fractions, and by fitted messages.
func CompareEnumeration(ctx context.Context, text string) error {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return err
	}
	want, err := enumerated(ctx, text, len(m.Queries())+1)
	if err != nil {
		return fmt.Errorf("the enumeration fails: %w", err)
	}
	total := want[len(want)-1]
	for i := range len(want) - 1 {
		want[i], _ = want[i].Quo(total)
	}
	for _, o := range []solver.Options{exactly, {}, {Engine: plan.Fitted}} {
		switch got, err := values(ctx, m, o); {
		case total.IsZero() && errors.Is(err, query.ErrNoMass), o.Engine != "" && declines(err):
		case err != nil:
			return fmt.Errorf("with %+v: %w", o, err)
		case !slices.EqualFunc(got, want, value.Value.Agrees):
			return fmt.Errorf("with %+v the values are %s, and by enumeration %s", o, withErrors(got), want)
		}
	}
	return nil
}

// CompareSeries is the Check that infinite sums are those up to 40, in fractions.
func CompareSeries(ctx context.Context, text string) error {
	const negligible = 1e-14
	want, err := valuesOf(ctx, integer.ReplaceAllString(text, "$0 (assert (<= 0 $1 40))"), exactly)
	if err != nil || want[len(want)-1].Float64() < 1e-4 {
		return nil // there is nothing to compare with
	}
	agrees := func(a, b value.Value) bool {
		size, margin := 1+math.Abs(b.Float64()), a.Margin().Float64()
		return math.Abs(a.Float64()-b.Float64()) <= margin+negligible*size && (a.IsSampled() || margin < 1e-8*size)
	}
	switch got, err := valuesOf(ctx, text, solver.Options{}); {
	case declines(err):
	case err != nil:
		return err
	case !slices.EqualFunc(got, want, agrees):
		return fmt.Errorf("the infinite sums give %s, and the finite ones %s", withErrors(got), want)
	}
	return nil
}
