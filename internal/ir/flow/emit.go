package flow

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Named returns f as a form of at most one variable of the problem. A sum
// becomes a chain in the order of the inputs, so that sums with the same start
// share it, and terms that end on the same input meet first.
func (g *Graph) Named(f Form) symbolic.Linear {
	terms := slices.Clone(f.Terms)
	slices.SortStableFunc(terms, func(s, t symbolic.Term) int { return g.lastOf(s.Var) - g.lastOf(t.Var) })
	if n := len(terms); n == 3 && g.at(terms[0].Var) != nil && g.at(terms[1].Var) == nil && g.at(terms[2].Var) == nil {
		// The inputs have far simpler densities than the state of a recursion, which then takes one step for both.
		return g.single(g.Named(Form{Terms: terms[1:], Const: f.Const}).AddScaled(g.name(terms[0].Var), terms[0].Coef))
	}
	total := symbolic.Linear{Const: f.Const}
	var group symbolic.Linear
	for i := 0; i < len(terms); i++ {
		t := terms[i]
		if n := g.looseRun(terms[i:]); n > maxLooseRun {
			total, i = g.single(total.AddScaled(g.byHalves(terms[i:i+n]), symbolic.Int(1))), i+n-1
			continue
		}
		group = g.single(group.AddScaled(g.name(t.Var), t.Coef))
		if i+1 == len(terms) || g.lastOf(terms[i+1].Var) != g.lastOf(t.Var) {
			total, group = g.single(total.AddScaled(group, symbolic.Int(1))), symbolic.Linear{}
		}
	}
	return total
}

// maxLooseRun is how many loose inputs are added one by one.
const maxLooseRun = 12

// looseRun returns how many loose inputs some terms start with.
func (g *Graph) looseRun(terms []symbolic.Term) (n int) {
	for n < len(terms) && g.at(terms[n].Var) == nil && g.inputs.IsLoose(terms[n].Var) {
		n++
	}
	return n
}

// byHalves is Named for loose inputs. Two of their sums meet as cheaply as one does with an input, and each half can have a core.
func (g *Graph) byHalves(terms []symbolic.Term) symbolic.Linear {
	half := len(terms) / 2
	return g.single(g.Named(Form{Terms: terms[:half]}).AddScaled(g.Named(Form{Terms: terms[half:]}), symbolic.Int(1)))
}

// maxScaleBits is the length up to which the coefficients of a definition are made whole. Past it
// the largest is made 1, so that the scale of the variables does not drift along a chain.
const maxScaleBits = 16

// single returns a form of at most two variables as a form of at most one.
func (g *Graph) single(l symbolic.Linear) symbolic.Linear {
	if g.job.Step(1); len(l.Terms) < 2 {
		return l
	}
	a, scale := axis.Of(l)
	value := a.Linear
	largest := slices.MaxFunc(a.Terms, func(s, t symbolic.Term) int { return s.Coef.Abs().Cmp(t.Coef.Abs()) }).Coef.Abs()
	if largest.BitLen() > maxScaleBits {
		value, scale = value.Scale(largest.Inv()), scale.Mul(largest)
	}
	return symbolic.Linear{Const: l.Const}.AddScaled(symbolic.Variable(g.names.Define(problem.FromPoly(value.Poly()))), scale)
}

// name returns a node as a form of at most one variable.
func (g *Graph) name(id int) symbolic.Linear {
	n := g.at(id)
	if n == nil {
		return symbolic.Variable(id)
	}
	l, done := g.named[id]
	if !done {
		l = work.Descend(&g.depth, func() symbolic.Linear {
			if n.total != nil {
				return g.Named(*n.total)
			}
			return g.variable(g.value(id))
		})
		g.named[id] = l
	}
	return l
}

// variable returns a piecewise-linear weight as a form of at most one variable.
func (g *Graph) variable(w *problem.Weight) symbolic.Linear {
	if l, linear := w.Linear(); linear {
		return g.single(l)
	}
	return symbolic.Variable(g.names.Define(w))
}

// value returns a node that is no sum in the variables of its arguments.
func (g *Graph) value(id int) *problem.Weight {
	g.job.Step(1)
	n := g.at(id)
	switch n.op {
	case choice:
		return problem.Choose(n.cond, g.arm(n.args[0]), g.arm(n.args[1]))
	case product:
		return problem.Mul(n.factor, problem.FromPoly(g.Named(n.args[0]).Poly()))
	}
	return g.tournament(n.args)
}

// maxRun is how many inputs meet one by one. The halves of a longer list meet at the end, which keeps most degrees low.
const maxRun = 24

// tournament returns the greatest of args. Those that are steps meet in their order, since they may form a chain themselves.
func (g *Graph) tournament(args []Form) *problem.Weight {
	isStep := func(f Form) bool { return len(f.Terms) > 1 || len(f.Terms) == 1 && g.at(f.Terms[0].Var) != nil }
	if half := len(args) / 2; len(args) > maxRun && !slices.ContainsFunc(args, isStep) {
		return greater(g.variable(g.tournament(args[:half])), g.variable(g.tournament(args[half:])))
	}
	w := problem.FromPoly(g.Named(args[0]).Poly())
	for _, f := range args[1:] {
		w = greater(g.variable(w), g.Named(f))
	}
	return w
}

func greater(a, b symbolic.Linear) *problem.Weight {
	return problem.Choose(problem.In(a.Sub(b), axis.Below(axis.Cut{Side: axis.After})), problem.FromPoly(b.Poly()), problem.FromPoly(a.Poly()))
}

// arm returns a branch of a choice. A tree of choices makes one definition.
func (g *Graph) arm(f Form) *problem.Weight {
	if len(f.Terms) == 1 && f.Terms[0].Coef.IsOne() && f.Const.IsZero() {
		if n := g.at(f.Terms[0].Var); n != nil && n.op == choice && n.total == nil && !n.shared {
			return work.Descend(&g.depth, func() *problem.Weight { return g.value(f.Terms[0].Var) })
		}
	}
	return problem.FromPoly(g.Named(f).Poly())
}

// Weight returns f as a sum whose terms each hold few variables. The sum itself
// gets no variable, since its mean needs only the means of its terms.
func (g *Graph) Weight(f Form) *problem.Weight {
	terms := []*problem.Weight{problem.Number(f.Const)}
	for _, t := range f.Terms {
		w, done := g.weights[t.Var]
		if !done {
			w = work.Descend(&g.depth, func() *problem.Weight { return g.weight(t.Var) })
			g.weights[t.Var] = w
		}
		terms = append(terms, w.Times(t.Coef))
	}
	return problem.Add(terms...)
}

func (g *Graph) weight(id int) *problem.Weight {
	n := g.at(id)
	switch {
	case n == nil:
		return problem.FromPoly(symbolic.Variable(id).Poly())
	case n.total != nil:
		return g.Weight(*n.total)
	}
	// A function of one variable needs none of its own, and then shares the work of a comparison of that.
	w := g.value(id)
	if _, found := g.names.find(w); !found && (n.op == choice || len(w.Vars()) <= 1) {
		return w
	}
	return problem.FromPoly(g.variable(w).Poly())
}
