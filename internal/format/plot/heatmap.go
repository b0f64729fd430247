package plot

import "slices"

const (
	legendLeft, legendRight = right + 12, right + 26
	legendSteps             = 64
)

// HeatMap is a joint distribution on a grid. Cells of probability 0 stay blank.
type HeatMap struct {
	Title          string
	X, Y           Axis
	XEdges, YEdges []float64
	P              [][]float64 // by cell of X, then of Y
}

func (f HeatMap) draw(c canvas) error {
	x := scale{f.X, f.XEdges[0], f.XEdges[len(f.XEdges)-1], left, right}
	y := scale{f.Y, f.YEdges[0], f.YEdges[len(f.YEdges)-1], bottom, top}
	legend := scale{Axis: Axis{Name: "probability of a cell"}, near: bottom, far: top}
	for _, column := range f.P {
		legend.lo, legend.hi = min(legend.lo, slices.Min(column)), max(legend.hi, slices.Max(column))
	}
	if err := checkScales(x, y, legend); err != nil {
		return err
	}
	for i, column := range f.P {
		for j, p := range column {
			if p != 0 {
				c.box(Point{x.at(f.XEdges[i]), y.at(f.YEdges[j])}, Point{x.at(f.XEdges[i+1]), y.at(f.YEdges[j+1])},
					shade((p-legend.lo)/(legend.hi-legend.lo)))
			}
		}
	}
	steps := scale{hi: legendSteps, near: bottom, far: top}
	for k := 0.0; k < legendSteps; k++ {
		c.box(Point{legendLeft, steps.at(k)}, Point{legendRight, steps.at(k + 1)}, shade((k+0.5)/legendSteps))
	}
	drawUpright(c, legend, legendRight, ink)
	drawFrame(c, f.Title, x, y)
	return nil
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
