package engine

import (
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// solver is one engine's compiled form of a problem.
type solver interface {
	// integral returns the integral of the problem times given·query, or false
	// if the compiled form is of no help. Each factor holds one of its variables.
	// Many queries may come with the same given.
	integral(k call, given, query []*problem.Weight) (Value, bool)
	sizes() []Size
	encode(k call, e *problem.Encoder)
}

// part is some independent components of a problem, compiled by one engine.
type part struct {
	problem.Problem
	solver
	engine, reason string
}

// product is a problem as a number times its parts.
type product struct {
	whole problem.Problem // holds the variables and the box; its support and weight are in the parts
	scale symbolic.Rat
	parts []part
}

// compile compiles a simplified problem, whose box is bounded wherever its weight has no exp.
func (k call) compile(p problem.Problem) *product {
	scale, components := p.Components()
	p.Support, p.Weight = problem.Truth(true), problem.Int(1)
	if len(components) > 0 { // so that a model with one part is that part
		components[0].Weight, scale = components[0].Weight.Times(scale), symbolic.Int(1)
	}
	return &product{p, scale, k.assign(components)}
}

// solve returns the integral of a problem with a bounded box.
func (k call) solve(p problem.Problem) Value {
	k.memo = newMemo(nil)
	return k.compile(p.Simplified(k.job)).integral(k, problem.Int(1), problem.Int(1))
}

// engines returns the names of the engines at work, joined by "+".
func (c *Compiled) engines() string {
	names := []string{}
	for _, part := range c.parts {
		names = append(names, part.engine)
	}
	if len(names) == 0 { // there was nothing to integrate
		return strings.Replace(c.engine, auto, fxsdd, 1)
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), "+")
}

// integral returns the integral of the problem times given·query.
func (p *product) integral(k call, given, query *problem.Weight) Value {
	if p.scale.IsZero() {
		return Value{}
	}
	scale := p.scale
	shares := make([][2][]*problem.Weight, len(p.parts)) // each part's factors of given and query
	spanning := make([]bool, len(p.parts))
	for side, w := range []*problem.Weight{given, query} {
		number, factors := problem.Within(k.job, p.whole.Box).Weight(w).Conjoined()
		scale = scale.Mul(number)
		for _, factor := range factors {
			holders := p.holders(factor.Vars())
			if len(holders) == 0 { // exp of a number
				holders = []int{0}
			}
			shares[holders[0]][side] = append(shares[holders[0]][side], factor)
			for _, i := range holders {
				spanning[i] = spanning[i] || len(holders) > 1 || factor.HasExp
			}
		}
	}
	result := value.Of(scale)
	var afresh []problem.Problem
	for i, part := range p.parts {
		if result.IsZero() {
			return result
		}
		if !spanning[i] {
			if v, ok := part.integral(k, shares[i][0], shares[i][1]); ok {
				result = result.Mul(v)
				continue
			}
		}
		afresh = append(afresh, part.Times(problem.Mul(slices.Concat(shares[i][0], shares[i][1])...)))
	}
	if len(afresh) > 0 {
		result = result.Mul(k.solve(problem.Join(afresh...)))
	}
	return result
}

// holders returns the indexes of the parts that hold any of vars.
func (p *product) holders(vars []int) []int {
	var holders []int
	for i, part := range p.parts {
		if slices.ContainsFunc(vars, func(v int) bool { _, found := slices.BinarySearch(part.Over, v); return found }) {
			holders = append(holders, i)
		}
	}
	return holders
}
