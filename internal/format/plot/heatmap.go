package plot

import (
	"image"
	imagedraw "image/draw"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendWidth = 10
	legendSteps = 256
	// A side of the grid has at least this many pixels, about as many as it takes up in a PNG.
	gridPixels = 1000
)

// HeatMap is a joint distribution on a grid. Cells of probability 0 stay blank.
type HeatMap struct {
	Title          string
	X, Y           Axis
	XEdges, YEdges []float64
	P              [][]float64 // by cell of X, then of Y
}

func (f HeatMap) draw(page draw.Canvas) error {
	x := scale{f.X, f.XEdges[0], f.XEdges[len(f.XEdges)-1]}
	y := scale{f.Y, f.YEdges[0], f.YEdges[len(f.YEdges)-1]}
	legend := scale{Axis: Axis{Name: "probability of a cell"}}
	for _, column := range f.P {
		legend.lo, legend.hi = min(legend.lo, slices.Min(column)), max(legend.hi, slices.Max(column))
	}
	if err := checkScales(x, y, legend); err != nil {
		return err
	}
	right := rightAxis{legend, ink}
	c := draw.Crop(drawTitle(page, f.Title), 0, -2*gap-legendWidth-right.width(), 0, 0)
	area := drawPlot(c, x, y, plotter.NewImage(f.cells(x, y, legend), x.lo, y.lo, x.hi, y.hi))
	bar := draw.Crop(area, area.Size().X+2*gap, 2*gap+legendWidth, 0, 0)
	bar.DrawImage(bar.Rectangle, shades())
	right.draw(bar)
	return nil
}

// cells returns the grid as an image. [plotter.HeatMap] draws either a shape for
// each cell, which leaves seams, or one pixel, which blurs as it is enlarged.
func (f HeatMap) cells(x, y, legend scale) image.Image {
	across, up := pixelEdges(x, f.XEdges), pixelEdges(y, f.YEdges)
	top := up[len(up)-1]
	img := image.NewRGBA(image.Rect(0, 0, across[len(across)-1], top))
	for i, column := range f.P {
		for j, p := range column {
			if p != 0 {
				cell := image.Rect(across[i], top-up[j+1], across[i+1], top-up[j])
				imagedraw.Draw(img, cell, image.NewUniform(shade(legend.share(p))), image.Point{}, imagedraw.Src)
			}
		}
	}
	return img
}

// pixelEdges places edges so that equal cells are the same whole number of pixels wide.
func pixelEdges(s scale, edges []float64) []int {
	cells := float64(len(edges) - 1)
	pixels := cells * math.Ceil(gridPixels/cells)
	places := make([]int, len(edges))
	for i, edge := range edges {
		places[i] = int(math.Round(s.share(edge) * pixels))
	}
	return places
}

// shades returns a column of all shades, with the darkest at the top.
func shades() image.Image {
	img := image.NewRGBA(image.Rect(0, 0, 1, legendSteps))
	for k := range legendSteps {
		img.Set(0, k, shade(1-float64(k)/(legendSteps-1)))
	}
	return img
}

// shade returns a colour that darkens steadily as share goes from 0 to 1.
func shade(share float64) (c rgb) {
	stops := [...]rgb{0xf6f5cf, 0x9ed6b4, 0x3fa7c0, 0x2659a6, 0x121c54}
	place := share * float64(len(stops)-1)
	i := min(int(place), len(stops)-2)
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(stops[i]>>shift&0xff), float64(stops[i+1]>>shift&0xff)
		c |= rgb(from+(to-from)*(place-float64(i))+0.5) << shift
	}
	return c
}
