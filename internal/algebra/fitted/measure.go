package fitted

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Measure is a function of one variable, laid out for many questions. It is immutable.
type Measure struct {
	Total  value.Value
	Points []Point // rising; where an integer has very many values, they count as a density instead
	parts  []part
	sums   []sum
}

// Point is a point mass.
type Point struct {
	At    symbolic.Rat
	Mass  value.Value
	share float64
	alone value.Value // the part of it that no sum holds
}

// faint is the share of a part that no distribution function in floating point shows.
const faint = 1e-30

// part is a term of the density, which has one sign.
type part struct {
	*curve.Table
	origin, unit symbolic.Rat
	within       axis.Interval
	coef         value.Value // of its table
	share        float64     // of the total
}

func (p *part) local(x symbolic.Rat) twofold.Number {
	from, _ := ends(axis.Closed(x, x).Preimage(p.unit, p.origin))
	return from
}

// Measure lays out f, whose only variable is v. It abandons the job if the integral diverges.
func (s Space) Measure(f Function, v int) *Measure {
	m, along := &Measure{}, axis.OfVar(v)
	var masses []value.Value
	for _, t := range s.Flattened(f, v) {
		within := t.interval(along).Meet(s.Box.At(v))
		switch {
		case t.deltasAtZero > 0 || within.Empty() || within.ZeroLength() && len(t.masses) == 0:
			continue
		case len(t.divergent) > 0:
			work.Abandon(Diverges{t.divergent[0], t.isProven})
		case len(t.masses) > 0:
			mass, _ := s.Integrate(Function{t}, []int{v}).Number()
			if !mass.IsZero() {
				m.Points, m.Total = append(m.Points, Point{At: t.masses[0].Solve(v).Const, Mass: mass, alone: mass}), m.Total.Add(mass)
			}
			continue
		case len(t.combs) > 0:
			m.addSum(s, t)
			continue
		case len(t.tallies) > 0:
			work.Abandon(ErrDense)
		}
		for _, t := range s.positive(t, v) {
			own := onAxis(t, along, within)
			if own.within.ZeroLength() {
				continue
			}
			frame := own.plane.frame()
			p := part{Table: frame.integrand().Table(s.Job), origin: frame.v, unit: frame.vUnit, within: own.within}
			if p.Total.Diverges() {
				work.Abandon(Diverges{v, p.Total.Excess == 0})
			}
			if p.coef = t.coef.Mul(value.Exp(constantOf(t.exponent).Add(frame.level))).Mul(value.Of(p.unit)); !p.Total.IsZero() {
				m.parts, masses = append(m.parts, p), append(masses, p.coef.Mul(valueOf(p.Total)))
			}
		}
	}
	m.Total = m.Total.Add(value.Sum(masses))
	m.mergePoints()
	share := func(mass value.Value) float64 { ratio, _ := mass.Quo(m.Total); return ratio.Float64() }
	for i := range m.parts {
		m.parts[i].share = share(masses[i])
	}
	for _, own := range m.unlisted() {
		own.share = share(own.total)
	}
	for i := range m.Points {
		m.Points[i].share = share(m.Points[i].Mass)
	}
	return m
}

// mergePoints puts the points in order, with one at each place.
func (m *Measure) mergePoints() {
	slices.SortStableFunc(m.Points, func(p, q Point) int { return p.At.Cmp(q.At) })
	merged := m.Points[:0]
	for _, p := range m.Points {
		if n := len(merged) - 1; n >= 0 && merged[n].At.Equal(p.At) {
			merged[n].Mass, merged[n].alone = merged[n].Mass.Add(p.Mass), merged[n].alone.Add(p.alone)
		} else {
			merged = append(merged, p)
		}
	}
	m.Points = merged
}

// Of returns the mass of an interval, with the relative accuracy of the function there.
func (m *Measure) Of(job *work.Job, i axis.Interval) (mass value.Value) {
	for _, p := range m.Points {
		if i.Has(p.At) {
			mass = mass.Add(p.alone)
		}
	}
	for _, own := range m.sums {
		mass = mass.Add(own.within(job, i))
	}
	for _, p := range m.parts {
		if own := i.Meet(p.within); i.Covers(p.within) {
			mass = mass.Add(p.coef.Mul(valueOf(p.Total)))
		} else if !own.ZeroLength() {
			from, to := ends(own.Preimage(p.unit, p.origin))
			mass = mass.Add(p.coef.Mul(valueOf(p.Between(job, from, to))))
		}
	}
	return mass
}

// Density returns that at x, over the total. Where two pieces meet, it is that of the later.
func (m *Measure) Density(x symbolic.Rat) float64 {
	sum, size := 0.0, 0.0
	for _, p := range m.parts {
		own := p.share * p.Density(p.local(x)) / p.unit.Float64()
		sum, size = sum+own, size+math.Abs(own)
	}
	for _, own := range m.unlisted() {
		sum += own.share * own.density(x)
	}
	if math.Abs(sum) < 1e-11*size { // only the error is left
		return 0
	}
	return sum
}

// CDF returns the share of the total at or below x, to an absolute error.
func (m *Measure) CDF(x symbolic.Rat) (sum float64) {
	for _, p := range m.Points {
		if p.At.Cmp(x) <= 0 {
			sum += p.share
		}
	}
	for _, p := range m.parts {
		if math.Abs(p.share) > faint {
			sum += p.share * p.Below(p.local(x))
		}
	}
	for _, own := range m.unlisted() {
		sum += own.share * own.below(x)
	}
	return sum
}

func (p *part) quantile(share float64) symbolic.Rat {
	return clamped(p.origin.Add(p.unit.Mul(p.Quantile(share).Rat())), p.within)
}

// Moments returns the mean and the variance of f, which m lays out. Either may be infinite, and then the mean may be undefined.
// It also reports whether a guessed tail may be all that makes one infinite.
func (s Space) Moments(f Function, v int, m *Measure) (mean, variance value.Value, isGuessed bool) {
	about := func(centre symbolic.Rat, n int, side axis.Interval) (value.Value, bool) {
		distance := symbolic.Variable(v).Sub(constant(centre))
		g := s.Mul(s.Mul(f, s.Indicator(axis.Constrain(distance, side))), s.Power(distance.Poly(), n))
		moment, err := s.Integrate(g, []int{v}).Number()
		if d, diverges := errors.AsType[Diverges](err); diverges && !d.IsProven {
			isGuessed = true
		}
		moment, _ = moment.Quo(m.Total)
		return moment, err == nil
	}
	median, origin := m.Quantile(0.5), axis.Cut{Side: axis.After}
	below, isBoundedBelow := about(median, 1, axis.Below(origin))
	above, isBoundedAbove := about(median, 1, axis.Above(origin))
	switch {
	case !isBoundedBelow && !isBoundedAbove:
		return value.Beyond(math.NaN()), value.Beyond(math.Inf(1)), isGuessed
	case !isBoundedBelow:
		return value.Beyond(math.Inf(-1)), value.Beyond(math.Inf(1)), isGuessed
	case !isBoundedAbove:
		return value.Beyond(math.Inf(1)), value.Beyond(math.Inf(1)), isGuessed
	}
	// The mean is within a deviation of the median, so little cancels.
	shift := below.Add(above)
	mean = shift.Add(value.Of(median)).Settled()
	square, finite := about(median, 2, axis.Line())
	if !finite {
		return mean, value.Beyond(math.Inf(1)), isGuessed
	}
	return mean, square.Add(shift.Mul(shift).Mul(value.Of(minusOne))), false
}

// Bulk returns the least closed interval that holds all but negligible tails.
func (m *Measure) Bulk() axis.Interval {
	const tail = 1e-7
	bulk, low, high := m.support(), m.Quantile(tail), m.Quantile(1-tail)
	if width := high.Sub(low); !width.IsZero() || !bulk.Bounded() {
		if !bulk.Lo.Finite() || low.Sub(bulk.Lo.At).Cmp(width) > 0 {
			bulk.Lo = axis.Cut{At: low, Side: axis.Before}
		}
		if !bulk.Hi.Finite() || bulk.Hi.At.Sub(high).Cmp(width) > 0 {
			bulk.Hi = axis.Cut{At: high, Side: axis.After}
		}
	}
	return bulk
}

// support returns the least closed interval outside which there is no mass.
func (m *Measure) support() axis.Interval {
	var hulls []axis.Interval
	for _, p := range m.Points {
		hulls = append(hulls, axis.Closed(p.At, p.At))
	}
	for _, p := range m.parts {
		hulls = append(hulls, p.within)
	}
	for _, own := range m.unlisted() {
		hulls = append(hulls, axis.Closed(own.quantile(1e-15), own.quantile(1-1e-12)))
	}
	for _, i := range hulls[1:] {
		hulls[0] = hulls[0].Hull(i)
	}
	return closure(hulls[0])
}

// Quantile returns a least value at or below which lies a share of the total.
func (m *Measure) Quantile(share float64) symbolic.Rat {
	sums := m.unlisted()
	if len(m.Points) == 0 && len(m.parts) == 1 && len(sums) == 0 {
		return m.parts[0].quantile(share)
	} else if len(m.Points) == 0 && len(m.parts) == 0 && len(sums) == 1 {
		return sums[0].quantile(share)
	}
	// Each part knows its own scale, so its quantiles bracket the answer far better than halving would.
	var places []symbolic.Rat
	for _, p := range m.Points {
		places = append(places, p.At)
	}
	for _, own := range []float64{1e-15, 1e-6, 0.02, 0.5, 0.98, 1 - 1e-6, 1 - 1e-15} {
		for _, p := range m.parts {
			if math.Abs(p.share) > faint {
				places = append(places, p.quantile(own))
			}
		}
		for _, s := range sums {
			places = append(places, s.quantile(own))
		}
	}
	slices.SortFunc(places, symbolic.Rat.Cmp)
	i, _ := slices.BinarySearchFunc(places, share, func(x symbolic.Rat, share float64) int { return int(math.Copysign(1, m.CDF(x)-share)) })
	if i == 0 || i == len(places) {
		return places[min(i, len(places)-1)]
	}
	lo, width := places[i-1], places[i].Sub(places[i-1])
	at := func(t float64) symbolic.Rat { return lo.Add(width.Mul(symbolic.FromFloat(t))) }
	below, above := 0.0, 1.0
	for range 56 {
		if t := (below + above) / 2; m.CDF(at(t)) < share {
			below = t
		} else {
			above = t
		}
	}
	return at(above)
}

// draw returns a value from a measure whose total is positive. If some parts are negative, it also probes for a negative density.
func (m *Measure) draw(uniform func() float64) symbolic.Rat {
	if slices.ContainsFunc(m.Points, func(p Point) bool { return p.share < 0 }) {
		work.Abandon(xadd.ErrNegative)
	}
	u := uniform()
	if i := slices.IndexFunc(m.parts, func(p part) bool { return p.share < 0 }); i >= 0 {
		for _, p := range m.parts {
			if p.share < 0 && m.Density(p.quantile(uniform())) < 0 {
				work.Abandon(xadd.ErrNegative)
			}
		}
		return m.Quantile(u + 0x1p-54)
	}
	sums := m.unlisted()
	for i, own := range sums {
		if u -= own.share; u < 0 || len(m.parts)+len(m.Points) == 0 && i+1 == len(sums) {
			return own.quantile(uniform() + 0x1p-54)
		}
	}
	for i, p := range m.Points {
		if u -= p.share; u < 0 || len(m.parts) == 0 && i+1 == len(m.Points) {
			return p.At
		}
	}
	i := 0
	for ; i+1 < len(m.parts) && u >= m.parts[i].share; i++ {
		u -= m.parts[i].share
	}
	return m.parts[i].quantile(uniform() + 0x1p-54)
}

// Prepare returns a function that draws from f, whose only variable is v. Where
// earlier draws have hit point masses, only the terms with the most hits count.
func (s Space) Prepare(f Function, v int) func(uniform func() float64) symbolic.Rat {
	for f = slices.Clone(f); len(f) > 0; {
		most := slices.MaxFunc(f, func(t, u term) int { return t.deltasAtZero - u.deltasAtZero }).deltasAtZero
		var hit Function
		for _, t := range f {
			if t.deltasAtZero == most {
				t.deltasAtZero = 0
				hit = append(hit, t)
			}
		}
		if m := s.Measure(s.levelled(hit), v); m.Total.Sign() > 0 {
			return m.draw
		} else if !m.Total.MayBeZero() {
			break
		}
		f = slices.DeleteFunc(f, func(t term) bool { return t.deltasAtZero == most })
	}
	work.Abandon(xadd.ErrNegative)
	return nil
}

// levelled returns f, whose terms it may change, with no error in their coefficients. A draw needs only their ratios.
func (Space) levelled(f Function) Function {
	for i, t := range f {
		number, level := t.coef.Split()
		if frac, twos := number.Frexp(); frac != 0 {
			f[i].coef = value.Scaled(frac, 0, twos).Mul(value.Exp(level))
		}
	}
	return f
}
