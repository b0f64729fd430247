package plot

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Counts is the distribution of a whole number, as bars.
type Counts struct {
	Title, Name string
	Masses      []Point // one or more, from left to right
}

func (f Counts) draw(page draw.Canvas) error {
	const fill, room = 0.4, 0.6 // on each side of a value
	lo, hi := f.Masses[0].X, f.Masses[len(f.Masses)-1].X
	spare := max(room, (hi-lo)/25)
	x, y := scale{Axis{Name: f.Name, whole: true}, lo - spare, hi + spare}, heights("probability", f.Masses)
	if err := checkScales(x, y); err != nil {
		return err
	}
	area := drawPlot(drawTitle(page, f.Title), x, y, grid())
	half := max(area.X(x.share(lo+fill))-area.X(x.share(lo)), thin/2)
	for _, p := range f.Masses {
		middle, bottom, top := area.X(x.share(p.X)), area.Y(y.share(0)), area.Y(y.share(p.Y))
		area.FillPolygon(curveLine, []vg.Point{{X: middle - half, Y: bottom}, {X: middle + half, Y: bottom}, {X: middle + half, Y: top}, {X: middle - half, Y: top}})
	}
	return nil
}
