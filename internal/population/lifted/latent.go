package lifted

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// dropLatent takes out the densities of the anonymous individuals' attributes that nothing else holds. They integrate to
// exactly 1, whatever shared variables they depend on. It lets check judge the parameters of each group that loses one.
func (t *templates) dropLatent(check func(g group)) {
	if !slices.ContainsFunc(t.anonymous(), func(g group) bool {
		return slices.ContainsFunc(t.terms[g], func(term *model.Term) bool { return holds(term, isFunction) })
	}) {
		return
	}
	var weights []*model.Term
	for _, g := range append(t.anonymous(), 0) {
		for _, term := range slices.Concat(t.terms[g], t.given[g], t.counted(g)) {
			if term.Sort() == model.Real && g != 0 && slices.Contains(t.terms[g], term) {
				weights = append(weights, term)
			} else {
				t.Model.Assert(mention(term))
			}
		}
	}
	for _, v := range t.vars[0] {
		t.Model.Assert(mention(t.Model.Vars()[v].Term))
	}
	t.Model.SetWeight(model.Mul(weights...))
	latent := lower.LatentIn(t.job, t.Model)
	left, doubtful := map[group][]*model.Term{}, []group{}
	for _, g := range t.anonymous() {
		left[g] = slices.Clone(t.terms[g])
		for _, v := range t.vars[g] {
			if i := slices.Index(left[g], latent[v]); i >= 0 {
				if left[g][i] = t.intern(unitMass(t.Model.Vars()[v])); hasOpenParameter(latent[v]) {
					doubtful = append(doubtful, g)
				}
			} else if latent[v] != nil { // it is part of a term, or of another group's
				return
			}
		}
	}
	for _, g := range slices.Compact(doubtful) {
		if bits.OnesCount64(uint64(g)) > 1 {
			return
		}
		check(g)
	}
	maps.Copy(t.terms, left)
}

func hasOpenParameter(density *model.Term) bool {
	return holds(density, func(t *model.Term) bool {
		return t.Op() == model.OpDensity && slices.ContainsFunc(t.Args()[1:], func(arg *model.Term) bool { return arg.Op() != model.OpNumber }) ||
			t.Op() == model.OpLog || t.Op() == model.OpRaise
	})
}

// unitMass returns a piecewise-constant weight whose integral over v is 1.
func unitMass(v model.Variable) *model.Term {
	switch v.Sort {
	case model.Bool:
		return model.Number(symbolic.Frac(1, 2))
	case model.Integer:
		return indicator(model.And(model.Le(model.Int(0), v.Term), model.Le(v.Term, model.Int(0))))
	}
	return model.Uniform(v.Term, model.Int(0), model.Int(1))
}

// withoutLatent gives e a weight with the same integral, in which no variable is latent.
func (e *excerpt) withoutLatent(latent map[int]*model.Term) {
	factors := lower.FactorsOf(e.Weight())
	for v, density := range latent {
		factors[slices.Index(factors, density)] = unitMass(e.Vars()[v])
	}
	e.SetWeight(model.Mul(factors...))
}
