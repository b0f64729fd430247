package flow

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
)

// Names is a table of variables with the definitions of the derived ones. Equal
// values get one variable. One goroutine fills it; after that any number may read it or extend it.
type Names struct {
	Vars *variable.Table

	base    *Names // holds the variables before first, unless they are inputs
	first   int
	own     []derived
	byValue map[wire.ID]int
	latent  map[int]derived // the densities of some inputs
}

type derived struct {
	value *problem.Weight
	holds []int // the variables of value
	last  int   // the highest input on which it depends
}

// NewNames returns names over a table that has only inputs.
func NewNames(inputs *variable.Table) *Names {
	return &Names{Vars: inputs.Extend(), first: inputs.Len()}
}

// Extend returns names that start with those of n, in constant time.
func (n *Names) Extend() *Names {
	return &Names{Vars: n.Vars.Extend(), base: n, first: n.Vars.Len()}
}

// row returns what defines v, or nil for an input.
func (n *Names) row(v int) *derived {
	for ; n != nil; n = n.base {
		if v >= n.first {
			return &n.own[v-n.first]
		}
	}
	return nil
}

// Value returns that of a derived variable.
func (n *Names) Value(v int) *problem.Weight { return n.row(v).value }

func (n *Names) lastInput(v int) int {
	if row := n.row(v); row != nil {
		return row.last
	}
	return v
}

// find returns the variable that has a value, if there is one.
func (n *Names) find(value *problem.Weight) (int, bool) {
	for ; n != nil; n = n.base {
		if v, found := n.byValue[value.ID]; found {
			return v, true
		}
	}
	return 0, false
}

// Define returns the variable that has a value, which is new unless there is one.
func (n *Names) Define(value *problem.Weight) int {
	if v, found := n.find(value); found {
		return v
	}
	return n.append(value)
}

func (n *Names) append(value *problem.Weight) int {
	row := derived{value: value, holds: value.Vars()}
	for _, v := range row.holds {
		row.last = max(row.last, n.lastInput(v))
	}
	fresh := variable.NewDerived()
	fresh.PointMass, fresh.Finite = value.Piecewise || slices.ContainsFunc(row.holds, n.Vars.HasPointMass), true
	(&problem.Walker{Weight: func(w *problem.Weight) {
		fresh.Finite = fresh.Finite && !slices.ContainsFunc(w.Poly.Vars(), func(v int) bool { return !n.Vars.IsDiscrete(v) })
	}}).WalkWeight(value)
	if value.Is(problem.FloorOf) {
		fresh = variable.NewInteger(variable.Derived)
	} else if value.Is(problem.Positive) {
		fresh = variable.NewBoolean(variable.Derived)
	}
	v := n.Vars.Add(fresh)
	if n.byValue == nil {
		n.byValue = map[wire.ID]int{}
	}
	n.own, n.byValue[value.ID] = append(n.own, row), v
	return v
}

// Give gives a latent input its density.
func (n *Names) Give(v int, density *problem.Weight) {
	if n.latent == nil {
		n.latent = map[int]derived{}
	}
	n.latent[v] = derived{value: density, holds: density.Vars()}
}

// reach returns vars and all on which they depend, in rising order, without passing any that is to be left out.
func (n *Names) reach(vars []int, latent map[int]derived, leftOut func(v int) bool) []int {
	var found []int
	seen := map[int]bool{}
	for stack := slices.Clone(vars); len(stack) > 0; {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[v] || leftOut != nil && leftOut(v) {
			continue
		}
		seen[v], found = true, append(found, v)
		if row := n.row(v); row != nil {
			stack = append(stack, row.holds...)
		}
		stack = append(stack, latent[v].holds...)
	}
	slices.Sort(found)
	return found
}

// Sources returns the inputs on which vars depend, in rising order.
func (n *Names) Sources(vars []int) []int {
	return slices.DeleteFunc(n.reach(vars, nil, nil), func(v int) bool { return n.row(v) != nil })
}

// Needed returns the definitions that give vars their values, in rising order.
// It leaves out the variables that are known, which may be nil, and what only they need.
func (n *Names) Needed(vars []int, known func(v int) bool) (definitions []problem.Definition) {
	for _, v := range n.reach(vars, n.latent, known) {
		if row := n.row(v); row != nil {
			definitions = append(definitions, problem.Definition{Var: v, Value: row.value})
		} else if row, found := n.latent[v]; found {
			definitions = append(definitions, problem.Definition{Var: v, Density: row.value})
		}
	}
	return definitions
}

// Len returns the number of derived variables that n has added to its base.
func (n *Names) Len() int { return len(n.own) }

// Encode writes the derived variables that n has added to its base.
func (n *Names) Encode(e *problem.Encoder) {
	e.Uint(len(n.own))
	for _, row := range n.own {
		e.Weight(row.value)
	}
}

func isDefinable(value *problem.Weight) bool {
	if value.Is(problem.FloorOf) {
		value = value.Args[0]
	}
	return value.Is(problem.Positive) || value.Degree <= 1 && !value.Singular && !value.HasExp
}

// Decode adds the variables that Encode wrote, and lets the decoder read them from then on. A fault stays in the decoder.
func (n *Names) Decode(d *problem.Decoder) {
	for range d.Count() {
		d.Size = n.Vars.Len()
		value := d.Weight()
		if vars := value.Vars(); !isDefinable(value) || len(vars) > 0 && vars[len(vars)-1] >= d.Size {
			d.Fail("a definition is not piecewise linear in earlier variables")
			return
		}
		n.append(value)
	}
	d.Size = n.Vars.Len()
}
