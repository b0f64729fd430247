package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Marginal is the distribution of one term. It is safe for concurrent use.
type Marginal struct {
	solver.Distribution
	Mean, Variance value.Value
	Warnings       []error
}

// observe calls use with the ability A of the first solver that can serve it, and
// the notes on the evidence, once it has found that the evidence has weight.
func observe[A any](ctx context.Context, o solver.Options, c *Compiled, given *model.Term, terms []*model.Term, use func(solver.Request, A, solver.Notes) error) error {
	queries := make([]model.Query, len(terms))
	for i, t := range terms {
		queries[i].Term = t
	}
	if err := c.check(given, queries...); err != nil {
		return err
	}
	return c.serve(ctx, o, func(r solver.Request) error {
		return plan.First(r.Job, c.solvers, func(s solver.OfModel, ability A) error {
			if total, err := s.Integrate(r, nil, nil); err != nil {
				return err
			} else if total.MayBeZero() {
				return undefined(source.Pos{}, total.Value, ErrNoMass)
			}
			mass, err := massOf(r, s, given, source.Pos{})
			if err != nil {
				return err
			}
			return use(r, ability, mass.Notes)
		})
	})
}

type marginals = solver.Marginals[*model.Term]

// Marginal returns the distribution of a Boolean or piecewise-linear term, given evidence that may be nil.
func (c *Compiled) Marginal(ctx context.Context, o solver.Options, term, given *model.Term) (m *Marginal, err error) {
	err = observe(ctx, o, c, given, []*model.Term{term}, func(r solver.Request, s marginals, notes solver.Notes) error {
		d, err := s.Marginal(r, given, term)
		if err != nil {
			return err
		}
		m = &Marginal{Distribution: d}
		m.Mean, m.Variance = d.Moments()
		m.Warnings = slices.Concat(notes.Warnings, misses("the mean", m.Mean, r.Tolerance), misses("the variance", m.Variance, r.Tolerance))
		for _, p := range d.PointMasses() {
			m.Warnings = append(m.Warnings, misses(fmt.Sprint("the mass at ", value.Of(p.At)), p.Mass, r.Tolerance)...)
		}
		return nil
	})
	return m, err
}
