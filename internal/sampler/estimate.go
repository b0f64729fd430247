package sampler

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/sampler/draw"
	"github.com/xsdd-go/xsdd/internal/sampler/recipe"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// addend is one integral, with its draws so far.
type addend struct {
	*recipe.Integrand
	run     *draw.Run // nil if it is plainly 0
	isAbout bool      // it leaves out what the question does not touch
}

func (a *addend) hasWeight() bool { return a.run != nil && !math.IsInf(a.run.Sums().Level, -1) }

func (a *addend) isConstant() bool { return len(a.Labels) == 0 }

func (a *addend) isZero() bool { return a.run == nil || a.isConstant() && !a.hasWeight() && a.IsFlat }

// exact returns the integral of the weight, if that is a fraction that has never been rounded.
func (a *addend) exact() (symbolic.Rat, bool) {
	if a.run == nil {
		return symbolic.Rat{}, true
	}
	return a.Scale, a.IsFlat && a.Level == 0 && !a.IsRounded && a.Scale.BitLen() < 128
}

// level returns the logarithm of the unit of some sums.
func (a *addend) level(s draw.Sums) float64 {
	frac, twos := a.Scale.Abs().Float(64).Frexp()
	return s.Level + a.Level + math.Log(frac) + math.Ln2*float64(twos)
}

// estimate is a sum of parts over a sum of masses, which stands for 1 if there are none.
// If there are no parts, it is the mean of the first output of the masses.
type estimate struct {
	masses, parts []*addend
	isEvent       bool
}

var errBound = errors.New("no draw has met an event, so its probability is only known to be within its error of 0")

// assessment is what the draws of an estimate say.
type assessment struct {
	value   value.Value
	isSound bool // the error holds
	isBound bool // no draw has met the event

	relative float64   // the standard error over the value
	ofSize   float64   // that over the mean magnitude, which may be far larger
	hits     float64   // the share of the draws that count for the mean of an output, or less
	steps    float64   // that next has taken
	next     *draw.Run // whose further draws would help most; nil if none would
}

func (a assessment) err() error {
	if !a.isSound {
		return errUnsound
	}
	return nil
}

// excess returns about how many times as many draws an aim needs. A mean that cancels to nothing is measured against the magnitudes.
func (a assessment) excess(aim float64) float64 {
	const room = 0.97 // for the rounding of the printed error
	err := a.relative
	if err > 1.0/3 && !a.isBound {
		err = a.ofSize
	}
	return err * err / (room * aim * room * aim)
}

func (a assessment) meets(aim float64) bool {
	return a.excess(aim) <= 1 || a.isBound && a.ofSize <= aim
}

// share is an addend in the units of an estimate.
type share struct {
	*addend
	draw.Sums
	mass, part, deviation float64 // the factors of its Mass in the two sums, and of its Part in the second
}

// shares returns those with weight. The estimate is offset + unit·exp(level) times the quotient of their sums.
func (e *estimate) shares() (shares []share, offset symbolic.Rat, unit, level float64) {
	scaled := func(addends []*addend) (own []share, top float64) {
		for _, a := range addends {
			if a.hasWeight() {
				own = append(own, share{addend: a, Sums: a.run.Sums()})
			}
		}
		for i, s := range own {
			if i == 0 || s.level(s.Sums) > top {
				top = s.level(s.Sums)
			}
		}
		for i, s := range own {
			own[i].mass = math.Exp(s.level(s.Sums)-top) * float64(s.Scale.Sign())
		}
		return own, top
	}
	shares, below := scaled(e.masses)
	if e.parts != nil {
		parts, above := scaled(e.parts)
		for _, s := range parts {
			s.mass, s.part = 0, s.mass
			shares = append(shares, s)
		}
		return shares, offset, 1, above - below
	}
	centre := func(s share) symbolic.Rat { return s.Offsets[0].Add(symbolic.FromFloat(s.Centre)) }
	offset = centre(shares[0])
	for _, s := range shares {
		unit = max(unit, s.Unit, math.Abs(centre(s).Sub(offset).Float64()))
	}
	for i, s := range shares {
		shares[i].part, shares[i].deviation = s.mass*centre(s).Sub(offset).Float64()/unit, s.mass*s.Unit/unit
	}
	return shares, offset, unit, 0
}

func mean(c *draw.Column) float64 { mean, _, _ := draw.Spread(&c.Means); return mean }

// The errors are widened by so much, since the replicates are few and the draws stop at a small error.
const (
	caution = 1.05
	// unmet is how many of its largest points an integral may have missed, as one standard error.
	unmet = 2.5
)

// variance returns what s adds to that of the second sum less ratio times the first, and whether that holds.
func (e *estimate) variance(s share, ratio float64) (variance float64, isSound bool) {
	if s.isConstant() {
		return 0, true
	}
	var residuals [draw.Replicates]float64
	ofMass := s.part - ratio*s.mass
	for i := range residuals {
		residuals[i] = ofMass*s.Mass.Means[i] + s.deviation*s.Part.Means[i]
	}
	_, variance, skewness := draw.Spread(&residuals)
	widening, floor, unseen := caution+0.08*math.Abs(skewness), 0.0, math.Abs(ofMass)*s.Mass.Unseen+math.Abs(s.deviation)*s.Part.Unseen
	if isSound = s.IsSound(); !s.IsFlat {
		floor = unmet * math.Abs(ofMass) * s.Mass.Largest
	}
	if span := s.Outputs; s.deviation != 0 && span[0].Lo < span[0].Hi {
		reach := (span[0].Hi - span[0].Lo) / s.Unit * s.Mass.Largest
		if s.Part.IsSound() && !e.isEvent {
			reach = s.Part.Largest / 2
		}
		if isSound = isSound && reach < math.MaxFloat64; isSound {
			floor = max(floor, unmet*math.Abs(s.deviation)*reach)
		}
	}
	if s.Interacts {
		_, own, _ := draw.Spread(&s.Mass.Means)
		widening, floor = widening+0.4*math.Sqrt(own*draw.Replicates)/s.Mass.Magnitude, 8*floor
	}
	return widening*widening*variance + floor*floor + unseen*unseen, isSound
}

func (e *estimate) assess() assessment {
	if exact, ok := e.exact(); ok {
		return assessment{value: value.Of(exact), isSound: true}
	}
	shares, offset, unit, level := e.shares()
	var mass, part, size, rounding float64
	for _, s := range shares {
		mass += s.mass * mean(&s.Mass)
		part += s.part*mean(&s.Mass) + s.deviation*mean(&s.Part)
		size += math.Abs(s.part)*s.Mass.Magnitude + math.Abs(s.deviation)*s.Part.Magnitude
		rounding = max(rounding, s.Rounding+1e-13*(10+math.Abs(s.Integrand.Level)+math.Abs(s.Level)))
	}
	if e.masses == nil {
		mass = 1
	}
	a := assessment{isSound: mass != 0 && (e.parts == nil || slices.ContainsFunc(e.parts, (*addend).hasWeight)), hits: 1}
	ratio, total, gain := part/mass, 0.0, 0.0
	for _, s := range shares {
		variance, isSound := e.variance(s, ratio)
		isSound = isSound || s.deviation == 0 && math.Abs(s.part+ratio*s.mass)*s.Mass.Magnitude < 1e-9*size && len(shares) > 1
		if _, noise, _ := draw.Spread(&s.Mass.Means); math.Abs(s.mass)*(math.Sqrt(noise)+s.Mass.Largest) > math.Abs(mass)/10 {
			isSound = false // the weight cancels, and a quotient is not linear in so large an error
		}
		own := variance / s.run.Steps()
		if total, a.isSound = total+variance, a.isSound && isSound; !isSound {
			own = math.Inf(1)
		}
		if own > gain {
			a.next, a.steps, gain = s.run, s.run.Steps(), own
		}
		if s.deviation != 0 && !e.isEvent {
			a.hits = min(a.hits, s.Part.Count/s.Mass.Count, 16*s.Part.Carriers/s.Mass.Carriers)
			if s.Part.Unseen*math.Sqrt(s.Part.Count) > s.Part.Magnitude {
				a.hits = 0
			}
		}
	}
	if e.isEvent && e.parts == nil {
		a.hits = offset.Float64() + unit*ratio
	}
	err := math.Sqrt(total) / math.Abs(mass)
	for _, own := range e.parts {
		if !own.isZero() && !own.hasWeight() && e.masses != nil {
			err = math.Hypot(err, math.Exp(own.run.Reach-level)*unmet/1024)
		}
	}
	if a.isBound = e.isEvent && e.parts == nil && size == 0 && offset.IsZero() && err > 0; a.isBound {
		ratio = err
	}
	if rounding > 0.01 {
		return assessment{}
	} else if !a.isSound && (mass == 0 || !(err < math.MaxFloat64)) || err-err != 0 || ratio-ratio != 0 {
		a.isSound = false
		return a
	}
	size /= math.Abs(mass)
	if a.value = value.Numeric(ratio, rounding*size, size); err > 0 {
		const resolution = 1e-8 // of the quantile functions
		err = max(err, max(rounding, resolution)*size)
		a.value = value.Estimated(ratio, err)
	}
	a.value = value.Of(offset).Add(a.value.Mul(value.Of(symbolic.FromFloat(unit))).Mul(exponential(level)))
	if a.relative, a.ofSize = a.value.RelativeNoise(), err/size; a.isBound {
		a.ofSize = err
	} else if !offset.IsZero() {
		a.ofSize = err / (size + math.Abs(offset.Float64()/unit))
	}
	return a
}

func exponential(level float64) value.Value {
	if level == 0 {
		return value.Of(symbolic.Int(1))
	}
	return value.Exp(symbolic.FromFloat(level))
}

// exact returns the estimate if it needs no draws and no rounding.
func (e *estimate) exact() (symbolic.Rat, bool) {
	sum := func(addends []*addend) (total symbolic.Rat, isExact bool) {
		for _, a := range addends {
			own, isExact := a.exact()
			if total = total.Add(own); !isExact {
				return total, false
			}
		}
		return total, true
	}
	if e.parts == nil {
		first := e.masses[0].Offsets[0]
		return first, !slices.ContainsFunc(e.masses, func(a *addend) bool { return !a.IsFraction[0] || !a.Offsets[0].Equal(first) })
	}
	part, isExact := sum(e.parts)
	if e.masses == nil || !isExact || part.IsZero() {
		return part, isExact
	}
	mass, isExact := sum(e.masses)
	if !isExact || mass.IsZero() {
		return mass, false
	}
	return part.Quo(mass), true
}
