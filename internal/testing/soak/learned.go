package soak

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

var uniform = regexp.MustCompile(`\(uniform (\w+) 0 (\d+)\)`)

// CompareForest is the Check that the engine forest gives what a visit to every cell gives.
func CompareForest(ctx context.Context, text string) error {
	m, err := xsdd.Parse("soak.smt2", uniform.ReplaceAllString(text, "(/ 1 $2)"))
	if err != nil {
		return err
	}
	integral := func(factors ...*model.Term) value.Value {
		product := model.Int(1)
		for _, t := range factors {
			if t != nil && t.Sort() == model.Bool {
				product = model.Ite(t, product, model.Int(0))
			} else if t != nil {
				product = model.Mul(product, t)
			}
		}
		return valueOf(oracle.OverGrid(m, product, generate.ForestBound))
	}
	var want []value.Value
	total, mass := integral(), integral(m.Queries()[0].Given)
	if total.IsZero() || mass.IsZero() {
		return nil // there is nothing to compare with
	}
	for _, q := range m.Queries() {
		share, _ := integral(q.Given, q.Term).Quo(mass)
		want = append(want, share)
	}
	return compareSpecialist(ctx, text, "forest", append(want, total))
}

func valueOf(r *big.Rat) value.Value { return value.Of(symbolic.FromBig(r.Num(), r.Denom())) }

// CompareNetwork is the Check that the engine network gives the fractions of a search through the substituted formula.
func CompareNetwork(ctx context.Context, text string) error {
	o := exactly
	o.Engine = "sae"
	want, err := valuesOf(ctx, text, o)
	if errors.Is(err, query.ErrNoMass) || errors.Is(err, query.ErrNoEvidence) {
		if _, own := valuesOf(ctx, text, solver.Options{Engine: "network"}); !errors.Is(own, withoutPosition(err)) {
			return fmt.Errorf("the engine network gives %w, and not %w", own, err)
		}
		return nil
	} else if err != nil {
		return err
	}
	return compareSpecialist(ctx, text, "network", want)
}

// compareSpecialist checks an engine in fractions and in floating point, and what auto makes of the model.
func compareSpecialist(ctx context.Context, text, engine string, want []value.Value) error {
	for _, o := range []solver.Options{{Engine: engine, Precision: exactly.Precision}, {Engine: engine}, {}} {
		got, err := valuesOf(ctx, text, o)
		if err != nil {
			return fmt.Errorf("with %+v: %w", o, err)
		}
		isVague := func(v value.Value) bool {
			_, exact := v.Exact()
			return o.Exact && !exact || o.Engine != "" && v.RelativeError() > value.PolynomialAim
		}
		if !slices.EqualFunc(got, want, value.Value.Agrees) || slices.ContainsFunc(got, isVague) {
			return fmt.Errorf("with %+v the values are %s, and should be %s", o, withErrors(got), want)
		}
	}
	return nil
}
