package fitted

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// lattice is a function of two whole numbers v and y, which is summed over v.
type lattice struct {
	windows []window
	rows    []row

	joint    *problem.Weight // in the variables 0 and 1; nil for none
	values   *pool           // of its factors that are no comparisons
	switches *pool           // of the others; nil for none

	grain    int64 // along v
	isJagged bool
	depth    float64
	terms    atomic.Int64 // that all its sums have taken
}

// row is a sequence at v·V + y·Y + C, in which V is not 0.
type row struct {
	*series.Sequence
	v, y, c int64
}

// window holds v·V + y·Y, in which V is positive, between two numbers.
type window struct{ v, y, from, to int64 }

// pool evaluates a weight at whole numbers, on any goroutine.
type pool struct{ evaluators sync.Pool }

func poolOf(w *problem.Weight, vars ...int) *pool {
	program := numeric.Compile(w, vars...)
	return &pool{sync.Pool{New: func() any { return program.Evaluator() }}}
}

func (p *pool) at(inputs ...tracked.Real) series.Number {
	const tolerance = 2e-14
	own := p.evaluators.Get().(*numeric.Evaluator)
	defer p.evaluators.Put(own)
	return numberOf(evaluator{own}.at(tolerance, inputs...))
}

func whole(n int64) tracked.Real { return tracked.Of(exactly(n)) }

func numberOf(e curve.Estimate, negative bool) series.Number {
	switch {
	case e.IsZero():
		return series.Number{}
	case math.Abs(e.Log.Hi) > series.MaxTwos:
		return series.Scaled(1, 0, int64(math.Copysign(2*series.MaxTwos, e.Log.Hi)))
	}
	x, rel, twos := inTwos(e)
	if negative {
		x = -x
	}
	return series.Scaled(x, rel, twos)
}

// numberOfValue returns v·exp(level).
func numberOfValue(v value.Value, level symbolic.Rat) series.Number {
	if v.IsZero() {
		return series.Number{}
	}
	own, rel, size := v.InUnits()
	unit := numberOf(estimateOf(size, level), false)
	return series.Number{Value: own, Err: rel, Size: max(1, math.Abs(own)+rel)}.Times(unit)
}

// timesSum returns t times a sum over v.
func (t term) timesSum(sum series.Number, v int) term {
	if sum.IsInfinite() {
		t.divergent = []int{v}
	} else {
		t.coef = t.coef.Mul(valueOfNumber(sum))
	}
	return t
}

func valueOfNumber(x series.Number) value.Value {
	if x.IsZero() {
		return value.Value{}
	}
	return value.Numeric(x.Value, x.Err, max(math.Abs(x.Value), x.Err)).Mul(value.Scaled(1, 0, x.Twos))
}

// latticeOf returns the factors of t, all of which hold v and otherwise only y. Its coefficient is left out.
func (s Space) latticeOf(t term, v, y int) *lattice {
	k := &lattice{grain: 1, depth: s.Depth + 2}
	if s.slicing > 0 {
		k.depth += 30
	}
	for _, c := range t.constraints {
		sign := symbolic.Int(int64(c.Axis.Coef(v).Sign()))
		from, to := wholesIn(c.Map(sign, symbolic.Rat{}))
		k.windows = append(k.windows, window{small(c.Axis.Coef(v).Abs()), small(c.Axis.Coef(y).Mul(sign)), from, to})
	}
	for _, own := range t.tallies {
		k.rows = append(k.rows, row{own.Sequence, small(own.form.Coef(v)), small(own.form.Coef(y)), small(own.form.Const)})
	}
	for _, r := range t.ridges {
		a, scale := axis.Of(r.form)
		k.rows = append(k.rows, row{sequenceOfRidge(r, scale), small(a.Coef(v)), small(a.Coef(y)), 0})
	}
	formulas := slices.Clone(t.formulas)
	for _, p := range t.powers {
		formulas = append(formulas, formulaOf(p.weight()))
	}
	if t.exponent.Len() > 0 {
		formulas = append(formulas, formulaOf(problem.Exponential(t.exponent, 0)))
	}
	for len(formulas) > 0 {
		a := formulas[0].axis
		var factors []*problem.Weight
		formulas = slices.DeleteFunc(formulas, func(f formula) bool {
			isAlike := f.axis == a || f.axis != nil && a != nil && f.axis.Key == a.Key
			if isAlike {
				factors = append(factors, f.Weight)
			}
			return isAlike
		})
		if w := problem.Mul(factors...); a == nil {
			k.setJoint(problem.Substitution(s.Job, problem.Basis{v: symbolic.Variable(0), y: symbolic.Variable(1)}).Weight(w))
		} else {
			w = problem.Substitution(s.Job, onVariable(a, 0)).Weight(w)
			k.rows = append(k.rows, row{sequenceOf(s.Job, w, t.interval(a)), small(a.Coef(v)), small(a.Coef(y)), 0})
		}
	}
	for _, r := range k.rows {
		k.grain, k.isJagged = min(series.Irregular, k.grain*max(r.Grain, 1)), k.isJagged || r.Jagged
	}
	return k
}

func (k *lattice) setJoint(w *problem.Weight) {
	scale, factors := w.Factors()
	var switches []*problem.Weight
	factors = slices.DeleteFunc(factors, func(w *problem.Weight) bool {
		if w.IsSwitch() {
			switches = append(switches, w)
		}
		return w.IsSwitch()
	})
	k.joint = problem.Mul(factors...).Times(scale)
	if k.values = poolOf(k.joint, 0, 1); jumpsAnywhere(k.joint) {
		k.grain = series.Irregular
	}
	if len(switches) > 0 {
		k.switches, k.isJagged = poolOf(problem.Mul(switches...), 0, 1), true
	}
}

func marked(marks []int64, x float64) []int64 {
	if math.Abs(x) < series.Limit/4 {
		return append(marks, int64(math.Round(x)))
	}
	return marks
}

// marksOf returns those of a weight in the variable 0.
func marksOf(job *work.Job, w *problem.Weight, within numeric.Span) (marks []int64) {
	var survey numeric.Survey
	survey.Add(job, w, within)
	for _, x := range survey.Breaks {
		marks = marked(marks, x.Float64())
	}
	for _, l := range survey.Landmarks {
		marks = marked(marks, l.At.Float64())
	}
	return marks
}

func sequenceOf(job *work.Job, w *problem.Weight, within axis.Interval) *series.Sequence {
	outline, values := series.Outline{Marks: marksOf(job, w, numeric.SpanOf(within))}, poolOf(w, 0)
	if applies(w, problem.FloorOf) {
		outline.Grain = series.Irregular
	}
	return series.New(outline, func(_ *work.Job, n int64) series.Number { return values.at(whole(n)) })
}

// sequenceOfRidge returns a ridge as a function of its axis, of which its form is a multiple.
func sequenceOfRidge(r ridge, scale symbolic.Rat) *series.Sequence {
	var outline series.Outline
	factor := curve.Factor{Curve: r.Curve, Slope: twofold.Near(scale), Offset: twofold.Near(r.form.Const)}
	for _, m := range (&curve.Integrand{Factors: []curve.Factor{factor}}).Marks() {
		if m.Peak || m.Order < 2 {
			outline.Marks = marked(outline.Marks, m.At.Hi)
		}
	}
	return series.New(outline, func(_ *work.Job, n int64) series.Number {
		return numberOfValue(r.at(scale.Mul(symbolic.Int(n)).Add(r.form.Const)), symbolic.Rat{})
	})
}

// between returns what the windows leave of v.
func (k *lattice) between(y int64) (from, to int64) {
	from, to = -series.Limit, series.Limit
	for _, w := range k.windows {
		if w.from > -series.Limit {
			from = max(from, -series.FloorDiv(w.y*y-w.from, w.v))
		}
		if w.to < series.Limit {
			to = min(to, series.FloorDiv(w.to-w.y*y, w.v))
		}
	}
	return from, to
}

// at returns the value at a place within the windows.
func (k *lattice) at(job *work.Job, v, y int64) series.Number {
	x := series.One
	for i := 0; i < len(k.rows) && !x.IsZero(); i++ {
		r := &k.rows[i]
		if n := float64(r.v)*float64(v) + float64(r.y)*float64(y); math.Abs(n) > 4*series.Limit {
			work.Abandon(series.ErrTooMany)
		}
		x = x.Times(r.At(job, r.v*v+r.y*y+r.c))
	}
	if k.joint != nil && !x.IsZero() {
		x = x.Times(k.values.at(whole(v), whole(y)))
	}
	if k.switches != nil && k.switches.at(whole(v), whole(y)).IsZero() {
		x.Value, x.Err = 0, 0
	}
	return x
}

// series returns the sum over v at one y.
func (k *lattice) series(job *work.Job, y int64) series.Series {
	const short, maxTerms, maxInAll = 32, 1 << 24, 1 << 29
	s := series.Series{Outline: series.Outline{Grain: k.grain, Jagged: k.isJagged}, Depth: k.depth, MaxTerms: maxTerms}
	for _, w := range k.windows {
		if math.Abs(float64(w.y)*float64(y)) > 2*series.Limit {
			work.Abandon(series.ErrTooMany)
		}
	}
	taken := 0
	s.Term = func(v int64) series.Number {
		if taken++; taken%16 == 0 && k.terms.Add(16) > maxInAll {
			work.Abandon(series.ErrTooMany)
		}
		return k.at(job, v, y)
	}
	if s.From, s.To = k.between(y); s.To-s.From < short {
		return s
	}
	for _, r := range k.rows {
		for _, n := range r.Marks {
			s.Marks = marked(s.Marks, float64(n-r.c-r.y*y)/float64(r.v))
		}
	}
	if k.joint != nil {
		w := problem.Substitution(job, problem.Basis{1: constant(symbolic.Int(y))}).Weight(k.joint)
		s.Marks = append(s.Marks, marksOf(job, w, numeric.Span{Lo: float64(s.From), Hi: float64(s.To)})...)
	}
	return s
}

// stripe is parallel lines v·V + y·Y = one of some levels.
type stripe struct {
	v, y, grain float64
	levels      []float64
}

func (k *lattice) stripes() (stripes []stripe) {
	for _, w := range k.windows {
		own := stripe{v: float64(w.v), y: float64(w.y), grain: 1}
		for _, end := range []int64{w.from, w.to} {
			if max(end, -end) < series.Limit {
				own.levels = append(own.levels, float64(end))
			}
		}
		stripes = append(stripes, own)
	}
	for _, r := range k.rows {
		own := stripe{v: float64(r.v), y: float64(r.y), grain: float64(max(r.Grain, 1))}
		for _, n := range r.Marks {
			own.levels = append(own.levels, float64(n-r.c))
		}
		stripes = append(stripes, own)
	}
	return stripes
}

// outline returns that of the sums along y. They have marks where those of two factors cross,
// and a grain from each factor that moves by less than a whole step of v.
func (k *lattice) outline() series.Outline {
	o, grain, stripes := series.Outline{Jagged: k.isJagged}, 1.0, k.stripes()
	for _, a := range stripes {
		if a.y != 0 {
			grain = max(grain, math.Abs(a.v), a.grain)
		}
		for _, b := range stripes {
			if cross := a.v*b.y - b.v*a.y; cross != 0 {
				grain = max(grain, a.grain*math.Abs(b.v/cross))
			}
		}
	}
	if k.joint != nil {
		(&problem.Walker{Weight: func(w *problem.Weight) {
			if w.Is(problem.Peaked) && isLinear(w.Args[1]) {
				l, _ := problem.Expand(nil, w.Args[1]).Linear()
				stripes = append(stripes, stripe{v: l.Coef(0).Float64(), y: l.Coef(1).Float64(), levels: []float64{-l.Const.Float64()}})
			}
		}}).WalkWeight(k.joint)
	}
	for i, a := range stripes {
		for _, b := range stripes[:i] {
			for _, m := range a.levels {
				for _, n := range b.levels {
					o.Marks = marked(o.Marks, (a.v*n-b.v*m)/(a.v*b.y-b.v*a.y))
				}
			}
		}
	}
	if o.Grain = int64(min(series.Irregular, math.Ceil(grain))); k.grain == series.Irregular {
		o.Grain = series.Irregular
	}
	return o
}
