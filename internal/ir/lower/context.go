package lower

import "github.com/xsdd-go/xsdd/internal/ir/problem"

// maxSimplified is the size up to which a term is simplified by the conditions
// around it. A long chain that repeats its conditions then collapses as it is
// built, and one that does not still takes linear time.
const maxSimplified = 32

// choose is problem.Choose, with small branches simplified by the condition.
func (l *Lowerer) choose(c problem.Formula, branches ...*problem.Weight) *problem.Weight {
	for i, w := range branches {
		if c.Gate != nil && w.Piecewise && w.Unfolded <= maxSimplified && w.Mask&c.Mask != 0 {
			branches[i] = problem.Assuming(l.job, c.NotIf(i == 1)).Weight(w)
		}
	}
	return problem.Choose(c, branches[0], branches[1])
}

// junction is problem.And, or problem.Or if dual, with one of two small arguments simplified by the other.
func (l *Lowerer) junction(args []problem.Formula, dual bool) problem.Formula {
	if len(args) == 2 && args[0].Gate != nil && args[1].Gate != nil && args[0].Mask&args[1].Mask != 0 {
		for i, f := range args {
			if other := args[1-i]; other.IsLiteral() && !f.IsLiteral() && f.Unfolded <= maxSimplified {
				args[i] = problem.Assuming(l.job, other.NotIf(dual)).Formula(f)
			}
		}
	}
	if dual {
		return problem.Or(args...)
	}
	return problem.And(args...)
}
