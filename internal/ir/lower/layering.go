package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// layering is the way that keeps a computation as it was written. Each tree of conditions and each
// neuron gets a derived variable, and a sum stays whole. That suits a search, and no elimination.
type layering struct {
	*Lowerer
	survey *Survey
	forms  map[*model.Term]symbolic.Linear
}

// Layering is Naming for the solvers that search through a computation.
func (l *Lowerer) Layering(job *work.Job, s *Survey) *Lowerer {
	l = l.Fork(job)
	l.ownNames()
	l.way = &layering{l, s, map[*model.Term]symbolic.Linear{}}
	return l
}

// extent is nil for the negated operand of an absolute value.
func (y *layering) extent(t *model.Term) *extent { return y.survey.of(y.resolved(t)) }

func (y *layering) compare(t *model.Term, i axis.Interval) problem.Formula {
	return y.in(y.difference(t), i)
}

// pieces writes out a term with very few, so that a density with an absolute value holds only its own variable.
func (y *layering) pieces(t *model.Term) *problem.Weight {
	const few = 2
	if e := y.extent(t); t.Sort() == model.Bool || e != nil && (e.degree > 1 || e.cases <= few) {
		return y.Weight(t)
	}
	return y.named(t)
}

func (y *layering) argument(t *model.Term) *problem.Weight {
	if t.Sort() != model.Bool && y.extent(t).knotted() {
		return y.pieces(t)
	}
	return y.Weight(t)
}

func (y *layering) whole(t *model.Term) *problem.Weight {
	if f, known := y.forms[t]; known && y.extent(t) != nil && y.extent(t).degree == 1 {
		return problem.FromPoly(f.Poly())
	}
	return nil
}

func (y *layering) nowhereIdentical(t *model.Term) (possibly, surely bool) {
	return nowhereIdentical(y.extent(t.Args()[0]), y.extent(t.Args()[1]))
}

// named returns a piecewise-linear term as a form. A sum of derived values gets a variable, and is then written only once.
func (y *layering) named(t *model.Term) *problem.Weight {
	f := y.form(t)
	if n := len(f.Terms); n > 1 && y.Vars.IsDerived(f.Terms[n-1].Var) {
		f = y.variable(problem.FromPoly(f.Poly()))
		y.forms[y.resolved(t)] = f
	}
	return problem.FromPoly(f.Poly())
}

func (y *layering) variable(w *problem.Weight) symbolic.Linear {
	if l, linear := w.Linear(); linear && len(l.Terms) < 2 {
		return l
	}
	return symbolic.Variable(y.define(w))
}

func (y *layering) form(t *model.Term) symbolic.Linear {
	const long = 32 // past this a shared sum gets a variable, so that running totals take linear space
	t = y.resolved(t)
	f, done := y.forms[t]
	if !done {
		f = work.Descend(&y.depth, func() symbolic.Linear { return y.step(t) })
		if y.job.Step(1 + len(f.Terms)/4); len(f.Terms) > long && y.extent(t) != nil && y.extent(t).uses > 1 {
			f = y.variable(problem.FromPoly(f.Poly()))
		}
		y.forms[t] = f
	}
	return f
}

func (y *layering) step(t *model.Term) symbolic.Linear {
	switch args := t.Args(); t.Op() {
	case model.OpNumber:
		return symbolic.Linear{Const: t.Number()}
	case model.OpVar:
		return symbolic.Variable(t.Var())
	case model.OpAdd:
		return y.sum(args)
	case model.OpMul:
		return y.product(args)
	case model.OpIte:
		return y.variable(y.tree(t))
	}
	w := y.Weight(t) // a floor, or a piecewise constant
	if !isLinear(w) {
		work.Abandon(errHugeConstant(t))
	}
	return y.variable(w)
}

func (y *layering) sum(args []*model.Term) symbolic.Linear {
	if half := len(args) / 2; half > 0 {
		return y.sum(args[:half]).AddScaled(y.sum(args[half:]), symbolic.Int(1))
	}
	return y.form(args[0])
}

// product multiplies the factor that is linear, or else one that is no number, by the others.
func (y *layering) product(args []*model.Term) symbolic.Linear {
	main := slices.IndexFunc(args, func(t *model.Term) bool { return y.extent(t).degree > 0 })
	if main < 0 {
		main = max(0, slices.IndexFunc(args, func(t *model.Term) bool { return y.extent(t).cases > 1 }))
	}
	if len(args) == 2 && args[1-main].Op() == model.OpNumber {
		return y.form(args[main]).Scale(args[1-main].Number())
	}
	factors := []*problem.Weight{problem.FromPoly(y.form(args[main]).Poly())}
	for _, arg := range slices.Concat(args[:main], args[main+1:]) {
		factors = append(factors, y.Weight(arg))
	}
	w := problem.Mul(factors...)
	if l, linear := w.Linear(); linear {
		return l
	}
	return y.variable(w)
}

// tree returns a conditional term as one weight, with the branches that have no variable yet.
func (y *layering) tree(t *model.Term) *problem.Weight {
	cond := y.Formula(t.Args()[0])
	var arms [2]*problem.Weight
	for i, arm := range t.Args()[1:] {
		arm = y.resolved(arm)
		if _, known := y.forms[arm]; arm.Op() == model.OpIte && !known && y.extent(arm).uses == 1 {
			arms[i] = work.Descend(&y.depth, func() *problem.Weight { return y.tree(arm) })
		} else {
			arms[i] = y.named(arm)
		}
	}
	return problem.Choose(cond, arms[0], arms[1])
}
