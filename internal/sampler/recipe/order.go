package recipe

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// needs returns the terms that must have values before t has.
func (p *parts) needs(t *model.Term) (terms []*model.Term) {
	if !p.isFree(t) {
		return p.below(t)
	} else if c := p.claims[t.Var()]; c != nil {
		return c.parents
	}
	for _, m := range p.masses[t.Var()] {
		terms = append(terms, m.Guard, m.Value)
	}
	return terms
}

// canonical returns the one term of a variable, and any other term as it is.
func (p *parts) canonical(t *model.Term) *model.Term {
	if t.Op() == model.OpVar {
		return p.Vars()[t.Var()].Term
	}
	return t
}

// heights returns a function that counts the steps of the longest way down from a term. It releases a claim in each cycle that it meets.
func (p *parts) heights() func(*model.Term) int {
	const active, cycle = -1, -1
	known := map[*model.Term]int{}
	var start *model.Term // of the cycle that is being left
	var height func(t *model.Term) int
	height = func(t *model.Term) (h int) {
		t = p.canonical(t)
		if h, seen := known[t]; h == active {
			start = t
			return cycle
		} else if seen {
			return h
		}
		p.job.Step(1)
		known[t] = active
		for _, arg := range p.needs(t) {
			own := work.Descend(&p.depth, func() int { return height(arg) })
			if own != cycle {
				h = max(h, own+1)
			} else if p.isFree(t) && p.claims[t.Var()] != nil {
				p.release(t.Var())
				h = 0
				break
			} else if delete(known, t); t != start {
				return cycle
			} else {
				work.Abandon(solver.TooDear("the point masses of the model depend on each other, so there is no order in which to draw them"))
			}
		}
		known[t] = h
		return h
	}
	return height
}

// order returns the free variables, each after its parents. The factors that need least come first, so that a chain with evidence is taken along its length.
func (p *parts) order() (order []int) {
	height := p.heights()
	var all []*model.Term
	for _, v := range p.free {
		all = append(all, p.Vars()[v].Term)
		height(p.Vars()[v].Term)
	}
	checks := slices.Concat(p.factors, p.constraints)
	slices.SortStableFunc(checks, func(a, b *model.Term) int { return height(a) - height(b) })
	seen := map[*model.Term]bool{}
	var visit func(t *model.Term) bool
	visit = func(t *model.Term) bool {
		if t = p.canonical(t); seen[t] {
			return true
		}
		seen[t] = true
		for _, arg := range p.needs(t) {
			work.Descend(&p.depth, func() bool { return visit(arg) })
		}
		if p.isFree(t) {
			order = append(order, t.Var())
		}
		return true
	}
	for _, t := range append(checks, all...) {
		visit(t)
	}
	return order
}
