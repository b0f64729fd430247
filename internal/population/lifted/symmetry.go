package lifted

import (
	"slices"

	"github.com/xsdd-go/xsdd/model"
)

// The anonymous members of a population are alike. So in a mean, a sum over them is their number times the term of one.

const (
	maxStandIns = 4 // of each population
	maxSummands = 1 << 10
)

// symmetry rewrites the term of an expectation. It names members of the normalizer's model to stand for the others.
type symmetry struct {
	*normalizer
	sizes    []int64
	summands int
}

// mean returns a term with the mean of the product of some factors. So many named members of each population are distinguished.
func (s *symmetry) mean(factors []*model.Term, distinguished []int) *model.Term {
	i := slices.IndexFunc(factors, s.isLinearInSums)
	if s.job.Step(2); i < 0 {
		if s.summands++; s.summands > maxSummands {
			refuse(factors[0].Pos(), "its sums have too many terms")
		}
		return model.Mul(factors...)
	}
	with := func(own ...*model.Term) *model.Term {
		return s.mean(slices.Concat(factors[:i], own, factors[i+1:]), distinguished)
	}
	var terms []*model.Term
	switch t, args := factors[i], factors[i].Args(); t.Op() {
	case model.OpMul:
		return with(args...)
	case model.OpPow:
		return with(args[0], model.Pow(args[0], model.Sub(args[1], model.Int(1))))
	case model.OpIte:
		return model.Add(with(indicator(args[0]), args[1]), with(indicator(model.Not(args[0])), args[2]))
	case model.OpAdd:
		for _, arg := range args {
			terms = append(terms, with(arg))
		}
	default:
		p := s.model.Population(args[0].Sort())
		of := func(member int) *model.Term {
			return rewrite(args[1], constants{args[0]: s.member(p, member)}, &s.depth)
		}
		for member := range distinguished[p] {
			terms = append(terms, with(of(member)))
		}
		if others := s.sizes[p] - int64(distinguished[p]); others > 0 {
			distinguished = slices.Clone(distinguished)
			distinguished[p]++
			terms = append(terms, with(model.Int(others), of(distinguished[p]-1)))
		}
	}
	return model.Add(terms...)
}

// isLinearInSums reports whether a sum stands in t below nothing but arithmetic and branches.
func (s *symmetry) isLinearInSums(t *model.Term) bool {
	seen := map[*model.Term]bool{}
	for stack := []*model.Term{t}; len(stack) > 0; {
		switch t, stack = stack[len(stack)-1], stack[:len(stack)-1]; {
		case t.Op() == model.OpSum:
			return true
		case seen[t] || !s.binds(t) || t.Op() == model.OpPow && t.Args()[1].Number().Float64() > maxStandIns:
		case t.Op() == model.OpAdd, t.Op() == model.OpMul, t.Op() == model.OpPow, t.Op() == model.OpIte && t.Sort() == model.Real:
			seen[t], stack = true, append(stack, t.Args()...)
		}
	}
	return false
}

// member returns a named member of a population, and names one more if need be.
func (s *symmetry) member(population, index int) *model.Term {
	p := s.model.Populations()[population]
	if index < len(p.Named) {
		return s.model.Lookup(p.Named[index])
	}
	return s.model.Individual(s.freshName(), p.Sort)
}
