// Package plan decides which solver takes which part of a problem, and what
// follows when one finds its part too dear or fails: the next one runs.
package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// firstTurn is the allowance of the favourite in a race, in steps of roughly a
// microsecond. Most small problems finish within it.
const firstTurn = 50_000

// Planner gives problems to engines. It is immutable.
type Planner struct {
	engines []engine
	asked   string             // one of Names
	checker func(v int) string // if not nil, names the engine for the component of a variable
	relaxed bool               // integers count as reals
	layered bool               // computations come as they were written, and only specialists may take them
}

// New returns a planner that keeps to the engine of that name, which is one of Names.
func New(name string) Planner { return Planner{engines: table(), asked: name} }

// Engine returns the name of the engine that was asked for.
func (pl Planner) Engine() string { return pl.asked }

// Checking returns a planner for a second opinion, which gives every component to the engine of that name.
func Checking(name string) Planner {
	pl := New(Auto)
	pl.checker = func(int) string { return name }
	return pl
}

// takers returns the engines that take p and that match.
func (pl Planner) takers(p problem.Problem, match func(*engine) bool) (takers []*engine) {
	for i := range pl.engines {
		if e := &pl.engines[i]; match(e) && e.method.Refuses(p) == "" {
			takers = append(takers, e)
		}
	}
	return takers
}

// named returns the engine of that name that takes p, or an error that says which others do.
func (pl Planner) named(name string, p problem.Problem) (*engine, error) {
	isNamed := func(e *engine) bool { return e.name == name }
	if takers := pl.takers(p, isNamed); len(takers) > 0 {
		return takers[0], nil
	}
	i := slices.IndexFunc(pl.engines, func(e engine) bool { return isNamed(&e) })
	if i < 0 {
		return nil, fmt.Errorf("there is no engine %q", name)
	}
	obstacle, others := pl.engines[i].method.Refuses(p), []string{Auto}
	if pl.checker != nil {
		return nil, fmt.Errorf("only one engine integrates %s, so there is none to verify it with", obstacle)
	}
	for _, e := range pl.takers(p, func(e *engine) bool { return !e.is(unlisted) }) {
		others = append(others, e.name)
	}
	last := len(others) - 1
	return nil, fmt.Errorf("the engine %s cannot integrate %s; %s and %s can", name, obstacle, strings.Join(others[:last], ", "), others[last])
}

// part is some independent components of a problem, with the solver that one engine made of them.
type part struct {
	problem.Problem
	source problem.Problem // before it was discretised
	solver solver.OfProblem
	engine *engine
	reason string
}

// assign compiles independent components.
func (pl Planner) assign(r solver.Request, components []problem.Problem) ([]part, error) {
	sources, discretised := map[int]problem.Problem{}, make([]problem.Problem, len(components))
	for i, p := range components {
		sources[p.Over[0]], discretised[i] = p, pl.discretised(r, p)
	}
	groups, err := pl.groups(r, discretised)
	if err != nil {
		return nil, err
	}
	parts := make([]part, len(groups))
	for i, g := range groups {
		if parts[i], err = pl.solve(r, problem.Join(g.members...), g.choice); err != nil {
			return nil, err
		}
		changed := false
		for k, p := range g.members {
			g.members[k], changed = sources[p.Over[0]], changed || sources[p.Over[0]].Weight != p.Weight
		}
		if changed {
			parts[i].source = problem.Join(g.members...)
		}
	}
	return parts, nil
}

// discretised is that of problem.Problem, with tables as large as the request makes worth while.
func (pl Planner) discretised(r solver.Request, p problem.Problem, others ...int) problem.Problem {
	size := problem.Size{Bits: 1 << 11, Degree: 1 << 6, Cases: 1 << 11}
	if r.Exact || pl.asked != Auto && pl.asked != Fitted && pl.asked != fxsdd {
		size = problem.Size{Bits: 1 << 18, Degree: limits.Degree, Cases: math.Inf(1)}
	}
	if p.Weight.Applies {
		p.Weight = numeric.Unchecked(r.Job, p.Weight, p.Box)
	}
	if pl.relaxed {
		return p
	}
	return p.Discretised(r.Job, size, others...)
}

// located adds to the error of a problem that is too dear where that lies.
func located(err error, p problem.Problem) error {
	if names := p.Vars.Names(p.Over); names != "" && errors.Is(err, solver.ErrTooDear) {
		return fmt.Errorf("%w, in the part of the model with %s", err, names)
	}
	return err
}

// solve returns the part of the first engine that gets as far as the integral of
// p. The favourite races its nearest rival, and if both fail the others follow in turn.
func (pl Planner) solve(r solver.Request, p problem.Problem, c choice) (part, error) {
	defer r.Job.Doing(func() string { return knot(p) })()
	queue := []*engine{c.favourite}
	enqueue := func(limit int, match func(*engine) bool) {
		for i := range pl.engines {
			if e := &pl.engines[i]; len(queue) < limit && match(e) && !slices.Contains(queue, e) && e.method.Refuses(p) == "" {
				queue = append(queue, e)
			}
		}
	}
	isAutomatic := func(e *engine) bool { return c.odds > 0 && e.is(automatic) }
	enqueue(2, func(e *engine) bool { return c.odds > 0 && e.name == c.rival })
	enqueue(2, isAutomatic)
	racers := len(queue)
	solvers, one := make([]solver.OfProblem, len(pl.engines)), problem.Int(1)
	attempt := func(i int) func(*work.Job) error {
		return func(job *work.Job) (err error) {
			own := r.Scratch()
			own.Job = job
			if solvers[i], err = queue[i].method.Compile(own, p, nil); err == nil {
				_, err = solvers[i].Integrate(own, one, one)
			}
			return err
		}
	}
	winner, failures := -1, []error(nil)
	if racers > 1 {
		winner, failures = r.Job.Race(work.Entrant{Steps: firstTurn, Run: attempt(0)}, work.Entrant{Steps: firstTurn / c.odds, Run: attempt(1)})
	}
	for i := len(failures); winner < 0; i++ {
		enqueue(i+1, isAutomatic)
		if enqueue(i+1, func(e *engine) bool { return e.name == c.standIn }); i == len(queue) {
			break
		}
		if failures = append(failures, r.Job.Attempt(func() error { return attempt(i)(r.Job) })); failures[i] == nil {
			winner = i
		}
	}
	switch {
	case winner < 0:
		return part{}, located(together(failures), p)
	case failures[0] != nil:
		c.reason = fmt.Sprintf("%s gave up, since %s", c.favourite.name, FirstLine(failures[0]))
	case winner > 0:
		c.reason = fmt.Sprintf("it finished before %s, which was tried first because %s", c.favourite.name, c.reason)
	}
	return part{p, p, solvers[winner], queue[winner], c.reason}, nil
}
