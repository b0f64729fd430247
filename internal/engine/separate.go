package engine

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// maxCarried is the most variables that a factor of a query may bring together from far apart.
	maxCarried = 2
	// maxSummands is the most products into which a query is separated.
	maxSummands = 1024
)

// summand is a number times factors.
type summand struct {
	scale   symbolic.Rat
	factors []*problem.Weight
}

// fits reports whether a circuit can take w as one factor. It can if its
// variables meet somewhere already, or are few and cannot be parted.
func fits(local func(vars []int) bool, w *problem.Weight) bool {
	vars := w.Vars()
	f, isCondition := w.Condition()
	whole := w.Kind == problem.Delta || isCondition && f.IsLiteral()
	return whole && len(vars) <= maxCarried || local(vars)
}

// separate writes a product as a sum of products of factors that fit, unless that takes too many.
func separate(k call, factors []*problem.Weight, local func(vars []int) bool) ([]summand, bool) {
	var done []summand
	for pending := []summand{{symbolic.Int(1), factors}}; len(pending) > 0; {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		i := slices.IndexFunc(s.factors, func(w *problem.Weight) bool { return !fits(local, w) })
		if i < 0 {
			done = append(done, s)
			continue
		}
		terms := termsOf(k, s.factors[i])
		if terms == nil || len(done)+len(pending)+len(terms) > maxSummands {
			return nil, false
		}
		for _, term := range terms {
			if scale, parts := term.Conjoined(); !scale.IsZero() {
				pending = append(pending, summand{s.scale.Mul(scale), slices.Concat(s.factors[:i], parts, s.factors[i+1:])})
			}
		}
	}
	return done, true
}

// termsOf returns simpler weights that add up to w, or nil.
func termsOf(k call, w *problem.Weight) []*problem.Weight {
	f, isCondition := w.Condition()
	switch {
	case isCondition && f.IsLiteral() || w.Kind == problem.Delta:
		return nil
	case w.Kind == problem.Sum:
		return w.Args
	case w.Piecewise:
		atom := w.FirstCondition().FirstAtom()
		branch := func(f problem.Formula) *problem.Weight {
			return problem.Mul(problem.Indicator(f), problem.Assuming(k.job, f).Weight(w))
		}
		return []*problem.Weight{branch(atom), branch(atom.Not())}
	}
	var terms []*problem.Weight
	for m, c := range problem.Expand(k.job, w).Terms() {
		terms = append(terms, problem.FromPoly(m.Times(c)))
	}
	return terms
}
