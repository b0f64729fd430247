package lower

import (
	"errors"
	"iter"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxUncertain bounds the equalities in one piece of evidence that may each
// lie on a point mass or not, since every choice among them is tried.
const maxUncertain = 12

// Evidence is a formula to condition on.
type Evidence struct {
	certain   *problem.Weight   // the conjuncts whose likelihood is not in doubt
	uncertain []*problem.Weight // the differences of equalities that may lie on a point mass
}

// Evidence lowers the conjunction of terms, of which any may be nil. The
// variables that have point masses must be marked.
func (l *Lowerer) Evidence(terms ...*model.Term) Evidence {
	var e Evidence
	var factors []*problem.Weight
	solved := map[int]symbolic.Linear{} // the plain equalities so far, in reduced echelon form
	var open []int                      // the solved variables whose values hold others
	for _, t := range conjuncts(slices.DeleteFunc(slices.Clone(terms), func(t *model.Term) bool { return t == nil })...) {
		if t.Op() != model.OpEq {
			factors = append(factors, l.Weight(t))
			continue
		}
		w := l.difference(t)
		form, linear := w.Linear()
		if !linear || slices.ContainsFunc(w.Vars(), l.Vars.HasPointMass) {
			if !slices.ContainsFunc(e.uncertain, func(u *problem.Weight) bool { return u.ID == w.ID }) {
				e.uncertain = append(e.uncertain, w)
			}
			continue
		}
		rest := form.Substitute(solved)
		if len(rest.Terms) == 0 { // the earlier equalities decide this one
			factors = append(factors, problem.Indicator(problem.Truth(rest.Const.IsZero())))
			continue
		}
		v := rest.Terms[0].Var
		value := rest.Solve(v)
		for _, u := range open {
			solved[u] = solved[u].Substitute(map[int]symbolic.Linear{v: value})
		}
		if len(value.Terms) > 0 {
			open = append(open, v)
		}
		solved[v], factors = value, append(factors, problem.Dirac(form))
	}
	if len(e.uncertain) > maxUncertain {
		work.Abandon(errors.New("the evidence has more equalities on point masses or piecewise terms than the limit of 12"))
	}
	e.certain = problem.Mul(factors...)
	return e
}

// IsCertain reports whether the evidence has only one likelihood.
func (e Evidence) IsCertain() bool { return len(e.uncertain) == 0 }

// Weights returns weights that tie together the variables that some likelihood does.
func (e Evidence) Weights() []*problem.Weight {
	weights := []*problem.Weight{e.certain}
	for _, w := range e.uncertain {
		var sum symbolic.Linear
		for _, v := range w.Vars() {
			sum.Terms = append(sum.Terms, symbolic.Term{Var: v, Coef: symbolic.Int(1)})
		}
		if len(sum.Terms) > 0 {
			weights = append(weights, problem.Dirac(sum))
		}
	}
	return weights
}

// Likelihoods yields the weights that the evidence may stand for. An
// equality is an indicator if it lies on a point mass, and a delta if it lies on
// a density. Those with fewer deltas come first, and the first whose integral is
// not zero is the one that is meant.
func (e Evidence) Likelihoods(job *work.Job) iter.Seq[*problem.Weight] {
	return func(yield func(*problem.Weight) bool) {
		for densities := range len(e.uncertain) + 1 {
			var terms []*problem.Weight
			for subset := range uint(1) << len(e.uncertain) {
				if bits.OnesCount(subset) != densities {
					continue
				}
				factors := []*problem.Weight{e.certain}
				for i, w := range e.uncertain {
					if subset>>i&1 == 1 {
						factors = append(factors, problem.DiracOf(job, w))
					} else {
						factors = append(factors, problem.Indicator(problem.Compare(job, w, origin())))
					}
				}
				terms = append(terms, problem.Mul(factors...))
			}
			if !yield(problem.Add(terms...)) {
				return
			}
		}
	}
}
