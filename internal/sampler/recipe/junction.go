package recipe

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
)

// junction returns formulas of which t is the conjunction, or else the disjunction, or nil.
// A maximum is below a value if both its arguments are, and above it if either is.
func junction(t *model.Term, all bool) (parts []*model.Term) {
	switch args := t.Args(); t.Op() {
	case model.OpAnd, model.OpOr:
		if (t.Op() == model.OpAnd) == all {
			return args
		}
	case model.OpNot:
		for _, part := range junction(args[0], !all) {
			parts = append(parts, model.Not(part))
		}
	case model.OpLe, model.OpLt:
		for i, side := range args {
			if side.Op() != model.OpIte || side.Args()[0].Op() != model.OpLe {
				continue
			}
			compared, branches := side.Args()[0].Args(), side.Args()[1:]
			isMin, isMax := slices.Equal(compared, branches), compared[0] == branches[1] && compared[1] == branches[0]
			if isMin == isMax || (isMax == (i == 0)) != all {
				continue
			}
			for _, branch := range branches {
				own := slices.Clone(args)
				own[i] = branch
				parts = append(parts, t.With(own...))
			}
			break
		}
	}
	return parts
}

// Disjuncts returns up to so many formulas of which t is the disjunction.
func Disjuncts(t *model.Term, most int) (ways []*model.Term) {
	parts := junction(t, false)
	if len(parts) < 2 || len(parts) > most {
		return []*model.Term{t}
	}
	for i, part := range parts {
		ways = append(ways, Disjuncts(part, most-len(ways)-(len(parts)-1-i))...)
	}
	return ways
}

// conjuncts takes formulas apart, so that each can bound a variable. It stops short where shared terms would multiply.
func conjuncts(terms []*model.Term) (flat []*model.Term) {
	stack := lower.Conjuncts(terms...)
	slices.Reverse(stack)
	for budget := 1 << 12; len(stack) > 0; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if parts := junction(t, true); parts == nil || len(parts) > budget {
			flat = append(flat, t)
		} else {
			for _, part := range slices.Backward(parts) {
				stack, budget = append(stack, part), budget-1
			}
		}
	}
	return flat
}
