// Package lower turns a model and its queries into problems. It gives the
// equalities between reals their meaning: definitions, point masses, evidence
// on a density, or a comparison like any other.
package lower

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Lowerer lowers terms of one model, on one goroutine. Faults abandon its job.
type Lowerer struct {
	// Vars holds the model's variables. Problem marks those that have point masses.
	Vars *variable.Table

	model       *model.Model
	definitions map[int][]equation

	job          *work.Job
	defining     []equation // the definitions being lowered, outermost first
	active       map[int]bool
	formulas     map[*model.Term]problem.Formula
	weights      map[*model.Term]*problem.Weight
	inequalities map[inequalityKey]problem.Formula
	depth        work.Depth

	compared []*model.Term // the equalities lowered since the last call of MeasureZero
	meant    map[*model.Term]bool
}

// New returns a lowerer that knows the variables and the definitions of m.
func New(job *work.Job, m *model.Model) *Lowerer {
	l := (&Lowerer{Vars: &variable.Table{}, model: m, definitions: map[int][]equation{}}).Fork(job)
	for _, declared := range m.Vars() {
		v := variable.NewReal(variable.Declared)
		if declared.Sort == model.Bool {
			v = variable.NewBoolean(variable.Declared)
		}
		v.Name, v.Pos = declared.Name, declared.Pos
		l.Vars.Add(v)
	}
	for _, t := range conjuncts(m.Support()...) {
		if e, ok := asEquation(t); ok {
			l.definitions[e.v], l.Vars.At(e.v).Origin = append(l.definitions[e.v], e), variable.Defined
			l.formulas[t], l.meant[t] = problem.Truth(true), true
		}
	}
	return l
}

// Fork returns a lowerer of the same model that has lowered nothing yet, in
// constant time. Any number of goroutines may fork one that is not in use.
func (l *Lowerer) Fork(job *work.Job) *Lowerer {
	return &Lowerer{
		Vars: l.Vars, model: l.model, definitions: l.definitions,
		job: job, active: map[int]bool{}, inequalities: map[inequalityKey]problem.Formula{},
		formulas: map[*model.Term]problem.Formula{}, weights: map[*model.Term]*problem.Weight{}, meant: map[*model.Term]bool{},
	}
}

// Problem returns the integral of the whole model.
func (l *Lowerer) Problem() problem.Problem {
	p := problem.Problem{Box: l.Vars.Box(nil), Vars: l.Vars, Weight: problem.Int(1)}
	for v := range l.Vars.Len() {
		if l.Vars.At(v).Origin == variable.Defined {
			l.checkRepeats(v)
		} else {
			p.Over = append(p.Over, v)
		}
	}
	p.Support = problem.And(l.formulaList(conjuncts(l.model.Support()...))...)
	if w := l.model.Weight(); w != nil {
		p.Weight = l.Weight(w)
	}
	if len(p.Over) == 0 && p.Weight.HasExp {
		work.Abandon(errors.New("a model whose weight has exp needs a variable that is integrated"))
	}
	p = p.Times(l.pointMasses())
	l.markPointMasses(p.Weight)
	return p
}

// conjuncts returns distinct terms, none a conjunction, whose conjunction is that of terms.
func conjuncts(terms ...*model.Term) []*model.Term {
	var flat []*model.Term
	seen := map[*model.Term]bool{}
	for stack := [][]*model.Term{terms}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(*top) == 0 {
			stack = stack[:len(stack)-1]
			continue
		}
		t := (*top)[0]
		*top = (*top)[1:]
		switch {
		case seen[t]:
		case t.Op() == model.OpAnd:
			stack = append(stack, t.Args())
		default:
			flat = append(flat, t)
		}
		seen[t] = true
	}
	return flat
}

// Formula lowers a Boolean term.
func (l *Lowerer) Formula(t *model.Term) problem.Formula {
	f, done := l.formulas[t]
	if !done {
		l.job.Step(1)
		f = work.Descend(&l.depth, func() problem.Formula { return l.formula(t) })
		l.formulas[t] = f
	}
	return f
}

func (l *Lowerer) formulaList(terms []*model.Term) []problem.Formula {
	list := make([]problem.Formula, len(terms))
	for i, t := range terms {
		list[i] = l.Formula(t)
	}
	return list
}

func (l *Lowerer) formula(t *model.Term) problem.Formula {
	switch t.Op() {
	case model.OpVar:
		return problem.IsSet(t.Var())
	case model.OpLe:
		return l.inequality(t, axis.After)
	case model.OpLt:
		return l.inequality(t, axis.Before)
	case model.OpEq:
		l.compared = append(l.compared, t)
		return problem.Compare(l.job, l.difference(t), origin())
	}
	switch args := l.formulaList(t.Args()); t.Op() {
	case model.OpNot:
		if arg := t.Args()[0]; arg.Op() == model.OpEq {
			l.meant[arg] = true // that two reals differ removes nothing, as its author expects
		}
		return args[0].Not()
	case model.OpAnd, model.OpOr:
		return l.junction(args, t.Op() == model.OpOr)
	case model.OpXor:
		return problem.Xor(args...)
	case model.OpImplies:
		return problem.Or(args[0].Not(), args[1])
	case model.OpIff:
		return problem.Xor(args...).Not()
	case model.OpIte:
		return problem.Ite(args[0], args[1], args[2])
	}
	return problem.Truth(t.Op() == model.OpTrue)
}

// inequalityKey identifies an inequality. A file spells the same one out many times.
type inequalityKey struct {
	left, right wire.ID
	side        axis.Side
}

func (l *Lowerer) inequality(t *model.Term, side axis.Side) problem.Formula {
	key := inequalityKey{l.Weight(t.Args()[0]).ID, l.Weight(t.Args()[1]).ID, side}
	f, done := l.inequalities[key]
	if !done {
		f = problem.Compare(l.job, l.difference(t), axis.Below(axis.Cut{Side: side}))
		l.inequalities[key] = f
	}
	return f
}

func origin() axis.Interval { return axis.Closed(symbolic.Rat{}, symbolic.Rat{}) }

// difference returns the left side of a comparison less its right side.
func (l *Lowerer) difference(t *model.Term) *problem.Weight {
	left, right := l.Weight(t.Args()[0]), l.Weight(t.Args()[1])
	if left.Kind == problem.Polynomial && right.Kind == problem.Polynomial {
		return problem.FromPoly(left.Poly.Add(right.Poly.Scale(symbolic.Int(-1))))
	}
	return problem.Add(left, right.Times(symbolic.Int(-1)))
}

// Weight lowers a real term, or the indicator of a Boolean one.
func (l *Lowerer) Weight(t *model.Term) *problem.Weight {
	if t.Sort() == model.Bool {
		return problem.Indicator(l.Formula(t))
	}
	w, done := l.weights[t]
	if !done {
		l.job.Step(1)
		w = work.Descend(&l.depth, func() *problem.Weight { return l.weight(t) })
		l.weights[t] = w
	}
	return w
}

func (l *Lowerer) weight(t *model.Term) *problem.Weight {
	args := t.Args()
	switch t.Op() {
	case model.OpNumber:
		return problem.Number(t.Number())
	case model.OpVar:
		if list := l.definitions[t.Var()]; len(list) > 0 {
			return l.defined(list[0])
		}
		return problem.FromPoly(symbolic.Variable(t.Var()).Poly())
	case model.OpIte:
		cond := l.Formula(args[0])
		return l.choose(cond, l.Weight(args[1]), l.Weight(args[2]))
	case model.OpExp, model.OpNormal:
		return problem.Shannon(l.job, l.Weight(args[0]), func(w *problem.Weight) *problem.Weight {
			p := problem.Expand(l.job, w)
			if t.Op() == model.OpExp {
				return problem.Exponential(p, 0)
			}
			return problem.Exponential(p.Mul(p).Scale(symbolic.Frac(-1, 2)), 1)
		}, problem.Choose)
	case model.OpPow:
		n, _ := args[1].Number().Int64()
		return l.Weight(args[0]).Pow(int(n))
	}
	operands := make([]*problem.Weight, len(args))
	for i, arg := range args {
		operands[i] = l.Weight(arg)
	}
	if t.Op() == model.OpAdd {
		return problem.Add(operands...)
	}
	return problem.Mul(operands...)
}

// Equality is a comparison that holds on no region with an interior.
type Equality struct {
	Pos     source.Pos
	Formula problem.Formula
}

// MeasureZero returns the equalities lowered since the last call that mean nothing
// special, and that can hold only on a set of measure zero or at a point mass.
func (l *Lowerer) MeasureZero() []Equality {
	var equalities []Equality
	for _, t := range l.compared {
		if l.meant[t] || l.formulas[t].Gate == nil {
			continue
		}
		identical := problem.Shannon(l.job, l.difference(t), func(w *problem.Weight) problem.Formula {
			return problem.Truth(w.IsZero())
		}, problem.Ite)
		if identical.IsFalse() {
			equalities = append(equalities, Equality{t.Pos(), l.formulas[t]})
		}
	}
	l.compared = nil
	return equalities
}
