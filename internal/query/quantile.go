package query

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// decimal returns the number that p prints as. A float64 only comes near 0.05,
// and where the distribution function rests at 1/20 that would move the quantile across the gap.
func decimal(p float64) symbolic.Rat { return withDigits(p, -1) }

func withDigits(x float64, digits int) symbolic.Rat {
	r, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', digits, 64))
	if !ok { // past the range of float64
		return symbolic.Rat{}
	}
	return symbolic.FromBig(r.Num(), r.Denom())
}

// UpTo returns the probability of a value of at most the decimal that x prints as.
func (m *Marginal) UpTo(x float64) (value.Value, error) {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return value.Value{}, fmt.Errorf("the argument of a distribution function must be finite, but is %g", x)
	}
	return m.Below(axis.Cut{At: decimal(x), Side: axis.After})
}

// Near returns a least value at or below which lies the probability p, taken within [0, 1]. It states no error.
func (m *Marginal) Near(p float64) symbolic.Rat {
	if p = min(p, 1); p > 0 && symbolic.FromFloat(p).Cmp(decimal(p)) > 0 {
		p = math.Nextafter(p, 0)
	}
	if p > 0 {
		return m.Quantile(p)
	}
	return m.Range().Lo.At
}

// Bracketed returns Near(p), for 0 < p < 1, with an error that it has checked against the distribution function.
func (m *Marginal) Bracketed(p float64) (value.Value, error) {
	const growth, maxSteps = 4, 64
	if !(0 < p && p < 1) {
		return value.Value{}, fmt.Errorf("the level of a quantile must lie between 0 and 1, but is %g", p)
	}
	at, b := m.Near(p), bracket{Marginal: m, level: value.Of(decimal(p))}
	if short := withDigits(at.Float64(), 10); m.rises(short, decimal(p)) {
		return value.Of(short), nil
	} else if b.holds(at, axis.Before, at) {
		return value.Of(at), b.err
	}
	// The first try is as far as the quantile moves with the miss in its level, or else the rounding.
	miss := 2 * b.miss
	radius := slices.MaxFunc([]symbolic.Rat{
		m.Near(p + miss).Sub(at), at.Sub(m.Near(p - miss)), at.Abs().Mul(symbolic.FromFloat(0x1p-52)), m.Range().Length().Mul(symbolic.FromFloat(0x1p-80)),
	}, symbolic.Rat.Cmp)
	for range maxSteps {
		if b.err != nil {
			return value.Value{}, b.err
		} else if b.holds(at.Sub(radius), axis.After, at.Add(radius)) {
			return value.Bracketed(at, radius, m.Range().Length(), b.sampled), nil
		}
		radius = radius.Mul(symbolic.Int(growth))
	}
	return value.Value{}, fmt.Errorf("the distribution function is not known well enough to place the quantile at %g", p)
}

// rises reports whether the distribution function is exact, and climbs to exactly that level at x.
func (m *Marginal) rises(x, level symbolic.Rat) bool {
	pieces, _ := m.Pieces()
	if !slices.ContainsFunc(pieces, func(p xadd.Piece) bool { return p.From.Cmp(x) < 0 && x.Cmp(p.To) <= 0 }) {
		return false
	}
	below, err := m.Below(axis.Cut{At: x, Side: axis.Before})
	exact, ok := below.Exact()
	return err == nil && ok && exact.Equal(level)
}

// bracket tests where a quantile lies.
type bracket struct {
	*Marginal
	level value.Value

	miss    float64 // the most that the distribution function may be from the level, where it was last computed
	sampled bool
	err     error
}

// holds reports whether the probability below a side of lo is surely under the level, and that up to hi surely not.
func (b *bracket) holds(lo symbolic.Rat, side axis.Side, hi symbolic.Rat) bool {
	_, most := b.excess(axis.Cut{At: lo, Side: side})
	if most >= 0 && lo.Cmp(hi) != 0 {
		return false
	}
	least, _ := b.excess(axis.Cut{At: hi, Side: axis.After})
	return most < 0 && least >= 0 && b.err == nil
}

// excess returns the signs of the least and the most by which the probability below a cut may pass the level.
func (b *bracket) excess(c axis.Cut) (least, most int) {
	below, err := b.Below(c)
	gap := below.Add(b.level.Mul(value.Of(symbolic.Int(-1))))
	b.err, b.sampled = cmp.Or(b.err, err), b.sampled || below.IsSampled()
	margin := below.Margin()
	b.miss = math.Abs(gap.Float64()) + margin.Float64()
	if exact, ok := gap.Exact(); ok {
		return exact.Sign(), exact.Sign()
	}
	if sign := gap.Float().Widen(margin.Float()).Sign(); sign != 0 {
		return sign, sign
	}
	return -1, 1
}
