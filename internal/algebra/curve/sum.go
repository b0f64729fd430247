package curve

import "math"

// Sum returns the sum of some integrands between two places, as Fit does. Their ends leave no gap there.
func (f Fitter) Sum(terms []*Integrand, from, to number) (c *Curve, finite bool) {
	ends := make([][2]number, len(terms))
	var marks []Mark
	var length, blur float64
	for i, g := range terms {
		ends[i][0], ends[i][1] = g.Ends()
		own := g.Marks()
		blur = max(blur, g.edgeBlur(0, math.Inf(1)))
		length = max(length, lengthOf(g.Exponent[2].Hi, g.Exponent[1].Hi))
		for _, end := range ends[i] {
			if !end.IsInf() {
				marks = append(marks, layer(end, lengthOf(g.Exponent[2].Hi, g.slopeAt(end)))...)
			}
		}
		for _, m := range own {
			if !m.At.Less(ends[i][0]) && !ends[i][1].Less(m.At) {
				marks = append(marks, m)
			}
			// A wide term outlasts a narrow one, however small it is.
			if len(terms) > 1 && m.Peak && m.Order >= Smooth && !math.IsInf(m.Scale, 0) {
				marks = append(marks, Mark{m.At.Plus(m.Scale), Smooth, m.Scale, true}, Mark{m.At.Plus(-m.Scale), Smooth, m.Scale, true})
			}
		}
	}
	return f.Fit(Target{From: from, To: to, Marks: marks, Length: length, Blur: blur, New: func() Function {
		return func(x number, _ float64) Estimate {
			f.Job.Step(len(terms) / 4)
			sum := nothing
			for i, g := range terms {
				if !x.Less(ends[i][0]) && x.Less(ends[i][1]) {
					own := g.At(x)
					if own.Diverges() {
						return own
					}
					sum = sum.Plus(own)
				}
			}
			return sum
		}
	}})
}
