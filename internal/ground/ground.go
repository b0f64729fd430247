// Package ground is the solver of a model with no population. It lowers the model
// and the terms of each question, settles what the equalities in evidence mean,
// and leaves the integrals to the planner.
package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Solver is a solver.OfModel with every ability.
type Solver struct {
	model   *model.Model
	lowerer *lower.Lowerer // only to fork
	product *plan.Product
}

// Compile returns the solver of m, and what it finds doubtful in m.
func Compile(r solver.Request, m *model.Model, planner plan.Planner) (s *Solver, warnings []error, err error) {
	err = r.Job.Attempt(func() (err error) {
		l := lower.New(r.Job, m)
		p := l.Problem()
		s = &Solver{model: m, lowerer: l.Fork(nil)}
		if s.product, err = planner.Compile(r, p); err == nil {
			warnings, err = s.warnings(r, l)
		}
		return err
	})
	return s, warnings, err
}

// Model returns the model.
func (s *Solver) Model() *model.Model { return s.model }

// warnings returns one for each equality that l has lowered and that has no weight.
func (s *Solver) warnings(r solver.Request, l *lower.Lowerer) (warnings []error, err error) {
	for _, e := range l.MeasureZero() {
		var mass solver.Result
		if slices.ContainsFunc(e.Formula.Vars(), l.Vars.HasPointMass) {
			if mass, err = s.product.Integrate(r, problem.Int(1), problem.Indicator(e.Formula)); err != nil {
				return nil, err
			}
		}
		if mass.IsZero() {
			warnings = append(warnings, e.Pos.Errorf("this equality holds only on a set of measure zero, so it counts as false"))
		}
	}
	return warnings, nil
}

// Integrate implements solver.Solver.
func (s *Solver) Integrate(r solver.Request, given, query *model.Term) (solver.Result, error) {
	e, err := s.evidence(r, given)
	if err != nil || query == nil {
		return e.mass, err
	}
	l := s.lowerer.Fork(r.Job)
	result, err := s.integral(r, e.likelihood, l.Weight(query))
	if err != nil {
		return result, err
	}
	warnings, err := s.warnings(r, l)
	result.Notes = result.With(solver.Notes{Warnings: warnings})
	return result, err
}

// integral returns the integral times a likelihood, which is a sum, times a query.
func (s *Solver) integral(r solver.Request, likelihood, query *problem.Weight) (solver.Result, error) {
	return r.Accurately(r.Tolerance, func(r solver.Request) (sum solver.Result, err error) {
		var values []value.Value
		for _, given := range likelihood.Terms() {
			term, err := solver.Cached(r, s, string(given.ID[:])+string(query.ID[:]), func() (solver.Result, int, error) {
				result, err := s.product.Integrate(r, given, query)
				exact, _ := result.Exact()
				return result, 256 + exact.BitLen()/4, err
			})
			if err != nil {
				return sum, err
			}
			values, sum.Notes = append(values, term.Value), sum.With(term.Notes)
		}
		if sum.Value = value.Sum(values).Settled(); len(sum.Engines) == 0 { // it is plain without any
			sum.Notes = sum.With(s.product.Engines())
		}
		return sum, nil
	})
}

// Describe implements solver.Solver.
func (s *Solver) Describe() solver.Info { return s.product.Describe().Counting(s.model) }

// Checker returns the planner of a second opinion.
func (s *Solver) Checker() plan.Planner { return s.product.Checker() }

// SecondOpinion implements solver.SecondOpinions.
func (s *Solver) SecondOpinion(r solver.Request) (solver.OfModel, error) {
	other, _, err := Compile(r, s.model, s.Checker())
	return other, err
}

// Encode implements solver.Solver.
func (s *Solver) Encode(r solver.Request, e *problem.Encoder) error {
	var withMasses []int
	for v := range s.lowerer.Vars.Len() {
		if s.lowerer.Vars.HasPointMass(v) {
			withMasses = append(withMasses, v)
		}
	}
	e.Vars(withMasses)
	return s.product.Encode(r, e)
}

// Decode reads what Encode wrote of the solver of m. A fault stays in the reader.
func Decode(r *wire.Reader, m *model.Model, planner plan.Planner) *Solver {
	l := lower.New(nil, m)
	d := problem.NewDecoder(r, l.Vars.Len())
	for _, v := range d.Vars() {
		if d.Err() == nil {
			l.Vars.At(v).PointMass = true
		}
	}
	return &Solver{model: m, lowerer: l.Fork(nil), product: planner.Decode(d, l.Vars)}
}
