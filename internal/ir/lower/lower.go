// Package lower turns a model and its queries into problems. It gives the
// equalities between reals their meaning: definitions, point masses, evidence
// on a density, or a comparison like any other.
package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/flow"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Lowerer lowers terms of one model, on one goroutine. Faults abandon its job.
type Lowerer struct {
	// Names holds the model's variables, and then the derived ones. Problem marks those that have point masses.
	*flow.Names

	// Rounded is whether a fraction has taken the place of an irrational constant.
	Rounded bool

	*outline
	owned bool // no other lowerer adds to Names

	way      way
	job      *work.Job
	defining []equation // the definitions being lowered, outermost first
	active   map[int]bool
	values   map[int]*model.Term // of the defined variables that have been resolved
	formulas map[*model.Term]problem.Formula
	weights  map[*model.Term]*problem.Weight
	natures  map[*model.Term]nature
	sizes    map[*model.Term]float64 // of the rounded parts of constants
	faults   map[*model.Term][]Fault
	wholes   *problem.Rewriter
	depth    work.Depth

	compared []*model.Term // the equalities lowered since the last call of MeasureZero
	meant    map[*model.Term]bool
}

// outline is what the lowerers of one model share. It is immutable.
type outline struct {
	model       *model.Model
	definitions map[int][]equation
	defines     map[*model.Term]bool // the equalities of those
	asserted    map[*model.Term]bool // the equalities that are conjuncts of the support, and have no variable for a side
	latent      map[int]*model.Term  // the density of each latent variable
	constraints []*model.Term        // the conjuncts of the support that define nothing
	factors     []*model.Term        // of the rest of the weight
	isCurved    bool                 // the weight is no piecewise polynomial
	hasIntegers bool
	tangle      work.Memo[struct{}, float64]
}

// way is a treatment of piecewise-linear terms.
type way interface {
	// compare returns the formula that the left side of a comparison less its right side lies in i.
	compare(t *model.Term, i axis.Interval) problem.Formula
	// pieces returns a term as a weight whose pieces will be listed.
	pieces(t *model.Term) *problem.Weight
	// argument returns a term as the argument of a function.
	argument(t *model.Term) *problem.Weight
	// whole returns the weight of a real term, or nil if it is made of those of its arguments.
	whole(t *model.Term) *problem.Weight
	// nowhereIdentical reports whether the sides of an equality differ in each of their pieces.
	nowhereIdentical(t *model.Term) (possibly, surely bool)
}

// New returns a lowerer that knows the variables and the definitions of m, and that substitutes.
func New(job *work.Job, m *model.Model) *Lowerer {
	o := &outline{model: m, definitions: map[int][]equation{}, defines: map[*model.Term]bool{}, asserted: map[*model.Term]bool{}}
	l, vars := (&Lowerer{outline: o}).Fork(job), &variable.Table{}
	l.findDefinitions()
	for i, declared := range m.Vars() {
		v := variable.NewReal(variable.Declared)
		switch declared.Sort {
		case model.Bool:
			v = variable.NewBoolean(variable.Declared)
		case model.Integer:
			v, l.hasIntegers = variable.NewInteger(variable.Declared), true
		}
		if v.Name, v.Pos = declared.Name, declared.Pos; len(l.definitions[i]) > 0 {
			v.Origin = variable.Defined
		}
		vars.Add(v)
	}
	l.Names = flow.NewNames(vars)
	if w := m.Weight(); w != nil {
		isNamed := false
		l.factors = []*model.Term{w}
		eachInValue(w, func(t *model.Term) {
			l.isCurved, isNamed = l.isCurved || isFunction(t.Op()), isNamed || t.Op() == model.OpDensity
		})
		if isNamed { // otherwise the whole is as cheap, and its messages serve all questions
			l.findLatent()
		}
	}
	l = l.Fork(job)
	l.owned = true
	return l
}

// Fork returns a lowerer of the same model that substitutes, and has lowered nothing
// yet, in constant time. Any number of goroutines may fork one that is not in use.
func (l *Lowerer) Fork(job *work.Job) *Lowerer {
	fork := &Lowerer{
		Names: l.Names, Rounded: l.Rounded, outline: l.outline, job: job, active: map[int]bool{}, values: map[int]*model.Term{},
		formulas: map[*model.Term]problem.Formula{}, weights: map[*model.Term]*problem.Weight{}, meant: map[*model.Term]bool{},
		natures: map[*model.Term]nature{}, sizes: map[*model.Term]float64{}, faults: map[*model.Term][]Fault{},
	}
	fork.way = substitution{fork, map[inequalityKey]problem.Formula{}}
	return fork
}

// ownNames returns the names, once it has made sure that it may add to them.
func (l *Lowerer) ownNames() *flow.Names {
	if !l.owned {
		l.Names, l.owned = l.Extend(), true
	}
	return l.Names
}

// IsElementary reports whether the problem of the model has all its variables, and no integer or rounded constant.
func (l *Lowerer) IsElementary() bool {
	for v := len(l.model.Vars()); v < l.Vars.Len(); v++ {
		if l.Vars.At(v).Kind != variable.Real {
			return false
		}
	}
	return !l.hasIntegers && len(l.latent) == 0 && !l.Rounded
}

// Integrand returns the terms that Problem lowers: the conjuncts of the support that define nothing, and the factors of the weight.
func (l *Lowerer) Integrand() []*model.Term { return slices.Concat(l.constraints, l.factors) }

// IntegrandTangle returns the Tangle of the Integrand.
func (l *Lowerer) IntegrandTangle() float64 {
	return l.tangle.Get(struct{}{}, func() float64 { return l.Tangle(false, l.Integrand()...) })
}

// Problem returns the integral of the whole model.
func (l *Lowerer) Problem() problem.Problem {
	p := problem.Problem{Weight: problem.Int(1)}
	l.checkDefinitions()
	for v := range l.model.Vars() {
		for _, e := range l.definitions[v] {
			l.formulas[e.term], l.meant[e.term] = problem.Truth(true), true
		}
		if len(l.definitions[v]) == 0 && l.latent[v] == nil {
			p.Over = append(p.Over, v)
		}
	}
	p.Support = problem.And(l.formulaList(l.constraints)...)
	if len(l.factors) > 0 {
		p.Weight = l.product(l.factors)
	}
	var spare []int
	if len(p.Over) == 0 && p.Weight.HasExp { // a solver needs a variable
		spare = []int{l.define(problem.Int(0))}
	}
	p = p.Times(l.pointMasses())
	l.markPointMasses(p.Weight)
	if p.Box, p.Vars = l.Vars.Box(nil), l.Vars; l.Len() > 0 {
		p = p.Defining(l.job, l.Needed(slices.Concat(p.Support.Vars(), p.Weight.Vars(), spare), nil))
	}
	return p
}

func (l *Lowerer) product(terms []*model.Term) *problem.Weight {
	if len(terms) == 1 {
		return l.Weight(terms[0])
	}
	factors := make([]*problem.Weight, len(terms))
	for i, t := range terms {
		factors[i] = l.Weight(t)
	}
	return problem.Mul(factors...)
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
		return l.way.compare(t, upToZero)
	case model.OpLt:
		return l.way.compare(t, belowZero)
	case model.OpEq:
		if !l.IsEvent(t) {
			l.compared = append(l.compared, t)
		}
		return l.way.compare(t, origin())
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

func origin() axis.Interval { return axis.Closed(symbolic.Rat{}, symbolic.Rat{}) }

// difference returns the left side of a comparison less its right side.
func (l *Lowerer) difference(t *model.Term) *problem.Weight {
	left, right := l.Pieces(t.Args()[0]), l.Pieces(t.Args()[1])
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
	if e, defined := l.definition(t); defined {
		return through(l, e, l.Weight)
	}
	if w := l.way.whole(t); w != nil {
		return w
	}
	args := t.Args()
	switch t.Op() {
	case model.OpNumber:
		return problem.Number(t.Number())
	case model.OpVar:
		return problem.FromPoly(symbolic.Variable(t.Var()).Poly())
	case model.OpIte:
		cond := l.Formula(args[0])
		return l.choose(cond, l.Weight(args[1]), l.Weight(args[2]))
	case model.OpPow:
		return l.snapped(t, l.Weight(args[0]).Pow(exponent(t)))
	case model.OpMul:
		return l.snapped(t, l.product(args))
	case model.OpAdd:
		terms := make([]*problem.Weight, len(args))
		for i, arg := range args {
			terms[i] = l.Weight(arg)
		}
		return l.snapped(t, problem.Add(terms...))
	}
	return l.function(t)
}

func exponent(power *model.Term) int {
	n, _ := power.Args()[1].Number().Int64()
	return int(n)
}

// Pieces is Weight for a term whose pieces will be listed, as for its distribution.
func (l *Lowerer) Pieces(t *model.Term) *problem.Weight { return l.way.pieces(t) }

// Equality is a comparison that may hold on no region with an interior.
type Equality struct {
	Pos      source.Pos
	Formula  problem.Formula
	Void     bool // it is known to have no weight
	Asserted bool // it is a conjunct of the support
}

// MeasureZero returns the equalities lowered since the last call that mean nothing
// special, and that may hold only on a set of measure zero or at a point mass.
func (l *Lowerer) MeasureZero() []Equality {
	var equalities []Equality
	for _, t := range l.compared {
		if f := l.formulas[t]; !l.meant[t] && f.Gate != nil {
			if possibly, surely := l.way.nowhereIdentical(t); possibly {
				equalities = append(equalities, Equality{t.Pos(), f, surely && !slices.ContainsFunc(f.Vars(), l.Vars.HasPointMass), l.asserted[t]})
			}
		}
	}
	l.compared = nil
	return equalities
}
