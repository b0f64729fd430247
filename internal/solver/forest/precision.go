package forest

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/long"
	"github.com/xsdd-go/xsdd/symbolic"
)

// exactly returns the integral of a task whose masses are fractions. It makes them whole, so that a sum needs no GCD.
func (t *task) exactly() (value.Value, error) {
	scale, measures := symbolic.Int(1), make([]measure[symbolic.Rat], len(t.masses))
	for i, masses := range t.masses {
		var unit symbolic.Rat
		cells := make([]symbolic.Rat, len(masses))
		for k, m := range masses {
			cells[k], _ = m.Exact()
			unit = unit.GCD(cells[k])
		}
		if unit.IsZero() {
			return value.Value{}, nil
		}
		for k := range cells {
			cells[k] = cells[k].Quo(unit)
		}
		scale, measures[i] = scale.Mul(unit), measureOf(cells)
	}
	const slowness = 6
	sum, err := arithmetic[symbolic.Rat]{measures, func(x symbolic.Rat) symbolic.Rat { return x }, slowness}.searched(t)
	return value.Of(sum.Mul(scale)), err
}

// rounded is the masses of a task in floating point, each input in a unit of its own.
type rounded struct {
	masses []measure[long.Float]
	// Each mass is at most its ceiling in magnitude, and errs by at most a share of that. The shares of all the inputs add up to err.
	ceilings []measure[long.Float]
	err      float64
	isPlain  bool // the ceilings are the masses
	unit     value.Value
}

func (t *task) rounded() rounded {
	const (
		rounding = 0x1p-62
		// A mass with a larger relative error, as in a far tail or where signs cancel, gets a higher ceiling instead.
		worst = 1e-10
	)
	own := rounded{isPlain: true, unit: value.Of(symbolic.Int(1))}
	deepest := int64(1<<30) / int64(len(t.masses)) // so that the exponent of any product fits
	for _, masses := range t.masses {
		floats, top, share := make([]symbolic.Float, len(masses)), int64(math.MinInt64), 0.0
		for k, m := range masses {
			if floats[k] = m.Float(); !m.IsZero() {
				_, exp := floats[k].Abs().Add(floats[k].Radius()).Frexp()
				top, share = max(top, exp), max(share, min(floats[k].RelativeError(), worst))
			}
		}
		if top == math.MinInt64 {
			top = 0
		}
		share += rounding
		cells, ceilings := make([]long.Float, len(masses)), make([]long.Float, len(masses))
		for k, f := range floats {
			if f = f.Shift(-top); f.IsZero() {
				continue
			}
			ceiling := f.Abs()
			if f.RelativeError() > worst {
				ceiling = ceiling.Add(f.Radius().Mul(wide(2 / worst)))
			}
			if _, exp := f.Frexp(); exp > -deepest {
				cells[k] = long.Near(f)
			} else {
				ceiling = ceiling.Add(wide(1 / rounding).Shift(-deepest))
			}
			ceilings[k] = long.Near(ceiling)
		}
		own.masses, own.ceilings = append(own.masses, measureOf(cells)), append(own.ceilings, measureOf(ceilings))
		own.err, own.isPlain = own.err+share, own.isPlain && slices.Equal(cells, ceilings)
		own.unit = own.unit.Mul(value.Near(wide(1).Shift(top)))
	}
	return own
}

func wide(x float64) symbolic.Float { return symbolic.FromFloat(x).Float(value.Prec) }

// approximately returns the integral in floating point. Its error is a share of the integral of
// magnitudes, which takes a second search unless all is positive.
func (t *task) approximately() (value.Value, error) {
	m, isSigned := t.rounded(), false
	for _, g := range t.goal.all() {
		if g.kind != test {
			isSigned = isSigned || g.sum.constant.Sign() < 0
			for _, own := range g.sum.terms {
				own.eachLeaf(func(x symbolic.Rat) { isSigned = isSigned || x.Sign()*own.coef.Sign() < 0 })
			}
		}
	}
	sum, err := arithmetic[long.Float]{m.masses, long.Of, 1}.searched(t)
	size := sum
	if err == nil && (isSigned || !m.isPlain) {
		size, err = arithmetic[long.Float]{m.ceilings, func(x symbolic.Rat) long.Float { return long.Of(x).Abs() }, 1}.searched(t)
	}
	if err != nil || size.IsZero() {
		return value.Value{}, err
	}
	result := sum.Wide().Widen(size.Wide().Mul(wide(1.01 * math.Expm1(m.err+t.roundings()*0x1p-63))))
	if t.isExact() {
		return value.Near(result).Mul(m.unit), nil
	}
	return value.Integrated(result, size.Wide()).Mul(m.unit).Settled(), nil
}

// roundings bounds the operations that a term of the integral passes through.
func (t *task) roundings() float64 {
	const perInput = 64 // its product, and the merges of a convolution
	n := 3 * maxOutcomes
	for _, masses := range t.masses {
		n += 2*len(masses) + perInput
	}
	for _, g := range t.goal.all() {
		n += len(g.next) + len(g.sum.terms) + 8
	}
	return float64(n)
}
