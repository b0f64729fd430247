// Package simplex decides exactly whether a system of linear inequalities,
// strict or not, has a real solution, as bounds are added and taken back.
//
// It is the general simplex of Dutertre and de Moura (CAV 2006), except that
// the tableau stores rows only for those unknowns (variables made by Var) that
// are basic. The tableau row of a slack (a variable made by Row) is derived
// from its definition when it is about to leave the basis. So the cost of a
// pivot depends on the number of unknowns, and a slack with no bound costs nothing.
package simplex

import (
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Solver is a system of bounds, for use by one goroutine at a time.
type Solver struct {
	vars     []variable
	basics   []int    // the unknowns that are basic
	suspects []uint64 // a bitset that holds every basic variable outside its bounds
	bounds   []bound  // the bounds asserted and not popped, oldest first, after one unused entry
	levels   []int    // len(bounds) at each open Push

	clash      [2]int // the tags of two bounds of one variable that exclude each other
	clashLevel int    // len(levels) when the clash arose, or noClash
	conflict   []int

	derived, spare []term // the storage of tableauRow and of addMultiple
}

const noClash = -1

type variable struct {
	slack      bool
	basic      bool
	definition row // of a slack, over unknowns
	row        row // of a basic unknown, over the non-basic variables

	// value is within the bounds if the variable is non-basic.
	// It is not kept for a basic slack: see valueOf.
	value    delta
	estimate float64 // of value
	bound    [2]int  // by side, an index into Solver.bounds; 0 for none
	watchers []int   // of an unknown, the slacks with a bound that mention it, oldest first
}

// side is one end of a range, and the direction towards it.
type side int

const (
	lower side = iota
	upper
)

func (d side) opposite() side { return 1 - d }

func (d side) sign() int { return 2*int(d) - 1 }

// times returns the direction of a·x as x moves in direction d.
func (d side) times(a symbolic.Rat) side {
	if a.Sign() < 0 {
		return d.opposite()
	}
	return d
}

type bound struct {
	limit    delta
	estimate float64 // of limit
	tag      int
	v        int
	side     side
	previous int // the bound that this one replaced
}

// New returns a solver with no variables.
func New() *Solver {
	return &Solver{vars: make([]variable, 0, 8), bounds: make([]bound, 1, 16), clashLevel: noClash}
}

// Var adds an unknown without bounds, and returns its number.
func (s *Solver) Var() int { return s.add(variable{}) }

// Row adds a variable equal to Σ coefs[i]·vars[i], and returns its number. The
// vars must come from Var. It may be called at any time, and Pop does not undo it.
func (s *Solver) Row(vars []int, coefs []symbolic.Rat) int {
	if slices.ContainsFunc(vars, func(v int) bool { return s.vars[v].slack }) {
		panic("simplex: a row mentions another row")
	}
	return s.add(variable{slack: true, basic: true, definition: newRow(vars, coefs)})
}

func (s *Solver) add(x variable) int {
	if len(s.vars)%64 == 0 {
		s.suspects = append(s.suspects, 0)
	}
	s.vars = append(s.vars, x)
	return len(s.vars) - 1
}

// Lower asserts v ≥ c, or v > c if strict. The tag names the bound in a Conflict.
// A bound no tighter than the present one is ignored.
func (s *Solver) Lower(v int, c symbolic.Rat, strict bool, tag int) {
	s.tighten(v, lower, c, strict, tag)
}

// Upper asserts v ≤ c, or v < c if strict, in the manner of Lower.
func (s *Solver) Upper(v int, c symbolic.Rat, strict bool, tag int) {
	s.tighten(v, upper, c, strict, tag)
}

func (s *Solver) tighten(v int, d side, c symbolic.Rat, strict bool, tag int) {
	x, limit := &s.vars[v], delta{real: c}
	if strict {
		limit.slope = symbolic.Int(int64(-d.sign()))
	}
	if s.clashLevel != noClash || x.bound[d] != 0 && !s.bounds[x.bound[d]].limit.beyond(d, limit) {
		return
	}
	if other := x.bound[d.opposite()]; other != 0 && s.bounds[other].limit.beyond(d, limit) {
		s.clash, s.clashLevel = [2]int{s.bounds[other].tag, tag}, len(s.levels)
		return
	}
	if !x.bounded() {
		for _, t := range x.definition.terms {
			s.vars[t.v].watchers = append(s.vars[t.v].watchers, v)
		}
	}
	s.bounds = append(s.bounds, bound{limit, estimate(c), tag, v, d, x.bound[d]})
	x.bound[d] = len(s.bounds) - 1
	if x.basic {
		s.suspect(v)
	} else if x.value.beyond(d, limit) {
		s.move(v, limit.sub(x.value))
	}
}

func (x *variable) bounded() bool { return x.bound != [2]int{} }

// Push opens a level of bounds.
func (s *Solver) Push() { s.levels = append(s.levels, len(s.bounds)) }

// Pop takes back the bounds asserted since the matching Push.
func (s *Solver) Pop() {
	keep := s.levels[len(s.levels)-1]
	s.levels = s.levels[:len(s.levels)-1]
	if s.clashLevel > len(s.levels) {
		s.clashLevel = noClash
	}
	for i := len(s.bounds) - 1; i >= keep; i-- {
		b := &s.bounds[i]
		x := &s.vars[b.v]
		x.bound[b.side] = b.previous
		if !x.bounded() {
			for _, t := range x.definition.terms {
				watchers := &s.vars[t.v].watchers
				*watchers = (*watchers)[:len(*watchers)-1]
			}
		}
	}
	s.bounds = s.bounds[:keep]
}

// Value returns v at a point in the closure of the solutions, after a successful Check.
// The point stays the same until the next call of Lower, Upper, Check, Max or Min.
func (s *Solver) Value(v int) symbolic.Rat { return s.valueOf(v).real }
