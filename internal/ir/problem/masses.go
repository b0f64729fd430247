package problem

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Slice is a problem on the hyperplanes where some variables have values.
type Slice struct {
	Problem
	Values Basis // those variables, as forms of the others
}

// Slices returns problems with no point masses, none of them empty, whose
// integrals add up to that of p. It splits on the conditions of the masses, and substitutes each.
func (p Problem) Slices(job *work.Job) []Slice {
	var done []Slice
	for todo := []Slice{{p, nil}}; len(todo) > 0; {
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if s.Problem = s.Simplified(job); s.Empty() {
			continue
		}
		if s.Weight.Singular {
			todo = append(todo, s.substituteMass(job)...)
		} else if !slices.ContainsFunc(s.Over, func(v int) bool { return s.Box[v].ZeroLength() }) {
			done = append(done, s)
		}
	}
	return done
}

// substituteMass takes one step towards removing the first point mass.
func (s Slice) substituteMass(job *work.Job) []Slice {
	scale, factors := s.Weight.Factors()
	i := slices.IndexFunc(factors, func(w *Weight) bool { return w.Kind == Comb })
	if i < 0 {
		i = slices.IndexFunc(factors, func(w *Weight) bool { return w.Singular })
	}
	fixed := func(v int, value symbolic.Linear, scale symbolic.Rat) Slice {
		own, values := s.Problem, Basis{v: value}
		own.Weight = Mul(slices.Concat(factors[:i], factors[i+1:])...).Times(scale)
		for u, earlier := range maps.All(s.Values) {
			values[u] = earlier.Substitute(Basis{v: value})
		}
		return Slice{own.Substituted(job, v, value), values}
	}
	switch mass := factors[i]; {
	case mass.Piecewise:
		branch := func(c Formula) Slice { return Slice{s.Rewritten(Assuming(job, c)).Where(c), s.Values} }
		return []Slice{branch(mass.FirstCondition()), branch(mass.FirstCondition().Not())}
	case mass.Kind == Delta:
		form, _ := mass.Linear()
		pivot := form.Terms[len(form.Terms)-1]
		return []Slice{fixed(pivot.Var, form.Solve(pivot.Var), scale.Quo(pivot.Coef.Abs()))}
	case mass.Kind == Comb:
		var each []Slice
		v := mass.Poly.Vars()[0]
		for _, k := range EachWhole(s.Box[v]) {
			each = append(each, fixed(v, symbolic.Linear{Const: k}, scale))
		}
		return each
	}
	return nil // the power of a mass: see Dirac
}
