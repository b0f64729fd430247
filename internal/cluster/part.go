package cluster

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/model"
)

// isPlain reports whether every variable is a real or a Boolean of the model that is integrated, and that no equality defines.
// Its formulas then mean the same however they are written.
func (t *tree) isPlain() bool {
	for v := range t.root.Vars.Len() {
		if own := t.root.Vars.At(v); own.Origin != variable.Declared || t.root.Vars.IsInteger(v) {
			return false
		}
	}
	return len(t.root.Over) == t.root.Vars.Len()
}

// holding returns the formula that holds on some leaves under p, as a decision tree, or nil if none lies there.
// The function gives the literals that a piece adds to its parent, which is nil at the root.
func (p *piece) holding(m *model.Model, parent *piece, leaves []*piece, added func(p, parent *piece) []problem.Formula) *model.Term {
	var ways, conjuncts []*model.Term
	for _, half := range p.halves {
		if t := half.holding(m, p, leaves, added); t != nil {
			ways = append(ways, t)
		}
	}
	if len(ways) == 0 && !slices.Contains(leaves, p) {
		return nil
	} else if len(ways) == 2 {
		ways = []*model.Term{model.Or(ways...)}
	}
	for _, f := range added(p, parent) {
		conjuncts = append(conjuncts, literalTerm(m, f))
	}
	if conjuncts = append(conjuncts, ways...); len(conjuncts) == 1 {
		return conjuncts[0]
	}
	return model.And(conjuncts...)
}

func ownCuts(p, _ *piece) []problem.Formula { return p.cuts }

// ownFacts returns the bounds and the units of p that its parent lacks.
func ownFacts(p, parent *piece) (facts []problem.Formula) {
	var known []problem.Formula
	if parent != nil {
		known = parent.Support.Conjuncts()
	}
	for _, v := range p.Over {
		before := p.Vars.At(v).Range
		if parent != nil {
			before = parent.Box[v]
		}
		if own := p.Box[v].Lo; own.Cmp(before.Lo) != 0 {
			facts = append(facts, problem.Below(axis.OfVar(v), own).Not())
		}
		if own := p.Box[v].Hi; own.Cmp(before.Hi) != 0 {
			facts = append(facts, problem.Below(axis.OfVar(v), own))
		}
	}
	for _, f := range p.Support.Conjuncts() {
		if f.IsLiteral() && !slices.ContainsFunc(known, func(g problem.Formula) bool { return g.Key() == f.Key() }) {
			facts = append(facts, f)
		}
	}
	return facts
}

// restricted returns m with one more assertion, for each group of leaves.
func (t *tree) restricted(m *model.Model, groups [][]*piece) (parts []*model.Model) {
	var w wire.Writer
	m.Encode(&w)
	for _, leaves := range groups {
		t.job.Step(1)
		part := model.Decode(wire.NewReader(w.Buf))
		if where := t.root.holding(part, nil, leaves, ownCuts); where.Op() != model.OpTrue {
			part.Assert(where)
		}
		parts = append(parts, part)
	}
	return parts
}

// pruned returns a plain model on some leaves, without the formulas that their facts settle, so that a task need not read those.
func (t *tree) pruned(m *model.Model, l *lower.Lowerer, leaves []*piece) *model.Model {
	c := copier{to: model.New(), lowerer: l}
	for _, v := range m.Vars() {
		c.to.Declare(v.Name, v.Sort, v.Pos)
	}
	for _, q := range m.Queries() {
		if q.Term = c.copy(q.Term); q.Given != nil {
			q.Given = c.copy(q.Given)
		}
		c.to.Ask(q)
	}
	c.to.Assert(t.root.holding(c.to, nil, leaves, ownFacts))
	for _, p := range leaves {
		c.places = append(c.places, problem.Under(t.job, p.Box, p.Support.Units()))
	}
	c.copies = nil
	for _, own := range m.Support() {
		if own = c.copy(own); own.Op() != model.OpTrue {
			c.to.Assert(own)
		}
	}
	if m.Weight() != nil {
		c.to.SetWeight(c.copy(m.Weight()))
	}
	return c.to
}

// copier moves terms to a model with the same variables.
type copier struct {
	to      *model.Model
	lowerer *lower.Lowerer
	places  []*problem.Rewriter // a formula that all of these settle alike becomes a constant
	copies  map[*model.Term]*model.Term
	depth   work.Depth
}

func (c *copier) copy(t *model.Term) *model.Term {
	if c.copies == nil {
		c.copies = map[*model.Term]*model.Term{}
	}
	if c.copies[t] == nil {
		c.copies[t] = work.Descend(&c.depth, func() *model.Term { return c.fresh(t) })
	}
	return c.copies[t]
}

func (c *copier) fresh(t *model.Term) *model.Term {
	if t.Sort() == model.Bool && len(c.places) > 0 {
		whole := c.lowerer.Formula(t)
		f := c.places[0].Formula(whole)
		if f.Gate == nil && !slices.ContainsFunc(c.places, func(r *problem.Rewriter) bool { return r.Formula(whole).Key() != f.Key() }) {
			if f.IsTrue() {
				return model.True()
			}
			return model.False()
		}
	}
	args := slices.Clone(t.Args())
	switch {
	case t.Op() == model.OpVar:
		return c.to.Vars()[t.Var()].Term
	case len(args) == 0:
		return t
	case t.Op() == model.OpIte && c.copy(args[0]).Op() == model.OpTrue:
		return c.copy(args[1])
	case t.Op() == model.OpIte && c.copy(args[0]).Op() == model.OpFalse:
		return c.copy(args[2])
	}
	for i, arg := range args {
		args[i] = c.copy(arg)
	}
	return t.With(args...)
}

// literalTerm returns a literal over the variables of m.
func literalTerm(m *model.Model, f problem.Formula) *model.Term {
	first := m.Vars()[f.Axis.Terms[0].Var]
	atom := model.Not(first.Term)
	if first.Sort != model.Bool {
		var terms []*model.Term
		for _, t := range f.Axis.Terms {
			terms = append(terms, model.Mul(model.Number(t.Coef), m.Vars()[t.Var].Term))
		}
		if atom = model.Lt(model.Add(terms...), model.Number(f.Cut.At)); f.Cut.Side == axis.After {
			atom = model.Le(model.Add(terms...), model.Number(f.Cut.At))
		}
	}
	if f.Negated {
		return model.Not(atom)
	}
	return atom
}
