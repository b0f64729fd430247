package minizinc

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// precedence orders operators from the loosest to the tightest. A bracket has none.
type precedence uint8

const (
	bracket precedence = iota
	equivalence
	implication
	disjunction
	conjunction
	comparison
	sum
	product
	power
	prefix
)

// operator is an operator or a function of MiniZinc, in terms of one of SMT-LIB.
type operator struct {
	meaning string
	level   precedence
	gathers bool // a run of it makes one term with many arguments
}

// infixes all associate to the left, except the comparisons, which do not chain.
var infixes = map[string]operator{
	"<->": {"iff", equivalence, false},
	"->":  {"=>", implication, false},
	"<-":  {"=>", implication, false},
	`\/`:  {"or", disjunction, true},
	"xor": {"xor", disjunction, true},
	`/\`:  {"and", conjunction, true},
	"<":   {"<", comparison, false},
	"<=":  {"<=", comparison, false},
	">":   {">", comparison, false},
	">=":  {">=", comparison, false},
	"=":   {"=", comparison, false},
	"==":  {"=", comparison, false},
	"!=":  {"distinct", comparison, false},
	"+":   {"+", sum, true},
	"-":   {"-", sum, true},
	"*":   {"*", product, true},
	"/":   {"/", product, true},
	"div": {"div", product, false},
	"mod": {"mod", product, false},
	"^":   {"pow", power, false},
}

// regrouped lists the operators of one level of which pywmi's grammar binds the second tighter than the first.
var regrouped = map[[2]string]bool{{`\/`, "xor"}: true, {"->", "<-"}: true}

// functions gives the meaning of each function.
var functions = map[string]string{
	"abs": "abs", "min": "min", "max": "max", "pow": "pow", "exp": "exp", "ln": "log", "sqrt": "sqrt", "floor": "to_int", "int2float": "to_real",
}

// operand is a term, with what MiniZinc's types say of it.
type operand struct {
	term   *model.Term
	whole  bool // its type is int
	varies bool // it mentions a variable
}

// apply replaces the operands from base on by the result of f's operator.
func (r *reader) apply(f frame, base int) error {
	op, err := smtlib.LookupOperator(f.meaning)
	if err != nil {
		return r.errorf(f.offset, "%w", err)
	}
	result := operand{whole: !slices.Contains([]string{"/", "to_real", "exp", "log", "sqrt"}, f.meaning)}
	r.args = r.args[:0]
	for _, a := range r.operands[base:] {
		r.args = append(r.args, a.term)
		result.whole = result.whole && (a.whole || a.term.Sort() == model.Bool)
		result.varies = result.varies || a.varies
	}
	if f.name == "<-" {
		if r.args[0].Sort() == model.Real {
			return r.errorf(f.offset, "<- is an implication; to compare with a negative number, write < -")
		}
		slices.Reverse(r.args)
	}
	result.term, err = op.Apply(f.name, r.file.At(f.offset), r.args)
	if result.whole = result.whole || f.meaning == "to_int"; err == nil && (f.meaning == "div" || f.meaning == "mod") {
		result.term = truncated(f.meaning, r.args[0], r.args[1], result.term)
	}
	r.operands = append(r.operands[:base], result)
	return err
}

// truncated returns div or mod as MiniZinc has them, which round towards zero, given the term of SMT-LIB.
func truncated(name string, a, b, euclidean *model.Term) *model.Term {
	mirrored := model.Mod(model.Neg(a), b)
	if name == "div" {
		mirrored = model.IntDiv(model.Neg(a), b)
	}
	return model.Ite(model.Le(model.Int(0), a), euclidean, model.Neg(mirrored))
}
