package soak_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/soak"
)

func TestEnginesAndLoweringsAgree(t *testing.T) {
	const models = 200
	for _, suite := range soak.Suites() {
		checked := 0
		suite.Run(t.Context(), 0, models, func(f *soak.Failure) {
			if checked++; f != nil {
				t.Error(f)
			}
		})
		if checked != models {
			t.Errorf("%s: %d models were checked, want %d", suite.Name, checked, models)
		}
	}
}

func integral(ctx context.Context, text string) string {
	m, err := xsdd.Parse("model.smt2", text)
	if err != nil {
		return ""
	}
	c, err := xsdd.Compile(ctx, m, xsdd.Options{Exact: true})
	if err != nil {
		return ""
	}
	result, _ := c.Ask(ctx, nil, nil, xsdd.Options{Exact: true})
	return result.WMI.String()
}

func TestAPlantedFaultShrinksToASmallModel(t *testing.T) {
	planted := errors.New("an engine that takes or for and disagrees")
	check := func(ctx context.Context, text string) error {
		if integral(ctx, text) != integral(ctx, strings.ReplaceAll(text, "(or ", "(and ")) {
			return planted
		}
		return nil
	}
	found := 0
	soak.Suite{Model: soak.Model, Check: check}.Run(t.Context(), 0, 30, func(f *soak.Failure) {
		if f == nil {
			return
		}
		found++
		if !errors.Is(f.Err, planted) || check(t.Context(), f.Model) == nil {
			t.Errorf("the fault is lost in %v", f)
		}
		if strings.Count(f.Model, "(or ") > 2 || 2*len(f.Model) > len(soak.Model(f.Seed).Text()) {
			t.Errorf("the model is not small in %v", f)
		}
	})
	if found == 0 {
		t.Error("the fault was not found")
	}
}
