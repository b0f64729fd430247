package convert

import (
	"fmt"

	"github.com/xsdd-go/xsdd/model"
)

// spelling is how the formats write an operator.
type spelling struct {
	smtlib  string
	density func(args ...*expression) *expression // nil if the format has no way
}

// spell is the table of operators. Numbers and names are not in it.
func spell(t *model.Term) (spelling, error) {
	switch t.Op() {
	case model.OpTrue:
		return spelling{"true", truth}, nil
	case model.OpFalse:
		return spelling{"false", falsehood}, nil
	case model.OpNot:
		return spelling{"not", prefix("~")}, nil
	case model.OpAnd:
		return spelling{"and", prefix("&")}, nil
	case model.OpOr:
		return spelling{"or", prefix("|")}, nil
	case model.OpXor:
		return spelling{"xor", parity}, nil
	case model.OpImplies:
		return spelling{"=>", implication}, nil
	case model.OpIff:
		return spelling{"=", equivalence}, nil
	case model.OpIte:
		return spelling{"ite", prefix("ite")}, nil
	case model.OpLe:
		return spelling{"<=", prefix("<=")}, nil
	case model.OpLt:
		return spelling{"<", prefix("<")}, nil
	case model.OpEq:
		return spelling{"=", prefix("=")}, nil
	case model.OpSame:
		return spelling{"=", nil}, nil
	case model.OpAdd:
		return spelling{"+", prefix("+")}, nil
	case model.OpMul:
		return spelling{"*", prefix("*")}, nil
	case model.OpPow:
		return spelling{power, prefix("^")}, nil
	case model.OpRaise:
		return spelling{power, nil}, nil
	case model.OpLog:
		return spelling{"log", nil}, nil
	case model.OpFloor:
		return spelling{"to_int", nil}, nil
	case model.OpDensity:
		name, _ := t.Density()
		return spelling{name, nil}, nil
	case model.OpExp:
		return spelling{"exp", prefix("exp")}, nil
	case model.OpNormal:
		return spelling{"normal", nil}, nil
	default:
		return spelling{}, fmt.Errorf("the model holds an operator, number %d, that cannot be converted", t.Op())
	}
}

func prefix(head string) func(...*expression) *expression {
	return func(args ...*expression) *expression { return apply(head, args...) }
}

func truth(...*expression) *expression { return word("(const bool True)") }

// falsehood is a negation, since pywmi and wmpy take every constant for true.
func falsehood(...*expression) *expression { return apply("~", truth()) }

// implication uses ite, which guards every equality of its branch. A
// disjunction would guard only one that is its own argument.
func implication(args ...*expression) *expression {
	return apply("ite", args[0], args[1], truth())
}

// differ returns a xor b, and repeats the shorter of the two.
func differ(a, b *expression) *expression {
	if a.size < b.size {
		a, b = b, a
	}
	return apply("ite", a, apply("~", b), b)
}

// equivalence has a negation on top, so that its ite guards no equality.
func equivalence(args ...*expression) *expression { return apply("~", differ(args[0], args[1])) }

// parity has a negation on top, as equivalence does.
func parity(args ...*expression) *expression {
	even := apply("~", args[0])
	for _, a := range args[1:] {
		even = differ(even, a)
	}
	return apply("~", even)
}
