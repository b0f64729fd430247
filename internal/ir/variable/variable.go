// Package variable holds the table of the variables of a problem: the model's
// own, under their numbers there, and after them the fresh ones that later steps make.
package variable

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Kind says what values a variable stands for.
type Kind uint8

const (
	// Real is integrated over its range.
	Real Kind = iota
	// Boolean ranges over [0, 2) and is true from 1 on, so that summing over it is integrating over it.
	Boolean
	// Integer stands for the whole number nearest to it, so thresholds alone make its sum an integral too.
	// Where anything else holds it, the weight gets a comb of point masses.
	Integer
)

// Origin says why a variable exists.
type Origin uint8

const (
	// Declared is a variable of the model.
	Declared Origin = iota
	// Defined is a variable of the model that an equality defines. Its value stands in its place, and it is not integrated.
	Defined
	// Selector chooses a term of a sum in the weight, or names the guard of a label.
	Selector
	// Observed is the value of a term whose distribution is asked for.
	Observed
	// Carrier has a range of length 1, and holds a factor that has no variable of its own.
	Carrier
	// Derived holds an intermediate value of a computation. A problem.Definition gives it that value.
	Derived
)

// Variable is one row of a table.
type Variable struct {
	Kind   Kind
	Origin Origin
	Range  axis.Interval // before any constraint narrows it

	Name      string     // empty in a fresh variable
	Pos       source.Pos // of its declaration
	PointMass bool       // the weight has a delta that holds it
	Finite    bool       // it is derived, and takes only isolated values
}

// NewReal returns a real that ranges over the whole line.
func NewReal(origin Origin) Variable { return Variable{Kind: Real, Origin: origin, Range: axis.Line()} }

// NewDerived returns a variable for an intermediate value.
func NewDerived() Variable {
	return Variable{Kind: Real, Origin: Derived, Range: axis.Line(), PointMass: true}
}

// NewInteger returns an integer with no bounds.
func NewInteger(origin Origin) Variable {
	return Variable{Kind: Integer, Origin: origin, Range: axis.Line(), PointMass: true}
}

// NewBoolean returns a Boolean.
func NewBoolean(origin Origin) Variable {
	return Variable{Kind: Boolean, Origin: origin, Range: axis.Interval{
		Lo: axis.Cut{Side: axis.Before}, Hi: axis.Cut{At: symbolic.Int(2), Side: axis.Before},
	}}
}

// EncodeDerived writes a derived variable.
func (v *Variable) EncodeDerived(w *wire.Writer) {
	w.Uint(int(v.Kind))
	w.Bool(v.Finite)
}

// DecodeDerived reads what EncodeDerived wrote.
func DecodeDerived(r *wire.Reader) Variable {
	v := []Variable{NewDerived(), NewBoolean(Derived), NewInteger(Derived)}[r.Below(int(Integer)+1)]
	v.Finite = r.Bool()
	return v
}

// Table numbers variables from 0. One goroutine fills it; after that any number
// may read it or extend it. The zero value is an empty table.
type Table struct {
	base  *Table // holds the variables before first
	first int
	own   []Variable
}

// Extend returns a table that starts with the variables of t, in constant time.
// What is added to it does not show in t, or in any other extension.
func (t *Table) Extend() *Table { return &Table{base: t, first: t.Len()} }

// Add appends a variable and returns its number.
func (t *Table) Add(v Variable) int {
	if len(t.own) == cap(t.own) {
		t.own = slices.Grow(t.own, len(t.own)) // append would grow a large table by a quarter only
	}
	t.own = append(t.own, v)
	return t.Len() - 1
}

// Len returns the number of variables.
func (t *Table) Len() int { return t.first + len(t.own) }

// At returns variable v. Only the goroutine that fills the table may change it.
func (t *Table) At(v int) *Variable {
	for v < t.first {
		t = t.base
	}
	return &t.own[v-t.first]
}

// IsBoolean reports whether v is a Boolean.
func (t *Table) IsBoolean(v int) bool { return t.At(v).Kind == Boolean }

// IsInteger reports whether v is an integer.
func (t *Table) IsInteger(v int) bool { return v < t.Len() && t.At(v).Kind == Integer }

// IsDiscrete reports whether v takes only isolated values.
func (t *Table) IsDiscrete(v int) bool {
	return v < t.Len() && (t.At(v).Kind != Real || t.At(v).Finite)
}

// IsDerived reports whether v holds an intermediate value.
func (t *Table) IsDerived(v int) bool { return t.At(v).Origin == Derived }

// HasPointMass reports whether the weight has a delta that holds v.
func (t *Table) HasPointMass(v int) bool { return t.At(v).PointMass }

// Box returns a copy of a box over the first variables, which may be nil, with the ranges of the others.
func (t *Table) Box(start axis.Box) axis.Box {
	box := append(make(axis.Box, 0, t.Len()), start...)
	for v := len(start); v < t.Len(); v++ {
		box = append(box, t.At(v).Range)
	}
	return box
}

// Names lists the first few declared ones among some variables, for a message.
func (t *Table) Names(vars []int) string {
	const few = 4
	var names []string
	for _, v := range vars {
		if v < t.Len() && t.At(v).Origin == Declared {
			names = append(names, source.Shorten(t.At(v).Name))
		}
	}
	if len(names) > few+1 {
		names = append(names[:few], strconv.Itoa(len(names)-few)+" more")
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
