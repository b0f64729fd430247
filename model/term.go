package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Sort is the type of a term.
type Sort uint8

// The sorts, besides populations. A faulty term has none.
const (
	Bool Sort = iota + 1
	Real

	// Integer is for declarations alone. The term of such a variable is Real, and takes only whole values.
	Integer Sort = 64
)

// String returns the sort's name in SMT-LIB.
func (s Sort) String() string {
	switch s {
	case Bool:
		return "Bool"
	case Real:
		return "Real"
	case Integer:
		return "Int"
	}
	if s.IsPopulation() {
		return fmt.Sprintf("population %d", s-Real)
	}
	return "no sort"
}

// Op says what a term does with its arguments.
type Op uint8

// The operators. A faulty term has none. Encodings hold these numbers, so new ones go last.
const (
	OpNumber     Op = iota + 1 // a rational; see [Term.Number]
	OpTrue                     // no arguments
	OpFalse                    // no arguments
	OpVar                      // a variable; see [Term.Var]
	OpParam                    // a parameter, only in the body of a [Function]
	OpNot                      // one Boolean
	OpAnd                      // one or more Booleans
	OpOr                       // one or more Booleans
	OpXor                      // one or more Booleans, of which an odd number hold
	OpImplies                  // a premise and a conclusion
	OpIff                      // two Booleans
	OpIte                      // a condition and two branches of one sort
	OpLe                       // two reals
	OpLt                       // two reals
	OpEq                       // two reals
	OpAdd                      // two or more reals
	OpMul                      // two or more reals
	OpPow                      // a real and a whole OpNumber of at least 2
	OpIndividual               // a named individual; see [Term.Var]
	OpBound                    // a variable over a population; each pointer is another one
	OpApply                    // an attribute of its arguments, which are individuals; see [Term.Var]
	OpSame                     // two individuals
	OpForall                   // an OpBound and a Boolean
	OpProduct                  // an OpBound and a real
	OpExp                      // one real
	OpNormal                   // the standard normal density of one real
	OpRaise                    // a base and an exponent that do not make an OpPow
	OpLog                      // one real
	OpFloor                    // one real
	OpDensity                  // a value and the parameters of its distribution; see [Term.Density]
	OpSum                      // an OpBound and a real
)

// Term is a formula or a real function. Terms are immutable and share
// their subterms by pointer, so a pass over one must remember the pointers it
// has seen, and must expect any depth.
//
// A constructor that is misused returns a faulty term, whose Err says why. A
// term built from a faulty one has the same fault.
type Term struct {
	op         Op
	sort       Sort
	open       bool  // holds a parameter
	firstOrder bool  // speaks of individuals
	degree     int32 // as written, for the limit on it; a parameter or a function counts 0
	args       []*Term
	owner      *Model  // whose variables the term holds, if any
	detail     *detail // nil in most inner terms
}

type detail struct {
	number symbolic.Rat
	index  int
	pos    source.Pos
	err    error
}

func (t *Term) details() detail {
	if t.detail == nil {
		return detail{}
	}
	return *t.detail
}

// Op returns the operator.
func (t *Term) Op() Op { return t.op }

// Args returns the arguments, which the caller must not change.
func (t *Term) Args() []*Term { return t.args }

// Sort returns the sort of the term's value.
func (t *Term) Sort() Sort { return t.sort }

// Number returns the value of an OpNumber.
func (t *Term) Number() symbolic.Rat { return t.details().number }

// Var returns the index of an OpVar in [Model.Vars], of an OpParam among the parameters,
// of an OpIndividual among the named members of its population, or of an OpApply in [Model.Attributes].
func (t *Term) Var() int { return t.details().index }

// Pos returns where a variable was declared or a term that [Term.At] places was written, if that is known.
func (t *Term) Pos() source.Pos { return t.details().pos }

// FirstOrder reports whether t speaks of individuals.
func (t *Term) FirstOrder() bool { return t.firstOrder }

// At returns t with the position pos, if it is an OpEq, OpRaise, OpLog or OpDensity, or a first-order
// term with arguments. It returns any other term as it is.
func (t *Term) At(pos source.Pos) *Term {
	if t == nil || !t.placeable() || !pos.IsValid() {
		return t
	}
	placed := *t
	placed.detail = &detail{pos: pos, index: t.Var()}
	return &placed
}

func (t *Term) placeable() bool { return t.op.placeable() || t.firstOrder && len(t.args) > 0 }

func (op Op) placeable() bool { return op == OpEq || op == OpRaise || op == OpLog || op == OpDensity }

// With returns the operator of t, and its position, on other arguments.
func (t *Term) With(args ...*Term) *Term {
	switch t.op {
	case OpApply:
		return t.owner.apply(t.Var(), args).At(t.Pos())
	case OpDensity:
		return density(t.Var(), args).At(t.Pos())
	}
	built := build(t.op, args)
	if (t.op == OpLe || t.op == OpLt) && built.op == t.op { // it keeps its place even if its individuals are gone
		built.detail = t.detail
		return built
	}
	return built.At(t.Pos())
}

// Err returns why the term is faulty, or nil.
func (t *Term) Err() error {
	switch {
	case t != nil && t.op != 0:
		return nil
	case t == nil || t.detail == nil:
		return errors.New("a term is nil or was not made by a constructor")
	}
	return t.detail.err
}

func faulty(format string, args ...any) *Term {
	return &Term{detail: &detail{err: fmt.Errorf(format, args...)}}
}

// misfit returns a faulty term unless all of args are sound and of the given sort.
func misfit(sort Sort, args ...*Term) *Term {
	for _, a := range args {
		if err := a.Err(); err != nil {
			return &Term{detail: &detail{err: err}}
		}
		if a.sort != sort {
			return faulty("expected a %v term, but found a %v one", sort, a.sort)
		}
	}
	return nil
}

// sortOf is Sort for a term that may be nil.
func sortOf(t *Term) Sort {
	if t == nil {
		return 0
	}
	return t.sort
}

// inner makes a term from a copy of args, which are sound.
func inner(op Op, sort Sort, degree int64, args ...*Term) *Term {
	if degree > limits.ProductDegree {
		return pastDegree()
	}
	var t *Term
	if len(args) <= 2 { // the common case takes one allocation
		both := new(struct {
			term Term
			args [2]*Term
		})
		n := copy(both.args[:], args)
		t = &both.term
		t.args = both.args[:n:n]
	} else {
		t = &Term{args: make([]*Term, len(args))}
		copy(t.args, args)
	}
	t.op, t.sort, t.degree = op, sort, int32(degree)
	for _, a := range args {
		t.open, t.firstOrder = t.open || a.open, t.firstOrder || a.firstOrder
		if t.owner == nil {
			t.owner = a.owner
		} else if a.owner != nil && a.owner != t.owner {
			return faulty("a term mixes the variables of one model with those of another model")
		}
	}
	return t
}

func pastDegree() *Term { return faulty("the degree is past the limit of %d", limits.Degree) }

func allConstant(args ...*Term) bool {
	return !slices.ContainsFunc(args, func(a *Term) bool { return a.op > OpFalse })
}

// build applies the constructor of an operator that takes arguments.
func build(op Op, args []*Term) *Term {
	switch n := len(args); {
	case op == OpNot && n == 1:
		return Not(args[0])
	case op == OpAnd, op == OpOr, op == OpXor, (op == OpImplies || op == OpIff) && n == 2:
		return connective(op, args...)
	case op == OpIte && n == 3:
		return Ite(args[0], args[1], args[2])
	case (op == OpLe || op == OpLt || op == OpEq) && n == 2:
		return comparison(op, args[0], args[1])
	case op == OpAdd:
		return Add(args...)
	case op == OpMul:
		return Mul(args...)
	case (op == OpPow || op == OpRaise) && n == 2:
		return Pow(args[0], args[1])
	case (op == OpExp || op == OpNormal) && n == 1:
		return function(op, args[0])
	case op == OpLog && n == 1:
		return Log(args[0])
	case op == OpFloor && n == 1:
		return Floor(args[0])
	case op == OpSame && n == 2:
		return same(args[0], args[1])
	case op == OpForall && n == 2:
		return Forall(args[0], args[1])
	case op == OpProduct && n == 2:
		return Product(args[0], args[1])
	case op == OpSum && n == 2:
		return Sum(args[0], args[1])
	}
	return faulty("there is no operator %d with %d arguments", op, len(args))
}
