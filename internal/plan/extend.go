package plan

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// Derives reports whether the engines that the planner may use gain from derived
// variables. Those that list regions would split on each.
func (pl Planner) Derives() bool {
	isAsked := func(e engine) bool { return e.name == pl.asked && e.is(factorising) }
	return pl.asked == Auto || slices.ContainsFunc(pl.engines, isAsked)
}

// Planner returns the planner that compiled p.
func (p *Product) Planner() Planner { return p.planner }

// Has reports whether p integrates v.
func (p *Product) Has(v int) bool {
	_, found := slices.BinarySearch(p.whole.Over, v)
	return found
}

// HasExp reports whether the weight has exp.
func (p *Product) HasExp() bool {
	return slices.ContainsFunc(p.parts, func(own part) bool { return own.Weight.HasExp })
}

// HasPolytopes reports whether some part is solved region by region. Its reals are too closely tied to be taken one at a time.
func (p *Product) HasPolytopes() bool {
	return slices.ContainsFunc(p.parts, func(own part) bool { return len(own.Over) > maxDenseReals && !own.engine.is(factorising) })
}

// Extension is a product with the definitions of further derived variables, which leave its integral as it is, and with a factor.
type Extension struct {
	// Problem is the definitions and the factor, times the parts that hold any of their variables.
	problem.Problem
	rest Product
}

// Extension returns p with definitions and a factor, whose variables are in a table that extends its own.
func (p *Product) Extension(job *work.Job, vars *variable.Table, definitions []problem.Definition, factor *problem.Weight) Extension {
	rest := Product{planner: p.planner, whole: p.whole, scale: p.scale}
	rest.whole.Vars, rest.whole.Box = vars, vars.Box(p.whole.Box)
	held := factor.Vars()
	for _, d := range definitions {
		held = append(held, d.Weight().Vars()...)
	}
	touched, joined := p.holders(held), []problem.Problem{rest.whole}
	joined[0].Over = nil
	for i, own := range p.parts {
		if slices.Contains(touched, i) {
			joined = append(joined, own.source)
		} else {
			rest.parts = append(rest.parts, own)
		}
	}
	// A product that is zero has no parts to hold the variables of the factor.
	return Extension{problem.Join(joined...).Defining(job, definitions).Times(factor).Where(problem.Truth(!rest.IsZero())), rest}
}

// Compile returns the solver of e.Problem.
func (e Extension) Compile(r solver.Request) (*Product, error) {
	p := e.Problem
	if e.rest.planner.layered && p.Derives() { // a specialist has bounds of its own on derived variables
		return e.rest.planner.compile(r, p.Simplified(r.Job))
	}
	return e.rest.planner.compile(r, Tightened(r.Job, p))
}

// With returns the extended product, given the solver of e.Problem. The parts that it does not touch keep theirs.
func (e Extension) With(own *Product) *Product {
	p := *own
	p.whole.Over = axis.Union(e.rest.whole.Over, e.Over)
	p.scale, p.parts = p.scale.Mul(e.rest.scale), slices.Concat(e.rest.parts, p.parts)
	for i := range p.parts {
		p.parts[i].Vars, p.parts[i].Box = p.whole.Vars, p.whole.Box
		p.parts[i].source.Vars, p.parts[i].source.Box = p.whole.Vars, p.whole.Box
	}
	return &p
}

// Unsolved returns p with none of its solvers, so that the time of an answer does not depend on what they have kept.
func (p *Product) Unsolved() *Product {
	unsolved := *p
	unsolved.parts = slices.Clone(p.parts)
	for i := range unsolved.parts {
		unsolved.parts[i].solver = absent{p.parts[i].solver}
	}
	return &unsolved
}

// absent is a solver that leaves every question to another.
type absent struct{ solver.OfProblem }

func (absent) Integrate(solver.Request, *problem.Weight, *problem.Weight) (solver.Result, error) {
	return solver.Result{}, solver.ErrTooDear
}
