package population

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/xadd"
)

// liftedSolver sums over tables of cells, which hold for any sizes.
type liftedSolver struct {
	model   *model.Model
	sizes   []int64      // unless a request sets others
	cells   plan.Planner // integrates them
	insists bool         // it was asked for by name, so a question that it cannot lift is an error

	tables map[tableKey]*lifted.Table // of the model, and in a file of its own queries too
}

// tableKey names the table of the model times a term, given evidence.
type tableKey struct{ times, given *model.Term }

func newLifted(m *model.Model, sizes []int64, engine string) *liftedSolver {
	return &liftedSolver{m, sizes, plan.New(plan.Auto), engine == Engine, map[tableKey]*lifted.Table{}}
}

func (s *liftedSolver) newTable(r solver.Request, key tableKey) (table *lifted.Table, err error) {
	r.Exact = true
	solve := func(m *model.Model, given *model.Term, times, kept []*model.Term) ([]xadd.Function, axis.Box) {
		r := r.Scratch()
		cell, _, err := ground.Compile(r, m, s.cells)
		work.Abandon(err)
		results, box, err := cell.Keeping(r, given, times, kept)
		work.Abandon(err)
		return results, box
	}
	err = r.Job.Attempt(func() error {
		table = lifted.NewTable(r.Job, solve, s.model, key.times, key.given)
		return nil
	})
	return table, err
}

func (s *liftedSolver) Integrate(r solver.Request, given, query *model.Term) (solver.Result, error) {
	sizes, err := sizesOf(s.model, r.Sizes, s.sizes)
	if err != nil {
		return solver.Result{}, plan.Final(err)
	}
	type key struct {
		of *liftedSolver
		tableKey
	}
	result, err := solver.Once(r, key{s, tableKey{query, given}}, func() (result solver.Result, err error) {
		table := s.tables[tableKey{query, given}]
		if table == nil {
			if table, err = s.newTable(r, tableKey{query, given}); err != nil {
				return result, err
			}
		}
		err = r.Job.Attempt(func() error {
			result = solver.Result{Value: table.Total(r.Job, sizes, r.Exact), Notes: solver.By(Engine)}
			return nil
		})
		return result, err
	})
	if s.insists {
		err = plan.Final(err)
	}
	return result, err
}

func (s *liftedSolver) Describe() solver.Info {
	worlds, cells := s.tables[tableKey{}].Size()
	return solver.Info{Parts: []solver.Part{{
		Engine: Engine, Reason: "the model is in the two-variable fragment", Variables: len(s.model.Vars()),
		Sizes: []solver.Size{{Name: "worlds", Count: worlds}, {Name: "cells", Count: cells}},
	}}}.Counting(s.model)
}

// SecondOpinion integrates the cells by predicate abstraction, which plan.Auto never uses, and shares the sum over them.
func (s *liftedSolver) SecondOpinion(solver.Request) (solver.OfModel, error) {
	return &liftedSolver{model: s.model, sizes: s.sizes, cells: plan.Checking(checker)}, nil
}

const checker = "pa"
