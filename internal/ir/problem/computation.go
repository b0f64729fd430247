package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Computation is a problem as a function of its inputs: the integral over them alone of Scale times Factors.
type Computation struct {
	Problem     Problem
	Inputs      []int        // rising; there is always one
	Definitions []Definition // of all the other variables, rising
	Scale       symbolic.Rat
	Factors     []*Weight // with the support, and with those bounds on derived variables that constrain them
}

// Computation returns p in that form, or false if a derived variable does not have exactly one definition.
func (p Problem) Computation(job *work.Job) (c Computation, ok bool) {
	scale, factors := p.Weight.Conjoined()
	c.Problem = p
	for _, w := range factors {
		if d, defines := AsDefinition(job, p.Vars, w); defines {
			c.Definitions = append(c.Definitions, d)
		} else {
			c.Factors = append(c.Factors, w)
		}
	}
	slices.SortStableFunc(c.Definitions, func(a, b Definition) int { return a.Var - b.Var })
	var derived []int
	for _, v := range p.Over {
		if p.Vars.IsDerived(v) {
			derived = append(derived, v)
		} else {
			c.Inputs = append(c.Inputs, v)
		}
	}
	if !slices.EqualFunc(derived, c.Definitions, func(v int, d Definition) bool { return v == d.Var }) {
		return c, false
	}
	if len(c.Inputs) == 0 { // all is constant, as behind dead neurons
		c.Problem.Vars = p.Vars.Extend()
		c.Inputs = []int{c.Problem.Vars.Add(variable.Variable{Origin: variable.Carrier, Range: axis.Closed(symbolic.Rat{}, symbolic.Int(1))})}
		c.Problem.Box = c.Problem.Vars.Box(p.Box)
	}
	conditions := p.Support.Conjuncts()
	for _, d := range c.Definitions {
		if bounds := p.Box[d.Var]; bounds.Lo.Finite() || bounds.Hi.Finite() {
			reach := d.reach(job, p.Box)
			unsettled := Restriction(job, Everything, func(*axis.Axis) axis.Interval { return reach })
			conditions = append(conditions, unsettled.Formula(In(symbolic.Variable(d.Var), bounds)).Conjuncts()...)
		}
	}
	for _, f := range conditions {
		c.Factors = append(c.Factors, Indicator(f))
	}
	c.Scale = scale
	return c, true
}
