package curve

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// Ridge is a factor whose offset moves by Drift for each unit of y.
type Ridge struct {
	Factor
	Drift number
}

// course returns how far along v the ridge moves for each unit of y.
func (r *Ridge) course() number { return r.Drift.Quo(r.Slope).Neg() }

// Kernel is a function of v and y: a product of ridges and the exponential of a quadratic with no constant.
type Kernel struct {
	Ridges           []Ridge
	VV, VY, YY, V, Y number // the coefficients of the quadratic

	// Length is the longest distance along y over which the quadratic changes by 1 along a ridge, if rounding may hide that.
	Length float64

	// Shears, unless it is nil, returns the kernel along the course of each factor and along 0, in rising order and with no two alike.
	// Only exact arithmetic can tell which terms cancel there. It may be called from two goroutines.
	Shears func() []Shear
}

// Integral returns the curve y ↦ ∫ k dv between two places, as Fit does.
func (f Fitter) Integral(k *Kernel, from, to number) (c *Curve, finite bool) {
	return f.fitIntegral(k, from, to, true)
}

func (f Fitter) fitIntegral(k *Kernel, from, to number, heavy bool) (c *Curve, finite bool) {
	marks, length := k.marks()
	blur := 0.0
	for _, r := range k.Ridges {
		if r.Drift.Hi != 0 {
			blur = max(blur, twofold.Ulp*math.Abs(r.Offset.Hi/r.Drift.Hi))
		}
	}
	target := Target{From: from, To: to, Marks: marks, Blur: blur, Length: max(length, k.Length), Heavy: heavy}
	if square := max(math.Abs(k.YY.Hi), math.Abs(k.VY.Hi)); square > 0 { // its terms may cancel
		target.Range = min(1e13/math.Sqrt(square), 1e80)
	}
	sharpWithin, whole := k.sharpWithin(), []Shear{{Kernel: k}}
	target.New = func() Function {
		s := &stretches{quadrature: quadrature{job: f.Job}}
		return func(y number, tolerance float64) Estimate {
			if k.Shears != nil && math.Abs(y.Hi) > sharpWithin {
				return s.at(k.Shears(), y, tolerance)
			}
			return s.at(whole, y, tolerance)
		}
	}
	return f.Fit(target)
}

// Slice returns the kernel at one y.
func (k *Kernel) Slice(y number) *Integrand {
	g := &Integrand{}
	k.slice(g, y)
	return g
}

func (k *Kernel) slice(g *Integrand, y number) {
	g.Factors = g.Factors[:0]
	for _, r := range k.Ridges {
		g.Factors = append(g.Factors, Factor{r.Curve, r.Slope, r.Offset.PlusProduct(r.Drift, y)})
	}
	g.Exponent = [3]number{k.Y.PlusProduct(k.YY, y).Mul(y), k.V.PlusProduct(k.VY, y), k.VV}
}

// family is marks that lie on parallel lines, v = At + drift·y.
type family struct {
	drift number
	marks []Mark
}

// marks returns the places where marks of the kernel cross. An integral has its own there, smoother and wider than either.
// It also returns the greatest length of the exponent along one.
func (k *Kernel) marks() (marks []Mark, length float64) {
	var families []family
	join := func(drift number, own ...Mark) {
		i := slices.IndexFunc(families, func(f family) bool { return same(f.drift, drift) })
		if i < 0 {
			i, families = len(families), append(families, family{drift: drift})
		}
		families[i].marks = append(families[i].marks, own...)
	}
	for _, r := range k.Ridges {
		join(r.course(), (&Integrand{Factors: []Factor{r.Factor}}).Marks()...)
	}
	for i := range families {
		families[i].marks = k.withoutHidden(families[i])
	}
	if m, ok := vertex(k.VV, k.V); ok {
		join(k.VY.Quo(k.VV.Add(k.VV)).Neg(), m)
	}
	for i, f := range families {
		for _, g := range families[:i] {
			inverse := twofold.Of(1).Quo(f.drift.Sub(g.drift))
			for _, a := range f.marks {
				for _, b := range g.marks {
					m := Mark{b.At.Sub(a.At).Mul(inverse), min(a.Order+b.Order+1, Smooth), (a.Scale + b.Scale) * math.Abs(inverse.Hi), a.Peak && b.Peak}
					if math.Abs(m.At.Hi) < farthest && (m.Order < Smooth || m.Scale > 0) {
						marks = append(marks, m)
					}
					if m.Peak && m.Order <= sharpOrder { // a steep exponent makes a layer beside a corner
						slope := k.V.PlusProduct(k.VY, m.At).PlusProduct(k.VV.Add(k.VV), a.At.PlusProduct(f.drift, m.At))
						marks = append(marks, layer(m.At, lengthOf(k.VV.Hi, slope.Hi)*math.Abs(inverse.Hi))...)
					}
				}
			}
		}
		// Along a line, the quadratic may have a peak of its own.
		for _, a := range f.marks {
			square := k.YY.PlusProduct(f.drift, k.VY.PlusProduct(k.VV, f.drift))
			linear := k.Y.PlusProduct(k.V, f.drift).PlusProduct(a.At, k.VY.PlusProduct(k.VV.Add(k.VV), f.drift))
			// What is left of terms that cancel is rounding.
			if drift := math.Abs(f.drift.Hi); math.Abs(square.Hi) <= sameness*(math.Abs(k.YY.Hi)+drift*math.Abs(k.VY.Hi)) {
				if square = (number{}); math.Abs(linear.Hi) <= sameness*(math.Abs(k.Y.Hi)+drift*math.Abs(k.V.Hi)+math.Abs(a.At.Hi*k.VY.Hi)) {
					continue
				}
			}
			if m, ok := vertex(square, linear); ok && a.Peak {
				marks = append(marks, m)
			}
			length = max(length, lengthOf(square.Hi, linear.Hi))
		}
	}
	return marks, length
}

// layer returns the marks of a change over some length, which may be 0 for none, on both sides of a place.
func layer(at number, length float64) []Mark {
	if length == 0 || !(math.Abs(at.Hi) < farthest) {
		return nil
	}
	const scales = 64 // a fit sees a far wider one by itself
	return []Mark{{At: at.Plus(-length), Order: Smooth, Scale: scales * length}, {At: at.Plus(length), Order: Smooth, Scale: scales * length}}
}

// withoutHidden returns the marks of a family that lie between its ends. Where factors end together, the smoothest one counts.
func (k *Kernel) withoutHidden(f family) []Mark {
	var g Integrand
	for _, r := range k.Ridges {
		if same(r.course(), f.drift) {
			g.Factors = append(g.Factors, r.Factor)
		}
	}
	from, to := g.Ends()
	var kept []Mark
	for _, end := range []number{from, to} {
		own := Mark{At: end, Order: math.Inf(-1), Peak: true}
		for i := range g.Factors {
			lo, hi := g.Factors[i].Ends()
			for _, m := range g.Factors[i].marks {
				if (m.At == lo || m.At == hi) && same(g.Factors[i].place(m.At), end) {
					own.Order, own.Peak = max(own.Order, m.Order), own.Peak && m.Peak
				}
			}
		}
		if !end.IsInf() {
			own.Order = max(own.Order, 0)
			kept = append(kept, own)
		}
	}
	for _, m := range f.marks {
		if from.Less(m.At) && m.At.Less(to) && !same(m.At, from) && !same(m.At, to) {
			kept = append(kept, m)
		}
	}
	return kept
}
