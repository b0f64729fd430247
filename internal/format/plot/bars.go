package plot

import (
	"strconv"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

const barWidth = width / 4

// Bars is the distribution of a Boolean.
type Bars struct {
	Title, Name string
	False, True float64
}

func (f Bars) draw(page draw.Canvas) error {
	tops := []Point{{0, f.False}, {1, f.True}}
	x, y := scale{Axis{Name: f.Name, Boolean: true}, -0.6, 1.6}, heights("probability", append(tops, Point{Y: 1}))
	if err := checkScales(y); err != nil {
		return err
	}
	bars, err := plotter.NewBarChart(plotter.Values{f.False, f.True}, barWidth)
	if err != nil {
		return err
	}
	bars.Color, bars.LineStyle = curveLine, draw.LineStyle{}
	values := &plotter.Labels{}
	values.Offset.Y = gap
	for _, p := range tops {
		values.XYs = append(values.XYs, plotter.XY{X: p.X, Y: max(p.Y, 0)})
		values.Labels = append(values.Labels, strconv.FormatFloat(p.Y, 'g', 4, 64))
		values.TextStyle = append(values.TextStyle, textStyle(ink, draw.XCenter, draw.YBottom))
	}
	drawPlot(drawTitle(page, f.Title), x, y, grid(), bars, values)
	return nil
}
