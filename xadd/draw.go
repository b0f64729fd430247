package xadd

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/invert"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// ErrNegative abandons a draw from a function that is negative somewhere.
var ErrNegative = errors.New("the weight is negative in places, so the model is not a distribution that can be sampled")

// Fix returns f with the variables that point holds set to their values.
func (s Space) Fix(f Function, point map[int]symbolic.Rat) Function {
	var terms []term
	for i, t := range f.terms {
		for _, v := range t.vars() {
			if x, fixed := point[v]; fixed {
				if terms == nil {
					terms = slices.Clone(f.terms)
				}
				terms[i] = s.substituted(terms[i], v, symbolic.Linear{Const: x})
			}
		}
	}
	if terms == nil {
		return f
	}
	return s.collect(terms)
}

func (t term) vars() []int {
	var vars []int
	for _, f := range t.curves {
		vars = append(vars, f.v)
	}
	if t.diagram != nil {
		vars = axis.Union(vars, t.diagram.vars)
	}
	if t.ridge != nil {
		vars = axis.Union(vars, t.ridge.axis.Vars())
	}
	for _, m := range t.masses {
		vars = axis.Union(vars, m.axis.Vars())
	}
	return vars
}

// Rescale divides functions by one positive number, so that the first is about 1.
func (s Space) Rescale(list []Function) []Function {
	i := slices.IndexFunc(list, func(f Function) bool { return !f.IsZero() })
	if i < 0 {
		return list
	}
	inverse, scaled := single(term{scale: list[i].terms[0].scale.Abs().Inv()}), make([]Function, len(list))
	for k, f := range list {
		scaled[k] = s.Mul(f, inverse)
	}
	return scaled
}

// Prepare returns a function that draws from f, whose only variable is v, by
// inverting its distribution function. Where earlier draws have hit point
// masses, only the terms with the most hits count.
func (s Space) Prepare(f Function, v int) func(uniform func() float64) symbolic.Rat {
	terms := slices.Clone(f.terms)
	slices.SortStableFunc(terms, func(t, u term) int { return u.deltasAtZero - t.deltasAtZero })
	for len(terms) > 0 {
		n := 0
		for most := terms[0].deltasAtZero; n < len(terms) && terms[n].deltasAtZero == most; n++ {
			terms[n].deltasAtZero = 0
		}
		if q := s.Measure(Function{terms[:n]}, v).Quantiles(); len(q.steps) > 0 {
			return q.draw
		}
		terms = terms[n:]
	}
	work.Abandon(ErrNegative) // nothing is left only if parts have cancelled
	return nil
}

// Quantiles inverts the distribution function of a measure. It is safe for concurrent use.
type Quantiles struct {
	steps []step
	total symbolic.Rat
}

// step is a point mass, or an interval with one polynomial and no point mass inside.
type step struct {
	from, width  symbolic.Rat
	before, mass symbolic.Rat
	share        func() func(t float64) float64 // of the mass that lies before from + t·width
}

// Quantiles lays m out for inversion.
func (m *Measure) Quantiles() *Quantiles {
	q := &Quantiles{}
	add := func(s step) {
		s.before, q.total = q.total, q.total.Add(s.mass)
		q.steps = append(q.steps, s)
	}
	stops := make([]axis.Cut, len(m.points))
	for i, p := range m.points {
		stops[i] = axis.Cut{At: p.At, Side: axis.Before}
	}
	cuts, pairs := overlay(m.cumulative.cuts, stops)
	passed := 0
	for i, pair := range pairs {
		if pair[1] > passed {
			add(step{from: m.points[passed].At, mass: m.points[passed].Mass})
			passed++
		}
		if p, where := m.cumulative.pieces[pair[0]], axis.Piece(cuts, i); p.Len() > 1 && !where.ZeroLength() {
			from, width, start := where.Lo.At, where.Length(), p.At(where.Lo.At)
			mass := minus(p.At(where.Hi.At), start).Coef(0)
			add(step{from: from, width: width, mass: mass, share: sync.OnceValue(func() func(float64) float64 {
				return evaluator(minus(p, start).Compose(width, from).Scale(mass.Inv()))
			})})
		}
	}
	return q
}

// evaluator returns p on [0, 1], in floating point where that loses few digits.
func evaluator(p symbolic.Dense) func(float64) float64 {
	const maxCondition = 1e3
	coefs, condition := make([]float64, p.Len()), 0.0
	for k := 0; k < p.Len() && condition <= maxCondition; k++ {
		coefs[k] = p.Float64(k)
		condition += math.Abs(coefs[k])
	}
	if condition > maxCondition {
		return func(t float64) float64 { return p.At(symbolic.FromFloat(t)).Float64(0) }
	}
	return func(t float64) (sum float64) {
		for _, c := range slices.Backward(coefs) {
			sum = float64(sum*t) + c // the conversion forbids fusing, so all machines draw alike
		}
		return sum
	}
}

// At returns a least value below which lies the share p of a measure whose total is positive.
func (q *Quantiles) At(p float64) symbolic.Rat {
	target := q.total.Mul(symbolic.FromFloat(p))
	s := q.steps[slices.IndexFunc(q.steps, func(s step) bool { return s.mass.Sign() > 0 && target.Cmp(s.before.Add(s.mass)) <= 0 })]
	if s.share == nil {
		return s.from
	}
	t := invert.Monotone(s.share(), target.Sub(s.before).Quo(s.mass).Float64())
	return s.from.Add(s.width.Mul(symbolic.FromFloat(t)))
}

// draw also probes a random place for a falling distribution function, which inversion would step over.
func (q *Quantiles) draw(uniform func() float64) symbolic.Rat {
	const stride, noise = 0x1p-10, 1e-9
	if slices.ContainsFunc(q.steps, func(s step) bool { return s.mass.Sign() <= 0 }) {
		work.Abandon(ErrNegative)
	}
	probed, t := q.steps[int(uniform()*float64(len(q.steps)))], math.Floor(uniform()/stride)*stride
	if probed.share != nil && probed.share()(t+stride) < probed.share()(t)-noise {
		work.Abandon(ErrNegative)
	}
	return q.At(uniform() + 0x1p-54)
}
