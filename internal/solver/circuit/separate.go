package circuit

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxSummands is the most products into which a query is separated.
const maxSummands = 1024

// summand is a number times factors.
type summand struct {
	scale   symbolic.Rat
	factors []*problem.Weight
}

// indivisible reports whether w is no sum of simpler weights: a delta, or the indicator of a literal.
func indivisible(w *problem.Weight) bool {
	f, isCondition := w.Condition()
	return w.Kind == problem.Delta || isCondition && f.IsLiteral()
}

// isNetwork reports whether a condition of w has more gates than a sum of products may have terms, were nothing shared.
func isNetwork(w *problem.Weight) (found bool) {
	(&problem.Walker{Weight: func(w *problem.Weight) {
		found = found || w.Kind == problem.Choice && w.Cond.Unfolded > maxSummands
	}}).WalkWeight(w)
	return found
}

// separate writes a product as a sum of products of factors that fit, unless that takes too many.
func separate(job *work.Job, factors []*problem.Weight, fits func(*problem.Weight) bool) ([]summand, bool) {
	if slices.ContainsFunc(factors, func(w *problem.Weight) bool { return isNetwork(w) && !fits(w) }) {
		return nil, false
	}
	var done []summand
	for pending := []summand{{symbolic.Int(1), factors}}; len(pending) > 0; {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		i := slices.IndexFunc(s.factors, func(w *problem.Weight) bool { return !fits(w) })
		if i < 0 {
			done = append(done, s)
			continue
		}
		terms := termsOf(job, s.factors[i])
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
func termsOf(job *work.Job, w *problem.Weight) []*problem.Weight {
	switch {
	case indivisible(w):
		return nil
	case w.Kind == problem.Sum:
		return w.Args
	case w.Piecewise:
		atom := w.FirstCondition().FirstAtom()
		branch := func(f problem.Formula) *problem.Weight {
			return problem.Mul(problem.Indicator(f), problem.Assuming(job, f).Weight(w))
		}
		return []*problem.Weight{branch(atom), branch(atom.Not())}
	}
	var terms []*problem.Weight
	for m, c := range problem.Expand(job, w).Terms() {
		terms = append(terms, problem.FromPoly(m.Times(c)))
	}
	return terms
}
