package plot

import (
	"math"
	"slices"
)

// Curve is a density with point masses, which have a scale of their own.
type Curve struct {
	Title, Name string
	Density     []Point // from left to right, starting and ending at height 0
	Masses      []Point
}

func (f Curve) draw(c canvas) error {
	x := f.across()
	density, mass := heights("density", f.Density), heights("probability of a point mass", f.Masses)
	if len(f.Density) == 0 {
		density = mass
	} else if density.lo < 0 || mass.lo < 0 { // keep the two zeros level
		density.hi, mass.hi = max(density.hi, -density.lo), max(mass.hi, -mass.lo)
		density.lo, mass.lo = -density.hi, -mass.hi
	}
	if err := checkScales(x, density, mass); err != nil {
		return err
	}
	drawGrid(c, density)
	if len(f.Density) > 0 {
		outline := make([]Point, len(f.Density))
		for i, p := range f.Density {
			outline[i] = Point{x.at(p.X), density.at(p.Y)}
		}
		c.polygon(outline, curveFill)
		c.line(outline, 2, curveLine)
		if len(f.Masses) > 0 {
			drawUpright(c, mass, right, massLine)
		}
	}
	for _, p := range f.Masses {
		tip := Point{x.at(p.X), mass.at(p.Y)}
		c.line([]Point{{tip.X, mass.at(0)}, tip}, 2.5, massLine)
		c.disc(tip, 4.5, massLine)
	}
	drawFrame(c, f.Title, x, density)
	return nil
}

// across returns a horizontal scale that holds all points, with a margin.
func (f Curve) across() scale {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range slices.Concat(f.Density, f.Masses) {
		lo, hi = min(lo, p.X), max(hi, p.X)
	}
	margin := (hi - lo) / 25
	if margin == 0 {
		margin = max(1, math.Abs(hi)/25)
	}
	return scale{Axis{Name: f.Name}, lo - margin, hi + margin, left, right}
}

// heights returns a vertical scale that holds zero and all points, with a margin.
func heights(name string, points []Point) scale {
	var lo, hi float64
	for _, p := range points {
		lo, hi = min(lo, p.Y), max(hi, p.Y)
	}
	if lo == hi {
		hi = 1
	}
	return scale{Axis{Name: name}, 1.06 * lo, 1.06 * hi, bottom, top}
}
