package population

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// liftedSolver sums over tables of cells.
type liftedSolver struct {
	model   *model.Model
	sizes   []int64      // unless a request sets others
	cells   plan.Planner // integrates them
	insists bool         // it was asked for by name, so a question that it cannot lift is an error

	tables map[tableKey]*lifted.Table // those that hold for any sizes: of the model, and in a file of its own queries too
	size   []solver.Size
}

// tableKey names the table of the model times a term, given evidence.
type tableKey struct{ times, given *model.Term }

func newLifted(m *model.Model, sizes []int64, engine string) *liftedSolver {
	return &liftedSolver{model: m, sizes: sizes, cells: plan.New(plan.Auto), insists: engine == Engine, tables: map[tableKey]*lifted.Table{}}
}

// compile lifts the model itself.
func (s *liftedSolver) compile(r solver.Request) error {
	return r.Job.Attempt(func() error {
		own := s.lifter(r, s.sizes).Integral(nil, nil)
		s.tables[tableKey{}] = own.Table()
		s.setSize(own.Size())
		return nil
	})
}

func (s *liftedSolver) lifter(r solver.Request, sizes []int64) *lifted.Lifter {
	l := lifted.NewLifter(r, s.cells, s.model, sizes)
	l.Insists = s.insists
	return l
}

func (s *liftedSolver) setSize(worlds, cells int) {
	s.size = []solver.Size{{Name: "worlds", Count: worlds}, {Name: "cells", Count: cells}}
}

// lift calls use with the sizes of a request, and a lifter at those.
func (s *liftedSolver) lift(r solver.Request, use func(l *lifted.Lifter, sizes []int64)) error {
	sizes, err := sizesOf(s.model, r.Sizes, s.sizes)
	if err != nil {
		return plan.Final(err)
	}
	err = r.Job.Attempt(func() error {
		use(s.lifter(r, sizes), sizes)
		return nil
	})
	if s.insists {
		err = plan.Final(err)
	}
	return err
}

func (s *liftedSolver) Integrate(r solver.Request, given, query *model.Term) (solver.Result, error) {
	type key struct {
		of *liftedSolver
		tableKey
	}
	return solver.Once(r, key{s, tableKey{query, given}}, func() (solver.Result, error) {
		result := solver.Result{Notes: solver.By(Engine)}
		err := s.lift(r, func(l *lifted.Lifter, sizes []int64) {
			if table := s.tables[tableKey{query, given}]; table != nil && table.Reaches(sizes) {
				result.Value = table.Total(r.Job, sizes, r.Exact)
			} else {
				result.Value = l.Integral(query, given).Total()
			}
		})
		return result, err
	})
}

// Expectation implements solver.Expectations, where the error of a quotient would be that of the anonymous individuals.
func (s *liftedSolver) Expectation(r solver.Request, given, term *model.Term) (solver.Result, error) {
	mass, err := s.Integrate(r, given, nil)
	if err != nil || mass.MayBeZero() || mass.RelativeError() < value.PolynomialAim {
		return mass, plan.ErrUnable
	}
	isApart := false
	if err = s.lift(r, func(l *lifted.Lifter, _ []int64) { mass.Value, isApart = l.Mean(term, given) }); err == nil && !isApart {
		err = plan.ErrUnable
	}
	return mass, err
}

// Drawer implements solver.Draws.
func (s *liftedSolver) Drawer(r solver.Request, given *model.Term) (draw solver.Drawer, err error) {
	r.Exact = false
	err = s.lift(r, func(l *lifted.Lifter, _ []int64) { draw = l.Drawer(given) })
	return draw, err
}

func (s *liftedSolver) Describe() solver.Info {
	return solver.Info{Parts: []solver.Part{{
		Engine: Engine, Reason: "the model is in the two-variable fragment", Variables: len(s.model.Vars()), Sizes: slices.Clone(s.size),
	}}}.Counting(s.model)
}

// SecondOpinion integrates the cells by predicate abstraction, which plan.Auto never uses, and shares the sum over them.
func (s *liftedSolver) SecondOpinion(solver.Request) (solver.OfModel, error) {
	return &liftedSolver{model: s.model, sizes: s.sizes, cells: plan.Checking(checker)}, nil
}

const checker = "pa"
