package soak

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// CompareGrounding is the Check that a lifted model has the values of its grounding, where both are in reach.
func CompareGrounding(ctx context.Context, text string) error {
	_, err := Lifted(ctx, text)
	return err
}

// Lifted is CompareGrounding, and also returns the share of the questions that lifting has taken.
func Lifted(ctx context.Context, text string) (share float64, err error) {
	m, err := xsdd.Parse("soak.smt2", text)
	if err != nil {
		return 0, err
	}
	questions := [][]model.Query{nil}
	for _, q := range m.Queries() {
		questions = append(questions, []model.Query{q})
	}
	for i, q := range questions {
		got, failure := lastValue(ctx, m, q, population.Engine)
		if errors.Is(failure, work.ErrFault) {
			return 0, failure
		} else if failure != nil && !isUndefined(failure) {
			continue
		}
		share += 1 / float64(len(questions))
		want, err := lastValue(ctx, m, q, plan.Factorised)
		switch {
		case declines(err), errors.Is(err, context.DeadlineExceeded), isUndefined(err) && isUndefined(failure):
		case err != nil || failure != nil || !got.Agrees(want) || !want.MayBeZero() && got.RelativeError() > max(1e-8, 1e3*want.RelativeError()):
			return 0, fmt.Errorf("value %d is %s when lifted (error: %v), and %s when grounded (error: %v)", i, withErrors([]value.Value{got}), failure, withErrors([]value.Value{want}), err)
		}
	}
	return share, nil
}

func isUndefined(err error) bool {
	return errors.Is(err, query.ErrNoMass) || errors.Is(err, query.ErrNoEvidence)
}

// lastValue returns the answer to one query, or for none the integral.
func lastValue(ctx context.Context, m *model.Model, queries []model.Query, engine string) (value.Value, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	o := solver.Options{Engine: engine, Threads: 1}
	c, err := query.Compile(ctx, m, o)
	if err != nil {
		return value.Value{}, err
	}
	r, err := c.Ask(ctx, o, queries, nil)
	if len(r.Answers) > 0 {
		return r.Answers[0], err
	}
	return r.WMI, err
}
