package gauss

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/invert"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Fix returns f with the variables that point holds set to their values.
func (s Space) Fix(f Function, point map[int]symbolic.Rat) Function {
	parts := make([]Function, len(f))
next:
	for i, t := range f {
		vars := slices.Concat(t.ties()...)
		slices.Sort(vars)
		for _, v := range slices.Compact(vars) {
			if x, fixed := point[v]; fixed && !slices.Contains(t.marked, v) {
				var left bool
				if t, left = t.substituted(v, symbolic.Linear{Const: x}); !left {
					continue next
				}
			}
		}
		parts[i] = s.settled(t)
	}
	return s.Sum(parts...)
}

// Rescale returns numbers as they are, since floating point does not grow.
func (s Space) Rescale(list []Function) []Function { return list }

// Distribution is a function of one variable, divided by its integral.
type Distribution struct {
	Total, Mean, Variance value.Value
	Points                []Point // rising

	parts   []func(x symbolic.Rat) float64 // each term's share of the density up to x
	breaks  []symbolic.Rat                 // where the density may jump
	density float64                        // the share that is not in points
}

// Point is a point mass.
type Point struct {
	At   symbolic.Rat
	Mass value.Value
}

// moment returns the integral of f times the k-th power of v - centre. It abandons the job if that diverges.
func (s Space) moment(f Function, v int, centre symbolic.Rat, k int) value.Value {
	for range k {
		f = s.Mul(f, s.Poly(symbolic.Linear{Terms: symbolic.Variable(v).Terms, Const: centre.Neg()}.Poly()))
	}
	integral, err := s.Integrate(f, []int{v}).Number()
	work.Abandon(err)
	return integral
}

func share(part, total value.Value) float64 {
	ratio, _ := part.Quo(total)
	return ratio.Float64()
}

// Distribution returns that of f, whose only variable is v, or nil if its integral is zero.
func (s Space) Distribution(f Function, v int) (d *Distribution, err error) {
	err = s.Job.Attempt(func() error { d = s.distribution(f, v); return nil })
	return d, err
}

func (s Space) distribution(f Function, v int) *Distribution {
	d := &Distribution{Total: s.moment(f, v, symbolic.Rat{}, 0).Settled(), density: 1}
	if d.Total.MayBeZero() {
		return nil
	}
	d.Mean, _ = s.moment(f, v, symbolic.Rat{}, 1).Settled().Quo(d.Total)
	d.Variance, _ = s.moment(f, v, symbolic.FromFloat(d.Mean.Float64()), 2).Quo(d.Total)
	for _, t := range f {
		if t.deltasAtZero > 0 {
			continue
		}
		if len(t.masses) > 0 {
			mass, _ := s.moment(Function{t}, v, symbolic.Rat{}, 0).Quo(d.Total)
			d.addPoint(t.masses[0].Solve(v).Const, mass)
			continue
		}
		for _, c := range s.boxed(t, v).constraints {
			for _, cut := range []axis.Cut{c.Lo, c.Hi} {
				if u, single := c.Axis.Var(); single && u == v && cut.Finite() {
					d.breaks = append(d.breaks, cut.At)
				}
			}
		}
		d.parts = append(d.parts, s.shareUpTo(t, v, d.Total))
	}
	return d
}

func (d *Distribution) addPoint(at symbolic.Rat, mass value.Value) {
	d.density -= mass.Float64()
	switch i, known := slices.BinarySearchFunc(d.Points, at, func(p Point, at symbolic.Rat) int { return p.At.Cmp(at) }); {
	case known:
		d.Points[i].Mass = d.Points[i].Mass.AddDependent(mass)
	case !mass.IsZero():
		d.Points = slices.Insert(d.Points, i, Point{at, mass})
	}
}

// shareUpTo returns the integral of t up to a point, over total. A term in v alone is laid out once.
func (s Space) shareUpTo(t term, v int, total value.Value) func(symbolic.Rat) float64 {
	if alone := s.boxed(t, v); len(t.marked) == 0 && axis.NewPath(nil, true).Admits(alone.constraints...) {
		alone.marked = []int{v}
		n := newNumeric(alone, true)
		l, factor := n.last(make([]float64, 1), make([]float64, n.degree+1)), share(n.factor, total)
		return func(x symbolic.Rat) float64 {
			return factor * l.integral(n.extents[0][0], min(n.extents[0][1], x.Sub(n.origin[0]).Quo(n.unit[0]).Float64())).value
		}
	}
	return func(x symbolic.Rat) float64 {
		below := s.Indicator(axis.Constraint{Axis: axis.OfVar(v), Interval: axis.Below(axis.Cut{At: x, Side: axis.Before})})
		return share(s.moment(s.Mul(Function{t}, below), v, symbolic.Rat{}, 0), total)
	}
}

func (d *Distribution) upTo(x float64) (sum float64) {
	for _, part := range d.parts {
		sum += part(symbolic.FromFloat(x))
	}
	return sum
}

// span returns an interval that leaves out at most the given shares of the density, below and above.
func (d *Distribution) span(below, above float64) (lo, hi float64) {
	const maxSteps = 60
	mean, sd := d.Mean.Float64(), math.Sqrt(math.Abs(d.Variance.Float64()))
	lo, hi = mean-sd, mean+sd
	for i := 0; i < maxSteps && math.Abs(d.upTo(lo)) > below; i++ {
		lo -= (mean - lo) / 2
	}
	for i := 0; i < maxSteps && math.Abs(d.density-d.upTo(hi)) > above; i++ {
		hi += (hi - mean) / 2
	}
	return lo, hi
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
		if d := s.distribution(hit, v); d != nil && d.Total.Float().Sign() > 0 {
			return d.draw
		} else if d != nil {
			break
		}
		f = slices.DeleteFunc(f, func(t term) bool { return t.deltasAtZero == most })
	}
	work.Abandon(xadd.ErrNegative)
	return nil
}

func (d *Distribution) draw(uniform func() float64) symbolic.Rat {
	const noise = 1e-7
	u := uniform()
	for i, p := range d.Points {
		if u -= p.Mass.Float64(); u < 0 || len(d.parts) == 0 && i == len(d.Points)-1 {
			return p.At
		}
	}
	u = max(1e-12, min(d.density-1e-12, u))
	lo, hi := d.span(u, d.density-u)
	from, to := d.upTo(lo), d.upTo(hi)
	probe := lo + uniform()*(hi-lo)
	if len(d.Points) == 0 && d.upTo(probe+(hi-lo)/64) < d.upTo(probe)-noise-d.Total.RelativeNoise() || d.Variance.Float64() < 0 {
		work.Abandon(xadd.ErrNegative)
	}
	t := invert.Monotone(func(t float64) float64 { return (d.upTo(lo+t*(hi-lo)) - from) / (to - from) }, (u-from)/(to-from))
	return symbolic.FromFloat(lo + t*(hi-lo))
}

// Approximation returns the distribution as a piecewise polynomial in v, whose
// distribution function is within about 1e-8 of the true one, or within its sampling error.
func (d *Distribution) Approximation(job *work.Job, v int) xadd.Function {
	space := xadd.NewSpace(job, nil)
	var parts []xadd.Function
	for _, p := range d.Points {
		parts = append(parts, space.Mul(space.Poly(symbolic.Constant(symbolic.FromFloat(p.Mass.Float64()))), space.Delta(symbolic.Linear{Terms: symbolic.Variable(v).Terms, Const: p.At.Neg()})))
	}
	if len(d.parts) == 0 {
		return space.Sum(parts...)
	}
	tolerance := 1e-8 + 4*d.Total.RelativeNoise()
	lo, hi := d.span(tolerance/10, tolerance/10)
	breaks := []float64{lo, hi}
	for _, at := range d.breaks {
		breaks = append(breaks, max(lo, min(hi, at.Float64())))
	}
	slices.Sort(breaks)
	var fit func(lo, hi float64, depth int)
	fit = func(lo, hi float64, depth int) {
		cdf, miss := d.interpolant(lo, hi)
		switch {
		case miss > tolerance && depth < 16:
			fit(lo, (lo+hi)/2, depth+1)
			fit((lo+hi)/2, hi, depth+1)
		case math.Abs(d.upTo(hi)-d.upTo(lo)) > 1e-14:
			where := axis.Interval{Lo: axis.Cut{At: symbolic.FromFloat(lo), Side: axis.Before}, Hi: axis.Cut{At: symbolic.FromFloat(hi), Side: axis.Before}}
			parts = append(parts, space.Mul(space.Poly(cdf.Derivative().Poly(v)), space.Indicator(axis.Constraint{Axis: axis.OfVar(v), Interval: where})))
		}
	}
	for breaks = slices.Compact(breaks); len(breaks) > 1; breaks = breaks[1:] {
		fit(breaks[0], breaks[1], 0)
	}
	return space.Sum(parts...)
}

// interpolant returns Newton's polynomial through the distribution function near
// the Chebyshev points of an interval, and how far it misses between them.
func (d *Distribution) interpolant(lo, hi float64) (symbolic.Dense, float64) {
	nodes := []float64{0, 1, 0.5, 0.15625, 0.84375, 0.3125, 0.6875, 0.03125, 0.96875}
	differences := make([]float64, len(nodes))
	for i, t := range nodes {
		differences[i] = d.upTo(lo + t*(hi-lo))
		for j := range i {
			differences[i] = (differences[i] - differences[j]) / (t - nodes[j])
		}
	}
	var p symbolic.Dense
	for i, c := range slices.Backward(differences) {
		p = p.Mul(symbolic.NewDense(symbolic.FromFloat(-nodes[i]), symbolic.Int(1))).Add(symbolic.NewDense(symbolic.FromFloat(c)))
	}
	miss := 0.0
	for _, t := range []float64{0.09375, 0.40625, 0.90625} {
		miss = max(miss, math.Abs(p.At(symbolic.FromFloat(t)).Float64(0)-d.upTo(lo+t*(hi-lo))))
	}
	inverse := symbolic.FromFloat(hi).Sub(symbolic.FromFloat(lo)).Inv()
	return p.Compose(inverse, symbolic.FromFloat(-lo).Mul(inverse)).Reduce(), miss
}
