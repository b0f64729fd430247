package lower

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
)

// mass is an equation that puts a point mass on its variable where guard holds.
type mass struct {
	equation
	guard problem.Formula
}

// needs returns the declared variables on which the place of a mass depends.
func (l *Lowerer) needs(m mass) []int { return l.Sources(l.Pieces(m.value).Vars()) }

// pointMasses returns the factor of the weight that the guarded equations
// stand for. Each stays in the support too, so masses that disagree give nothing.
func (l *Lowerer) pointMasses() *problem.Weight {
	masses := map[int][]mass{}
	for _, m := range l.guardedEquations() {
		if len(l.definitions[m.v]) == 0 && !slices.Contains(l.Sources(m.guard.Vars()), m.v) && !slices.Contains(l.needs(m), m.v) {
			if !isLinear(l.difference(m.term)) {
				work.Abandon(m.term.Pos().Errorf("a point mass must lie at a piecewise-linear term"))
			}
			masses[m.v], l.meant[m.term] = append(masses[m.v], m), true
		}
	}
	var factors []*problem.Weight
	for _, v := range slices.Sorted(maps.Keys(masses)) {
		factor := problem.Int(1)
		for _, m := range slices.Backward(masses[v]) {
			factor = problem.Choose(m.guard, problem.DiracOf(l.job, l.difference(m.term)), factor)
			l.checkCycles(masses, m, m, m.guard, map[visit]bool{})
		}
		factors = append(factors, factor)
	}
	return problem.Mul(factors...)
}

// markPointMasses marks the variables of the deltas in w.
func (l *Lowerer) markPointMasses(w *problem.Weight) {
	walker := problem.Walker{Enter: func(w *problem.Weight) bool { return w.Singular }, Weight: func(w *problem.Weight) {
		if w.Kind == problem.Delta {
			for _, v := range l.Sources(w.Vars()) {
				l.Vars.At(v).PointMass = true
			}
		}
	}}
	walker.WalkWeight(w)
}

type visit struct {
	equation *model.Term
	guards   problem.Key
}

// checkCycles refuses masses whose values need each other under guards that may all hold.
func (l *Lowerer) checkCycles(masses map[int][]mass, start, m mass, guards problem.Formula, seen map[visit]bool) {
	const tracked = 200 // past so many visits, the guards are taken to agree
	if len(seen) > tracked {
		guards = problem.Truth(true)
	}
	if guards.IsFalse() || seen[visit{m.term, guards.Key()}] {
		return
	}
	seen[visit{m.term, guards.Key()}] = true
	for _, v := range l.needs(m) {
		if v == start.v {
			l.failCycle(start.equation, m.equation)
		}
		for _, next := range masses[v] {
			l.checkCycles(masses, start, next, problem.And(guards, next.guard), seen)
		}
	}
}

// branch is an argument on which the support insists where its parent holds, and a formula that may be nil, and none of some others.
type branch struct {
	term, when *model.Term
	unless     []*model.Term
}

// branches returns the ways down from t along which an equality keeps a guard.
func (l *Lowerer) branches(t *model.Term) []branch {
	args := t.Args()
	switch t.Op() {
	case model.OpAnd:
		list := make([]branch, len(args))
		for i, arg := range args {
			list[i].term = arg
		}
		return list
	case model.OpImplies:
		return []branch{{term: args[1], when: args[0]}}
	case model.OpIte:
		return []branch{{term: args[1], when: args[0]}, {term: args[2], unless: args[:1]}}
	case model.OpOr:
		isEquality := func(t *model.Term) bool { return t.Op() == model.OpEq && !l.IsEvent(t) }
		if i := slices.IndexFunc(args, isEquality); i >= 0 && !slices.ContainsFunc(args[i+1:], isEquality) {
			return []branch{{term: args[i], unless: slices.Concat(args[:i], args[i+1:])}}
		}
	}
	return nil
}

// guardedEquations returns the equations of the support, each with the guard of every way to it.
func (l *Lowerer) guardedEquations() (masses []mass) {
	if len(l.compared) == 0 {
		return nil
	}
	eachGuarded(l, problem.Truth(true), problem.Or, func(guard problem.Formula, b branch) problem.Formula {
		if b.when != nil {
			return problem.And(guard, l.Formula(b.when))
		}
		return problem.And(guard, problem.Or(l.formulaList(b.unless)...).Not())
	}, func(e equation, guard problem.Formula) { masses = append(masses, mass{e, guard}) })
	return masses
}

// Equation is where an equality gives the variable of that name its value.
type Equation struct {
	Name string
	Pos  source.Pos
}

// Equations returns the definitions of reals, and the equalities whose place in the support is that of a point mass. It lowers nothing.
func (l *Lowerer) Equations() (definitions, masses []Equation) {
	type none = struct{}
	eachGuarded(l, none{}, func(...none) none { return none{} }, func(none, branch) none { return none{} }, func(e equation, _ none) {
		if found := (Equation{l.name(e.v), e.term.Pos()}); l.defines[e.term] {
			definitions = append(definitions, found)
		} else if len(l.definitions[e.v]) == 0 {
			masses = append(masses, found)
		}
	})
	return definitions, masses
}

// eachGuarded visits the equations of the support, with guards of any type.
func eachGuarded[G any](l *Lowerer, always G, or func(...G) G, along func(G, branch) G, visit func(equation, G)) {
	var order []*model.Term // the terms that lead to an equality, each after its branches
	leads := map[*model.Term]bool{}
	var search func(t *model.Term) bool
	search = func(t *model.Term) bool {
		found, seen := leads[t]
		if !seen {
			found = t.Op() == model.OpEq
			for _, b := range l.branches(t) {
				found = work.Descend(&l.depth, func() bool { return search(b.term) }) || found
			}
			if leads[t] = found; found {
				order = append(order, t)
			}
		}
		return found
	}
	ways := map[*model.Term][]G{}
	for _, t := range slices.Backward(supportOf(l.model)) {
		if search(t) {
			ways[t] = []G{always}
		}
	}
	for _, t := range slices.Backward(order) {
		if e, ok := l.asEquation(t, model.Real); ok {
			for _, guard := range ways[t] {
				visit(e, guard)
			}
		}
		guard := or(ways[t]...)
		for _, b := range l.branches(t) {
			if leads[b.term] {
				ways[b.term] = append(ways[b.term], along(guard, b))
			}
		}
	}
}
