package plan

import (
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Product is a solver.OfProblem made of others: a number times independent parts.
// A factor may hold any of the problem's variables, or none.
type Product struct {
	planner Planner
	whole   problem.Problem // holds the variables and the box; its support and weight are in the parts
	scale   symbolic.Rat
	parts   []part
}

// Compile returns the solver of a problem, or an error if its integral diverges or no engine can find it.
func (pl Planner) Compile(r solver.Request, p problem.Problem) (*Product, error) {
	p, err := pl.bounded(r, p)
	if err != nil {
		return nil, err
	}
	return pl.compile(r, p)
}

// compile takes a simplified problem that is bounded already.
func (pl Planner) compile(r solver.Request, p problem.Problem) (*Product, error) {
	p = p.WithWholeBox()
	scale, components := p.Components()
	p.Support, p.Weight = problem.Truth(true), problem.Int(1)
	if len(components) > 0 { // so that a model with one part is that part
		components[0].Weight, scale = components[0].Weight.Times(scale), symbolic.Int(1)
	}
	parts, err := pl.assign(r, components)
	return &Product{pl, p, scale, parts}, err
}

// afresh returns the integral of a problem that is bounded already, and keeps nothing of it.
func (pl Planner) afresh(r solver.Request, p problem.Problem) (solver.Result, error) {
	r = r.Scratch()
	product, err := pl.compile(r, p.Simplified(r.Job))
	if err != nil {
		return solver.Result{}, err
	}
	return product.Integrate(r, problem.Int(1), problem.Int(1))
}

// Box returns the ranges of the variables, outside which the integrand is zero.
func (p *Product) Box() axis.Box { return p.whole.Box }

// IsZero reports whether the integrand is zero on the face of it.
func (p *Product) IsZero() bool { return p.scale.IsZero() }

// Integrate implements solver.Solver. Each part takes its own factors. Those
// that a factor ties together, and those whose solver fails, are solved afresh.
func (p *Product) Integrate(r solver.Request, given, query *problem.Weight) (solver.Result, error) {
	shares := p.share(r.Job, given, query)
	result := solver.Result{Value: value.Of(shares.scale)}
	var rest []problem.Problem
	for i, part := range p.parts {
		if result.IsZero() {
			return result, nil
		}
		given, query := problem.Mul(shares.given[i]...), problem.Mul(shares.query[i]...)
		var own solver.Result
		if !shares.tied[i] && len(part.uncombed(given, query)) == 0 && r.Job.Attempt(func() (err error) {
			defer r.Job.Doing(func() string { return knot(part.Times(problem.Mul(given, query))) })()
			own, err = part.solver.Integrate(r, given, query)
			return err
		}) == nil {
			own.Notes = own.With(solver.By(part.engine.name))
			result = times(result, own)
		} else {
			rest = append(rest, part.source.Times(problem.Mul(given, query)))
		}
	}
	if len(rest) > 0 {
		rest = []problem.Problem{problem.Join(rest...)}
	}
	if len(shares.loose) > 0 {
		rest = append(rest, p.carrier().Times(problem.Mul(shares.loose...)))
	}
	for i := 0; i < len(rest) && !result.IsZero(); i++ {
		own, err := p.planner.afresh(r, rest[i])
		if err != nil {
			return own, err
		}
		result = times(result, own)
	}
	return result, nil
}

// uncombed returns the integers whose values some weights need, and that the part's solver takes as reals.
func (p part) uncombed(weights ...*problem.Weight) (vars []int) {
	if !slices.ContainsFunc(p.Over, p.Vars.IsInteger) {
		return nil
	}
	for _, w := range weights {
		vars = axis.Union(vars, problem.Counted(p.Vars, problem.Truth(true), w))
	}
	combs := p.Combs()
	return slices.DeleteFunc(vars, func(v int) bool { _, found := slices.BinarySearch(combs, v); return found })
}

func times(a, b solver.Result) solver.Result {
	return solver.Result{Value: a.Mul(b.Value), Notes: a.With(b.Notes)}
}

// shares is an integrand's further factors, by the part that holds their variables.
type shares struct {
	scale        symbolic.Rat
	given, query [][]*problem.Weight
	tied         []bool            // a factor holds variables of this part and of another
	loose        []*problem.Weight // the factors with no variable, such as exp of a number
}

func (p *Product) share(job *work.Job, given, query *problem.Weight) shares {
	n := len(p.parts)
	s := shares{scale: p.scale, given: make([][]*problem.Weight, n), query: make([][]*problem.Weight, n), tied: make([]bool, n)}
	add := func(w *problem.Weight, to [][]*problem.Weight) {
		if s.scale.IsZero() {
			return
		}
		number, factors := problem.Within(job, p.whole.Box).Weight(w).Conjoined()
		s.scale = s.scale.Mul(number)
		for _, factor := range factors {
			holders := p.holders(factor.Vars())
			if len(holders) == 0 {
				s.loose = append(s.loose, factor)
				continue
			}
			to[holders[0]] = append(to[holders[0]], factor)
			for _, i := range holders {
				s.tied[i] = s.tied[i] || len(holders) > 1
			}
		}
	}
	add(given, s.given)
	add(query, s.query)
	return s
}

// holders returns the indexes of the parts that hold any of vars.
func (p *Product) holders(vars []int) []int {
	var holders []int
	for i, part := range p.parts {
		if slices.ContainsFunc(vars, func(v int) bool { _, found := slices.BinarySearch(part.Over, v); return found }) {
			holders = append(holders, i)
		}
	}
	return holders
}

// carrier returns a problem with integral 1 over a fresh variable, since a solver needs one.
func (p *Product) carrier() problem.Problem {
	one := p.whole
	one.Vars = one.Vars.Extend()
	one.Over = []int{one.Vars.Add(variable.Variable{Origin: variable.Carrier, Range: axis.Closed(symbolic.Rat{}, symbolic.Int(1))})}
	one.Box = one.Vars.Box(one.Box)
	return one
}

// Engines returns the notes of the engines at work. With nothing to integrate, that is the one that would be.
func (p *Product) Engines() (notes solver.Notes) {
	for _, part := range p.parts {
		notes = notes.With(solver.By(part.engine.name))
	}
	if len(p.parts) == 0 {
		return solver.By(strings.Replace(p.planner.asked, Auto, fxsdd, 1))
	}
	return notes
}

// Describe implements solver.Solver.
func (p *Product) Describe() solver.Info {
	var info solver.Info
	for v := range p.whole.Vars.Len() {
		if p.whole.Vars.At(v).Origin == variable.Defined {
			info.Defined++
		}
	}
	for _, part := range p.parts {
		declared := len(slices.DeleteFunc(slices.Clone(part.Over), part.Vars.IsDerived))
		for _, own := range part.solver.Describe().Parts {
			info.Parts = append(info.Parts, solver.Part{Engine: part.engine.name, Reason: part.reason, Variables: declared, Sizes: own.Sizes})
		}
		for _, f := range part.Atoms() {
			if v, _ := f.Axis.Var(); !part.Vars.IsBoolean(v) {
				info.Atoms++
			}
		}
	}
	return info
}

// Checker returns a planner that gives each component to the engine that checks the one that has it here.
func (p *Product) Checker() Planner {
	pl := New(Auto)
	pl.checker = func(v int) string {
		if holders := p.holders([]int{v}); len(holders) > 0 {
			return p.parts[holders[0]].engine.checkedBy
		}
		return sae
	}
	return pl
}
