package smtlib

import (
	"fmt"
	"iter"
	"maps"
	"math"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/model"
)

// builder makes the term of an operator that was written at pos. It does not keep args.
type builder func(pos source.Pos, args []*model.Term) *model.Term

// Operator is a built-in function.
type Operator struct {
	least, most int        // how many arguments it takes
	sort        model.Sort // of every argument, or mixed
	build       builder
}

const (
	many  = math.MaxInt
	mixed = model.Sort(0)
)

var operators = withDistributions(map[string]*Operator{
	"not":      {1, 1, model.Bool, unary(model.Not)},
	"and":      {0, many, model.Bool, variadic(model.And)},
	"or":       {0, many, model.Bool, variadic(model.Or)},
	"xor":      {0, many, model.Bool, variadic(model.Xor)},
	"=>":       {2, many, model.Bool, foldRight(model.Implies)},
	"implies":  {2, many, model.Bool, foldRight(model.Implies)},
	"iff":      {2, many, model.Bool, chain(model.Eq)},
	"ite":      {3, 3, mixed, ite},
	"if":       {3, 3, mixed, ite},
	"=":        {2, many, mixed, chain(model.Eq)},
	"distinct": {2, limits.Distinct, mixed, distinct},
	"<=":       {2, many, model.Real, chain(model.Le)},
	"<":        {2, many, model.Real, chain(model.Lt)},
	">=":       {2, many, model.Real, chain(model.Ge)},
	">":        {2, many, model.Real, chain(model.Gt)},
	"+":        {1, many, model.Real, variadic(model.Add)},
	"-":        {1, many, model.Real, minus},
	"*":        {1, many, model.Real, variadic(model.Mul)},
	"/":        {2, many, model.Real, quotient},
	"div":      {2, many, model.Real, foldLeft(model.IntDiv)},
	"mod":      {2, 2, model.Real, foldLeft(model.Mod)},
	"to_int":   {1, 1, model.Real, unary(model.Floor)},
	"to_real":  {1, 1, model.Real, variadic(model.Add)},
	"pow":      {2, 2, model.Real, foldLeft(model.Pow)},
	"^":        {2, 2, model.Real, foldLeft(model.Pow)},
	"abs":      {1, 1, model.Real, unary(model.Abs)},
	"min":      {1, many, model.Real, foldLeft(model.Min)},
	"max":      {1, many, model.Real, foldLeft(model.Max)},
	"exp":      {1, 1, model.Real, unary(model.Exp)},
	"log":      {1, 1, model.Real, unary(model.Log)},
	"sqrt":     {1, 1, model.Real, unary(model.Sqrt)},
})

// withDistributions adds an operator for each.
func withDistributions(table map[string]*Operator) map[string]*Operator {
	for _, f := range distribution.Families {
		op := &Operator{1 + len(f.Params), 1 + len(f.Params), model.Real, func(_ source.Pos, args []*model.Term) *model.Term {
			return model.Density(f.Name, args[0], args[1:]...)
		}}
		if table[f.Name] = op; f.Repeats {
			op.most = many
		} else if f.Kind == distribution.Boolean {
			op.sort = mixed
		}
	}
	return table
}

// LookupOperator returns the operator with the given name in SMT-LIB.
// The error for an unknown name suggests the nearest operator or function.
func LookupOperator(name string, functions ...iter.Seq[string]) (*Operator, error) {
	if op := operators[name]; op != nil {
		return op, nil
	}
	switch name {
	case "forall", "exists", "product", "sum":
		return nil, fmt.Errorf("%s is not supported: only SMT-LIB can range over a population", name)
	case "sin", "cos", "tan", "is_int":
		return nil, fmt.Errorf("%s is not supported", name)
	}
	return nil, fmt.Errorf("%s is neither an operator nor a defined function%s",
		source.Shorten(name), source.Suggest(name, append(functions, maps.Keys(operators))...))
}

// Apply returns the operator's term, or an error at pos, where it was written as name.
func (op *Operator) Apply(name string, pos source.Pos, args []*model.Term) (*model.Term, error) {
	if n := len(args); n < op.least || n > op.most {
		return nil, pos.Errorf("%s takes %s, but has %d", name, op.arity(n), n)
	}
	t := op.build(pos, args)
	if err := t.Err(); err != nil {
		return nil, pos.Errorf("%w", err)
	}
	return placed(t, pos), nil
}

// placed gives pos to a term that keeps one and has none, and to a first-order comparison inside abs, min or max.
func placed(t *model.Term, pos source.Pos) *model.Term {
	if t.Pos().IsValid() {
		return t
	}
	if args := t.Args(); t.Op() == model.OpIte && args[0].FirstOrder() && !args[0].Pos().IsValid() {
		t = t.With(args[0].At(pos), args[1], args[2])
	}
	return t.At(pos)
}

// arity words the requirement that n arguments miss.
func (op *Operator) arity(n int) string {
	plural := "s"
	if op.least == 1 {
		plural = ""
	}
	switch {
	case op.least == op.most:
		return fmt.Sprintf("%d argument%s", op.least, plural)
	case n < op.least:
		return fmt.Sprintf("at least %d argument%s", op.least, plural)
	}
	return fmt.Sprintf("up to a limit of %d arguments", op.most)
}

func unary(f func(*model.Term) *model.Term) builder {
	return func(_ source.Pos, args []*model.Term) *model.Term { return f(args[0]) }
}

func variadic(f func(...*model.Term) *model.Term) builder {
	return func(_ source.Pos, args []*model.Term) *model.Term { return f(args...) }
}

func foldLeft(f func(a, b *model.Term) *model.Term) builder {
	return func(pos source.Pos, args []*model.Term) *model.Term {
		t := args[0]
		for _, a := range args[1:] {
			t = placed(f(t, a), pos)
		}
		return t
	}
}

func foldRight(f func(a, b *model.Term) *model.Term) builder {
	return func(_ source.Pos, args []*model.Term) *model.Term {
		t := args[len(args)-1]
		for i := len(args) - 2; i >= 0; i-- {
			t = f(args[i], t)
		}
		return t
	}
}

// chain relates each argument to the next.
func chain(relation func(a, b *model.Term) *model.Term) builder {
	return func(pos source.Pos, args []*model.Term) *model.Term {
		links := make([]*model.Term, 0, 4)
		for i, a := range args[1:] {
			links = append(links, relation(args[i], a).At(pos))
		}
		return conjunction(links)
	}
}

func distinct(pos source.Pos, args []*model.Term) *model.Term {
	var pairs []*model.Term
	for i, a := range args {
		for _, b := range args[i+1:] {
			pairs = append(pairs, model.Not(model.Eq(a, b).At(pos)))
		}
	}
	return conjunction(pairs)
}

func conjunction(terms []*model.Term) *model.Term {
	if len(terms) == 1 {
		return terms[0]
	}
	return model.And(terms...)
}

func ite(_ source.Pos, args []*model.Term) *model.Term { return model.Ite(args[0], args[1], args[2]) }

func minus(_ source.Pos, args []*model.Term) *model.Term {
	if len(args) == 1 {
		return model.Neg(args[0])
	}
	terms := append(make([]*model.Term, 0, 4), args[0])
	for _, a := range args[1:] {
		terms = append(terms, model.Neg(a))
	}
	return model.Add(terms...)
}

func quotient(pos source.Pos, args []*model.Term) *model.Term {
	return foldLeft(func(a, b *model.Term) *model.Term { return model.Mul(a, model.Pow(b, model.Int(-1)).At(pos)) })(pos, args)
}
