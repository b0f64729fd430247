package report

import (
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
)

// Shape is a marginal as tables and pictures show it, in float64.
type Shape struct{ *xsdd.Marginal }

// CurveSteps is about how many steps a table or a curve takes across the range.
const CurveSteps = 200

// PlottedTail is the probability that a picture leaves out on each side of a distribution that is not exact.
const PlottedTail = 1e-4

// IsWhole reports whether whole numbers have all the probability.
func (s Shape) IsWhole() bool {
	const negligible = 1e-9
	rest := 1.0
	for _, p := range s.PointMasses() {
		if rest -= nearest(p.Mass); !p.At.IsInt() {
			return false
		}
	}
	return len(s.Pieces()) == 0 && math.Abs(rest) < negligible
}

// Bulk returns where the masses start and end that are left without the tails, if there are many.
func (s Shape) Bulk(tail float64) (from, to int) {
	const few = 40
	masses := s.Masses()
	if to = len(masses); to <= few {
		return 0, to
	}
	for sum := 0.0; sum+math.Abs(masses[from].Y) < tail; from++ {
		sum += math.Abs(masses[from].Y)
	}
	for sum := 0.0; sum+math.Abs(masses[to-1].Y) < tail; to-- {
		sum += math.Abs(masses[to-1].Y)
	}
	return from, to
}

// Places returns the values at which a table shows the density.
func (s Shape) Places() []float64 {
	lo, hi := s.Range()
	places := s.approximateSteps(lo, hi, CurveSteps)
	for _, p := range s.Pieces() {
		places = append(places, s.steps(p)...)
	}
	return places
}

// Outline returns the curve of the density, which starts and ends on the axis.
func (s Shape) Outline() []plot.Point {
	outline := s.approximateOutline()
	var reached *big.Rat
	for _, p := range s.Pieces() {
		steps := s.steps(p)
		from, to := steps[0], steps[len(steps)-1]
		if reached != nil && reached.Cmp(p.From) == 0 {
			outline = outline[:len(outline)-1] // no return to the axis between neighbours
		} else {
			outline = append(outline, plot.Point{X: from})
		}
		for _, x := range steps {
			outline = append(outline, plot.Point{X: x, Y: s.Density(min(x, math.Nextafter(to, from)))})
		}
		outline, reached = append(outline, plot.Point{X: to}), p.To
	}
	return outline
}

// steps returns evenly spaced values from one end of p to the other. However
// narrow p is, there are enough to show a polynomial of its degree.
func (s Shape) steps(p xsdd.Piece) []float64 {
	lo, hi := s.Range()
	from, to := nearest(p.From), nearest(p.To)
	n := min(4*len(p.Density), CurveSteps)
	if share := math.Round(CurveSteps * (to - from) / (hi - lo)); share > float64(n) && share <= CurveSteps {
		n = int(share)
	}
	steps := []float64{from}
	length := new(big.Rat).Sub(p.To, p.From)
	for k := 1; k < n; k++ {
		x := big.NewRat(int64(k), int64(n))
		steps = append(steps, nearest(x.Add(x.Mul(x, length), p.From)))
	}
	return append(steps, to)
}

// Masses returns the point masses, from left to right.
func (s Shape) Masses() (points []plot.Point) {
	for _, p := range s.PointMasses() {
		points = append(points, plot.Point{X: nearest(p.At), Y: nearest(p.Mass)})
	}
	return points
}

// approximateSteps returns the values from lo to hi at which to show a density that has
// no pieces: n even steps, and quantiles between them so that no narrow peak is missed.
// There are none if the density has pieces, or if point masses hold all the probability.
func (s Shape) approximateSteps(lo, hi float64, n int) []float64 {
	const (
		quantiles  = 100
		negligible = 1e-12
	)
	rest := 1.0
	for _, p := range s.Masses() {
		rest -= p.Y
	}
	if !s.Approximate() || math.Abs(rest) < negligible {
		return nil
	}
	steps := []float64{hi}
	for k := range n {
		steps = append(steps, lo+(hi-lo)*float64(k)/float64(n))
	}
	for k := range quantiles {
		if x := s.Quantile((float64(k) + 0.5) / quantiles); lo < x && x < hi {
			steps = append(steps, x)
		}
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// approximateOutline returns the curve of a density that has no pieces, without its far tails.
func (s Shape) approximateOutline() []plot.Point {
	const fineSteps = 4 * CurveSteps // a jump looks upright
	lo, hi := s.Quantile(PlottedTail), s.Quantile(1-PlottedTail)
	if lo >= hi {
		lo, hi = s.Range()
	}
	steps := s.approximateSteps(lo, hi, fineSteps)
	if steps == nil {
		return nil
	}
	outline := []plot.Point{{X: lo}}
	for _, x := range steps {
		outline = append(outline, plot.Point{X: x, Y: s.Density(x)})
	}
	return append(outline, plot.Point{X: hi})
}

func nearest(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}
