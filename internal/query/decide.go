package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

const (
	// firstTurn is the steps that the solvers which compute have before the sampler starts, under a tolerance.
	firstTurn = 60_000
	// patience is the steps that they have for what is plainly out of their reach.
	patience = 3_000_000
	// finest is the tolerance below which the sampler would hardly ever win a race.
	finest = 1e-5
)

// equip finds the kind of the model, and gives it a sampler unless its engine is one that never estimates.
func (c *Compiled) equip() (err error) {
	if c.kind, err = kindOf(c.model, c.engine); err == nil && slices.Contains([]string{plan.Auto, plan.Factorised, sampler.Engine}, c.engine) {
		c.sampler = c.kind.sampler(c.model, c.sizes)
	}
	return err
}

// isBeyondReach reports whether an error says nothing against the question itself.
func isBeyondReach(err error) bool {
	_, diverges := errors.AsType[solver.Diverges](err)
	return !diverges && (errors.Is(err, solver.ErrTooDear) || errors.Is(err, ErrUnclear))
}

// computing returns the solvers that do not estimate. If the sampler outran their compiling, it compiles them for this request.
func (c *Compiled) computing(r solver.Request) ([]solver.OfModel, error) {
	switch {
	case c.solvers != nil:
		return c.solvers, nil
	case c.engine == sampler.Engine:
		return nil, errors.New("the engine " + sampler.Engine + " has no circuit")
	case !c.outrun && !r.Exact:
		return nil, solver.TooDear("%s", c.reason)
	}
	return solver.Once(r, c, func() ([]solver.OfModel, error) {
		sizes := maps.Collect(maps.All(c.sizes))
		maps.Copy(sizes, r.Sizes)
		r.Sizes = sizes
		solvers, _, err := c.kind.compile(r.Uncached(), c.model, c.engine)
		return solvers, err
	})
}

// decide is settle for a model that has been compiled.
func decide[T any](c *Compiled, r solver.Request, meets func(T) bool,
	compute func(solver.Request, []solver.OfModel) (T, error), estimate func(r solver.Request, isLast bool) (T, error)) (result T, why, err error) {
	return settle(c, r, meets, func(r solver.Request) (result T, err error) {
		solvers, err := c.computing(r)
		if err != nil {
			return result, err
		} else if c.solvers == nil {
			r = r.Uncached()
		}
		return compute(r, solvers)
	}, estimate)
}

// settle returns what is computed, or if that is out of reach what is estimated, and why. Under a
// tolerance the two race, and an estimate wins only if it meets that. With no such test they never do.
func settle[T any](c *Compiled, r solver.Request, meets func(T) bool,
	compute func(solver.Request) (T, error), estimate func(r solver.Request, isLast bool) (T, error)) (result T, why, err error) {
	var results [2]T
	var failures [2]error
	attempt := func(i int, r solver.Request, isLast bool) error {
		failures[i] = r.Job.Attempt(func() (err error) {
			if i == 0 {
				results[i], err = compute(r)
			} else {
				results[i], err = estimate(r, isLast)
			}
			return err
		})
		return failures[i]
	}
	entrant := func(i int, wins func(err error) bool) work.Entrant {
		return work.Entrant{Steps: firstTurn, Run: func(job *work.Job) error {
			own := r.Scratch()
			if own.Job = job; !wins(attempt(i, own, false)) {
				return solver.ErrTooDear
			}
			return nil
		}}
	}
	switch {
	case c.engine == sampler.Engine:
		err = attempt(1, r, false)
		return results[1], nil, err
	case c.sampler == nil || r.Exact:
		if err = attempt(0, r, false); errors.Is(err, solver.ErrTooDear) && len(c.model.Populations()) == 0 {
			err = fmt.Errorf("%w\nthe engine %s can estimate it, to a tolerance such as 1e-3", err, sampler.Engine)
		}
		return results[0], nil, err
	case meets != nil && c.engine == plan.Auto && r.Tolerance >= finest:
		winner, _ := r.Job.Race(
			entrant(0, func(err error) bool { return !isBeyondReach(err) }),
			entrant(1, func(err error) bool { return err == nil && meets(results[1]) }))
		if winner >= 0 {
			return results[winner], nil, failures[winner]
		}
	case !isBeyondReach(attempt(0, r, false)):
		return results[0], nil, failures[0]
	default:
		_ = attempt(1, r, true)
	}
	switch err = failures[1]; {
	case errors.Is(err, plan.ErrUnable), isBeyondReach(err) && len(c.model.Populations()) > 0:
		err = failures[0]
	case isBeyondReach(err):
		err = fmt.Errorf("%w\nand %w", failures[0], err)
	}
	return results[1], failures[0], err
}

// sampledSince returns the warning of a result that nobody asked to be sampled, if why is not nil.
func sampledSince(r solver.Request, why error) []error {
	if why == nil || r.Tolerance > 0 {
		return nil
	}
	return []error{fmt.Errorf("the sampler has taken over, since %s", plan.FirstLine(why))}
}

// compile gives the model its solvers, unless they are out of reach or the sampler has the integral first.
func (c *Compiled) compile(r solver.Request) error {
	type outcome struct {
		solvers  []solver.OfModel
		warnings []error
		total    solver.Result
	}
	o, why, err := settle(c, r, func(o outcome) bool { return o.total.RelativeError() <= r.Tolerance }, func(r solver.Request) (o outcome, err error) {
		o.solvers, o.warnings, err = c.kind.compile(r, c.model, c.engine)
		return o, err
	}, func(r solver.Request, isLast bool) (o outcome, err error) {
		isGlance := isLast || c.engine == sampler.Engine // for the faults of the model alone
		if isGlance {
			r.Samples = 1
		}
		if o.total, err = c.sampler.Integrate(r, nil, nil); isGlance && errors.Is(err, sampler.ErrUnsure) {
			return o, nil
		}
		return o, err
	})
	switch c.solvers, c.warnings = o.solvers, o.warnings; {
	case c.solvers != nil:
	case why != nil:
		c.reason = plan.FirstLine(why)
	case c.engine == sampler.Engine:
		c.reason = "it was asked for"
	default:
		c.reason, c.outrun = "it met the tolerance first", true
	}
	return err
}

// answers returns those to some queries, from whichever solvers suit.
func (c *Compiled) answers(r solver.Request, queries []model.Query) (Result, error) {
	result, why, err := decide(c, r, func(result Result) bool {
		return !slices.ContainsFunc(append(slices.Clip(result.Answers), result.WMI), func(v value.Value) bool { return v.RelativeError() > r.Tolerance })
	}, func(r solver.Request, solvers []solver.OfModel) (Result, error) {
		return ask(r, solvers, queries)
	}, func(r solver.Request, isLast bool) (Result, error) {
		return c.estimates(r, queries, isLast && len(queries) > 1)
	})
	result.Notes = solver.Notes{Warnings: sampledSince(r, why)}.With(result.Notes)
	return result, err
}

// estimates answers queries by the sampler. It keeps the integral that was compiled, and if mixed each answer that the other solvers have at hand.
func (c *Compiled) estimates(r solver.Request, queries []model.Query, mixed bool) (result Result, err error) {
	hasty := r
	hasty.Patience = firstTurn
	if err = solver.ErrTooDear; c.solvers != nil && len(r.Sizes) == 0 {
		result, err = ask(hasty, c.solvers, nil)
	}
	if isBeyondReach(err) {
		result, err = ask(r, []solver.OfModel{c.sampler}, nil)
	}
	if err != nil {
		return result, err
	} else if len(queries) > 0 && result.WMI.MayBeZero() {
		return result, undefined(queries[0].Pos, result.WMI, ErrNoMass)
	}
	for _, q := range queries {
		own := Result{}
		if err = solver.ErrTooDear; mixed && c.solvers != nil {
			own, err = ask(hasty, c.solvers, []model.Query{q})
		}
		if isBeyondReach(err) {
			var a solver.Result
			a, err = answer(r, c.sampler, q)
			own = Result{Notes: a.Notes, Answers: []value.Value{a.InRange()}}
		}
		if err != nil {
			return result, err
		}
		result.Answers, result.Notes = append(result.Answers, own.Answers...), result.With(own.Notes)
	}
	return result, nil
}

// NeedsSampler reports whether m or one of its own queries is left to the sampler whatever the tolerance. It takes a moment, unless that seems so.
func NeedsSampler(ctx context.Context, m *model.Model, o solver.Options) (needs bool, err error) {
	c := &Compiled{model: m, engine: cmp.Or(o.Engine, plan.Auto)}
	if err := cmp.Or(m.Err(), c.equip()); err != nil {
		return false, err
	} else if c.engine == sampler.Engine && o.Exact {
		return false, sampler.ErrNotExact
	} else if c.engine != plan.Auto || o.Exact {
		return c.engine == sampler.Engine, nil
	}
	isBeyond := func(r solver.Request, patience int64) bool {
		var err error
		r.Patience = patience
		return r.Job.Within(16*patience, func(job *work.Job) {
			own := r.Scratch()
			own.Job = job
			err = job.Attempt(func() error {
				solvers, _, err := c.kind.compile(own, m, c.engine)
				if err == nil {
					_, err = ask(own, solvers, m.Queries())
				}
				return err
			})
		}) && errors.Is(err, solver.ErrTooDear)
	}
	err = solver.Serve(ctx, o, nil, func(r solver.Request) error {
		needs = isBeyond(r, firstTurn/4) && isBeyond(r, patience)
		return nil
	})
	return needs, err
}
