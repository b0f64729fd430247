package query

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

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

// observe returns what use makes of the ability A of the first solver that can serve it, once it has found that the evidence has weight.
// If meets is not nil, the sampler may race the others. Options.Warn hears of the evidence and of who has answered, each text once.
func observe[A, T any](ctx context.Context, o solver.Options, c *Compiled, given *model.Term, terms []*model.Term,
	use func(solver.Request, A) (T, error), meets func(T) bool) (result T, err error) {
	queries := make([]model.Query, len(terms))
	for i, t := range terms {
		queries[i].Term = t
	}
	if err := c.check(given, queries...); err != nil {
		return result, err
	}
	warn := distinct(o.Warn)
	o.Warn = func(w error) { warn(w) }
	err = c.serve(ctx, o, func(r solver.Request) (err error) {
		var why error
		result, why, err = decide(c, r, meets, func(r solver.Request, solvers []solver.OfModel) (result T, err error) {
			err = plan.First(r.Job, solvers, func(s solver.OfModel, ability A) error {
				if total, err := s.Integrate(r, nil, nil); err != nil {
					return err
				} else if total.MayBeZero() {
					return undefined(source.Pos{}, total.Value, ErrNoMass)
				}
				mass, err := massOf(r, s, given, source.Pos{})
				if err != nil {
					return err
				}
				warn(mass.Warnings...)
				result, err = use(r, ability)
				if d, diverges := errors.AsType[solver.Diverges](err); diverges {
					return failedFit(d)
				}
				return err
			})
			return result, err
		}, func(r solver.Request, _ bool) (result T, err error) {
			err = plan.First(r.Job, []solver.OfModel{c.sampler}, func(_ solver.OfModel, ability A) (err error) {
				result, err = use(r, ability)
				return err
			})
			return result, err
		})
		if err == nil {
			warn(sampledSince(r, why)...)
		}
		return err
	})
	return result, err
}

// distinct returns a function that passes on the warnings that are new, one at a time. They are dropped if hear is nil.
func distinct(hear func(error)) func(...error) {
	var mu sync.Mutex
	seen := map[string]bool{}
	return func(warnings ...error) {
		mu.Lock()
		defer mu.Unlock()
		for _, w := range warnings {
			if hear != nil && !seen[w.Error()] {
				seen[w.Error()] = true
				hear(w)
			}
		}
	}
}

type marginals = solver.Marginals[*model.Term]

// Marginal returns the distribution of a term, given evidence that may be nil.
func (c *Compiled) Marginal(ctx context.Context, o solver.Options, term, given *model.Term) (*Marginal, error) {
	var warnings []error
	o.Warn = func(w error) { warnings = append(warnings, w) }
	m, err := observe(ctx, o, c, given, []*model.Term{term}, func(r solver.Request, s marginals) (*Marginal, error) {
		d, err := s.Marginal(r, given, term)
		if err != nil {
			return nil, err
		}
		m := &Marginal{Distribution: d}
		m.Mean, m.Variance = d.Moments()
		m.Warnings = slices.Concat(misses("the mean", m.Mean, r.Tolerance), misses("the variance", m.Variance, r.Tolerance))
		for _, p := range d.PointMasses() {
			if !p.Mass.IsSampled() { // the rarest values of a count always would
				m.Warnings = append(m.Warnings, misses(fmt.Sprint("the mass at ", value.Of(p.At)), p.Mass, r.Tolerance)...)
			}
		}
		return m, nil
	}, func(m *Marginal) bool { return len(m.Warnings) == 0 && m.Variance.IsSampled() })
	if err != nil {
		return nil, err
	}
	m.Warnings = slices.Concat(warnings, m.Warnings)
	return m, nil
}
