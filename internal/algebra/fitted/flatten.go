package fitted

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Flattened returns f, whose only variable is v, with no hidden ones.
func (s Space) Flattened(f Function, v int) Function {
	if !slices.ContainsFunc(f, func(t term) bool { return len(t.hidden) > 0 }) {
		return f
	}
	return s.each(f, func(t term) (done Function) {
		for todo := (Function{t}); len(todo) > 0; {
			t := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; len(t.hidden) == 0 {
				done = append(done, t)
			} else {
				todo = append(todo, s.flatter(t, v)...)
			}
		}
		return done
	})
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
	if slices.ContainsFunc(t.formulas, func(f formula) bool { return s.isJoint(&t, f) && jumpsAnywhere(f.Weight) }) {
		work.Abandon(ErrCurved)
	} else if len(s.plainReals(&t)) < len(t.hidden) {
		return s.nested(t, t.hidden, v)
	} else if len(inner) > 2 {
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
		work.Abandon(Diverges{v})
	}
	return values
}

// sum is a term of a measure that has point masses where a form is whole.
type sum struct {
	strand
	form  symbolic.Linear
	total value.Value
}

// addSum adds a term with a comb. Its point masses are listed, apart from those too faint to change the total.
func (m *Measure) addSum(s Space, t term) {
	const maxPoints, few, faint = 1 << 20, 256, 1e-18
	form := t.combs[0]
	v := form.Terms[0].Var
	t.scale(form.Terms[0].Coef.Abs().Inv())
	strand, left := s.strandOf(t, form)
	if !left || len(t.combs) > 1 {
		return
	}
	terms, masses := strand.series(s.Job, 0), map[int64]series.Number{}
	terms.MaxTerms, terms.Visit = maxPoints, func(n int64, x series.Number) { masses[n] = x }
	total := terms.Sum(s.Job)
	if total.IsInfinite() {
		work.Abandon(Diverges{v})
	}
	for n, x := range masses {
		if x.Value != 0 && (terms.To-terms.From < few || !x.IsFaint(total, faint)) {
			m.Points = append(m.Points, Point{At: form.Sub(constant(symbolic.Int(n))).Solve(v).Const, Mass: valueOfNumber(x.Times(strand.coef))})
		}
	}
	own := sum{strand, form, valueOfNumber(total.Times(strand.coef))}
	m.sums, m.Total = append(m.sums, own), m.Total.Add(own.total)
}

// within returns the mass of an interval.
func (s sum) within(job *work.Job, i axis.Interval) value.Value {
	terms := s.series(job, 0)
	from, to := wholesIn(i.Map(s.form.Terms[0].Coef, s.form.Const))
	if from <= terms.From && terms.To <= to {
		return s.total
	}
	terms.From, terms.To = max(from, terms.From), min(to, terms.To)
	return valueOfNumber(terms.Sum(job).Times(s.coef))
}
