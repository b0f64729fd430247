package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// pieces is the sharing in which the parts are disjoint, and their integrals add up.
type pieces struct{}

func (pieces) solve(ctx context.Context, o solver.Options, m *model.Model, res *Result) (warnings []error, err error) {
	err = solver.Serve(ctx, o, nil, func(r solver.Request) (err error) {
		warnings, err = res.partial(r, m)
		return err
	})
	return warnings, err
}

// partial solves one part of a split model, and fills in what merge needs of it.
//
// That is the integral, and for each of the model's own queries a numerator and
// a denominator under every likelihood of its evidence. Whether the evidence lies
// on a point mass is known only once all the parts are in.
func (res *Result) partial(r solver.Request, m *model.Model) (warnings []error, err error) {
	if len(m.Populations()) > 0 {
		return nil, errors.New("a model with a population is no part of a split")
	}
	s, warnings, err := ground.Compile(r, m, plan.New(cmp.Or(r.Engine, plan.Auto)))
	if err != nil {
		return warnings, err
	}
	var w wire.Writer
	var notes solver.Notes
	res.Exact = true
	write := func(integral solver.Result) {
		_, exact := integral.Exact()
		res.Exact, notes = res.Exact && exact, notes.With(integral.Notes)
		integral.Encode(&w)
	}
	total, err := s.Integrate(r, nil, nil)
	write(total)
	w.Uint(len(m.Queries()))
	for i := 0; i < len(m.Queries()) && err == nil; i++ {
		var fractions []ground.Fraction
		fractions, err = s.Fractions(r, m.Queries()[i])
		w.Uint(len(fractions))
		for _, f := range fractions {
			write(f.Part)
			write(f.Mass)
		}
	}
	w.String(notes.Engine())
	w.Uint(r.Job.Integrals())
	res.Data, res.HasExp = w.Buf, notes.HasExp
	notes = notes.With(solver.Notes{Warnings: warnings})
	for _, warning := range notes.Warnings {
		res.Warnings = append(res.Warnings, plan.FirstLine(warning))
	}
	return notes.Warnings, err
}

// imprecise is the error of parts that cancel too far for floating point.
type imprecise struct {
	parts []int // those to run again exactly
}

func (imprecise) Error() string {
	return "the parts cancel too far for their floating-point results to meet the tolerance"
}

func (pieces) merge(results []Result, tolerance float64) (sum query.Result, err error) {
	m := newMerger(results, tolerance)
	err = work.Catch(func() {
		sum.WMI = m.accurate(m.sum())
		for i := range m.count() {
			if sum.WMI.MayBeZero() {
				work.Abandon(query.ErrNoMass)
			}
			if sum.Answers = append(sum.Answers, m.answer(i)); slices.Contains(results[0].Probabilities, i) {
				sum.Answers[i] = sum.Answers[i].AsProbability()
			}
		}
		for _, r := range m.readers {
			for name := range strings.SplitSeq(r.String(), "+") {
				sum.Notes = sum.With(solver.By(name))
			}
		}
		sum.Integrals = m.integrals()
	})
	for _, r := range results {
		sum.HasExp = sum.HasExp || r.HasExp
	}
	return sum, err
}

// partSum is a sum over the parts, with those that are not exact.
type partSum struct {
	value.Value
	inexact []int
}

func (m merger) sum() (s partSum) {
	values := m.values()
	for i, v := range values {
		if _, exact := v.Exact(); !exact {
			s.inexact = append(s.inexact, i)
		}
	}
	s.Value = value.Sum(values).Settled()
	return s
}

func (m merger) accurate(s partSum) value.Value {
	if s.NeedsFractions(m.tolerance) {
		work.Abandon(imprecise{s.inexact})
	}
	return s.Value
}

func (m merger) answer(i int) (answer value.Value) {
	found := false
	for range m.count() {
		if part, mass := m.sum(), m.sum(); !found && !m.accurate(mass).MayBeZero() {
			part.Value, found = part.Quo(mass.Value)
			part.inexact = axis.Union(part.inexact, mass.inexact)
			answer = m.accurate(part)
		}
	}
	if !found {
		work.Abandon(fmt.Errorf("query %d: %w", i+1, query.ErrNoEvidence))
	}
	return answer
}
