package plot

import "strconv"

// Bars is the distribution of a Boolean.
type Bars struct {
	Title, Name string
	False, True float64
}

func (f Bars) draw(c canvas) error {
	bars := []Point{{0, f.False}, {1, f.True}}
	x := scale{Axis{f.Name, true}, -0.6, 1.6, left, right}
	y := heights("probability", append(bars, Point{Y: 1}))
	if err := checkScales(y); err != nil {
		return err
	}
	drawGrid(c, y)
	for _, b := range bars {
		c.box(Point{x.at(b.X - 0.3), y.at(0)}, Point{x.at(b.X + 0.3), y.at(b.Y)}, curveLine)
		above := Point{x.at(b.X), y.at(max(b.Y, 0)) - 6}
		c.text(label{text: strconv.FormatFloat(b.Y, 'g', 4, 64), at: above, anchor: middle, color: ink})
	}
	drawFrame(c, f.Title, x, y)
	return nil
}
