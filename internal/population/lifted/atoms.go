package lifted

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Skolemisation makes the sums over cells cancel, and masses with independent errors would leave nothing of a rare event.
// So where masses are no fractions, a template is integrated without its signs, in each setting of the formulas that
// those see: its atoms. The signs are then summed exactly. What comes out is the exact integral of a model whose atoms have
// slightly other masses. That rises with each of them, so two tables, at the two ends of their errors, bracket the truth.

const maxAtoms = 14 // with the signs

func (t *templates) isSign(term *model.Term) bool {
	return term.Op() == model.OpVar && t.signs[t.stems[term.Var()]]
}

// unsigned returns the variables and the terms of a group that have nothing to do with signs, and then the others.
func (t *templates) unsigned(g group) (vars []int, terms, signs, signed []*model.Term) {
	for _, v := range t.vars[g] {
		if term := t.Model.Vars()[v].Term; t.isSign(term) {
			signs = append(signs, term)
		} else {
			vars = append(vars, v)
		}
	}
	for _, term := range t.terms[g] {
		if holds(term, t.isSign) {
			signed = append(signed, term)
		} else {
			terms = append(terms, term)
		}
	}
	return vars, terms, signs, signed
}

// gathered returns some factors with one for all that a sign demands, so that those make one atom.
func gathered(signed []*model.Term, outer constants) (factors []*model.Term) {
	var signs []*model.Term
	demands := map[*model.Term][]*model.Term{}
	for _, t := range signed {
		if f := t.Args()[0]; f.Op() == model.OpImplies && outer[f] == nil {
			if demands[f.Args()[0]] = append(demands[f.Args()[0]], f.Args()[1]); len(demands[f.Args()[0]]) == 1 {
				signs = append(signs, f.Args()[0])
			}
		} else {
			factors = append(factors, t)
		}
	}
	for _, s := range signs {
		factors = append(factors, indicator(model.Implies(s, model.And(demands[s]...))))
	}
	return factors
}

// atomsOf returns the largest formulas without a sign in some terms.
func (t *templates) atomsOf(terms []*model.Term, outer constants) (atoms []*model.Term) {
	seen := map[*model.Term]bool{}
	for stack := slices.Clone(terms); len(stack) > 0; stack = stack[1:] {
		switch term := stack[0]; {
		case seen[term] || outer[term] != nil || t.groupIn(term) == 0:
		case holds(term, t.isSign):
			stack = append(stack, term.Args()...)
		default:
			atoms = append(atoms, term)
		}
		seen[stack[0]] = true
	}
	return atoms
}

func (b *builder) weighAtoms(g group, outer constants) *weighing {
	vars, terms, signs, signed := b.unsigned(g)
	signed = gathered(signed, outer)
	atoms := b.atomsOf(slices.Concat(signed, b.conditions[g]), outer)
	if len(atoms) > maxConditions || len(atoms)+len(signs) > maxAtoms {
		refuse(source.Pos{}, "it has too many quantifiers for a weight that is no polynomial")
	}
	w := &weighing{events: b.events(g, atoms)}
	if w.solution = b.integrate(g, vars, terms, outer, w.events); g != 0 {
		b.findTotal(w.solution, g, vars, terms, outer)
	}
	rows := map[int][]symbolic.Rat{}
	w.rows = func(e event) []symbolic.Rat {
		if rows[e.setting] != nil {
			return rows[e.setting]
		}
		row := make([]symbolic.Rat, 1<<len(b.conditions[g]))
		for bits := range 1 << len(signs) {
			b.job.Step(len(signed))
			known, n := setting(atoms, e.setting), 0
			maps.Copy(known, setting(signs, bits))
			maps.Copy(known, outer)
			for i, c := range b.conditions[g] {
				if rewrite(c, known, &b.depth).Op() == model.OpTrue {
					n |= 1 << i
				}
			}
			row[n] = row[n].Add(rewrite(model.Mul(signed...), known, &b.depth).Number())
		}
		rows[e.setting] = row
		return row
	}
	return w
}

// findTotal gives a solution its total, if densities make that a fraction.
func (b *builder) findTotal(s *solution, g group, vars []int, terms []*model.Term, outer constants) {
	if slices.ContainsFunc(b.given[g], IsObservation) {
		return
	}
	base, cuts := b.cuts(g, vars, terms, outer)
	unit := b.template(g, vars, base, outer)
	latent := lower.LatentIn(b.job, unit.Model)
	unit.withoutLatent(latent)
	for _, v := range unit.Vars()[:len(b.reals)] {
		if slices.ContainsFunc(append(slices.Clone(unit.Support()), unit.Weight()), func(t *model.Term) bool { return holds(t, func(t *model.Term) bool { return t == v.Term }) }) {
			return
		}
		unit.SetWeight(model.Mul(unit.Weight(), unitMass(v)))
	}
	if unit.Ask(model.Query{Term: model.True()}); len(latent) == 0 {
		return
	}
	_ = b.job.Attempt(func() error { // if the two diverge, there is none
		total := b.solve(unit.Model, nil, mode{}).byOrder[0][0].number
		if inside := slices.Concat(cuts, b.given[g]); len(inside) > 0 {
			rest := b.template(g, vars, base, outer)
			kept := b.keep(g, rest)
			rest.Ask(model.Query{Term: model.Not(rest.conjunction(inside))})
			s.outside = b.solve(rest.Model, kept, b.mode).byOrder[0][0]
		}
		s.total = &total
		return nil
	})
}

// IsObservation reports whether evidence, which may be nil, holds an equality of numbers.
func IsObservation(t *model.Term) bool { return holds(t, is(model.OpEq)) }

// cuts parts some terms into the conditions on variables that have densities, and the others.
func (b *builder) cuts(g group, vars []int, terms []*model.Term, outer constants) (others, cuts []*model.Term) {
	condition := func(t *model.Term) *model.Term {
		if args := t.Args(); t.Op() == model.OpIte && t.Sort() == model.Real && !isDensity(t) && args[1].Number().IsOne() && args[2].Op() == model.OpNumber && args[2].Number().IsZero() {
			return args[0]
		} else if t.Sort() == model.Bool {
			return t
		}
		return nil
	}
	e := b.template(g, vars, slices.DeleteFunc(slices.Clone(terms), func(t *model.Term) bool { return condition(t) != nil }), outer)
	latent := lower.LatentIn(b.job, e.Model)
	for _, t := range terms {
		if c := condition(t); c != nil && !IsObservation(c) && holds(e.copy(c), func(v *model.Term) bool { return v.Op() == model.OpVar && latent[v.Var()] != nil }) {
			cuts = append(cuts, c)
		} else {
			others = append(others, t)
		}
	}
	return others, cuts
}
