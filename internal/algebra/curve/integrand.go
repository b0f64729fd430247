package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// Factor is a curve at Slope·v + Offset. The slope is not zero.
type Factor struct {
	*Curve
	Slope, Offset number
}

// place returns the v at which the factor's own variable is x.
func (f *Factor) place(x number) number {
	if x.IsInf() {
		return twofold.Of(x.Hi * f.Slope.Hi)
	}
	if f.Slope == (number{Hi: 1}) {
		return x.Sub(f.Offset)
	}
	return x.Sub(f.Offset).Quo(f.Slope)
}

// Integrand is a product of factors and exp(Exponent[0] + Exponent[1]·v + Exponent[2]·v²).
type Integrand struct {
	Factors  []Factor
	Exponent [3]number
	Err      float64 // relative, of a constant factor that the exponent holds; only At counts it
}

// Ends returns the places outside which g is zero.
func (g *Integrand) Ends() (from, to twofold.Number) {
	from, to = infinity.Neg(), infinity
	for i := range g.Factors {
		f := &g.Factors[i]
		lo, hi := f.Ends()
		if lo, hi = f.place(lo), f.place(hi); f.Slope.Hi < 0 {
			lo, hi = hi, lo
		}
		if from.Less(lo) {
			from = lo
		}
		if hi.Less(to) {
			to = hi
		}
	}
	return from, to
}

func (g *Integrand) exponentAt(v number) number {
	return g.Exponent[0].PlusProduct(g.Exponent[1].PlusProduct(g.Exponent[2], v), v)
}

func (g *Integrand) slopeAt(v number) float64 {
	return g.Exponent[1].PlusProduct(g.Exponent[2], v.Add(v)).Hi
}

// exponentError bounds the rounding of the exponent near v.
func (g *Integrand) exponentError(v float64) float64 {
	v = math.Abs(v)
	return 4 * twofold.Ulp * (math.Abs(g.Exponent[0].Hi) + v*(math.Abs(g.Exponent[1].Hi)+v*math.Abs(g.Exponent[2].Hi)))
}

// usualError is the most that rounding and fits add up to. More comes of a guess, and matters only where its term does.
const usualError = 1e-8

// At returns the value at v, which lies between the ends.
func (g *Integrand) At(v number) Estimate {
	e := Estimate{Log: g.exponentAt(v), Rel: min(g.Err, usualError), Excess: g.exponentError(v.Hi) + max(0, g.Err-usualError)}
	for _, f := range g.Factors {
		own := f.At(f.Offset.PlusProduct(f.Slope, v))
		if own.Diverges() {
			return own
		}
		e = e.Times(own)
	}
	return e
}

// Marks returns those of the factors, and one for the peak of the exponent.
func (g *Integrand) Marks() (marks []Mark) {
	for i := range g.Factors {
		f := &g.Factors[i]
		for _, m := range f.marks {
			m.At, m.Scale = f.place(m.At), m.Scale/math.Abs(f.Slope.Hi)
			marks = append(marks, m)
		}
	}
	if m, ok := vertex(g.Exponent[2], g.Exponent[1]); ok {
		marks = append(marks, m)
	}
	return marks
}

// vertex returns the mark of the peak of a·x² + b·x, if it has one.
func vertex(a, b number) (Mark, bool) {
	if a.Hi >= 0 {
		return Mark{}, false
	}
	m := Mark{At: b.Quo(a.Add(a)).Neg(), Order: Smooth, Scale: 2 / math.Sqrt(-a.Hi), Peak: true}
	return m, math.Abs(m.At.Hi) < farthest
}

// farthest is the distance past which no function is followed.
const farthest = 1e120
