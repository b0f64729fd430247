package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// equation is an equality that gives a declared variable a value.
type equation struct {
	term  *model.Term
	v     int
	value *model.Term
}

// asEquation reads an equality as one for its first side that is a declared variable of some sort.
func (l *Lowerer) asEquation(t *model.Term, sort model.Sort) (equation, bool) {
	if t.Op() != model.OpEq || t.Args()[0] == t.Args()[1] {
		return equation{}, false
	}
	for i, side := range t.Args() {
		if side.Op() == model.OpVar && l.model.Vars()[side.Var()].Sort == sort {
			return equation{t, side.Var(), t.Args()[1-i]}, true
		}
	}
	return equation{}, false
}

// findDefinitions takes them from the conjuncts of the support. An equality on an integer is
// an ordinary event, and stands as a definition only where that means the same.
func (l *Lowerer) findDefinitions() {
	var rest []equation
	add := func(e equation) { l.definitions[e.v], l.defines[e.term] = append(l.definitions[e.v], e), true }
	conjuncts := Conjuncts(supportOf(l.model)...)
	for _, t := range conjuncts {
		if e, ok := l.asEquation(t, model.Real); ok {
			add(e)
		} else if e, ok := l.asEquation(t, model.Integer); ok {
			rest = append(rest, e)
		} else if t.Op() == model.OpEq {
			l.asserted[t] = true
		}
	}
	held := map[*model.Term]bool{} // by the values so far
	for _, e := range rest {
		own := l.model.Vars()[e.v].Term
		isOwn := func(t *model.Term) bool { return t == own }
		if l.reach(e.value, held, func(*model.Term) {}); len(l.definitions[e.v]) == 0 && l.IsWhole(e.value) && (!held[own] || !l.holds(isOwn, e.value)) {
			add(e)
		}
	}
	l.constraints = slices.DeleteFunc(conjuncts, func(t *model.Term) bool { return l.defines[t] })
}

func (l *Lowerer) name(v int) string { return l.Vars.At(v).Name }

// at words the position of a second equality for a message, if it has one.
func at(e equation) string {
	if where := e.term.Pos().String(); where != "" {
		return " at " + where
	}
	return ""
}

// definition returns the equation that defines t, if it is a defined variable.
func (l *Lowerer) definition(t *model.Term) (equation, bool) {
	if t.Op() != model.OpVar || len(l.definitions[t.Var()]) == 0 {
		return equation{}, false
	}
	return l.definitions[t.Var()][0], true
}

// resolved returns t, or its value if it is a defined variable. The definitions must form no cycle.
func (l *Lowerer) resolved(t *model.Term) *model.Term {
	e, defined := l.definition(t)
	if !defined {
		return t
	}
	if l.values[e.v] == nil {
		l.values[e.v] = work.Descend(&l.depth, func() *model.Term { return l.resolved(e.value) })
	}
	return l.values[e.v]
}

// through returns what f makes of the value of a defined variable, unless that needs the variable again.
func through[T any](l *Lowerer, e equation, f func(*model.Term) T) T {
	if l.active[e.v] {
		l.failCycle(e, l.defining[len(l.defining)-1])
	}
	l.active[e.v], l.defining = true, append(l.defining, e)
	result := f(e.value)
	l.active[e.v], l.defining = false, l.defining[:len(l.defining)-1]
	return result
}

func (l *Lowerer) failCycle(first, last equation) {
	if first.v == last.v {
		work.Abandon(last.term.Pos().Errorf("this equality defines %s by itself, which is a cycle", l.name(last.v)))
	}
	work.Abandon(last.term.Pos().Errorf("these definitions form a cycle: %s is defined here from %s, whose definition%s needs %[1]s",
		l.name(last.v), l.name(first.v), at(first)))
}

// maxRepeatedCases is the size up to which two definitions of a variable are compared by substitution.
const maxRepeatedCases = 1 << 12

// checkDefinitions makes sure that the definitions form no cycle, and that all those of one variable are the same.
func (l *Lowerer) checkDefinitions() {
	var defined, repeats []*model.Term
	for v, declared := range l.model.Vars() {
		if list := l.definitions[v]; len(list) > 0 {
			defined = append(defined, declared.Term)
			for _, e := range list[1:] {
				repeats = append(repeats, list[0].value, e.value)
			}
		}
	}
	if l.Survey(nil, false, defined...); len(repeats) == 0 {
		return
	}
	own := l.Fork(l.job)
	if s := l.Survey(nil, false, repeats...); s.Tangle > maxRepeatedCases {
		own = l.Naming(l.job, s)
	}
	for v := range l.model.Vars() {
		list := l.definitions[v]
		for i := 1; i < len(list); i++ {
			if first, e := list[0], list[i]; own.Pieces(first.value).ID != through(own, e, own.Pieces).ID {
				work.Abandon(e.term.Pos().Errorf("%s is defined twice: here, and differently%s", l.name(v), at(first)))
			}
		}
	}
}
