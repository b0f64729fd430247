package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
)

// Fault is a place where a function or a distribution has an argument that it cannot take.
type Fault struct {
	Where problem.Formula
	Err   error
}

// FaultOf returns the error of a term whose arguments break a demand.
func FaultOf(t *model.Term, text string) error { return faultAt(t.Pos(), text) }

func faultAt(pos source.Pos, text string) error {
	return pos.Errorf("%s, but the model does not keep it so where its weight is positive", text)
}

// demand records that t has no value where a formula holds.
func (l *Lowerer) demand(t *model.Term, where problem.Formula, text string) {
	if !where.IsFalse() {
		l.faults[t] = append(l.faults[t], Fault{where, FaultOf(t, text)})
	}
}

// require records that t needs a weight not to be negative, nor if strict zero. Where that
// is not linear it is left to the solver, by the factor that require returns.
func (l *Lowerer) require(t *model.Term, slack *problem.Weight, strict bool, text string) *problem.Weight {
	linear := func(w *problem.Weight) (*problem.Weight, bool) {
		if !w.HasExp && w.Degree > 1 && w.Degree <= 8 && w.Unfolded <= 64 {
			w = problem.FromPoly(problem.Expand(l.job, w))
		}
		return w, isLinear(w)
	}
	l.demand(t, problem.Shannon(l.job, slack, func(w *problem.Weight) problem.Formula {
		w, ok := linear(w)
		switch {
		case !ok:
			return problem.Truth(false)
		case strict && !slices.ContainsFunc(w.Vars(), l.isContinuous):
			return l.in(w, upToZero)
		}
		return l.in(w, belowZero)
	}, problem.Ite), text)
	return problem.Shannon(l.job, slack, func(w *problem.Weight) *problem.Weight {
		expanded, ok := linear(w)
		if ok || numeric.Range(l.job, w, everywhere).Lo >= 0 {
			return problem.Int(1)
		} else if expanded.Poly.Len() == 1 {
			w = expanded
		}
		return problem.Check(w, faultAt(source.WithoutFolder(t.Pos()), text).Error()) // a compiled file keeps the note
	}, problem.Choose)
}

// violation returns the formula that a term which has been lowered has a fault of its own.
func (l *Lowerer) violation(t *model.Term) problem.Formula {
	var each []problem.Formula
	for _, f := range l.faults[t] {
		each = append(each, f.Where)
	}
	return problem.Or(each...)
}

func mayFail(t *model.Term) bool {
	varies := func(t *model.Term) bool { return t.Op() != model.OpNumber }
	switch t.Op() {
	case model.OpLog, model.OpRaise:
		return varies(t.Args()[0]) || t.Op() == model.OpRaise && varies(t.Args()[1])
	case model.OpDensity:
		return slices.ContainsFunc(t.Args()[1:], varies) || t.Args()[0].Op() != model.OpVar
	}
	return false
}

// MayFail reports whether any of some terms, which may be nil, needs Faults.
func (l *Lowerer) MayFail(terms ...*model.Term) bool { return l.holds(mayFail, terms...) }

// Faults returns a problem whose weight is positive where that of the model may be, times some evidence which may be nil,
// and the faults there. They are those of the further terms, or if there are none those of the model.
func (l *Lowerer) Faults(given *model.Term, terms ...*model.Term) (problem.Problem, []Fault) {
	f := finder{Lowerer: l, leading: map[*model.Term]bool{}, ways: map[*model.Term][]problem.Formula{}, alive: map[*model.Term]problem.Formula{}}
	constraints, roots := l.constraints, terms
	if len(terms) == 0 {
		roots = append(slices.Clone(constraints), l.model.Weight())
	}
	roots = slices.DeleteFunc(slices.Clone(roots), func(t *model.Term) bool { return t == nil || !f.leads(t) })
	p, passed := problem.Problem{Support: problem.Truth(true)}, problem.Truth(true)
	if w := l.model.Weight(); w != nil {
		p.Support = f.live(w)
	}
	if len(terms) == 0 {
		var others problem.Formula
		others, passed = f.inTurn(constraints, problem.Truth(true), false)
		p, roots = p.Where(others), slices.DeleteFunc(roots, func(t *model.Term) bool { return t != l.model.Weight() })
	} else {
		p = p.Where(problem.And(l.formulaList(constraints)...))
	}
	for _, t := range roots {
		f.ways[t] = append(f.ways[t], passed)
	}
	faults := f.faults()
	p.Weight = l.pointMasses()
	if given != nil {
		for likelihood := range l.Evidence(given).Likelihoods(l.job) {
			p = p.Times(likelihood.Terms()[0])
			break
		}
	}
	held := slices.Concat(p.Support.Vars(), p.Weight.Vars())
	for _, fault := range faults {
		held = append(held, fault.Where.Vars()...)
	}
	p.Over, p.Box, p.Vars = l.Sources(held), l.Vars.Box(nil), l.Vars
	return p.Defining(l.job, l.Needed(held, nil)), faults
}

// finder follows terms down to their faults, with the conditions under which each counts.
type finder struct {
	*Lowerer
	leading map[*model.Term]bool
	order   []*model.Term // the leading terms, each after its arguments
	ways    map[*model.Term][]problem.Formula
	alive   map[*model.Term]problem.Formula
}

func (f *finder) arguments(t *model.Term) []*model.Term {
	if e, defined := f.definition(t); defined {
		return []*model.Term{e.value}
	}
	return operands(t)
}

// leads reports whether a fault lies at or under t.
func (f *finder) leads(t *model.Term) bool {
	found, seen := f.leading[t]
	if !seen {
		if mayFail(t) {
			f.Weight(t)
		}
		found = len(f.Lowerer.faults[t]) > 0
		for _, arg := range f.arguments(t) {
			found = work.Descend(&f.depth, func() bool { return f.leads(arg) }) || found
		}
		if f.leading[t] = found; found {
			f.order = append(f.order, t)
		}
	}
	return found
}

// live returns a formula that holds wherever a real term is not zero, or has a fault.
func (f *finder) live(t *model.Term) problem.Formula {
	result, done := f.alive[t]
	if done {
		return result
	}
	var args []problem.Formula
	if kind, _ := asExtremum(t); kind == neither && (t.Op() == model.OpMul || t.Op() == model.OpAdd || t.Op() == model.OpIte) {
		for _, arg := range t.Args() {
			args = append(args, work.Descend(&f.depth, func() problem.Formula { return f.live(arg) }))
		}
	}
	switch {
	case t.Op() == model.OpNumber:
		result = problem.Truth(!t.Number().IsZero())
	case t.Op() == model.OpDensity:
		result = problem.Or(problem.MayBeNonZero(f.job, f.Weight(t)), f.violation(t))
	case t.Op() == model.OpAdd:
		result = problem.Or(args...)
	case t.Op() == model.OpIte && args != nil && args[1].Key() != args[2].Key():
		result = problem.Ite(f.Formula(t.Args()[0]), args[1], args[2])
	default:
		result = problem.And(args...)
	}
	f.alive[t] = result
	return result
}

// inTurn opens the ways to the leading arguments of a conjunction, or if dual a disjunction. Each counts where neither those
// before it nor those that lead nowhere have decided the whole. It returns where the latter leave it open, and where the former do.
func (f *finder) inTurn(args []*model.Term, guard problem.Formula, dual bool) (others, passed problem.Formula) {
	var list []problem.Formula
	for _, arg := range args {
		if !f.leading[arg] {
			list = append(list, f.Formula(arg).NotIf(dual))
		}
	}
	others = problem.And(list...)
	for _, arg := range args {
		if f.leading[arg] {
			f.ways[arg] = append(f.ways[arg], problem.And(guard, others, passed))
			passed = problem.And(passed, f.Formula(arg).NotIf(dual))
		}
	}
	return others, passed
}

func (f *finder) faults() (faults []Fault) {
	for _, t := range slices.Backward(f.order) {
		guard, args := problem.Or(f.ways[t]...), f.arguments(t)
		for _, own := range f.Lowerer.faults[t] {
			faults = append(faults, Fault{problem.And(guard, own.Where), own.Err})
		}
		guards := slices.Repeat([]problem.Formula{guard}, len(args))
		switch op := t.Op(); {
		case op == model.OpAnd || op == model.OpOr:
			f.inTurn(args, guard, op == model.OpOr)
			continue
		case op == model.OpImplies:
			guards[1] = problem.And(guard, f.Formula(args[0]))
		case op == model.OpIte && len(args) == 3:
			guards[1], guards[2] = problem.And(guard, f.Formula(args[0])), problem.And(guard, f.Formula(args[0]).Not())
		case op == model.OpMul && t != f.model.Weight():
			guards = slices.Repeat([]problem.Formula{problem.And(guard, f.live(t))}, len(args))
		}
		for i, arg := range args {
			f.ways[arg] = append(f.ways[arg], guards[i])
		}
	}
	slices.Reverse(faults)
	return faults
}
