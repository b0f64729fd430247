package plan

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/solver/tables"
)

// How many times its rival's steps the favourite gets.
const (
	sure   = 32
	unsure = 3
)

// What makes a component dense.
const (
	maxDenseReals = 13 // past these, only a single half-space is cheap for the polytope kernel
	maxSlabReals  = 40
	highDegree    = 12
	fewAtoms      = 6
	manyLeaves    = 8
	manyWholes    = 256
)

// What makes a network of Booleans and thresholds dear for a circuit. Short of these, fxsdd
// is quick, and its stored messages serve many queries better than tables do.
const (
	minNetwork  = 16 // variables
	wideNetwork = 8
	manyGates   = 500
	manyDerived = 16
)

// choice is the engine that goes first on a component.
type choice struct {
	favourite *engine
	reason    string
	odds      int64  // 0 if no other may be tried
	rival     string // in the race, if not the first automatic engine
	standIn   string // for a favourite that runs alone and fails
}

// joins reports whether the favourite takes several components as one.
func (c choice) joins() bool {
	return c.favourite.is(factorising) || c.odds == 0 && !c.favourite.isSpecialist()
}

// group is components that one engine takes together.
type group struct {
	choice
	members []problem.Problem
}

// groups puts the components that suit the same engine together, so that a
// query across them finds them in one part. Variables that only have bounds suit any.
func (pl Planner) groups(r solver.Request, components []problem.Problem) ([]*group, error) {
	var groups []*group
	var bare []problem.Problem
	for k, p := range components {
		isBare := p.Support.IsTrue() && p.Weight.Unfolded == 1 && !p.Weight.Singular && len(p.Over) == 1 && pl.checker == nil && solver.NotPolynomial(p) == ""
		if isBare && (len(groups) > 0 || k+1 < len(components)) {
			bare = append(bare, p)
			continue
		}
		c, err := pl.choose(r, p)
		if err != nil {
			return nil, err
		}
		// Regions multiply across components, so the dense ones stay apart.
		i := slices.IndexFunc(groups, func(g *group) bool { return g.favourite == c.favourite && c.joins() })
		if i < 0 {
			i, groups = len(groups), append(groups, &group{choice: c})
		}
		groups[i].members, groups[i].odds = append(groups[i].members, p), min(groups[i].odds, c.odds)
	}
	if len(bare) > 0 {
		groups[0].members = append(groups[0].members, bare...)
	}
	return pl.gathered(r.Job, groups), nil
}

// gathered gives tables the other groups too, if they have one and take all. Marginals
// and draws need one solver of the whole, and no other engine could be that.
func (pl Planner) gathered(job *work.Job, groups []*group) []*group {
	i := slices.IndexFunc(groups, func(g *group) bool { return g.favourite.name == tabular })
	if i < 0 || len(groups) == 1 || pl.checker != nil {
		return groups
	}
	whole := &group{choice: groups[i].choice}
	for _, g := range groups {
		if g != groups[i] {
			if _, ok := tables.ShapeOf(job, problem.Join(g.members...)); !ok {
				return groups
			}
		}
		whole.members = append(whole.members, g.members...)
	}
	return []*group{whole}
}

func (pl Planner) choose(r solver.Request, p problem.Problem) (c choice, err error) {
	if pl.layered && !pl.OnlySpecialises() {
		if c, err = pl.specialistFor(r.Job, p); c.favourite != nil || err != nil {
			return c, err
		}
	}
	switch {
	case pl.checker != nil:
		name := pl.checker(p.Over[0])
		if p.Derives() || solver.NotPolynomial(p) != "" {
			name = refitted
		}
		c.favourite, err = pl.named(name, p)
		c.reason = "it checks another"
	case pl.asked != Auto:
		c.favourite, err = pl.named(pl.asked, p)
		c.reason = "it was asked for"
	default:
		var name string
		name, c.reason, c.odds = estimate(r.Job, p)
		switch {
		case r.Exact || name != fxsdd || solver.NotPolynomial(p) != "":
		case slices.ContainsFunc(p.Combs(), func(v int) bool { return problem.CountWholes(p.Box[v]) > manyWholes }):
			name, c.reason, c.standIn = Fitted, "an integer has many values", fxsdd
		case p.Derives() && exactWork(r.Job, p) > maxExactWork:
			name, c.reason, c.standIn = Fitted, "exact messages would grow too large", fxsdd
		case c.odds > 0 && ShapeOf(p).Reals > maxDenseReals:
			c.rival = Fitted
		}
		c.favourite, err = pl.named(name, p)
	}
	return c, err
}

// SuitsRegions reports whether Auto expects to solve a component of p region by region.
func SuitsRegions(job *work.Job, p problem.Problem) bool {
	_, components := p.Components()
	return slices.ContainsFunc(components, func(c problem.Problem) bool {
		name, _, _ := estimate(job, c)
		return name == sae || solver.NotPolynomial(c) != ""
	})
}

// estimate names the engine that should suit a component.
func estimate(job *work.Job, p problem.Problem) (name, reason string, odds int64) {
	if len(p.Combs()) > 0 {
		if _, ok := tables.ShapeOf(job, p); ok {
			return tabular, "only integers, Booleans and thresholds are left", sure
		}
	}
	if obstacle := solver.NotPolynomial(p); obstacle != "" {
		return fxsdd, "the model has " + obstacle, sure
	}
	s := ShapeOf(p)
	isTree := s.leaves > manyLeaves && p.Support.IsTrue()
	if len(p.Over) >= minNetwork && !isTree {
		if reason := suitsTables(job, p); reason != "" {
			return tabular, reason, unsure
		}
	}
	switch {
	case p.Derives():
		return fxsdd, "the model is a computation", 0
	case p.Weight.Singular:
		return fxsdd, "the model has point masses", sure
	case s.Reals > maxDenseReals && (s.Obliques > 1 || s.Reals > maxSlabReals || p.Weight.Degree > 0) && isLargePolytope(job, p, s, fewOpen):
		return onePolytope(s)
	case s.Reals > maxDenseReals && (s.Obliques > 1 || s.Reals > maxSlabReals):
		return fxsdd, fmt.Sprintf("%d reals are too many for polytopes", s.Reals), sure
	case s.learned && (s.widest >= 3 || s.Reals <= 3):
		return sae, fmt.Sprintf("an atom ties %d reals together with long coefficients", s.widest), sure
	case isTree:
		return sae, "the weight is a decision tree", sure
	case s.Reals > 1 && s.Reals <= 4 && s.tiedDegree >= highDegree:
		return sae, fmt.Sprintf("a polynomial of degree %d ties few reals together", s.tiedDegree), sure
	case s.widest < 3:
		return fxsdd, "no atom holds more than two reals", sure
	}
	if narrowed, _ := p.Narrowed(job); ShapeOf(narrowed).widest < 3 {
		return fxsdd, "in another basis no atom holds more than two reals", sure
	}
	if s.Obliques <= fewAtoms && s.Reals <= 4 && p.Weight.Degree < highDegree/2 {
		return fxsdd, "the model is small", unsure
	}
	return sae, fmt.Sprintf("an atom ties %d of %d reals together", s.widest, s.Reals), unsure
}

// suitsTables returns why tables should go first on a component, or "".
func suitsTables(job *work.Job, p problem.Problem) string {
	const only = "only Booleans and thresholds are left, "
	switch s, ok := tables.ShapeOf(job, p); {
	case ok && s.Width >= wideNetwork:
		return only + "in a wide network"
	case ok && s.Gates >= manyGates:
		return fmt.Sprintf(only+"under %d gates", s.Gates)
	case ok && s.Derived >= manyDerived:
		return only + "with values computed from them"
	}
	return ""
}
