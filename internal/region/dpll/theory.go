package dpll

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/simplex"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// theory decides whether the assigned atoms leave an interior in the box, by
// taking every bound as strict. The tag of a bound is its literal.
type theory struct {
	*simplex.Solver
	box      axis.Box
	unknowns map[int]int // by variable of the problem
}

func newTheory(box axis.Box) theory { return theory{simplex.New(), box, map[int]int{}} }

func hasInterior(p problem.Problem) bool {
	return !slices.ContainsFunc(p.Over, func(v int) bool { return p.Box.At(v).ZeroLength() })
}

func (t theory) unknown(v int) int {
	x, known := t.unknowns[v]
	if !known {
		x = t.Var()
		t.unknowns[v] = x
		side := t.box.At(v)
		if side.Lo.Finite() {
			t.Lower(x, side.Lo.At, true, int(noLiteral))
		}
		if side.Hi.Finite() {
			t.Upper(x, side.Hi.At, true, int(noLiteral))
		}
	}
	return x
}

// column returns a variable of the simplex that equals a.
func (t theory) column(a *axis.Axis) int {
	if v, single := a.Var(); single {
		return t.unknown(v)
	}
	vars, coefs := make([]int, len(a.Terms)), make([]symbolic.Rat, len(a.Terms))
	for i, term := range a.Terms {
		vars[i], coefs[i] = t.unknown(term.Var), term.Coef
	}
	return t.Row(vars, coefs)
}

// assert adds the bound of l, a literal of the atom x.
func (t theory) assert(x *variable, l literal) {
	if l.negated() {
		t.Lower(x.column, x.atom.Cut.At, true, int(l))
	} else {
		t.Upper(x.column, x.atom.Cut.At, true, int(l))
	}
}

// prefers reports whether the simplex's point lies below the threshold of the atom x.
func (t theory) prefers(x *variable) bool { return t.Value(x.column).Cmp(x.atom.Cut.At) < 0 }

// conflict returns a valid clause that the assignment falsifies, if there is one.
func (t theory) conflict() (lemma []literal, found bool) {
	if t.Check() {
		return nil, false
	}
	for _, tag := range t.Conflict() {
		if l := literal(tag); l != noLiteral {
			lemma = append(lemma, l.not())
		}
	}
	return lemma, true
}
