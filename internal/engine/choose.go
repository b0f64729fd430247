package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// The turns of two engines, in steps of roughly a microsecond.
const (
	firstTurn = 50_000 // of the favourite, which most small problems finish within
	sure      = 32     // how many times the other's steps the favourite gets
	unsure    = 3
)

// What makes a component dense.
const (
	maxDenseReals = 13 // past these, only a single half-space is cheap for the polytope kernel
	maxSlabReals  = 40
	learnedBits   = 24 // coefficients this long come from data, and no change of basis cancels them
	highDegree    = 12
	fewAtoms      = 6
	manyLeaves    = 8
)

// estimate names the engine that should suit a component.
type estimate struct {
	engine, reason string
	odds           int64
}

// assign compiles independent components.
func (k call) assign(components []problem.Problem) []part {
	if len(components) == 0 {
		return nil
	}
	var parts []part
	for _, group := range k.groups(components) {
		p := problem.Join(group.members...)
		if group.odds == 0 {
			parts = append(parts, part{p, methodNamed(group.engine).compile(k, p), group.engine, group.reason})
		} else {
			parts = append(parts, k.race(p, group.estimate))
		}
	}
	return parts
}

// group is components that one engine takes together.
type group struct {
	estimate
	members []problem.Problem
}

// groups puts the components that suit the same engine together, so that a
// query across them finds them in one part. Variables that only have bounds suit any.
func (k call) groups(components []problem.Problem) []*group {
	var groups []*group
	var bare []problem.Problem
	for _, p := range components {
		if p.Support.IsTrue() && p.Weight.Unfolded == 1 && len(p.Over) == 1 && k.engineOf == nil && !isSmooth(p) {
			bare = append(bare, p)
			continue
		}
		e := k.estimate(p)
		// Regions multiply across components, so the dense ones stay apart.
		i := slices.IndexFunc(groups, func(g *group) bool {
			return g.engine == e.engine && isSmooth(g.members[0]) == isSmooth(p) && (e.engine == fxsdd || e.odds == 0)
		})
		if i < 0 {
			i, groups = len(groups), append(groups, &group{estimate: e})
		}
		groups[i].members, groups[i].odds = append(groups[i].members, p), min(groups[i].odds, e.odds)
	}
	if len(groups) == 0 {
		groups = append(groups, &group{estimate: k.estimate(bare[0])})
	}
	groups[0].members = append(groups[0].members, bare...)
	return groups
}

func (k call) estimate(p problem.Problem) estimate {
	switch {
	case k.engineOf != nil && isSmooth(p):
		work.Abandon(errors.New("only one engine integrates a weight with exp, so there is none to verify it with"))
	case k.engineOf != nil:
		return estimate{k.engineOf(p.Over[0]), "it checks another", 0}
	case k.Engine != "" && k.Engine != auto:
		return estimate{k.Engine, "it was asked for", 0}
	case isSmooth(p):
		return estimate{fxsdd, "the weight has exp", 0}
	}
	s := measure(p)
	switch {
	case p.Weight.Singular:
		return estimate{fxsdd, "the model has point masses", sure}
	case s.reals > maxDenseReals && (s.obliques > 1 || s.reals > maxSlabReals):
		return estimate{fxsdd, fmt.Sprintf("%d reals are too many for polytopes", s.reals), sure}
	case s.learned && (s.widest >= 3 || s.reals <= 3):
		return estimate{sae, fmt.Sprintf("an atom ties %d reals together with long coefficients", s.widest), sure}
	case s.leaves > manyLeaves && p.Support.IsTrue():
		return estimate{sae, "the weight is a decision tree", sure}
	case s.reals > 1 && s.reals <= 4 && s.tiedDegree >= highDegree:
		return estimate{sae, fmt.Sprintf("a polynomial of degree %d ties few reals together", s.tiedDegree), sure}
	case s.widest < 3:
		return estimate{fxsdd, "no atom holds more than two reals", sure}
	}
	if narrowed, _ := p.Narrowed(k.job); measure(narrowed).widest < 3 {
		return estimate{fxsdd, "in another basis no atom holds more than two reals", sure}
	}
	if s.obliques <= fewAtoms && s.reals <= 4 && p.Weight.Degree < highDegree/2 {
		return estimate{fxsdd, "the model is small", unsure}
	}
	return estimate{sae, fmt.Sprintf("an atom ties %d of %d reals together", s.widest, s.reals), unsure}
}

// shape is what the choice of engine looks at.
type shape struct {
	reals, obliques, widest int
	learned                 bool
	leaves                  int // of the weight, if it is one tree of conditions
	tiedDegree              int // of the weight, if one of its polynomials holds several variables
}

func measure(p problem.Problem) (s shape) {
	for _, v := range p.Over {
		if !p.Vars.IsBoolean(v) {
			s.reals++
		}
	}
	p.Walk(&problem.Walker{
		Gate: func(g *problem.Gate) {
			if g.Op != problem.Atom || len(g.Axis.Terms) < 2 {
				return
			}
			s.obliques, s.widest = s.obliques+1, max(s.widest, len(g.Axis.Terms))
			for _, t := range g.Axis.Terms {
				s.learned = s.learned || t.Coef.BitLen() > learnedBits
			}
		},
		Weight: func(w *problem.Weight) {
			if len(w.Poly.Vars()) > 1 {
				s.tiedDegree = p.Weight.Degree
			}
		},
	})
	if _, factors := p.Weight.Factors(); len(factors) == 1 && !factors[0].Shared() {
		walker := problem.Walker{Enter: func(w *problem.Weight) bool { return w.Kind == problem.Choice }, Weight: func(w *problem.Weight) {
			if !w.Piecewise {
				s.leaves++
			}
		}}
		walker.WalkWeight(factors[0])
	}
	return s
}

// race lets the favourite and the other of fxsdd and sae take turns, and keeps the first to have the integral.
func (k call) race(p problem.Problem, e estimate) part {
	names := [2]string{e.engine, methodNamed(e.engine).checkedBy}
	var solvers [2]solver
	entrant := func(i int, steps int64) work.Entrant {
		return work.Entrant{Steps: steps, Run: func(job *work.Job) {
			own := k
			own.job, own.memo = job, newMemo(nil)
			solvers[i] = methodNamed(names[i]).compile(own, p)
			solvers[i].integral(own, nil, nil)
		}}
	}
	winner := k.job.Race(entrant(0, firstTurn), entrant(1, firstTurn/e.odds))
	if winner == 1 {
		e.reason = fmt.Sprintf("it finished before %s, which was tried first because %s", e.engine, e.reason)
	}
	return part{p, solvers[winner], names[winner], e.reason}
}
