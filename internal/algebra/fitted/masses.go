package fitted

import (
	"errors"
	"math"

	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// sum is a term of a measure that has point masses where a form is whole.
type sum struct {
	strand
	form  symbolic.Linear
	total value.Value
	share float64 // of the measure's total, if its masses are too many to be among the points; otherwise 0
}

// addSum adds a term with a comb. Its point masses are listed, apart from those too faint to change the total, unless they are very many.
func (m *Measure) addSum(s Space, t term) {
	const maxPoints, few, faint = 1 << 16, 256, 1e-18
	form := t.combs[0]
	t.scale(form.Terms[0].Coef.Abs().Inv())
	strand, left := s.strandOf(t, form)
	if !left || len(t.combs) > 1 {
		return
	}
	own, terms, masses := sum{strand: strand, form: form}, strand.series(s.Job, 0), map[int64]series.Number{}
	terms.MaxTerms, terms.Visit = maxPoints, func(n int64, x series.Number) { masses[n] = x }
	var total series.Number
	if err := work.Catch(func() { total = terms.Sum(s.Job) }); errors.Is(err, series.ErrTooMany) {
		total, masses, own.share = strand.series(s.Job, 0).Sum(s.Job), nil, 1
	} else {
		work.Abandon(err)
	}
	if total.IsInfinite() {
		work.Abandon(Diverges{form.Terms[0].Var, true})
	}
	for n, x := range masses {
		if x.Value != 0 && (terms.To-terms.From < few || !x.IsFaint(total, faint)) {
			m.Points = append(m.Points, Point{At: own.place(n), Mass: valueOfNumber(x.Times(strand.coef))})
		}
	}
	own.total = valueOfNumber(total.Times(strand.coef))
	m.sums, m.Total = append(m.sums, own), m.Total.Add(own.total)
}

func (s *sum) place(n int64) symbolic.Rat {
	return s.form.Sub(constant(symbolic.Int(n))).Solve(s.form.Terms[0].Var).Const
}

// within returns the mass of an interval.
func (s *sum) within(job *work.Job, i axis.Interval) value.Value {
	terms := s.series(job, 0)
	from, to := wholesIn(i.Map(s.form.Terms[0].Coef, s.form.Const))
	if from <= terms.From && terms.To <= to {
		return s.total
	}
	terms.From, terms.To = max(from, terms.From), min(to, terms.To)
	return valueOfNumber(terms.Sum(job).Times(s.coef))
}

// below returns the share of its total at or below x.
func (s *sum) below(x symbolic.Rat) float64 {
	x = clamped(x, axis.Closed(s.place(-series.Limit/8), s.place(series.Limit/8)))
	share, _ := s.within(nil, axis.Below(axis.Cut{At: x, Side: axis.After})).Quo(s.total)
	return share.Float64()
}

// density returns the share of its total at the place nearest to x, over the distance between two places.
func (s *sum) density(x symbolic.Rat) float64 {
	n := math.Round(s.form.Eval(func(int) symbolic.Rat { return x }).Float64())
	if from, to := s.between(0); !(float64(from) <= n && n <= float64(to)) {
		return 0
	}
	share, _ := valueOfNumber(s.at(nil, int64(n), 0).Times(s.coef)).Quo(s.total)
	return share.Float64() * s.form.Terms[0].Coef.Float64()
}

// quantile returns the least place at or below which lies a share of its total.
func (s *sum) quantile(share float64) symbolic.Rat {
	from, to := s.between(0)
	lo, hi := max(from, -series.Limit/8)-1, min(to, series.Limit/8)
	atLo, atHi := 0.0, 1.0
	for step := 0; hi-lo > 1; step++ {
		middle := lo + (hi-lo)/2
		if step%2 == 0 && atHi > atLo { // it interpolates and halves in turn
			middle = min(max(lo+int64(float64(hi-lo)*(share-atLo)/(atHi-atLo)), lo+1), hi-1)
		}
		if own := s.below(s.place(middle)); own < share {
			lo, atLo = middle, own
		} else {
			hi, atHi = middle, own
		}
	}
	return s.place(hi)
}

// unlisted returns the sums whose masses are not among the points.
func (m *Measure) unlisted() (sums []*sum) {
	for i := range m.sums {
		if m.sums[i].share != 0 {
			sums = append(sums, &m.sums[i])
		}
	}
	return sums
}
