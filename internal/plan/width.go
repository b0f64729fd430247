package plan

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxWidth is the width from which all eliminations count as equally wide.
const maxWidth = 16

// Elimination says how hard it is to integrate the reals of a problem one by one.
type Elimination struct {
	Width  int    // the most others to which one is tied when its turn comes; 1 in a tree of steps, whose messages hold one real each
	Inputs int    // the declared reals that are tied to any
	Names  string // of some of those
}

// Narrow reports whether the reals are tied as in a tree of steps.
func (e Elimination) Narrow() bool { return e.Width <= 1 }

// Few reports whether the inputs are few enough for a polytope.
func (e Elimination) Few() bool { return e.Inputs <= maxDenseReals }

// Thin reports whether the elimination meets far fewer reals at once than there are.
func (e Elimination) Thin() bool { return e.Width < maxWidth && 2*e.Width <= e.Inputs }

// EliminationOf measures p. Reals are tied if an atom, a monomial within a factor, the cross terms of an exponent or a factor with a point mass holds them.
func EliminationOf(job *work.Job, p problem.Problem) (e Elimination) {
	ties := map[int]map[int]bool{}
	tie := func(vars []int) {
		if e.Width = max(e.Width, min(len(vars)-1, maxWidth)); len(vars) < 2 || e.Width == maxWidth {
			return
		}
		job.Step(len(vars))
		for _, v := range vars {
			if ties[v] == nil {
				ties[v] = map[int]bool{}
			}
			for _, u := range vars {
				ties[v][u] = true
			}
			delete(ties[v], v)
		}
	}
	var steps [][]int
	forEachTie(p, func(vars []int) {
		if vars = slices.DeleteFunc(slices.Clone(vars), p.Vars.IsDiscrete); len(vars) > 1 {
			steps = append(steps, vars)
			tie(vars)
		}
	})
	vars := slices.Sorted(maps.Keys(ties))
	for _, v := range vars {
		if p.Vars.At(v).Origin == variable.Declared {
			e.Inputs++
		}
	}
	if e.Names = p.Vars.Names(vars); e.Width <= 2 && isTree(steps) {
		e.Width = 1
		return e
	}
	// Each round takes what it can at the width so far, and the next allows one more.
	for width := 1; len(ties) > 0 && e.Width < maxWidth; width++ {
		e.Width = max(e.Width, width)
		for queue := slices.Clone(vars); len(queue) > 0; queue = queue[1:] {
			if own, left := ties[queue[0]]; left && len(own) <= width {
				others := slices.Sorted(maps.Keys(own))
				for _, u := range others {
					delete(ties[u], queue[0])
				}
				delete(ties, queue[0])
				tie(others)
				queue = append(queue, others...)
			}
		}
	}
	return e
}

// isTree reports whether rising sets of two or three variables form no cycle, apart from those that lie in others.
func isTree(sets [][]int) bool {
	slices.SortStableFunc(sets, func(a, b []int) int { return len(b) - len(a) })
	parent, seen := map[int]int{}, map[[3]int]bool{}
	root := func(v int) int {
		for up, ok := parent[v]; ok; up, ok = parent[v] {
			if higher, ok := parent[up]; ok {
				parent[v] = higher
			}
			v = up
		}
		return v
	}
	for _, set := range sets {
		a, b, c := set[0], set[1], set[len(set)-1]
		if seen[[3]int{a, b, c}] {
			continue
		}
		for _, subset := range [][3]int{{a, b, c}, {a, b, b}, {a, c, c}, {b, c, c}} {
			seen[subset] = true
		}
		for _, v := range set[1:] {
			if root(v) == root(a) {
				return false
			}
			parent[root(v)] = root(a)
		}
	}
	return true
}

// Ties reports whether w ties any reals together.
func Ties(vars *variable.Table, w *problem.Weight) (ties bool) {
	forEachTie(problem.Problem{Weight: w}, func(held []int) {
		ties = ties || len(slices.DeleteFunc(slices.Clone(held), vars.IsDiscrete)) > 1
	})
	return ties
}

func forEachTie(p problem.Problem, tie func(vars []int)) {
	_, factors := p.Weight.Factors()
	for _, w := range factors {
		if w.Singular {
			tie(w.Vars())
		}
	}
	walker := &problem.Walker{
		Gate: func(g *problem.Gate) {
			if g.Op == problem.Atom && len(g.Axis.Terms) > 1 {
				tie(g.Axis.Vars())
			}
		},
		Enter: func(w *problem.Weight) bool { return w.Kind != problem.Apply },
		Weight: func(w *problem.Weight) {
			if w.Kind == problem.Apply {
				tie(w.Vars())
			}
			var crossed []int
			for m := range w.Poly.Terms() {
				if vars := m.Times(symbolic.Int(1)).Vars(); len(vars) > 1 && w.Kind == problem.Exp {
					crossed = axis.Union(crossed, vars)
				} else {
					tie(vars)
				}
			}
			tie(crossed)
		},
	}
	walker.Walk(p.Support)
	for _, w := range factors {
		walker.WalkWeight(w)
	}
}
