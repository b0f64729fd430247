package flow

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// In returns the formula that f lies in i.
func (g *Graph) In(f Form, i axis.Interval) problem.Formula {
	switch {
	case !i.Lo.Finite():
		return g.inequality(f, i.Hi)
	case !i.Hi.Finite():
		return g.inequality(f, i.Lo).Not()
	}
	return problem.And(g.below(f, i.Lo).Not(), g.below(f, i.Hi))
}

// inequality is below, which also compares a greatest with one other term argument by argument, if nothing else needs its value.
func (g *Graph) inequality(f Form, cut axis.Cut) problem.Formula {
	i := slices.IndexFunc(f.Terms, func(t symbolic.Term) bool { return g.at(t.Var) != nil })
	if len(f.Terms) != 2 || i != 1 {
		return g.below(f, cut)
	}
	t := f.Terms[i]
	n := g.at(t.Var)
	if n.op != greatest || n.shared || n.total != nil { // with a common part, each argument would tie that to the other term
		return g.below(f, cut)
	}
	rest, falling := f.AddScaled(symbolic.Variable(t.Var), t.Coef.Neg()), t.Coef.Sign() < 0
	each := make([]problem.Formula, len(n.args))
	for k, arg := range n.args {
		each[k] = g.below(g.Sum(rest, arg.Scale(t.Coef)), cut).NotIf(falling)
	}
	return problem.And(each...).NotIf(falling)
}

// below returns the formula that f lies below a cut.
func (g *Graph) below(f Form, cut axis.Cut) problem.Formula {
	g.job.Step(1)
	switch n := len(f.Terms); {
	case n == 0 || n <= g.inputs.Longest && g.at(f.Terms[n-1].Var) == nil:
		return problem.In(f, axis.Below(cut))
	case n == 1:
		t := f.Terms[0]
		return g.threshold(t.Var, cut.Map(t.Coef.Inv(), f.Const.Neg().Quo(t.Coef))).NotIf(t.Coef.Sign() < 0)
	case n == 2:
		l := symbolic.Linear{Const: f.Const}
		for _, t := range f.Terms {
			l = l.AddScaled(g.name(t.Var), t.Coef)
		}
		return problem.In(l, axis.Below(cut))
	}
	if count, ok := g.countBelow(f, cut); ok {
		return count
	}
	// Counts and measures are added up apart: a density with a knot for each sum of counts is dear.
	counts := Form{Terms: slices.DeleteFunc(slices.Clone(f.Terms), func(t symbolic.Term) bool { return g.at(t.Var) != nil || !g.names.Vars.IsInteger(t.Var) })}
	if len(counts.Terms) > 1 && len(counts.Terms) < len(f.Terms) {
		return problem.In(g.Named(counts).AddScaled(g.Named(f.Sub(counts)), symbolic.Int(1)), axis.Below(cut))
	}
	return problem.In(g.Named(f), axis.Below(cut))
}

// threshold is the formula that a node lies below a cut.
type threshold struct {
	cut     axis.Cut
	formula problem.Formula
}

// maxThresholds is how many cuts a node passes on to its arguments. The ways
// to a node may each bring another, and a variable serves any number.
const maxThresholds = 32

// threshold returns the formula that a node lies below a cut. A greatest does if all its arguments do.
func (g *Graph) threshold(id int, cut axis.Cut) problem.Formula {
	n, known := g.at(id), g.thresholds[id]
	if i := slices.IndexFunc(known, func(t threshold) bool { return t.cut.Cmp(cut) == 0 }); i >= 0 {
		return known[i].formula
	}
	if passes := n.op == greatest || n.op == choice && !n.shared; !passes || len(known) == maxThresholds {
		return problem.In(g.name(id), axis.Below(cut))
	}
	each := make([]problem.Formula, len(n.args))
	for i, arg := range n.args {
		each[i] = work.Descend(&g.depth, func() problem.Formula { return g.argumentBelow(arg, cut) })
	}
	var f problem.Formula
	if n.op == choice {
		f = problem.Ite(n.cond, each[0], each[1])
	} else {
		f = problem.And(each...)
	}
	g.thresholds[id] = append(known, threshold{cut, f})
	return f
}

// argumentBelow is below, except that a node plus an input gets a variable.
// That costs little, and the selection needs the same one wherever its value is asked for.
func (g *Graph) argumentBelow(f Form, cut axis.Cut) problem.Formula {
	if len(f.Terms) == 2 && g.at(f.Terms[0].Var) == nil && g.at(f.Terms[1].Var) != nil {
		return problem.In(g.Named(f), axis.Below(cut))
	}
	return g.below(f, cut)
}
