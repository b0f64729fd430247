package plot

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Curve is a density with point masses, which have a scale of their own.
type Curve struct {
	Title, Name string
	Density     []Point // from left to right, starting and ending at height 0
	Masses      []Point
}

func (f Curve) draw(page draw.Canvas) error {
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
	layers := []plot.Plotter{grid()}
	if outline := xys(f.Density); len(outline) > 0 {
		layers = append(layers,
			&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: curveFill},
			&plotter.Line{XYs: outline, LineStyle: draw.LineStyle{Color: curveLine, Width: 2 * thin}})
	}
	c, right := drawTitle(page, f.Title), rightAxis{mass, massLine}
	both := len(f.Density) > 0 && len(f.Masses) > 0
	if both {
		c = draw.Crop(c, 0, -right.width(), 0, 0)
	}
	area := drawPlot(c, x, density, layers...)
	if both {
		right.draw(area)
	}
	for _, p := range f.Masses {
		tip := vg.Point{X: area.X(x.share(p.X)), Y: area.Y(mass.share(p.Y))}
		area.StrokeLine2(draw.LineStyle{Color: massLine, Width: 2.5 * thin}, tip.X, area.Y(mass.share(0)), tip.X, tip.Y)
		area.DrawGlyph(draw.GlyphStyle{Color: massLine, Radius: 4.5 * thin, Shape: draw.CircleGlyph{}}, tip)
	}
	return nil
}

// across returns a horizontal scale that holds all points, with a margin.
func (f Curve) across() scale {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range slices.Concat(f.Density, f.Masses) {
		lo, hi = min(lo, p.X), max(hi, p.X)
	}
	spare := (hi - lo) / 25
	if spare == 0 {
		spare = max(1, math.Abs(hi)/25)
	}
	return scale{Axis{Name: f.Name}, lo - spare, hi + spare}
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
	return scale{Axis{Name: name}, 1.06 * lo, 1.06 * hi}
}
