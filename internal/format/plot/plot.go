// Package plot draws distributions as PNG or SVG.
//
// It is built on golang.org/x/image, which does no work until a picture is
// drawn. gonum.org/v1/plot would add about a millisecond of initialisation to
// every run of the command, most of which draw nothing and take only a few.
package plot

import "image/color"

// The size of a picture and the edges of the area for data, in units that are
// SVG pixels, from the top left.
const (
	width, height = 720, 440
	left, right   = 84, 610
	top, bottom   = 44, 380
	fontSize      = 13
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
	draw(canvas) error
}

// Point is a place in a figure.
type Point struct{ X, Y float64 }

type rgb uint32

func (c rgb) color() color.RGBA { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff} }

// anchor is the share of a text that lies before its position.
type anchor float64

const (
	start  anchor = 0
	middle anchor = 0.5
	end    anchor = 1
)

// label is a line of text, placed by its baseline.
type label struct {
	text    string
	at      Point
	anchor  anchor
	upwards bool
	color   rgb
}

// canvas is what a format must be able to draw.
type canvas interface {
	// box fills a rectangle with sharp edges, so that neighbours leave no seam.
	box(a, b Point, c rgb)
	polygon(corners []Point, c rgb)
	line(through []Point, thickness float64, c rgb)
	disc(centre Point, radius float64, c rgb)
	text(label)
}
