package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// survey is an integrand, sorted into what tables are made of.
type survey struct {
	problem.Problem
	constant symbolic.Rat
	weights  []*problem.Weight // none has a point mass

	values map[int]*problem.Weight // of each variable that takes finitely many; the others are reals, Booleans too
	combed map[int]bool            // the integers that have a state for each value
	cuts   map[int][]symbolic.Rat  // of each real, in any order
	ties   bool                    // a polynomial holds several reals
}

// surveyed returns the survey of p times some weights, with the thresholds of
// some terms too, or else names what tables cannot hold.
func surveyed(job *work.Job, p problem.Problem, times, terms []*problem.Weight) (*survey, string) {
	s := &survey{Problem: p, constant: symbolic.Int(1), values: map[int]*problem.Weight{}, combed: map[int]bool{}, cuts: map[int][]symbolic.Rat{}}
	weights := append([]*problem.Weight{p.Weight}, times...)
	if slices.ContainsFunc(slices.Concat(weights, terms), func(w *problem.Weight) bool { return w.HasExp }) {
		return nil, solver.NotPolynomial(problem.Problem{Weight: problem.Mul(slices.Concat(weights, terms)...)})
	}
	c := census{job: job, highest: map[wire.ID]int{}}
	walker := &problem.Walker{Gate: c.gate, Weight: c.weight}
	walker.Walk(p.Support)
	for _, w := range slices.Concat(weights, terms) {
		walker.WalkWeight(w)
	}
	if slices.ContainsFunc(c.vars, func(v int) bool { _, found := slices.BinarySearch(p.Over, v); return !found }) {
		return nil, "a variable from outside the problem"
	}
	for _, w := range weights {
		scale, factors := w.Conjoined()
		s.constant = s.constant.Mul(scale)
		for _, factor := range factors {
			switch {
			case !factor.Singular:
				s.weights = append(s.weights, factor)
			case factor.Kind == problem.Comb:
				s.combed[factor.Poly.Vars()[0]] = true
			case !s.define(job, factor, c.highest):
				return nil, "point masses"
			}
		}
	}
	if s.constant.IsZero() { // the definitions may have gone with the rest
		return s, ""
	}
	return s, s.classify(c)
}

// census lists the leaves of formulas and weights.
type census struct {
	job     *work.Job
	atoms   []*problem.Gate
	leaves  []*problem.Weight
	vars    []int
	highest map[wire.ID]int // the last variable under each gate
}

func (c *census) gate(g *problem.Gate) {
	c.job.Step(1)
	highest := none
	if g.Op == problem.Atom {
		vars := g.Axis.Vars()
		c.atoms, c.vars, highest = append(c.atoms, g), append(c.vars, vars...), slices.Max(vars)
	}
	for _, arg := range g.Args {
		highest = max(highest, c.highest[arg.ID])
	}
	c.highest[g.ID] = highest
}

func (c *census) weight(w *problem.Weight) {
	if vars := w.Poly.Vars(); len(vars) > 0 {
		c.leaves, c.vars = append(c.leaves, w), append(c.vars, vars...)
	}
}

// define takes a factor with point masses as the value of a variable, if it is
// a definition or holds one variable at one place, and the variable has no value yet.
func (s *survey) define(job *work.Job, w *problem.Weight, highest map[wire.ID]int) bool {
	d, ok := problem.AsDefinition(job, s.Vars, w)
	if form, _ := w.Linear(); !ok && len(form.Terms) == 1 {
		only := form.Terms[0]
		d, ok = problem.Definition{Var: only.Var, Value: problem.Number(form.Solve(only.Var).Const)}, true
		s.constant = s.constant.Quo(only.Coef.Abs())
	}
	if !ok || s.values[d.Var] != nil || s.Vars.IsInteger(d.Var) {
		return false
	}
	(&problem.Walker{Weight: func(w *problem.Weight) {
		ok = ok && (w.Kind != problem.Choice || highest[w.Cond.ID] < d.Var)
	}}).WalkWeight(d.Value)
	s.values[d.Var] = d.Value
	return ok
}

func (s *survey) isReal(v int) bool { return s.values[v] == nil && !s.combed[v] }

func (s *survey) reals(p symbolic.Poly) []int {
	return slices.DeleteFunc(p.Vars(), func(v int) bool { return !s.isReal(v) })
}

// classify gathers the thresholds, and names the first use of a real that tables cannot hold.
func (s *survey) classify(c census) string {
	for _, w := range c.leaves {
		reals := len(s.reals(w.Poly))
		if s.ties = s.ties || reals > 1; reals > 0 && w.Kind == problem.Delta {
			return "a derived value that varies continuously"
		}
	}
	for _, g := range c.atoms {
		switch v, single := g.Axis.Var(); {
		case single && s.isReal(v):
			s.cuts[v] = append(s.cuts[v], g.Cut.At)
		case slices.ContainsFunc(g.Axis.Vars(), s.isReal):
			return "an inequality in several variables"
		}
	}
	if slices.ContainsFunc(s.Over, func(v int) bool { return s.values[v] == nil && !s.Box[v].Bounded() }) {
		return "an unbounded variable"
	}
	if slices.ContainsFunc(s.Over, func(v int) bool { return s.combed[v] && problem.CountWholes(s.Box[v]) > maxFactorRows }) {
		return "an integer with so many values"
	}
	return ""
}
