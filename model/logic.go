package model

// True returns the formula that always holds.
func True() *Term { return &Term{op: OpTrue, sort: Bool} }

// False returns the formula that never holds.
func False() *Term { return &Term{op: OpFalse, sort: Bool} }

func truth(holds bool) *Term {
	if holds {
		return True()
	}
	return False()
}

// Not returns the negation of a.
func Not(a *Term) *Term { return connective(OpNot, a) }

// And returns the conjunction of args.
func And(args ...*Term) *Term { return connective(OpAnd, args...) }

// Or returns the disjunction of args.
func Or(args ...*Term) *Term { return connective(OpOr, args...) }

// Xor returns the formula that holds where an odd number of args do.
func Xor(args ...*Term) *Term { return connective(OpXor, args...) }

// Implies returns premise ⇒ conclusion.
func Implies(premise, conclusion *Term) *Term { return connective(OpImplies, premise, conclusion) }

// connective folds only when every argument is constant, because the meaning
// of an equality depends on the connectives above it as they were written.
func connective(op Op, args ...*Term) *Term {
	if bad := misfit(Bool, args...); bad != nil {
		return bad
	}
	if !allConstant(args...) {
		return inner(op, Bool, 0, args...)
	}
	holding := 0
	for _, a := range args {
		if a.op == OpTrue {
			holding++
		}
	}
	switch op {
	case OpNot:
		return truth(holding == 0)
	case OpAnd:
		return truth(holding == len(args))
	case OpOr:
		return truth(holding > 0)
	case OpXor:
		return truth(holding%2 == 1)
	case OpIff:
		return truth(holding != 1)
	default:
		return truth(args[0].op == OpFalse || args[1].op == OpTrue)
	}
}

// Ite returns then where condition holds, and otherwise elsewhere. The
// branches are both formulas or both reals.
func Ite(condition, then, otherwise *Term) *Term {
	if bad := misfit(Bool, condition); bad != nil {
		return bad
	}
	if bad := misfit(sortOf(then), then, otherwise); bad != nil {
		return bad
	}
	if then.sort.IsPopulation() {
		return faulty("the branches of a condition cannot be individuals")
	}
	if allConstant(condition) && (then.sort == Real || allConstant(then, otherwise)) {
		if condition.op == OpTrue {
			return then
		}
		return otherwise
	}
	return inner(OpIte, then.sort, int64(max(then.degree, otherwise.degree)), condition, then, otherwise)
}

// Eq returns a = b: an OpIff of two formulas, an OpEq of two reals, or an OpSame of two individuals.
func Eq(a, b *Term) *Term {
	if sortOf(a) == Bool {
		return connective(OpIff, a, b)
	}
	if sortOf(a).IsPopulation() {
		return same(a, b)
	}
	return comparison(OpEq, a, b)
}

// Le returns a ≤ b.
func Le(a, b *Term) *Term { return comparison(OpLe, a, b) }

// Lt returns a < b.
func Lt(a, b *Term) *Term { return comparison(OpLt, a, b) }

// Ge returns a ≥ b, as b ≤ a.
func Ge(a, b *Term) *Term { return Le(b, a) }

// Gt returns a > b, as b < a.
func Gt(a, b *Term) *Term { return Lt(b, a) }

func comparison(op Op, a, b *Term) *Term {
	if bad := misfit(Real, a, b); bad != nil {
		return bad
	}
	if allConstant(a, b) {
		order := a.Number().Cmp(b.Number())
		return truth(order == 0 && op != OpLt || order < 0 && op != OpEq)
	}
	return inner(op, Bool, 0, a, b)
}
