package convex

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
)

// walker visits the vertices of a polytope by reverse search (Avis and Fukuda 1992): down the
// tree of the paths that the simplex method takes to the top, with no record of where it has been.
//
// Each facet counts as moved outwards by far more than the next, though by nothing that
// counts, which makes the polytope simple. The objective is the first row after the bound ones.
type walker struct {
	columns []int32 // of the tableau at hand, by rising facet
	stack   []frame
}

type frame struct {
	*tableau.Tableau
	next int // the first column that has not been tried
}

// top returns the root of the tree, given any vertex. It numbers the facets anew, so that this vertex stays one when they move.
func top(job *work.Job, t *tableau.Tableau) *tableau.Tableau {
	for i := range t.Bound {
		t.Basic[i] = int32(i)
	}
	for j := 1; j < len(t.Nonbasic); j++ {
		t.Nonbasic[j] = int32(t.Bound + j - 1)
	}
	var w walker
	for {
		s := t.Steepest(t.Bound, 1)
		if s == 0 {
			return t
		}
		job.Step(t.Steps(len(t.Basic) * len(t.Nonbasic)))
		w.look(t)
		t.Pivot(t, w.leaving(t, s), s)
	}
}

// look makes t the tableau at hand.
func (w *walker) look(t *tableau.Tableau) {
	n := t.Bound + len(t.Nonbasic) - 1
	w.columns = append(w.columns[:0], make([]int32, n)...)
	for j := 1; j < len(t.Nonbasic); j++ {
		w.columns[t.Nonbasic[j]] = int32(j)
	}
	kept := 0
	for _, j := range w.columns {
		if w.columns[kept] = j; j != 0 {
			kept++
		}
	}
	w.columns = w.columns[:kept]
}

// leaving returns the row of the facet at which the edge of column s ends.
func (w *walker) leaving(t *tableau.Tableau, s int) int {
	r := -1
	for i := range t.Bound {
		if t.IsNegative(i, s) && (r < 0 || w.isNearer(t, i, r, s)) {
			r = i
		}
	}
	return r
}

func (w *walker) isNearer(t *tableau.Tableau, i, r, s int) bool {
	if c := t.Cross(i, r, 0, s); c != 0 {
		return c > 0
	}
	for _, j := range w.columns {
		if t.Nonbasic[j] > min(t.Basic[i], t.Basic[r]) {
			break
		}
		if c := t.Cross(i, r, int(j), s); c != 0 {
			return c < 0
		}
	}
	return t.Basic[r] < t.Basic[i]
}

// child returns the pivot to the next vertex from which the simplex method would come to that of f, or a column of 0.
func (w *walker) child(f *frame) (r, s int) {
	t := f.Tableau
	w.look(t)
edges:
	for s = f.next; s < len(t.Nonbasic); s++ {
		if !t.IsNegative(t.Bound, s) {
			continue
		}
		r = w.leaving(t, s)
		for j := 1; j < len(t.Nonbasic); j++ {
			if j == s {
				continue
			}
			if c := t.Rivals(t.Bound, r, j, s); c > 0 || c == 0 && t.Nonbasic[j] < t.Basic[r] {
				continue edges
			}
		}
		f.next = s + 1
		return r, s
	}
	return 0, 0
}

// walk visits a vertex and those below it, up to a number. It returns how many that were, and the subtrees that it has left.
func (w *walker) walk(root *tableau.Tableau, most int, visit func(*tableau.Tableau)) (count int, left []*tableau.Tableau) {
	if len(w.stack) == 0 {
		w.stack = make([]frame, 1)
	}
	w.stack[0] = frame{root, 1}
	visit(root)
	count = 1
	for depth := 0; depth >= 0; {
		t := w.stack[depth].Tableau
		switch r, s := w.child(&w.stack[depth]); {
		case s == 0:
			depth--
		case count >= most:
			left = append(left, new(tableau.Tableau))
			t.Pivot(left[len(left)-1], r, s)
		default:
			if depth++; depth == len(w.stack) {
				w.stack = append(w.stack, frame{Tableau: new(tableau.Tableau)})
			}
			below := &w.stack[depth]
			t.Pivot(below.Tableau, r, s)
			below.next, count = 1, count+1
			visit(below.Tableau)
		}
	}
	return count, left
}
