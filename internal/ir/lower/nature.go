package lower

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// nature says what the value of a term is made of, its conditions aside.
type nature uint8

const (
	ofIntegers nature = 1 << iota
	ofReals
	ofFractions
)

func (n nature) isWhole() bool { return n&(ofReals|ofFractions) == 0 }

func (n nature) varies() bool { return n&(ofIntegers|ofReals) != 0 }

// natureOf looks through the definitions of reals, if they are known.
func (l *Lowerer) natureOf(t *model.Term) (n nature) {
	switch {
	case t.Sort() == model.Bool:
		return 0
	case t.Op() == model.OpNumber && t.Number().Den().IsOne():
		return 0
	case t.Op() == model.OpNumber:
		return ofFractions
	case t.Op() == model.OpVar && l.model.Vars()[t.Var()].Sort == model.Integer:
		return ofIntegers
	}
	n, done := l.natures[t]
	if done {
		return n
	}
	l.natures[t] = ofReals // in a cycle, which is refused elsewhere
	args := t.Args()
	if e, defined := l.definition(t); defined {
		args = []*model.Term{e.value}
	} else if t.Op() == model.OpVar {
		return ofReals
	}
	for _, arg := range args {
		n |= work.Descend(&l.depth, func() nature { return l.natureOf(arg) })
	}
	switch {
	case t.Op() == model.OpFloor && n.varies():
		n = ofIntegers
	case t.Op() == model.OpFloor:
		n = 0
	case isFunction(t.Op()):
		n |= ofFractions
	}
	l.natures[t] = n
	return n
}

// IsWhole reports whether the values of a term are, by its form.
func (l *Lowerer) IsWhole(t *model.Term) bool { return l.natureOf(t).isWhole() }

// IsEvent reports whether an equality is between terms in integers, and so means just what it says.
func (l *Lowerer) IsEvent(t *model.Term) bool {
	return (l.natureOf(t.Args()[0])|l.natureOf(t.Args()[1]))&^ofFractions == ofIntegers
}

// reach calls visit once for each term at or under t that seen lacks, through definitions too.
func (l *Lowerer) reach(t *model.Term, seen map[*model.Term]bool, visit func(*model.Term)) {
	for stack := []*model.Term{t}; len(stack) > 0; {
		t, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if t == nil || t.Op() == model.OpNumber || seen[t] {
			continue
		}
		seen[t] = true
		visit(t)
		if e, defined := l.definition(t); defined {
			stack = append(stack, e.value)
		}
		stack = append(stack, t.Args()...)
	}
}

// holds reports whether a test passes for a term at or under any of some, which may be nil.
func (l *Lowerer) holds(test func(*model.Term) bool, terms ...*model.Term) (found bool) {
	seen := map[*model.Term]bool{}
	for _, t := range terms {
		l.reach(t, seen, func(t *model.Term) { found = found || test(t) })
	}
	return found
}
