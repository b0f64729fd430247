package fitted

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Flattened returns f, whose only variable is v, with no hidden ones.
func (s Space) Flattened(f Function, v int) Function {
	if !slices.ContainsFunc(f, func(t term) bool { return len(t.hidden) > 0 }) {
		return f
	}
	parts := make([]Function, len(f))
	s.Job.Each(len(f), func(i int) {
		for todo := (Function{f[i]}); len(todo) > 0; {
			t := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; len(t.hidden) == 0 {
				parts[i] = append(parts[i], t)
			} else {
				todo = append(todo, s.flatter(t, v)...)
			}
		}
	})
	return slices.Concat(parts...)
}

// flatter returns t, whose only other variable is v, with fewer hidden ones.
func (s Space) flatter(t term, v int) (result Function) {
	inner := without(t.group(t.hidden[0]), v)
	if i := slices.IndexFunc(t.combs, func(l symbolic.Linear) bool { return holds(l, v) }); i >= 0 {
		return s.only(s.sliced(t, t.hidden, t.combs[i]))
	}
	if tied := without(t.linked(v), v); slices.ContainsFunc(tied, t.isInteger) {
		k := tied[slices.IndexFunc(tied, t.isInteger)]
		for _, t := range t.enumerated(k, s.likely(t, v, k)) {
			result = append(result, s.settled(t)...)
		}
		return result
	}
	switch {
	case slices.ContainsFunc(t.formulas, func(f formula) bool { return s.isJoint(&t, f) && jumpsAnywhere(f.Weight) }):
		work.Abandon(ErrCurved)
	case len(s.plainReals(&t)) < len(t.hidden):
		return s.nested(t, t.hidden, v)
	case len(inner) > 2:
		work.Abandon(ErrDense)
	}
	return s.nested(t, inner, v)
}

// likely returns the values of a hidden integer, but for those whose share of the integral over v no float64 holds.
func (s Space) likely(t term, v, k int) (values []symbolic.Rat) {
	const depth, maxValues = 720, 1 << 14
	t, left := s.hiding(t, []int{v})
	if left {
		t, left = s.sliced(t, without(t.hidden, k), symbolic.Variable(k))
	}
	if !left {
		return nil
	}
	s.Box = nil
	own, left := s.strandOf(t, symbolic.Variable(k))
	if !left {
		return nil
	}
	sum := own.series(s.Job, 0)
	sum.Depth, sum.MaxTerms = depth, maxValues
	sum.Visit = func(n int64, _ series.Number) { values = append(values, symbolic.Int(n)) }
	if sum.Sum(s.Job).IsInfinite() {
		work.Abandon(Diverges{Var: v})
	}
	return values
}
