package lifted

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// symbol is a real variable or a real attribute.
type symbol struct {
	op    model.Op
	index int
}

// equation is an equality of the support that may give a symbol its value, with the terms on which that depends.
type equation struct {
	term   *model.Term
	symbol symbol
	needs  []*model.Term // its guards and its value
}

// checkGuards refuses a model in which a quantifier hides that the guard or the value of
// an equality depends on what it equates. Skolemisation would make a point mass of it.
func (n *normalizer) checkGuards(support []*model.Term) {
	var equations []equation
	for _, t := range support {
		n.findEquations(t, nil, &equations)
	}
	if !slices.ContainsFunc(equations, func(e equation) bool { return slices.ContainsFunc(e.needs, n.binds) }) {
		return
	}
	for _, e := range equations {
		if n.hides(e.symbol, e.needs, equations) {
			refuse(e.term.Pos(), "the guard or the value of an equality depends, through a quantifier, on the real that it equates")
		}
	}
}

// findEquations follows the ways along which an equality keeps a guard.
func (n *normalizer) findEquations(t *model.Term, guards []*model.Term, found *[]equation) {
	if n.job.Step(1); !n.holdsEquation(t) {
		return
	}
	args := t.Args()
	if t.Op() == model.OpEq {
		for i, side := range args {
			if side.Op() == model.OpVar || side.Op() == model.OpApply {
				*found = append(*found, equation{t, symbol{side.Op(), side.Var()}, append(slices.Clip(guards), args[1-i])})
				return
			}
		}
		return
	}
	if len(*found) > maxRules {
		refuse(t.Pos(), "it has too many equalities")
	}
	for i, arg := range args {
		own := guards
		switch t.Op() {
		case model.OpOr:
			own = slices.Concat(guards, args[:i], args[i+1:])
		case model.OpImplies, model.OpIte:
			if own = append(slices.Clip(guards), args[0]); i == 0 {
				continue
			}
		}
		work.Descend(&n.depth, func() bool { n.findEquations(arg, own, found); return true })
	}
}

func (n *normalizer) holdsEquation(t *model.Term) bool {
	result, done := n.equating[t]
	if !done {
		switch t.Op() {
		case model.OpEq:
			result = true
		case model.OpAnd, model.OpOr, model.OpImplies, model.OpIte, model.OpForall:
			result = t.Sort() == model.Bool && work.Descend(&n.depth, func() bool { return slices.ContainsFunc(t.Args(), n.holdsEquation) })
		}
		n.equating[t] = result
	}
	return result
}

// hides reports whether some terms reach a symbol under a binder, directly or through the equations of others.
func (n *normalizer) hides(target symbol, terms []*model.Term, equations []equation) bool {
	type visit struct {
		term  *model.Term
		bound bool
	}
	var stack []visit
	push := func(bound bool, terms ...*model.Term) {
		for _, t := range terms {
			stack = append(stack, visit{t, bound})
		}
	}
	push(false, terms...)
	for seen := map[visit]bool{}; len(stack) > 0; {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[v] {
			continue
		}
		n.job.Step(1)
		seen[v] = true
		if own := (symbol{v.term.Op(), v.term.Var()}); own == target && v.bound {
			return true
		} else if own != target && (own.op == model.OpVar || own.op == model.OpApply) {
			for _, e := range equations {
				if e.symbol == own {
					push(v.bound, e.needs[len(e.needs)-1])
				}
			}
		}
		push(v.bound || isBinder(v.term), v.term.Args()...)
	}
	return false
}
