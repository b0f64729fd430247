package plot

import (
	"errors"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const wantedTicks = 8

var errScale = errors.New("cannot plot: the values are too large, too small or too close together")

// Axis names a coordinate.
type Axis struct {
	Name    string
	Boolean bool // 0 is marked false, and 1 true
	whole   bool // no tick lies between whole numbers
}

// scale is an axis with the values at its ends.
type scale struct {
	Axis
	lo, hi float64
}

// share returns how far along the scale v lies, from 0 to 1.
func (s scale) share(v float64) float64 { return (v - s.lo) / (s.hi - s.lo) }

// checkScales refuses ranges that float64 cannot divide into ticks.
func checkScales(scales ...scale) error {
	for _, s := range scales {
		if span := s.hi - s.lo; !(span > 1e-300 && span < 1e300 && span > 1e-13*math.Abs(s.hi)) {
			return errScale
		}
	}
	return nil
}

// apply gives a the range and the ticks of s, and no line.
func (s scale) apply(a *plot.Axis) {
	a.Min, a.Max, a.Padding, a.Width = s.lo, s.hi, 0, 0
	a.Label.TextStyle, a.Label.Padding = textStyle(ink, draw.XCenter, draw.YBottom), gap
	a.Tick.LineStyle, a.Tick.Length = draw.LineStyle{Color: ink, Width: thin}, tickLength
	a.Tick.Label = textStyle(ink, a.Tick.Label.XAlign, a.Tick.Label.YAlign)
	a.Tick.Marker = s.ticks()
}

// ticks returns round values within the scale. [plot.DefaultTicks] will not do:
// its labels stop at six digits, too few to tell apart the ticks of a narrow range.
func (s scale) ticks() (ticks plot.ConstantTicks) {
	if s.Boolean {
		return plot.ConstantTicks{{Value: 0, Label: "false"}, {Value: 1, Label: "true"}}
	}
	step := roundStep((s.hi - s.lo) / wantedTicks)
	if s.whole {
		step = math.Ceil(step)
	}
	for k := int64(math.Ceil(s.lo/step - 1e-9)); float64(k) <= s.hi/step+1e-9; k++ {
		v := float64(k) * step
		ticks = append(ticks, plot.Tick{Value: min(max(v, s.lo), s.hi), Label: strconv.FormatFloat(v, 'g', 15, 64)})
	}
	return ticks
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least rough.
func roundStep(rough float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= rough {
			return factor * power
		}
	}
	return 10 * power
}

// spacedTicks returns the ticks of a horizontal axis, with only as many labels as fit side by side.
func (s scale) spacedTicks(style text.Style, length vg.Length) plot.ConstantTicks {
	ticks := s.ticks()
	if len(ticks) < 2 { // around one whole number
		return ticks
	}
	label := widest(ticks, style)
	length -= label / 2 // the axis shrinks if the last label overhangs it
	apart := length * vg.Length(s.share(ticks[1].Value)-s.share(ticks[0].Value))
	every := int((label+gap)/apart) + 1
	for i := range ticks {
		if i%every != 0 {
			ticks[i].Label = ""
		}
	}
	return ticks
}

func widest(ticks []plot.Tick, style text.Style) (w vg.Length) {
	for _, t := range ticks {
		w = max(w, style.Width(t.Label))
	}
	return w
}

// rightAxis is a second vertical axis, for which a [plot.Plot] has no place.
type rightAxis struct {
	scale
	color rgb
}

func (a rightAxis) width() vg.Length {
	return tickLength + widest(a.ticks(), textStyle(a.color, draw.XLeft, draw.YCenter)) + 2*gap + fontSize
}

// draw draws the axis along the right edge of c, with its text outside.
func (a rightAxis) draw(c draw.Canvas) {
	line := draw.LineStyle{Color: a.color, Width: thin}
	c.StrokeLine2(line, c.Max.X, c.Min.Y, c.Max.X, c.Max.Y)
	label := textStyle(a.color, draw.XLeft, draw.YCenter)
	for _, t := range a.ticks() {
		y := c.Y(a.share(t.Value))
		c.StrokeLine2(line, c.Max.X, y, c.Max.X+tickLength, y)
		c.FillText(label, vg.Point{X: c.Max.X + tickLength + gap/2, Y: y + label.FontExtents().Descent}, t.Label)
	}
	name := textStyle(a.color, draw.XCenter, draw.YBottom)
	name.Rotation = math.Pi / 2
	c.FillText(name, vg.Point{X: c.Max.X + a.width(), Y: c.Center().Y}, a.Name)
}
