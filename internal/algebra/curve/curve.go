// Package curve holds positive functions of one variable by their logarithms,
// as Chebyshev pieces, and integrates products of them. An error in a logarithm
// is a relative error, so a tail is as good as the bulk. A narrow peak is a plain
// parabola there, so quadrature cannot step over it.
//
// Places are double-double numbers. Callers shift and scale in exact arithmetic first.
package curve

import (
	"math"
	"sort"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

type number = twofold.Number

var infinity = twofold.Of(math.Inf(1))

// Curve is an immutable function that is positive between its ends, and zero outside.
type Curve struct {
	pieces   []piece
	marks    []Mark
	rel      float64 // the relative error that it has everywhere
	isWindow bool

	Mode  number  // a place where it is about greatest
	Scale float64 // the width of its bulk, which may be infinite

	// Detail is the narrowest thing that it has away from its tails, and has no Scale if there is none.
	Detail Mark
}

// Mark is a place where a function does something that a fit must not miss.
type Mark struct {
	At    number
	Order float64 // the lowest derivative that jumps there, or Smooth
	Scale float64 // the width of what is there
	Peak  bool    // the function may rise again there, however far it has fallen before
}

// Smooth is the order of a mark at which nothing jumps.
const Smooth = 1000

// sharpOrder is the order up to which a fit always has a break.
const sharpOrder = 3

// piece is the logarithm on an interval: a level, a Chebyshev series in (x - centre)/half, and those of two powers.
type piece struct {
	from, to number
	level    number
	centre   number
	half     float64 // may be negative
	coefs    []float64
	poles    [2]pole

	top  float64 // no value is further above the level
	bend float64 // the series curves down no faster, in its own variable; in a straight guess, about how fast the function does

	// Beyond the curve's own error, the piece has a relative one of up to worst. If that varies, doubts holds
	// the logarithm of the absolute error at the coarse nodes, in the series' terms. It is the one that varies slowly.
	worst  float64
	doubts []float64
}

// pole is the factor |(x - at)/width| to a power.
type pole struct {
	at           number
	width, power float64
	rest         float64 // of the power, beyond float64. It matters beside -1.
	doubt        float64 // how far off the power of a tail may be
}

// Estimate is a value that is not negative, by its logarithm.
type Estimate struct {
	Log    number  // -Inf for 0, and +Inf if an integral diverges
	Rel    float64 // the relative error that values all along a curve share
	Excess float64 // the rest of it
}

var nothing = Estimate{Log: infinity.Neg()}

// IsZero reports whether e is 0.
func (e Estimate) IsZero() bool { return math.IsInf(e.Log.Hi, -1) }

// Diverges reports whether e is infinite.
func (e Estimate) Diverges() bool { return math.IsInf(e.Log.Hi, 1) }

// Times returns e·f, for finite values.
func (e Estimate) Times(f Estimate) Estimate {
	if e.IsZero() || f.IsZero() {
		return nothing
	}
	return Estimate{e.Log.Add(f.Log), e.Rel + f.Rel + e.Rel*f.Rel, min(maxError, e.Excess+f.Excess+e.Excess*f.Excess)}
}

// Plus returns e+f, for finite values.
func (e Estimate) Plus(f Estimate) Estimate {
	if e.Log.Less(f.Log) {
		e, f = f, e
	}
	if f.IsZero() {
		return e
	}
	ratio := math.Exp(f.Log.Gap(e.Log))
	share := ratio / (1 + ratio)
	return Estimate{e.Log.Plus(math.Log1p(ratio)), e.Rel + share*(f.Rel-e.Rel) + rounding, e.Excess*(1-share) + share*f.Excess}
}

const (
	rounding = 0x1p-52 // of a few operations on a logarithm, relative to its size
	maxError = 1e100
)

// Window returns the curve that is 1 between two places, which may be infinite.
func Window(from, to number) *Curve {
	c := &Curve{pieces: []piece{{from: from, to: to, half: 1, coefs: []float64{0}}}, Scale: to.Gap(from), isWindow: true}
	for _, end := range []number{from, to} {
		if !end.IsInf() {
			c.marks, c.Mode = append(c.marks, Mark{At: end, Peak: true}), end
		}
	}
	return c
}

// Power returns the curve x ↦ xⁿ, from 0 on.
func Power(n twofold.Number) *Curve {
	return &Curve{
		pieces: []piece{{to: infinity, half: 1, coefs: []float64{0}, poles: [2]pole{{width: 1, power: n.Hi, rest: n.Lo}}, top: math.Inf(1)}},
		marks:  []Mark{{Order: n.Hi}}, Scale: math.Inf(1),
	}
}

// Ends returns the places outside which c is zero.
func (c *Curve) Ends() (from, to twofold.Number) {
	return c.pieces[0].from, c.pieces[len(c.pieces)-1].to
}

// HasHeavyTail reports whether c falls like a power towards an infinite end.
func (c *Curve) HasHeavyTail() bool {
	first, last := &c.pieces[0], &c.pieces[len(c.pieces)-1]
	return first.from.IsInf() && first.poles[0].power < 0 || last.to.IsInf() && last.poles[0].power < 0
}

// Size returns the number of coefficients.
func (c *Curve) Size() (size int) {
	for i := range c.pieces {
		size += len(c.pieces[i].coefs)
	}
	return size
}

// find returns the index of the piece that holds x, or of the nearest. Of two it takes the later.
func (c *Curve) find(x number) int {
	return sort.Search(len(c.pieces)-1, func(i int) bool { return x.Less(c.pieces[i].to) })
}

// At returns the value at x, where the outermost pieces go on past the ends.
func (c *Curve) At(x number) Estimate {
	p := &c.pieces[c.find(x)]
	t := x.Gap(p.centre) / p.half
	series := chebyshev(p.coefs, t)
	log, size := series, math.Abs(series)*(1+math.Abs(x.Hi/p.half)*(twofold.Ulp/rounding))
	for _, pole := range p.poles {
		if pole.power != 0 {
			d := math.Abs(x.Gap(pole.at))
			own := pole.power * math.Log(d/pole.width)
			log, size = log+own, size+math.Abs(own)+math.Abs(pole.power*x.Hi)/d*(twofold.Ulp/rounding)
		}
	}
	if math.IsInf(log, 0) {
		return Estimate{Log: twofold.Of(log)}
	}
	return Estimate{p.level.Plus(log), c.rel, p.excess(t, series) + rounding*size}
}

// sameness is the relative distance within which two places count as one.
const sameness = 1e-27

func same(a, b number) bool {
	return a == b || math.Abs(a.Gap(b)) <= sameness*min(math.Abs(a.Hi), math.MaxFloat64)
}

// bulge returns how far the series may lie above its chord on a stretch that is 2·half wide.
func (p *piece) bulge(half float64) float64 {
	if len(p.coefs) < 3 {
		return 0
	}
	return p.bend * half * half / 2
}

// excess returns the piece's own relative error, at a place where its series has a value.
func (p *piece) excess(t, series float64) float64 {
	if p.doubts == nil {
		return p.worst
	}
	nodes := lobatto[coarse]
	i := min(max(sort.SearchFloat64s(nodes, t), 1), coarse)
	share := (t - nodes[i-1]) / (nodes[i] - nodes[i-1])
	return min(p.worst, math.Exp(p.doubts[i-1]+share*(p.doubts[i]-p.doubts[i-1])-series))
}
