package fitted

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxApart is the most terms with hidden variables that stay apart.
const maxApart = 4

// A branch is a hidden variable that a joint formula ties to one real and to nothing else, such as a lifetime to its scale.
// It mostly waits, since only the factors of that real tell which of its values matter. But terms that wait do not merge.

// pruned returns functions of the same sum with their branches as curves, if those are many.
func (s Space) pruned(list []Function) []Function {
	waiting := 0
	for _, f := range list {
		for i := range f {
			if len(f[i].hidden) > 0 && len(f[i].formulas) > 0 {
				waiting++
			}
		}
	}
	if s.branches == nil || waiting <= maxApart {
		return list
	}
	terms := slices.Concat(list...)
	parts := make([]Function, len(terms))
	s.Job.Each(len(terms), func(i int) {
		parts[i] = terms[i : i+1 : i+1]
		for _, v := range terms[i].hidden {
			var next Function
			for _, t := range parts[i] {
				next = append(next, s.withoutBranch(t, v)...)
			}
			parts[i] = next
		}
	})
	return parts
}

// withoutBranch returns t integrated over v, if that is a branch whose integral has a curve all along the range of its real.
func (s Space) withoutBranch(t term, v int) Function {
	others := without(t.neighbours(v), v)
	if len(others) != 1 || slices.Contains(t.hidden, others[0]) || s.Vars == nil || others[0] >= s.Vars.Len() {
		return Function{t}
	}
	y := others[0]
	own, rest := t.partedWith([]int{v})
	isSmooth := !slices.ContainsFunc(own.formulas, func(f formula) bool { return jumpsAnywhere(f.Weight) }) && (!t.isInteger(v) || len(own.linked(y)) <= 1)
	if !isSmooth || s.Vars.IsDiscrete(y) || s.Vars.HasPointMass(y) || len(own.ridges)+len(own.tallies) > 0 || !s.isParameter(&own, v) {
		return Function{t}
	}
	// Branches that differ only in the name of their variable share a curve.
	own, _ = own.substituted(v, symbolic.Variable(y+1))
	own.hidden = []int{y + 1}
	var key wire.Writer
	own.encodeAll(&key, nil)
	curves := s.branches.Await(s.Job, key.ID(), func() (curves *Function) {
		err := work.Catch(func() {
			f := s.nested(own, own.hidden, y)
			if !slices.ContainsFunc(f, func(t term) bool { return len(t.divergent) > 0 }) {
				curves = &f
			}
		})
		if s.Job.Step(0); !errors.Is(err, errBroken{}) && !IsBeyondReach(err) {
			work.Abandon(err)
		}
		return curves
	})
	if curves == nil {
		return Function{t}
	}
	return s.Mul(Function{rest}, *curves)
}
