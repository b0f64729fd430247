package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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

// partial solves one part of a split model, and fills in what add needs of it.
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
		if m.Queries()[i].Term.Sort() == model.Bool {
			res.Probabilities = append(res.Probabilities, i)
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

// add adds up the results of all the parts of a split model.
func add(results []Result, tolerance float64) (sum query.Result, err error) {
	m := merger{tolerance: tolerance}
	for _, r := range results {
		m.readers = append(m.readers, wire.NewReader(r.Data))
	}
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
			sum.Integrals += r.Below(math.MaxInt32)
			work.Abandon(r.End())
		}
	})
	for _, r := range results {
		sum.HasExp = sum.HasExp || r.HasExp
	}
	sum.Warnings = shared(results)
	sum.WarnOfMisses(tolerance)
	return sum, err
}

// shared returns the warnings that every part gave, as the first words them. An equality with no weight in only some has weight in the whole.
func shared(results []Result) (warnings []error) {
	// A warning starts with the name of its part.
	place := func(text string) string { _, rest, _ := strings.Cut(text, ".smt2"); return rest }
	for _, text := range results[0].Warnings {
		if !slices.ContainsFunc(results, func(r Result) bool {
			return !slices.ContainsFunc(r.Warnings, func(own string) bool { return place(own) == place(text) })
		}) {
			warnings = append(warnings, errors.New(text))
		}
	}
	return warnings
}

// merger reads the results of all the parts in step.
type merger struct {
	readers   []*wire.Reader
	tolerance float64
}

func (m merger) count() (n int) {
	for i, r := range m.readers {
		own := r.Count()
		if work.Abandon(r.Err()); i > 0 && own != n {
			work.Abandon(errors.New("the results are not of one model"))
		}
		n = own
	}
	return n
}

// partSum is a sum over the parts, with those that are not exact.
type partSum struct {
	value.Value
	inexact []int
}

func (m merger) sum() (s partSum) {
	values := make([]value.Value, len(m.readers))
	for i, r := range m.readers {
		values[i] = value.Decode(r)
		if _, exact := values[i].Exact(); !exact {
			s.inexact = append(s.inexact, i)
		}
		work.Abandon(r.Err())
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
