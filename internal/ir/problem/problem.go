// Package problem is the normal form on which every engine works: a support
// over canonical atoms, a weight with polynomial leaves, and a box.
//
// Every variable is integrated, Booleans too: see package variable. Atoms keep
// their strictness, which matters at point masses. Nodes are immutable, and
// equal nodes have equal IDs.
package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Problem is the integral of Weight over the part of Box where Support holds.
type Problem struct {
	Over    []int           // the variables of integration, rising; they include all of Support and Weight
	Box     axis.Box        // by variable; may be shared with other problems
	Vars    *variable.Table // has a row for each side of the box
	Support Formula
	Weight  *Weight
}

// IsSet returns the formula that the Boolean variable v is true.
func IsSet(v int) Formula {
	return Below(axis.OfVar(v), axis.Cut{At: symbolic.Int(1), Side: axis.Before}).Not()
}

// Empty reports whether the integral is zero on the face of it.
func (p Problem) Empty() bool { return p.Support.IsFalse() || p.Weight.IsZero() }

// Times returns p with its weight multiplied by w.
func (p Problem) Times(w *Weight) Problem {
	p.Weight = Mul(p.Weight, w)
	return p
}

// Where returns p restricted to f.
func (p Problem) Where(f Formula) Problem {
	p.Support = And(p.Support, f)
	return p
}

// Rewritten returns p with its support and weight rewritten.
func (p Problem) Rewritten(r *Rewriter) Problem {
	if p.Support = r.Formula(p.Support); !p.Support.IsFalse() {
		p.Weight = r.Weight(p.Weight)
	}
	return p
}

// Walk visits the support and the weight.
func (p Problem) Walk(k *Walker) {
	k.Walk(p.Support)
	k.WalkWeight(p.Weight)
}

// Atoms returns the distinct atoms of p, those of one axis together in rising order.
func (p Problem) Atoms() []Formula {
	var atoms []Formula
	p.Walk(&Walker{Gate: func(g *Gate) {
		if g.Op == Atom {
			atoms = append(atoms, Formula{Gate: g})
		}
	}})
	slices.SortFunc(atoms, order)
	return atoms
}

// Substituted returns p on the hyperplane where v has the given value, which
// does not hold v. The variable is no longer integrated.
func (p Problem) Substituted(job *work.Job, v int, value symbolic.Linear) Problem {
	p = p.Rewritten(Substitution(job, map[int]symbolic.Linear{v: value})).Where(In(value, p.Box[v]))
	p.Over = slices.DeleteFunc(slices.Clone(p.Over), func(u int) bool { return u == v })
	return p
}

// Join returns the product of problems over disjoint variables and one box.
func Join(parts ...Problem) Problem {
	whole := parts[0]
	whole.Over = nil
	supports, weights := make([]Formula, len(parts)), make([]*Weight, len(parts))
	for i, p := range parts {
		whole.Over, supports[i], weights[i] = append(whole.Over, p.Over...), p.Support, p.Weight
	}
	slices.Sort(whole.Over)
	whole.Support, whole.Weight = And(supports...), Mul(weights...)
	return whole
}

// Components returns a number and problems with no variable in common, whose
// product is p. They are ordered by their least variable, and each is over
// one or more. The ties are sets of variables that must stay together.
func (p Problem) Components(ties ...[]int) (symbolic.Rat, []Problem) {
	if p.Empty() {
		return symbolic.Rat{}, nil
	}
	sets := newPartition(p.Over)
	for _, tie := range ties {
		sets.unite(tie...)
	}
	gates, weights := map[wire.ID]int{}, map[wire.ID]int{} // a variable of each node, or -1
	walker := &Walker{
		Gate: func(g *Gate) {
			var vars []int
			if g.Op == Atom {
				vars = g.Axis.Vars()
			}
			for _, arg := range g.Args {
				vars = append(vars, gates[arg.ID])
			}
			gates[g.ID] = sets.unite(vars...)
		},
		Weight: func(w *Weight) {
			vars := w.Poly.Vars()
			if w.Kind == Choice {
				vars = append(vars, gates[w.Cond.ID])
			}
			for _, arg := range w.Args {
				vars = append(vars, weights[arg.ID])
			}
			weights[w.ID] = sets.unite(vars...)
		},
	}
	conjuncts := p.Support.Conjuncts()
	scale, factors := p.Weight.Factors()
	for _, f := range conjuncts {
		walker.Walk(f)
	}
	for _, w := range factors {
		if walker.WalkWeight(w); weights[w.ID] < 0 { // exp of a number goes with the first component
			weights[w.ID] = p.Over[0]
		}
	}
	index, over := sets.classes()
	if len(over) == 1 {
		p.Weight = p.Weight.Times(scale.Inv())
		return scale, []Problem{p}
	}
	supports, products := make([][]Formula, len(over)), make([][]*Weight, len(over))
	for _, f := range conjuncts {
		i := index(gates[f.ID])
		supports[i] = append(supports[i], f)
	}
	for _, w := range factors {
		i := index(weights[w.ID])
		products[i] = append(products[i], w)
	}
	parts := make([]Problem, len(over))
	for i := range parts {
		parts[i] = Problem{over[i], p.Box, p.Vars, And(supports[i]...), Mul(products[i]...)}
	}
	return scale, parts
}
