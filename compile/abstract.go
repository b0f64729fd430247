package compile

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// leaf is one SDD variable. Its values are the pieces into which the atoms cut
// an axis, so the SDD never sees thresholds in an impossible combination.
type leaf struct {
	axis   *axis.Axis
	fresh  bool // the axis is a Boolean that the labeller made
	cuts   []axis.Cut
	labels []label // whose guards are on this axis alone
	reals  []int   // the real variables of the axis and the labels
	node   int     // in the vtree
}

// abstraction is a problem as constraints on leaves.
type abstraction struct {
	scale       symbolic.Rat
	vars        *variable.Table // the problem's, and the selectors
	leaves      []*leaf
	byAxis      map[string]*leaf
	onlyLeaf    map[wire.ID]*leaf // for each gate, its leaf if it has only one
	gates       []*problem.Gate   // those with several leaves, children first
	constraints []problem.Formula
	atMostOne   [][]problem.Formula
}

func abstract(job *work.Job, p problem.Problem) abstraction {
	l := &labeller{job: job, vars: p.Vars.Extend(), byGuard: map[problem.Key][]int{}}
	l.require(p.Support)
	scale, factors := p.Weight.Factors()
	for _, w := range factors {
		l.factor(w)
	}
	a := abstraction{scale: scale, vars: l.vars, byAxis: map[string]*leaf{}, onlyLeaf: map[wire.ID]*leaf{}}
	a.constraints, a.atMostOne = findExclusions(job, l.constraints)
	a.atMostOne, l.constraints = append(a.atMostOne, l.atMostOne...), nil

	walker := &problem.Walker{Gate: func(g *problem.Gate) { job.Step(1); a.register(g) }}
	for _, lb := range l.labels {
		walker.Walk(lb.guard)
		// A label goes straight on its guard's leaf, unless that would tie more reals together.
		home := a.leafOf(lb.guard)
		if home == nil || !nested(home.reals, lb.vars) {
			name := l.freshBoolean()
			l.require(problem.Xor(name, lb.guard).Not())
			walker.Walk(name)
			home, lb.guard = a.leafOf(name), name
		}
		home.labels, home.reals = append(home.labels, lb), axis.Union(home.reals, lb.vars)
	}
	a.constraints = append(a.constraints, l.constraints...)
	for _, f := range slices.Concat(a.constraints, slices.Concat(a.atMostOne...)) {
		walker.Walk(f)
	}
	a.addUnmentioned(p)
	for _, l := range a.leaves {
		slices.SortFunc(l.cuts, axis.Cut.Cmp)
	}
	return a
}

// leafOf returns the only leaf of a registered formula, or nil.
func (a *abstraction) leafOf(f problem.Formula) *leaf {
	if f.Gate == nil {
		return nil
	}
	return a.onlyLeaf[f.ID]
}

func (a *abstraction) leaf(on *axis.Axis) *leaf {
	l := a.byAxis[on.Key]
	if l == nil {
		v, _ := on.Var()
		l = &leaf{axis: on, fresh: a.vars.At(v).Origin == variable.Selector}
		if !a.vars.IsBoolean(v) {
			l.reals = on.Vars()
		}
		a.byAxis[on.Key], a.leaves = l, append(a.leaves, l)
	}
	return l
}

func (a *abstraction) register(g *problem.Gate) {
	if g.Op == problem.Atom {
		l := a.leaf(g.Axis)
		a.onlyLeaf[g.ID], l.cuts = l, append(l.cuts, g.Cut)
		return
	}
	only := a.leafOf(g.Args[0])
	if only != nil && !slices.ContainsFunc(g.Args[1:], func(f problem.Formula) bool { return a.leafOf(f) != only }) {
		a.onlyLeaf[g.ID] = only
		return
	}
	a.gates = append(a.gates, g)
}

// addUnmentioned gives a leaf to each variable that only the box constrains, so that it is integrated too.
func (a *abstraction) addUnmentioned(p problem.Problem) {
	mentioned := map[int]bool{}
	for _, l := range a.leaves {
		for _, v := range l.reals {
			mentioned[v] = true
		}
	}
	for _, v := range p.Over {
		if !mentioned[v] {
			a.leaf(axis.OfVar(v))
		}
	}
}
