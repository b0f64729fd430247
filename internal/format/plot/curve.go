package plot

import (
	"math"
	"slices"
	"sort"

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
	var fills, lines []plot.Plotter
	for _, strip := range strips(f.Density, x) {
		under := slices.Concat([]Point{{X: strip[0].X}}, strip, []Point{{X: strip[len(strip)-1].X}})
		fills = append(fills, &plotter.Polygon{XYs: []plotter.XYs{xys(under)}, Color: curveFill})
		line := &plotter.Line{XYs: xys(strip), LineStyle: draw.LineStyle{Color: curveLine, Width: 2 * thin}}
		lines = append(lines, struct{ plot.Plotter }{line}) // without its glyph boxes, which lift zero off the axis
	}
	c, right := drawTitle(page, f.Title), rightAxis{mass, massLine}
	both := len(f.Density) > 0 && len(f.Masses) > 0
	if both {
		c = draw.Crop(c, 0, -right.width(), 0, 0)
	}
	area := drawPlot(c, x, density, slices.Concat([]plot.Plotter{grid()}, fills, lines)...)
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

// strips cuts a long outline into upright strips, which overlap so as to leave no seam.
// The rasteriser takes time quadratic in how often one shape crosses a row of pixels:
// a minute, for a density of two thousand separate pieces.
func strips(outline []Point, x scale) (parts [][]Point) {
	const (
		pointsPerStrip = 250
		maxStrips      = 100
		overlap        = 1.0 / width
	)
	reach := func(share float64) int {
		return sort.Search(len(outline), func(i int) bool { return x.share(outline[i].X) >= share })
	}
	n := float64(min(1+len(outline)/pointsPerStrip, maxStrips))
	for k := 0.0; k < n; k++ {
		if from, to := reach(k/n), reach((k+1)/n+overlap); from < to {
			parts = append(parts, outline[max(from-1, 0):min(to+1, len(outline))])
		}
	}
	return parts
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
