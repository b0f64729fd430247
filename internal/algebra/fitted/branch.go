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

// pruned returns terms with their branches as curves, if they are many.
func (s Space) pruned(terms Function) Function {
	waits := func(t term) bool { return len(t.hidden) > 0 && len(t.formulas) > 0 }
	if s.branches == nil || len(slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return !waits(t) })) <= maxApart {
		return terms
	}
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
	return slices.Concat(parts...)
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
