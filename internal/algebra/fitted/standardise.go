package fitted

import (
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// log2 returns about the logarithm of the magnitude of a number that is not zero.
func log2(x symbolic.Rat) int {
	if x.BitLen() < 1000 {
		_, exp := math.Frexp(x.Float64())
		return exp
	}
	return x.Num().BitLen() - x.Den().BitLen()
}

func twoToThe(n int) symbolic.Rat { return raised(symbolic.Int(2), n) }

// rounded returns x with that many bits.
func rounded(x symbolic.Rat, bits uint) symbolic.Rat {
	r, _ := new(big.Float).SetPrec(bits).SetRat(x.Big()).Rat(nil)
	return symbolic.FromBig(r.Num(), r.Denom())
}

func (s *shape) hasPeak() bool { return !math.IsInf(s.Scale, 0) }

// isTame reports whether all the places and scales of p are near enough to each other, and to 1, to need no change of coordinates.
func (p *plane) isTame() bool {
	const maxRatio = 1e6
	least, most := 1e3, 1e-3
	scale := func(x float64) {
		if x = math.Abs(x); !math.IsInf(x, 0) {
			least, most = min(least, x), max(most, x)
		}
	}
	window := func(i axis.Interval) {
		from, to := ends(i)
		for _, x := range []float64{from.Hi, to.Hi} {
			if !math.IsInf(x, 0) {
				most = max(most, math.Abs(x))
			}
		}
		if !i.ZeroLength() {
			scale(to.Gap(from))
		}
	}
	window(p.domain)
	for _, s := range p.strips {
		if !s.y.IsZero() {
			scale(s.y.Quo(s.v).Float64())
		}
		if s.curve == nil {
			window(s.inV())
			continue
		}
		slope := s.v.Float64()
		if slope == 0 || math.IsInf(slope, 0) {
			return false
		}
		if scale(s.curve.Scale / slope); s.curve.Detail.Scale > 0 {
			scale(s.curve.Detail.Scale * 1e3 / slope)
			most = max(most, math.Abs(s.curve.Detail.At.Hi/slope))
		}
		most = max(most, (math.Abs(s.curve.Mode.Hi)+math.Abs(s.c.Float64()))/math.Abs(slope))
	}
	for _, pair := range [][2]symbolic.Rat{{p.q.vv, p.q.v}, {p.q.yy, p.q.y}, {p.q.vy, {}}} {
		switch square, slope := math.Abs(pair[0].Float64()), math.Abs(pair[1].Float64()); {
		case !pair[0].IsZero():
			least, most = min(least, 1/math.Sqrt(square)), max(most, 1/math.Sqrt(square), slope/square)
		case !pair[1].IsZero():
			least, most = min(least, 1/slope), max(most, 1/slope)
		}
	}
	return most < maxRatio*least
}

// line is where a strip has an edge or a peak, or the exponent its crest: v = at + drift·y.
type line struct {
	at, drift symbolic.Rat
	scale     int  // the logarithm of its width along v, or wide
	edge      int  // -1 for a lower edge, and 1 for an upper
	isDetail  bool // of a curve, which is wider
}

const wide = math.MaxInt32

func (l *line) v(y symbolic.Rat) symbolic.Rat { return l.at.Add(l.drift.Mul(y)) }

func (p *plane) lines() (lines []line) {
	for _, s := range p.strips {
		drift := s.y.Quo(s.v).Neg()
		if s.curve == nil {
			within, scale := s.inV(), wide
			if within.Bounded() && !within.ZeroLength() {
				scale = log2(within.Length())
			}
			for i, end := range []axis.Cut{within.Lo, within.Hi} {
				if end.Finite() {
					lines = append(lines, line{end.At, drift, scale, 2*i - 1, false})
				}
			}
			continue
		}
		place := func(at twofold.Number, scale float64, isDetail bool) line {
			return line{at.Rat().Sub(s.c).Quo(s.v), drift, math.Ilogb(scale) + 1 - log2(s.v), 0, isDetail}
		}
		if !math.IsInf(s.curve.Scale, 0) {
			lines = append(lines, place(s.curve.Mode, s.curve.Scale, false))
		}
		if detail := s.curve.Detail; detail.Scale > 0 && detail.Scale < s.curve.Scale/1e3 {
			lines = append(lines, place(detail.At, detail.Scale, true))
		}
	}
	if p.q.vv.Sign() < 0 {
		half := symbolic.Frac(-1, 2).Quo(p.q.vv)
		lines = append(lines, line{p.q.v.Mul(half), p.q.crest(), -log2(p.q.vv) / 2, 0, false})
	}
	return lines
}

// along returns the first and half the second derivative of the exponent along a line, where y is 0.
func (q *quadratic) along(l line) (slope, square symbolic.Rat) {
	byV, byY := q.slopes(l.at, symbolic.Rat{})
	return byV.Mul(l.drift).Add(byY), l.drift.Mul(q.vv.Mul(l.drift).Add(q.vy)).Add(q.yy)
}

// summit returns about where p is greatest: the best of the places where lines cross or have their own peak.
func (p *plane) summit(lines []line) (v, y symbolic.Rat) {
	var ys []symbolic.Rat
	for i, l := range lines {
		for _, m := range lines[:i] {
			if !l.drift.Equal(m.drift) {
				ys = append(ys, m.at.Sub(l.at).Quo(l.drift.Sub(m.drift)))
			}
		}
		if slope, square := p.q.along(l); square.Sign() < 0 {
			ys = append(ys, slope.Quo(square).Quo(symbolic.Int(-2)))
		}
	}
	for _, end := range []axis.Cut{p.domain.Lo, p.domain.Hi} {
		if end.Finite() {
			ys = append(ys, end.At)
		}
	}
	if len(ys) == 0 {
		ys = []symbolic.Rat{{}}
	}
	// Of equal places it takes that nearest to 0, since a far one is mostly the end of a box that was set wide.
	slices.SortStableFunc(ys, func(a, b symbolic.Rat) int { return clamped(a, p.domain).Abs().Cmp(clamped(b, p.domain).Abs()) })
	var best symbolic.Rat
	found, seen := false, map[string]bool{}
	for _, own := range ys {
		if own = clamped(own, p.domain); seen[own.String()] {
			continue
		}
		seen[own.String()] = true
		within := axis.Line()
		for _, s := range p.strips {
			if s.curve == nil {
				within = within.Meet(s.window.Preimage(s.v, s.y.Mul(own)))
			}
		}
		for _, l := range lines {
			x := clamped(l.v(own), within)
			if height := p.height(x, own).Add(detailAt(lines, x, own)); !found || height.Cmp(best) > 0 || height.Equal(best) && own.Equal(y) && x.Abs().Cmp(v.Abs()) < 0 {
				v, y, best, found = x, own, height, true
			}
		}
	}
	return v, y
}

// detailAt returns what a place gains from the details that pass through it, since coordinates are finest near their origin.
func detailAt(lines []line, v, y symbolic.Rat) (gain symbolic.Rat) {
	for _, l := range lines {
		if (l.isDetail || l.edge != 0) && l.v(y).Equal(v) {
			gain = gain.Add(symbolic.Int(16))
		}
	}
	return gain
}

// height is a rough logarithm of p.
func (p *plane) height(v, y symbolic.Rat) symbolic.Rat {
	height := p.q.at(v, y)
	for _, s := range p.strips {
		if s.curve != nil && !math.IsInf(s.curve.Scale, 0) {
			height = height.Sub(fall(s.curve, s.v.Mul(v).Add(s.y.Mul(y)).Add(s.c)))
		}
	}
	return height
}

// fall returns how far the logarithm of a curve at x lies below that at its mode: 1 for each of its scales, or less in a heavy tail.
func fall(c *curve.Curve, x symbolic.Rat) symbolic.Rat {
	const bulk = 1000
	scales := x.Sub(c.Mode.Rat()).Abs().Quo(symbolic.FromFloat(c.Scale))
	at, _ := ends(axis.Closed(x, x))
	if from, to := c.Ends(); scales.Float64() > bulk && from.Hi <= at.Hi && at.Hi <= to.Hi {
		if own := bulk + max(0, c.At(c.Mode).Log.Gap(c.At(at).Log)); own < scales.Float64() {
			return symbolic.FromFloat(own)
		}
	}
	return scales
}

// standardised returns a frame whose origin is near the summit, and whose v′ follows the narrowest line there.
func (p *plane) standardised() frame {
	lines := p.lines()
	var f frame
	f.v, f.y = p.summit(lines)
	byV, _ := p.q.slopes(f.v, f.y)
	narrowest := line{scale: wide}
	for _, l := range lines {
		if l.edge*byV.Sign() > 0 && l.v(f.y).Equal(f.v) {
			l.scale = min(l.scale, -log2(byV))
		}
		if l.isDetail {
			continue
		}
		if l.scale < narrowest.scale || narrowest.scale == wide && l.v(f.y).Equal(f.v) {
			narrowest = l
		}
	}
	vScale, yScale := narrowest.scale, wide
	if !p.q.vv.IsZero() {
		vScale = min(vScale, -log2(p.q.vv)/2)
	}
	for _, l := range lines {
		if l.isDetail && narrowest.scale == wide {
			vScale = min(vScale, l.scale)
		}
	}
	narrowest.at = f.v.Sub(narrowest.drift.Mul(f.y))
	slope, square := p.q.along(narrowest)
	if slope = slope.Add(square.Mul(f.y.Add(f.y))); !slope.IsZero() {
		yScale = -log2(slope)
	}
	if !square.IsZero() {
		yScale = min(yScale, -log2(square)/2)
	}
	for _, l := range lines {
		if own := min(l.scale, vScale); !l.drift.Equal(narrowest.drift) && own != wide {
			if l.scale != wide {
				own = max(l.scale, vScale)
			}
			yScale = min(yScale, own-log2(l.drift.Sub(narrowest.drift)))
		}
	}
	if p.domain.Bounded() && !p.domain.ZeroLength() {
		yScale = min(yScale, log2(p.domain.Length()))
	}
	if yScale == wide {
		yScale = 0
	}
	if vScale == wide {
		vScale = yScale
	}
	f.vUnit, f.yUnit = twoToThe(vScale), twoToThe(yScale)
	f.drift = narrowest.drift.Mul(f.yUnit)
	for _, l := range lines {
		slope, square := p.q.along(l)
		if slope = slope.Add(square.Mul(f.y.Add(f.y))); !slope.IsZero() && square.IsZero() {
			f.length = max(f.length, math.Ldexp(1, min(300, -log2(slope)-yScale)))
		}
	}
	return f
}
