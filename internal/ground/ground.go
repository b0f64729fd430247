// Package ground is the solver of a model with no population. It lowers the model
// and the terms of each question, settles what the equalities in evidence mean,
// and leaves the integrals to the planner.
package ground

import (
	"sync"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Solver is a solver.OfModel with every ability.
type Solver struct {
	model   *model.Model
	lowerer *lower.Lowerer       // only to fork
	survey  func() *lower.Survey // of the model if it has derived variables, so that questions find them again
	product *plan.Product
	stored  map[string][]byte // the extensions that a file had, by name
	format  int               // of that file, or 0 for the newest
}

func newSolver(m *model.Model, l *lower.Lowerer, product *plan.Product) *Solver {
	return &Solver{model: m, lowerer: l.Fork(nil), product: product, survey: sync.OnceValue(func() *lower.Survey {
		if l.Len() == 0 {
			return nil
		}
		return l.Fork(nil).Survey(nil, false, l.Integrand()...)
	})}
}

// Compile returns the solver of m, and what it finds doubtful in m.
func Compile(r solver.Request, m *model.Model, planner plan.Planner) (s *Solver, warnings []error, err error) {
	err = r.Job.Attempt(func() error {
		l := lower.New(r.Job, m)
		if terms := append(l.Integrand(), m.Weight()); l.MayFail(terms...) {
			if err := check(r, l, planner.General(), m, nil); err != nil {
				return err
			}
		}
		q, err := contest(r, layeredModel(r, m, l, planner), func(r solver.Request) (*question, error) {
			return compileGenerally(r, m, l.Fork(r.Job), planner)
		})
		if err == nil {
			s = q.of
			warnings, err = q.warnings(r, q.equalities)
		}
		return err
	})
	return s, warnings, err
}

// compiled returns the question of a model alone, which l has lowered to p.
func compiled(r solver.Request, m *model.Model, planner plan.Planner, l *lower.Lowerer, p problem.Problem, equalities []lower.Equality) (*question, error) {
	product, err := planner.Compile(r, p)
	return &question{of: newSolver(m, l, product), lowerer: l, product: product, equalities: equalities}, err
}

// compileGenerally compiles m for the engines that are no specialists.
func compileGenerally(r solver.Request, m *model.Model, l *lower.Lowerer, planner plan.Planner) (*question, error) {
	v := substitute
	var named func(solver.Request) (*question, error)
	if mayName(r, planner) && (r.Lowering == solver.Naming || l.IntegrandTangle() > 0) {
		survey := l.Survey(nil, false, l.Integrand()...)
		own := lower.New(r.Job, m).Naming(r.Job, survey)
		p := own.Problem()
		equalities := own.MeasureZero()
		named = func(r solver.Request) (*question, error) { return compiled(r, m, planner, own, p, equalities) }
		if v = name; p.Derives() {
			v = judge(r, plan.EliminationOf(r.Job, p), survey.Tangle)
		}
		if v == name && r.Lowering != solver.Naming && survey.HasOnlyLongSums() && !p.Weight.HasExp {
			v = verdict{named: rival, substituted: favourite} // a change of basis makes a chain of those too, with no point masses
		}
	}
	return run(r, v, named, func(r solver.Request) (*question, error) {
		own := l.Fork(r.Job)
		p := own.Problem()
		return compiled(r, m, planner, own, p, own.MeasureZero())
	})
}

// Model returns the model.
func (s *Solver) Model() *model.Model { return s.model }

// Integrate implements solver.Solver.
func (s *Solver) Integrate(r solver.Request, given, query *model.Term) (solver.Result, error) {
	p := posed{given: given}
	if query != nil {
		p.terms = []*model.Term{query}
	}
	return ask(s, r, p, func(r solver.Request, q *question) (result solver.Result, err error) {
		factor, equalities := problem.Int(1), q.given.equalities
		if query != nil {
			factor, equalities = q.terms[0], q.equalities
		}
		likelihood, err := q.likelihood(r)
		if err == nil {
			result, err = q.integral(r, likelihood, factor)
		}
		if err != nil {
			return result, err
		}
		if q.lowerer.Rounded && query != nil && query.Sort() == model.Real {
			result.Value = q.withRoundedFactor(r, result.Value, likelihood, factor)
		}
		warnings, err := q.warnings(r, equalities)
		result.Notes = result.With(solver.Notes{Warnings: warnings, HasExp: s.product.HasExp() || factor.HasExp || likelihood.HasExp})
		return result, err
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
