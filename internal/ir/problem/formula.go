package problem

import (
	"bytes"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Connective says what a Gate computes.
type Connective uint8

// Disjunction, implication and equivalence are these with negations, so the
// way in which a formula is spelt makes little difference.
const (
	Atom Connective = iota // Axis lies below Cut
	Conjunction
	Parity // an odd number of Args hold
)

// Gate is an immutable node of a formula.
type Gate struct {
	Op   Connective
	Axis *axis.Axis
	Cut  axis.Cut
	Args []Formula // at least two, in a canonical order
	ID   wire.ID
	Mask axis.Mask

	Unfolded float64 // the number of gates above the atoms, were nothing shared
}

// Formula is a gate or its negation. With no gate it is true, or negated, false.
type Formula struct {
	*Gate
	Negated bool
}

// Key identifies a formula by its structure.
type Key struct {
	id      wire.ID
	negated bool
}

// maxInlined is the most arguments that a nested operation hands to its parent
// of the same kind. Without a bound, a chain of them would take quadratic space.
const maxInlined = 24

// Truth returns a constant formula.
func Truth(b bool) Formula { return Formula{Negated: !b} }

// IsTrue reports whether f is the constant true.
func (f Formula) IsTrue() bool { return f.Gate == nil && !f.Negated }

// IsFalse reports whether f is the constant false.
func (f Formula) IsFalse() bool { return f.Gate == nil && f.Negated }

// IsLiteral reports whether f is an atom or its negation.
func (f Formula) IsLiteral() bool { return f.Gate != nil && f.Op == Atom }

// Not returns the negation of f.
func (f Formula) Not() Formula { return Formula{f.Gate, !f.Negated} }

// NotIf returns f, negated if b is true.
func (f Formula) NotIf(b bool) Formula { return Formula{f.Gate, f.Negated != b} }

// Key returns the identity of f.
func (f Formula) Key() Key {
	if f.Gate == nil {
		return Key{negated: f.Negated}
	}
	return Key{f.ID, f.Negated}
}

// Constraint returns what a literal says.
func (f Formula) Constraint() axis.Constraint {
	if f.Negated {
		return axis.Constraint{Axis: f.Axis, Interval: axis.Above(f.Cut)}
	}
	return axis.Constraint{Axis: f.Axis, Interval: axis.Below(f.Cut)}
}

// Below returns the formula that a lies below c.
func Below(a *axis.Axis, c axis.Cut) Formula {
	if !c.Finite() {
		return Truth(c.Side == axis.Top)
	}
	w := wire.Writer{Buf: append(make([]byte, 0, 96), byte(Atom))}
	w.String(a.Key)
	c.Encode(&w)
	return Formula{Gate: &Gate{Op: Atom, Axis: a, Cut: c, ID: w.ID(), Mask: a.Mask}}
}

// Holds returns a constraint as a formula.
func Holds(c axis.Constraint) Formula {
	return And(Below(c.Axis, c.Lo).Not(), Below(c.Axis, c.Hi))
}

// In returns the formula that l lies in i.
func In(l symbolic.Linear, i axis.Interval) Formula {
	if len(l.Terms) == 0 {
		return Truth(i.Has(l.Const))
	}
	return Holds(axis.Constrain(l, i))
}

// And returns the conjunction of args.
func And(args ...Formula) Formula {
	flat := make([]Formula, 0, len(args))
	for _, f := range args {
		switch {
		case f.IsFalse():
			return f
		case f.IsTrue():
		case f.Op == Conjunction && !f.Negated && len(f.Args) <= maxInlined:
			flat = append(flat, f.Args...)
		default:
			flat = append(flat, f)
		}
	}
	slices.SortFunc(flat, order)
	kept := flat[:0]
	for _, f := range flat {
		if len(kept) > 0 {
			last := &kept[len(kept)-1]
			if last.ID == f.ID || f.Op == Atom && last.Axis.Key == f.Axis.Key {
				switch {
				case !last.Negated && f.Negated, last.ID == f.ID && last.Negated != f.Negated:
					return Truth(false)
				case last.Negated && f.Negated:
					*last = f
					continue
				case !last.Negated:
					continue
				}
			}
		}
		kept = append(kept, f)
	}
	if parity, ok := asParity(kept); ok {
		return parity
	}
	return gate(Conjunction, kept)
}

// asParity recognises ¬(a ∧ b) ∧ ¬(¬a ∧ ¬b).
func asParity(args []Formula) (Formula, bool) {
	pair := func(f Formula) bool { return f.Negated && f.Op == Conjunction && len(f.Args) == 2 }
	if len(args) != 2 || !pair(args[0]) || !pair(args[1]) {
		return Formula{}, false
	}
	p, q := args[0].Args, args[1].Args
	if p[0].Key() != q[0].Not().Key() || p[1].Key() != q[1].Not().Key() {
		return Formula{}, false
	}
	return Xor(p...), true
}

// order puts atoms first, and those of one axis together in rising order.
func order(f, g Formula) int {
	switch {
	case f.Op != g.Op:
		return int(f.Op) - int(g.Op)
	case f.Op != Atom:
		return bytes.Compare(f.ID[:], g.ID[:])
	case f.Axis.Key != g.Axis.Key:
		return f.Axis.Cmp(g.Axis)
	}
	return f.Cut.Cmp(g.Cut)
}

// Or returns the disjunction of args.
func Or(args ...Formula) Formula {
	negated := make([]Formula, len(args))
	for i, f := range args {
		negated[i] = f.Not()
	}
	return And(negated...).Not()
}

// Xor returns the formula that an odd number of args hold.
func Xor(args ...Formula) Formula {
	var flat []Formula
	negated := false
	for _, f := range args {
		negated = negated != f.Negated
		switch {
		case f.Gate == nil:
			negated = !negated
		case f.Op == Parity && len(f.Args) <= maxInlined:
			flat = append(flat, f.Args...)
		default:
			flat = append(flat, Formula{Gate: f.Gate})
		}
	}
	slices.SortFunc(flat, order)
	kept := flat[:0]
	for _, f := range flat {
		if last := len(kept) - 1; last >= 0 && kept[last].ID == f.ID {
			kept = kept[:last]
		} else {
			kept = append(kept, f)
		}
	}
	return gate(Parity, kept).NotIf(negated)
}

// Ite returns the formula that is a where c holds, and b elsewhere.
func Ite(c, a, b Formula) Formula {
	switch {
	case a.Key() == b.Key():
		return a
	case a.Key() == b.Not().Key():
		return Xor(c, b)
	case a.IsFalse():
		return And(c.Not(), b)
	case b.IsFalse():
		return And(c, a)
	}
	return And(Or(c.Not(), a), Or(c, b))
}

func gate(op Connective, args []Formula) Formula {
	switch len(args) {
	case 0:
		return Truth(op == Conjunction)
	case 1:
		return args[0]
	}
	g := &Gate{Op: op, Args: args, Unfolded: 1}
	w := wire.Writer{Buf: append(make([]byte, 0, 1+17*len(args)), byte(op))}
	for _, f := range args {
		f.Key().encode(&w)
		g.Mask, g.Unfolded = g.Mask|f.Mask, g.Unfolded+f.Unfolded
	}
	g.ID = w.ID()
	return Formula{Gate: g}
}

func (k Key) encode(w *wire.Writer) {
	w.Buf = append(w.Buf, k.id[:]...)
	w.Bool(k.negated)
}

// Units returns what the literals among the conjuncts of f say.
func (f Formula) Units() (constraints []axis.Constraint) {
	for _, own := range f.Conjuncts() {
		if own.IsLiteral() {
			constraints = append(constraints, own.Constraint())
		}
	}
	return constraints
}

func (f Formula) isConjunct() bool { return f.Negated || f.Op != Conjunction }

// Conjuncts returns distinct formulas, none a conjunction, whose conjunction is f.
func (f Formula) Conjuncts() []Formula {
	if f.Gate != nil && f.isConjunct() {
		return []Formula{f}
	} else if f.Gate != nil && !slices.ContainsFunc(f.Args, func(arg Formula) bool { return !arg.isConjunct() }) {
		return slices.Clone(f.Args)
	}
	var conjuncts []Formula
	seen := map[Key]bool{}
	for stack := []Formula{f}; len(stack) > 0; {
		f, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if f.IsTrue() || seen[f.Key()] {
			continue
		}
		if seen[f.Key()] = true; f.isConjunct() {
			conjuncts = append(conjuncts, f)
			continue
		}
		for _, arg := range slices.Backward(f.Args) {
			stack = append(stack, arg)
		}
	}
	return conjuncts
}
