// Package plot draws distributions as PNG or SVG, with gonum.org/v1/plot.
//
// A figure may hold any names and any float64 values: those that no axis can
// show are an error. The same figure gives the same bytes on one kind of processor.
package plot

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths, in points.
const (
	width, height = 540, 330
	margin        = 12 // around the picture
	gap           = 6  // between its parts
	tickLength    = 4
	thin          = 0.75
	fontSize      = 10
	titleSize     = 11
)

// The colours, as 0xRRGGBB.
const (
	paper     rgb = 0xffffff
	ink       rgb = 0x222222
	gridLine  rgb = 0xe4e4e4
	curveLine rgb = 0x1f5fa8
	curveFill rgb = 0xd3e3f5
	massLine  rgb = 0xc8501e
)

// Figure is a [Curve], [Bars] or a [HeatMap].
type Figure interface {
	draw(page draw.Canvas) error
}

// Point is a place in a figure.
type Point struct{ X, Y float64 }

func xys(points []Point) plotter.XYs {
	out := make(plotter.XYs, len(points))
	for i, p := range points {
		out[i] = plotter.XY(p)
	}
	return out
}

// rgb is an opaque colour.
type rgb uint32

func (c rgb) RGBA() (r, g, b, a uint32) {
	return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff}.RGBA()
}

// drawTitle clears the page and heads it, and returns the room that is left.
func drawTitle(page draw.Canvas, title string) draw.Canvas {
	page.SetColor(paper)
	page.Fill(page.Path())
	c := draw.Crop(page, margin, -margin, margin, -margin)
	style := textStyle(ink, draw.XCenter, draw.YTop)
	style.Font.Size = titleSize
	c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y}, fit(title, style, c.Size().X))
	return draw.Crop(c, 0, 0, 0, -titleSize-2*gap)
}

// drawPlot draws the layers within a bottom and a left axis, and returns the area that they share.
func drawPlot(c draw.Canvas, x, y scale, layers ...plot.Plotter) draw.Canvas {
	p := plot.New()
	p.BackgroundColor = nil
	p.Add(layers...)
	x.apply(&p.X)
	y.apply(&p.Y)
	p.X.Tick.Label.YAlign -= 0.25 // of a line, to stand clear of the ticks
	// The names and the labels have to fit the room that the axes leave.
	p.Y.Label.Text = fit(y.Name, p.Y.Label.TextStyle, c.Size().Y-2*(fontSize+gap+tickLength))
	across := p.DataCanvas(c).Size().X
	p.X.Label.Text = fit(x.Name, p.X.Label.TextStyle, across)
	p.X.Tick.Marker = x.spacedTicks(p.X.Tick.Label, across)
	p.Draw(c)
	// The lines of the axes come last, or the layers would cover them.
	area := p.DataCanvas(c)
	area.StrokeLines(p.X.Tick.LineStyle, []vg.Point{{X: area.Min.X, Y: area.Max.Y}, area.Min, {X: area.Max.X, Y: area.Min.Y}})
	return area
}

// grid returns a line across the plot at each tick of the left axis.
func grid() plot.Plotter {
	return &plotter.Grid{Horizontal: draw.LineStyle{Color: gridLine, Width: thin}}
}
