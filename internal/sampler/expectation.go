package sampler

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/sampler/draw"
	"github.com/xsdd-go/xsdd/internal/sampler/recipe"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Expectation implements solver.Expectations.
func (s *Solver) Expectation(r solver.Request, given, term *model.Term) (result solver.Result, err error) {
	err = s.attempt(r, func(own *session) (err error) {
		result, err = own.expectation(given, term)
		return err
	})
	return result, err
}

// expectation is mean, which it tries again with the term as a weight if its values do not fit a float64.
func (s *session) expectation(given, term *model.Term) (result solver.Result, err error) {
	err = s.Job.Attempt(func() (err error) {
		result, err = s.mean(given, term, []*model.Term{term})
		return err
	})
	if errors.Is(err, draw.ErrOverflow) {
		return s.mean(given, term, nil)
	}
	return result, err
}

// mean averages a term, which is the output if there is one, over the draws of the evidence. If few of those matter to it, it draws for the term's own integral too.
func (s *session) mean(given, term *model.Term, outputs []*model.Term) (result solver.Result, err error) {
	about := []*model.Term{term}
	cases, masses, err := s.weighed(given, recipe.Question{Outputs: outputs, About: about})
	if len(masses) == 1 && masses[0].Partial && given != nil {
		err = s.checkEvidence(given)
	}
	switch {
	case err != nil:
		return result, err
	case len(masses) == 0:
		return result, solver.ErrNoEvidence
	case !masses[0].isAbout:
		about = nil
	}
	result.Notes = solver.By(Engine)
	e := &estimate{masses: masses, isEvent: term.Sort() == model.Bool}
	isBlind := func(a *addend) bool { return outputs == nil || a.Outputs[0].Lo == a.Outputs[0].Hi && !a.IsFraction[0] }
	if blind := slices.ContainsFunc(masses, isBlind); blind || s.needsOwnDraws(e) {
		apart := &estimate{masses: masses, isEvent: e.isEvent}
		for _, c := range cases {
			apart.parts = append(apart.parts, s.numerators(c, term, about)...)
		}
		if blind || s.prefers(apart, e) {
			e = apart
		}
	}
	if result.Value, err = s.refined(e); err == nil && e.assess().isBound {
		result.Warnings = []error{errBound}
	}
	return result, err
}

// prefers reports whether a quotient of separate integrals is a better way to a mean than the draws of the evidence.
func (s *session) prefers(apart, joint *estimate) bool {
	a, b := apart.assess(), joint.assess()
	return a.isSound && (!b.isSound || b.isBound || a.next == nil || joint.isEvent && joint.masses[0].IsFlat || a.steps*a.excess(s.aim) < b.steps*b.excess(s.aim))
}

// checkEvidence finds a plain contradiction in the part of the evidence that a mean has left out.
func (s *session) checkEvidence(given *model.Term) error {
	for _, sum := range s.Cases(s.Job, given) {
		if slices.ContainsFunc(sum, func(c recipe.Case) bool { return !s.Integrand(s.Job, c, recipe.Question{}).Scale.IsZero() }) {
			return nil
		}
	}
	return solver.ErrNoEvidence
}

// needsOwnDraws reports whether the draws of the evidence are a poor way to a mean.
func (s *session) needsOwnDraws(e *estimate) bool {
	const cheap = 3e5 // steps
	a := e.assess()
	for !a.isSound && a.next != nil && a.steps < cheap && a.hits > 1.0/256 {
		a.next.Double(s.Job)
		a = e.assess()
	}
	switch {
	case a.next == nil || a.isSound && !a.isBound && a.meets(s.aim):
		return false
	case !a.isSound || a.isBound || a.hits < 1.0/256:
		return true
	}
	// An event that is a constraint narrows the draws of its last variables.
	return a.steps*a.excess(s.aim) > cheap && (a.hits < 1.0/16 || e.isEvent && e.masses[0].IsFlat)
}

// numerators returns the first draws of the integral of a term. Each way to a rare event gets its own, since a search would find only the easiest.
func (s *session) numerators(c recipe.Case, term *model.Term, about []*model.Term) (addends []*addend) {
	const fewWays = 8
	if term.Sort() != model.Bool {
		return []*addend{s.start(c, recipe.Question{Times: term, About: about}, true)}
	}
	whole, ways := recipe.Question{Holds: []*model.Term{term}, About: about}, recipe.Disjuncts(term, fewWays)
	if len(ways) == 1 {
		return []*addend{s.start(c, whole, true)}
	} else if a := s.start(c, whole, false); a.hasWeight() && a.run.Sums().IsSound() && a.run.Sums().Mass.Count > float64(a.run.Points())/64 {
		return []*addend{a}
	}
	for i, way := range ways {
		addends = append(addends, s.start(c, recipe.Question{Holds: []*model.Term{way, model.Not(model.Or(ways[:i]...))}, About: about}, true))
	}
	return addends
}

// moments returns the mean and the variance of a term. One that the draws cannot tell is undefined.
func (s *Solver) moments(r solver.Request, given, term *model.Term) (mean, variance value.Value) {
	mean, variance = value.Beyond(math.NaN()), value.Beyond(math.NaN())
	first, err := s.Expectation(r, given, term)
	if err != nil {
		return mean, variance
	} else if term.Sort() == model.Bool {
		term = model.Ite(term, model.Int(1), model.Int(0))
	}
	centre, isExact := first.Exact()
	if !isExact {
		centre = first.Middle()
	}
	if second, err := s.Expectation(r, given, model.Pow(model.Sub(term, model.Number(centre)), model.Int(2))); err == nil {
		variance = second.Value
	}
	return first.Value, variance
}
