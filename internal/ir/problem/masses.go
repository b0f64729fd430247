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
	i := slices.IndexFunc(factors, func(w *Weight) bool { return w.Singular })
	switch mass := factors[i]; {
	case mass.Piecewise:
		branch := func(c Formula) Slice { return Slice{s.Rewritten(Assuming(job, c)).Where(c), s.Values} }
		return []Slice{branch(mass.FirstCondition()), branch(mass.FirstCondition().Not())}
	case mass.Kind == Delta:
		form, _ := mass.Linear()
		pivot := form.Terms[len(form.Terms)-1]
		value := form.Solve(pivot.Var)
		s.Weight = Mul(slices.Delete(factors, i, i+1)...).Times(scale.Quo(pivot.Coef.Abs()))
		values := Basis{pivot.Var: value}
		for v, earlier := range maps.All(s.Values) {
			values[v] = earlier.Substitute(map[int]symbolic.Linear{pivot.Var: value})
		}
		return []Slice{{s.Substituted(job, pivot.Var, value), values}}
	}
	return nil // the power of a mass: see Dirac
}
