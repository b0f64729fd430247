package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Walker visits each node of formulas and weights once, after its arguments.
// It remembers what it has seen from call to call.
type Walker struct {
	Gate   func(*Gate)        // nil to skip the conditions of weights
	Weight func(*Weight)      // may be nil
	Enter  func(*Weight) bool // whether to visit a weight's arguments; nil for always

	gates, weights map[wire.ID]struct{}
	depth          work.Depth
}

// firstVisit adds id to a set, and reports whether it was new.
func firstVisit(set *map[wire.ID]struct{}, id wire.ID) bool {
	if *set == nil {
		*set = map[wire.ID]struct{}{}
	}
	size := len(*set)
	(*set)[id] = struct{}{}
	return len(*set) > size
}

// Walk visits the gates of f.
func (k *Walker) Walk(f Formula) {
	if f.Gate == nil || k.Gate == nil || !firstVisit(&k.gates, f.ID) {
		return
	}
	if f.Op != Atom {
		work.Descend(&k.depth, func() bool {
			for _, arg := range f.Args {
				k.Walk(arg)
			}
			return true
		})
	}
	k.Gate(f.Gate)
}

// WalkWeight visits the nodes of w and the gates of its conditions.
func (k *Walker) WalkWeight(w *Weight) {
	if !firstVisit(&k.weights, w.ID) {
		return
	}
	if len(w.Args) > 0 && (k.Enter == nil || k.Enter(w)) {
		k.Walk(w.Cond)
		work.Descend(&k.depth, func() bool {
			for _, arg := range w.Args {
				k.WalkWeight(arg)
			}
			return true
		})
	}
	if k.Weight != nil {
		k.Weight(w)
	}
}

// Vars returns the variables of f in rising order.
func (f Formula) Vars() []int {
	if f.IsLiteral() {
		return f.Axis.Vars()
	}
	return varsOf(func(k *Walker) { k.Walk(f) })
}

// Vars returns the variables of w in rising order.
func (w *Weight) Vars() []int {
	if len(w.Args) == 0 {
		return w.Poly.Vars()
	}
	return varsOf(func(k *Walker) { k.WalkWeight(w) })
}

func varsOf(walk func(*Walker)) []int {
	var vars []int
	walk(&Walker{
		Gate: func(g *Gate) {
			if g.Op == Atom {
				for _, t := range g.Axis.Terms {
					vars = append(vars, t.Var)
				}
			}
		},
		Weight: func(w *Weight) { vars = append(vars, w.Poly.Vars()...) },
	})
	slices.Sort(vars)
	return slices.Compact(vars)
}

// Shared reports whether w is far larger as a tree than as a graph, so that
// no pass may follow each path through it.
func (w *Weight) Shared() bool {
	const small, slack = 2000, 16
	if w.Unfolded < small {
		return false
	}
	nodes := 0.0
	(&Walker{Weight: func(*Weight) { nodes++ }}).WalkWeight(w)
	return w.Unfolded > slack*nodes
}
