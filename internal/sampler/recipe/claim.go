package recipe

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// claim is a factor from which a variable can be drawn: a named density, or a choice, a sum or a product of claims.
type claim struct {
	v        int
	term     *model.Term
	parents  []*model.Term   // which must have values before the draw
	argument symbolic.Linear // of a density
	branches []*claim
	rest     []*model.Term // the other factors of a product
	onlyLead bool          // the factor just says which variables come first
}

// claimOf returns the claim of a factor, or nil.
func (p *parts) claimOf(t *model.Term, budget *int) *claim {
	if *budget--; *budget < 0 {
		return nil
	}
	name, args := t.Density()
	if name != "" {
		return p.claimOfDensity(t, &distribution.Families[distribution.Lookup(name)], args)
	}
	c := &claim{term: t}
	switch args = t.Args(); t.Op() {
	case model.OpMul:
		factors := lower.FactorsOf(t)
		for i, factor := range factors {
			if own := p.claimOf(factor, budget); own != nil {
				c.v, c.branches, c.rest = own.v, []*claim{own}, slices.Delete(factors, i, i+1)
				c.parents = slices.Concat(own.parents, c.rest)
				return c
			}
		}
		return nil
	case model.OpIte:
		c.parents, args = slices.Clone(args[:1]), args[1:]
	case model.OpAdd:
	default:
		return nil
	}
	for i, arg := range args {
		own := p.claimOf(arg, budget)
		if own == nil || i > 0 && own.v != c.v {
			return nil
		}
		c.v, c.parents, c.branches = own.v, append(c.parents, own.parents...), append(c.branches, own)
	}
	return c
}

func (p *parts) claimOfDensity(t *model.Term, f *distribution.Family, args []*model.Term) *claim {
	c := &claim{term: t, parents: args[1:]}
	if x := p.resolved(args[0]); f.Kind == distribution.Boolean && p.isFree(x) {
		c.v = x.Var()
		return c
	}
	form, isLinear := p.linear(args[0])
	if !isLinear || len(form.Terms) != 1 || p.masses[form.Terms[0].Var] != nil {
		return nil
	}
	c.v, c.argument = form.Terms[0].Var, form
	isCount := f.Kind == distribution.Integer
	if isCount != (p.Vars()[c.v].Sort == model.Integer) || isCount && (!form.Terms[0].Coef.Abs().IsOne() || !form.Const.Den().IsOne()) {
		return nil
	}
	return c
}

// findClaims gives each variable the first factor that claims it. A Boolean with none follows what a choice on it holds.
func (p *parts) findClaims() {
	p.claims = map[int]*claim{}
	p.factors = slices.DeleteFunc(p.factors, func(t *model.Term) bool {
		budget := 1 << 12
		c := p.claimOf(t, &budget)
		if c != nil && p.claims[c.v] == nil {
			p.claims[c.v] = c
			return true
		}
		return false
	})
	for _, t := range p.factors {
		if t.Op() != model.OpIte {
			continue
		}
		b := t.Args()[0]
		if b.Op() == model.OpNot {
			b = b.Args()[0]
		}
		if p.isFree(b) && p.claims[b.Var()] == nil {
			p.claims[b.Var()] = &claim{v: b.Var(), parents: t.Args()[1:], onlyLead: true}
		}
	}
}

// release turns the claim on v back into a factor.
func (p *parts) release(v int) {
	if c := p.claims[v]; !c.onlyLead {
		p.factors = append(p.factors, c.term)
	}
	delete(p.claims, v)
}

// share returns how often a branch of a sum is to be drawn: as its numbers say.
func (c *claim) share() symbolic.Rat {
	share := symbolic.Int(1)
	for _, t := range c.rest {
		if t.Op() == model.OpNumber && !isZero(t) {
			share = share.Mul(t.Number().Abs())
		}
	}
	return share
}
