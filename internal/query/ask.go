package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Result holds the answers to a batch of queries.
type Result struct {
	solver.Notes
	WMI       value.Value
	Answers   []value.Value // in the order of the queries
	Integrals int           // the calls of integrators, those in compiling included unless the model was read from a file
}

// The errors of a question that has no answer.
var (
	ErrNoMass     = errors.New("the model's integral is zero, so it has no probabilities")
	ErrNoEvidence = solver.ErrNoEvidence
	ErrUnclear    = errors.New("cannot be told from zero")
)

// Ask answers queries, each with the further evidence given, which may be nil.
// One solver answers them all, the first that can, unless the sampler has to take some.
func (c *Compiled) Ask(ctx context.Context, o solver.Options, queries []model.Query, given *model.Term) (Result, error) {
	result, err := c.Unjudged(ctx, o, queries, given)
	if err == nil {
		result.WarnOfMisses(o.Tolerance)
	}
	return result, err
}

// Unjudged is Ask with no warning of a value that misses the tolerance.
func (c *Compiled) Unjudged(ctx context.Context, o solver.Options, queries []model.Query, given *model.Term) (result Result, err error) {
	if err := cmp.Or(c.check(given, queries...), population.CheckNames(c.model, o.Sizes)); err != nil {
		return Result{}, err
	}
	queries = under(given, queries)
	err = c.serve(ctx, o, func(r solver.Request) (err error) {
		if result, err = c.answers(r, queries); err != nil {
			return err
		}
		if result.Integrals = c.integrals + r.Job.Integrals(); r.Verify {
			return c.verify(r, queries, result)
		}
		return nil
	})
	return result, err
}

// under returns a copy of queries with further evidence, which may be nil.
func under(given *model.Term, queries []model.Query) []model.Query {
	queries = slices.Clone(queries)
	for i, q := range queries {
		if queries[i].Given = cmp.Or(q.Given, given); q.Given != nil && given != nil {
			queries[i].Given = model.And(q.Given, given)
		}
	}
	return queries
}

func ask(r solver.Request, solvers []solver.OfModel, queries []model.Query) (result Result, err error) {
	err = plan.First(r.Job, solvers, func(s, _ solver.OfModel) error {
		total, err := s.Integrate(r, nil, nil)
		if err != nil {
			return err
		} else if len(queries) > 0 && total.MayBeZero() {
			return undefined(queries[0].Pos, total.Value, ErrNoMass)
		}
		answers := make([]solver.Result, len(queries))
		err = r.Job.Try(len(queries), func(i int) (err error) {
			answers[i], err = r.Accurately(ratioTolerance(r.Tolerance), func(r solver.Request) (solver.Result, error) { return answer(r, s, queries[i]) })
			return err
		})
		result = Result{Notes: total.Notes, WMI: total.InRange(), Answers: make([]value.Value, len(queries))}
		for i, a := range answers {
			result.Answers[i], result.Notes = a.InRange(), result.With(a.Notes)
		}
		return err
	})
	return result, err
}

// ratioTolerance is the one for whose sake a ratio of two accurate integrals is computed again exactly.
// It stops short of the printed digits, which no solver's fractions are worth unasked: a population's run to gigabytes.
func ratioTolerance(tolerance float64) float64 {
	if tolerance == 0 {
		return 0
	}
	return max(tolerance, 1e-15)
}

// undefined returns the error of a denominator that may be zero. If it is only too inexact to tell, another solver may do better.
func undefined(pos source.Pos, denominator value.Value, ifZero error) error {
	if bound, computed := denominator.ErrorBound(); computed && !denominator.IsZero() {
		return pos.Errorf("the integral to divide by is %v within %s, which %w", denominator, bound, ErrUnclear)
	}
	return plan.Final(pos.Errorf("%w", ifZero))
}

// massOf returns the integral under evidence, or an error if it is zero.
func massOf(r solver.Request, s solver.OfModel, given *model.Term, pos source.Pos) (solver.Result, error) {
	mass, err := s.Integrate(r, given, nil)
	if err == nil && mass.MayBeZero() {
		err = undefined(pos, mass.Value, ErrNoEvidence)
	}
	return mass, err
}

func answer(r solver.Request, s solver.OfModel, q model.Query) (result solver.Result, err error) {
	err = plan.ErrUnable
	if direct, able := s.(solver.Expectations[*model.Term]); able {
		if result, err = direct.Expectation(r, q.Given, q.Term); errors.Is(err, ErrNoEvidence) {
			err = q.Pos.Errorf("%w", err)
		}
	}
	if errors.Is(err, plan.ErrUnable) {
		result, err = quotient(r, s, q)
	}
	d, diverges := errors.AsType[solver.Diverges](err)
	switch {
	case diverges && isBounded(q.Term):
		return result, failedFit(d)
	case diverges:
		return result, q.Pos.Errorf("%w", noMean(d))
	case q.Term.Sort() == model.Bool:
		result.Value = result.AsProbability()
	}
	return result, err
}

// failedFit returns the error of a divergence that cannot be true, since the integral is part of a finite one.
func failedFit(d solver.Diverges) error {
	return solver.TooDear("a fit has failed in the far tails of %s", cmp.Or(d.Name, "the weight"))
}

// isBounded reports whether a term is a formula, or a choice between two numbers.
func isBounded(t *model.Term) bool {
	return t.Sort() == model.Bool || t.Op() == model.OpIte && t.Args()[1].Op() == model.OpNumber && t.Args()[2].Op() == model.OpNumber
}

// quotient answers a query by two integrals.
func quotient(r solver.Request, s solver.OfModel, q model.Query) (solver.Result, error) {
	mass, err := massOf(r, s, q.Given, q.Pos)
	if number, constant := constantOf(q.Term); err != nil || constant {
		return solver.Result{Value: value.Of(number), Notes: mass.Notes}, err
	}
	part, err := s.Integrate(r, q.Given, q.Term)
	if err != nil {
		return part, err
	}
	result := solver.Result{Notes: mass.With(part.Notes)}
	if result.Value, _ = part.Quo(mass.Value); q.Term.Sort() != model.Bool {
		return result, nil
	}
	if mass.IsSampled() || part.IsSampled() && result.Float64() > 1 {
		// Two estimates that are not negative give a share within [0, 1].
		rest, err := s.Integrate(r, q.Given, model.Not(q.Term))
		if err != nil {
			return rest, err
		}
		result = solver.Result{Value: part.Share(rest.Value), Notes: result.With(solver.Notes{Engines: rest.Engines})}
	}
	return result, nil
}

// noMean returns the error of an expectation that diverges under a weight that does not.
func noMean(d solver.Diverges) error {
	const text = "the term has no mean, since its integral diverges: "
	if d.Bounded {
		return errors.New(text + "it grows too fast near some value of " + d.Name + d.Caveat())
	}
	return errors.New(text + "the tails of " + cmp.Or(d.Name, "the weight") + " are too heavy for it, or it has a pole" + d.Caveat())
}

func constantOf(t *model.Term) (symbolic.Rat, bool) {
	if t.Op() == model.OpTrue {
		return symbolic.Int(1), true
	}
	return t.Number(), t.Op() == model.OpNumber || t.Op() == model.OpFalse
}

// WarnOfMisses adds a warning for each value that misses the tolerance, or for 0 the default aim of its kind.
func (r *Result) WarnOfMisses(tolerance float64) {
	if tolerance == 0 && !r.HasExp && slices.Contains(r.Engines, plan.Fitted) {
		tolerance = value.PolynomialAim
	}
	warnings := misses("the integral", r.WMI, tolerance)
	for i, v := range r.Answers {
		warnings = append(warnings, misses(fmt.Sprint("answer ", i+1), v, tolerance)...)
	}
	r.Notes = r.With(solver.Notes{Warnings: warnings})
}

func misses(what string, v value.Value, tolerance float64) []error {
	if err := v.RelativeError(); err > v.Aim(tolerance) {
		return []error{fmt.Errorf("%s misses the tolerance of %g: its relative error is about %.1g", what, v.Aim(tolerance), err)}
	}
	return nil
}
