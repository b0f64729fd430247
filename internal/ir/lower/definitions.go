package lower

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// equation is an equality that gives a declared real a value.
type equation struct {
	term  *model.Term
	v     int
	value *model.Term
}

func asEquation(t *model.Term) (equation, bool) {
	if t.Op() != model.OpEq {
		return equation{}, false
	}
	left, right := t.Args()[0], t.Args()[1]
	if left.Op() != model.OpVar {
		left, right = right, left
	}
	if left.Op() != model.OpVar || left == right {
		return equation{}, false
	}
	return equation{t, left.Var(), right}, true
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
