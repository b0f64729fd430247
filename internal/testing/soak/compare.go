package soak

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/model"
)

const (
	samplingEngine = "xsdd-sample"
	floatingEngine = "sae"
	tolerance      = 1e-12
)

// outcome is what one engine makes of a model.
type outcome struct {
	values []xsdd.Value // the integral, and then the answers
	err    error        // why the values stop short, if they do
}

// Compare is the Check that all exact engines give the same fractions for the
// integral and every query, or refuse alike, and that floating point is within its promise.
// An engine that is made for one kind of model may decline the others.
func Compare(ctx context.Context, text string) error {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return err
	}
	names := slices.DeleteFunc(xsdd.Engines(), func(name string) bool {
		return name == samplingEngine || name == "sampler" || name == "lifted" || name == "fitted"
	})
	outcomes := make([]outcome, len(names))
	agreed := true
	for i, name := range names {
		outcomes[i] = solve(ctx, m, xsdd.Options{Engine: name, Exact: true, Threads: 1})
		same := outcomes[i].String() == outcomes[0].String()
		agreed = agreed && outcomes[i].sound() && (same || outcomes[i].declines(name, outcomes[0]))
	}
	floating := solve(ctx, m, xsdd.Options{Engine: floatingEngine, Threads: 1})
	if agreed && floating.near(outcomes[0]) {
		return nil
	}
	var table strings.Builder
	for i, name := range names {
		fmt.Fprintf(&table, "\n  %-14s %v", name, outcomes[i])
	}
	return fmt.Errorf("the engines disagree or fail:%s\n  %-14s %v", &table, floatingEngine+", inexact", floating)
}

func solve(ctx context.Context, m *model.Model, o xsdd.Options) outcome {
	c, err := xsdd.Compile(ctx, m, o)
	if err != nil {
		return outcome{err: err}
	}
	result, err := c.Ask(ctx, m.Queries(), nil, o)
	if err != nil { // a model with no probabilities still has an integral
		total, again := c.Ask(ctx, nil, nil, o)
		if again != nil {
			return outcome{err: again}
		}
		result = total
	}
	values := []xsdd.Value{result.WMI}
	for _, answer := range result.Answers {
		values = append(values, answer.Value)
	}
	return outcome{values, err}
}

// sound reports whether o has no internal fault, and only fractions.
func (o outcome) sound() bool {
	return !errors.Is(o.err, xsdd.ErrFault) && !slices.ContainsFunc(o.values, func(v xsdd.Value) bool {
		_, exact := v.Exact()
		return !exact
	})
}

// declines reports whether o stops at an integrand that its engine does not take, and agrees with another as far as it goes.
func (o outcome) declines(engine string, other outcome) bool {
	isChoosy := slices.Contains([]string{"tables", "forest", "network"}, engine)
	says := func(words string) bool { return o.err != nil && strings.Contains(o.err.Error(), words) }
	return isChoosy && (says("the engine "+engine+" cannot integrate") || says("no engine takes the computation")) &&
		strings.HasPrefix(other.String(), outcome{values: o.values}.String())
}

// near reports whether the decimals of o are within the tolerance of a sound outcome.
func (o outcome) near(exact outcome) bool {
	return fmt.Sprint(o.err) == fmt.Sprint(exact.err) && slices.EqualFunc(o.values, exact.values, func(v, w xsdd.Value) bool {
		want, _ := w.Exact()
		gap, ok := new(big.Rat).SetString(v.String())
		if !ok {
			return false
		}
		allowed := new(big.Rat).SetFloat64(tolerance)
		return gap.Abs(gap.Sub(gap, want)).Cmp(allowed.Abs(allowed.Mul(allowed, want))) <= 0
	})
}

func (o outcome) String() string {
	var words []string
	for _, v := range o.values {
		if r, ok := v.Exact(); ok {
			words = append(words, r.RatString())
		} else {
			words = append(words, "≈"+v.String())
		}
	}
	if o.err != nil {
		line, _, _ := strings.Cut(o.err.Error(), "\n")
		words = append(words, "error: "+line)
	}
	return strings.Join(words, "  ")
}
