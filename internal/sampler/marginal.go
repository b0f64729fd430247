package sampler

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"sort"
	"strconv"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/sampler/draw"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// empirical is a solver.Distribution made of a sorted cloud.
type empirical struct {
	*cloud
	mean, variance value.Value
	lo, hi         float64
	points         []solver.PointMass
	places         []float64 // of those, less the offset
}

// Marginal implements solver.Marginals.
func (s *Solver) Marginal(r solver.Request, given, term *model.Term) (solver.Distribution, error) {
	d := &empirical{lo: math.Inf(1), hi: math.Inf(-1)}
	err := s.attempt(r, func(own *session) (err error) {
		if d.cloud, err = own.cloud(given, term); err != nil {
			return err
		}
		d.sorted(own)
		for _, specks := range d.replicates {
			if len(specks) > 0 {
				d.lo, d.hi = min(d.lo, specks[0].at[0]), max(d.hi, specks[len(specks)-1].at[0])
			}
		}
		if d.jumps {
			d.findPoints()
		}
		d.mean, d.variance = s.moments(r, given, term)
		return nil
	})
	return d, err
}

// findPoints takes a value for a point mass if several replicates have drawn it, or if all the values are whole and not too many.
func (d *empirical) findPoints() {
	const several, most = 3, 1 << 16
	isWhole := d.offsets[0].Den().IsOne() && d.hi-d.lo < most
	votes := map[float64]int{}
	for _, specks := range d.replicates {
		last := math.NaN()
		for _, p := range specks {
			isWhole = isWhole && p.at[0] == math.Floor(p.at[0])
			if x := math.Float64frombits((math.Float64bits(p.at[0]+0) + 1<<9) &^ (1<<10 - 1)); x != last {
				votes[x], last = votes[x]+1, x
			}
		}
	}
	maps.DeleteFunc(votes, func(_ float64, n int) bool { return n < several && !isWhole })
	for _, x := range slices.Sorted(maps.Keys(votes)) {
		near, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', 13, 64))
		at := d.offsets[0].Add(symbolic.FromBig(near.Num(), near.Denom()))
		if n := len(d.points); len(votes) > most || n > 0 && math.Abs(x-d.places[n-1]) <= 2e-12*math.Abs(x) {
			continue
		}
		upTo, below := d.parts(d.passes(0, axis.Cut{At: at, Side: axis.After})), d.parts(d.passes(0, axis.Cut{At: at, Side: axis.Before}))
		for k := range upTo {
			upTo[k] -= below[k]
		}
		d.points, d.places = append(d.points, solver.PointMass{At: at, Mass: value.Estimated(d.chance(upTo)).AsProbability()}), append(d.places, x)
	}
}

// parts returns the weight in each replicate of the draws before the first that passes a test.
func (d *empirical) parts(passes func(float64) bool) (parts [draw.Replicates]float64) {
	for k, specks := range d.replicates {
		if n := sort.Search(len(specks), func(i int) bool { return passes(specks[i].at[0]) }); n > 0 {
			parts[k] = specks[n-1].weight
		}
	}
	return parts
}

func (d *empirical) upTo(x float64) (p float64) {
	for _, own := range d.parts(func(y float64) bool { return y > x }) {
		p += own
	}
	return p
}

// quantile returns the least draw that has a probability at or below it.
func (d *empirical) quantile(p float64) float64 {
	lo, hi := math.Nextafter(d.lo, math.Inf(-1)), d.hi
	for step := 0; step < 200; step++ {
		middle := lo/2 + hi/2
		if lo < 0 && hi > 0 {
			middle = 0
		} else if step%2 == 1 && lo*hi > 0 {
			middle = math.Copysign(math.Sqrt(math.Abs(lo))*math.Sqrt(math.Abs(hi)), lo)
		}
		if middle <= lo || middle >= hi {
			break
		}
		if d.upTo(middle) >= p {
			hi = middle
		} else {
			lo = middle
		}
	}
	return hi
}

func (*empirical) Pieces() ([]xadd.Piece, bool) { return nil, false }

func (d *empirical) PointMasses() []solver.PointMass { return d.points }

func (d *empirical) Moments() (mean, variance value.Value) { return d.mean, d.variance }

func (d *empirical) Below(c axis.Cut) (value.Value, error) {
	return value.Estimated(d.chance(d.parts(d.passes(0, c)))).AsProbability(), nil
}

// place returns a draw as a value of the term.
func (d *empirical) place(x float64) symbolic.Rat {
	if i, _ := slices.BinarySearch(d.places, x-1e-12*math.Abs(x)); i < len(d.places) && d.places[i] <= x+1e-12*math.Abs(x) {
		return d.points[i].At
	}
	return d.offsets[0].Add(symbolic.FromFloat(x))
}

func (d *empirical) Range() axis.Interval {
	tail := 1 / d.count
	return axis.Closed(d.place(d.quantile(tail)), d.place(d.quantile(1-tail)))
}

func (d *empirical) Quantile(p float64) symbolic.Rat { return d.place(d.quantile(p)) }

func (d *empirical) CDF(x float64) float64 {
	x -= d.offsets[0].Float64()
	return max(0, min(1, d.upTo(x+1e-12*min(math.Abs(x), math.MaxFloat64))))
}

// Density is the slope of the distribution function across a window that holds more draws the more there are.
func (d *empirical) Density(x float64) float64 {
	if x -= d.offsets[0].Float64(); !(d.lo <= x && x <= d.hi) {
		return 0
	}
	p := max(0, min(1, d.upTo(x)))
	reach := max(8/d.count, math.Sqrt(p*(1-p))*math.Pow(d.count, -0.3))
	lo, hi := d.quantile(max(p-reach, 0)), d.quantile(min(p+reach, 1))
	mass := d.upTo(hi) - d.upTo(lo)
	for i, at := range d.places {
		if lo < at-1e-12*math.Abs(at) && at <= hi+1e-12*math.Abs(hi) {
			mass -= d.points[i].Mass.Float64()
		}
	}
	if !(lo < hi) || mass < 1e-9 {
		return 0
	}
	return mass / (hi - lo)
}
