package main

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/format/plot"
)

// approximateSteps returns the values from lo to hi at which to show a density that has
// no pieces: n even steps, and quantiles between them so that no narrow peak is missed.
// There are none if the density has pieces, or if point masses hold all the probability.
func (d density) approximateSteps(lo, hi float64, n int) []float64 {
	const (
		quantiles  = 100
		negligible = 1e-12
	)
	rest := 1.0
	for _, p := range d.masses() {
		rest -= p.Y
	}
	if !d.Approximate() || math.Abs(rest) < negligible {
		return nil
	}
	steps := []float64{hi}
	for k := range n {
		steps = append(steps, lo+(hi-lo)*float64(k)/float64(n))
	}
	for k := range quantiles {
		if x := d.Quantile((float64(k) + 0.5) / quantiles); lo < x && x < hi {
			steps = append(steps, x)
		}
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// approximateOutline returns the curve of a density that has no pieces, without its far tails.
func (d density) approximateOutline() []plot.Point {
	const (
		tail      = 1e-4
		fineSteps = 4 * curveSteps // a jump looks upright
	)
	lo, hi := d.Quantile(tail), d.Quantile(1-tail)
	if lo >= hi {
		lo, hi = d.Range()
	}
	steps := d.approximateSteps(lo, hi, fineSteps)
	if steps == nil {
		return nil
	}
	outline := []plot.Point{{X: lo}}
	for _, x := range steps {
		outline = append(outline, plot.Point{X: x, Y: d.Density(x)})
	}
	return append(outline, plot.Point{X: hi})
}
