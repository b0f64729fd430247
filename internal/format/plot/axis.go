package plot

import (
	"errors"
	"math"
	"strconv"
)

const (
	wantedTicks = 8
	tickLength  = 5
	titleRunes  = 80 // what fits across a picture
	nameRunes   = 48 // what fits along an axis
)

var errScale = errors.New("cannot plot: the values are too large, too small or too close together")

// Axis names a coordinate.
type Axis struct {
	Name    string
	Boolean bool // 0 is marked false, and 1 true
}

// scale maps the values from lo to hi onto the positions from near to far.
type scale struct {
	Axis
	lo, hi, near, far float64
}

type tick struct {
	at   float64 // a position
	text string
}

func (s scale) at(v float64) float64 { return s.near + (v-s.lo)/(s.hi-s.lo)*(s.far-s.near) }

// checkScales refuses ranges that float64 cannot divide into ticks.
func checkScales(scales ...scale) error {
	for _, s := range scales {
		if span := s.hi - s.lo; !(span > 1e-300 && span < 1e300 && span > 1e-13*math.Abs(s.hi)) {
			return errScale
		}
	}
	return nil
}

// ticks returns round values within the scale.
func (s scale) ticks() (ticks []tick) {
	if s.Boolean {
		return []tick{{s.at(0), "false"}, {s.at(1), "true"}}
	}
	step := roundStep((s.hi - s.lo) / wantedTicks)
	for k := int64(math.Ceil(s.lo/step - 1e-9)); float64(k) <= s.hi/step+1e-9; k++ {
		v := float64(k) * step
		ticks = append(ticks, tick{s.at(v), strconv.FormatFloat(v, 'g', 15, 64)})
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

func drawGrid(c canvas, y scale) {
	for _, t := range y.ticks() {
		c.line([]Point{{left, t.at}, {right, t.at}}, 1, gridLine)
	}
}

// drawFrame draws the title and the bottom and left axes.
func drawFrame(c canvas, title string, x, y scale) {
	c.text(label{text: shorten(title, titleRunes), at: Point{(left + right) / 2, top - 18}, anchor: middle, color: ink})
	c.line([]Point{{left, bottom}, {right, bottom}}, 1, ink)
	for _, t := range x.ticks() {
		c.line([]Point{{t.at, bottom}, {t.at, bottom + tickLength}}, 1, ink)
		c.text(label{text: t.text, at: Point{t.at, bottom + 20}, anchor: middle, color: ink})
	}
	c.text(label{text: shorten(x.Name, titleRunes), at: Point{(left + right) / 2, height - 16}, anchor: middle, color: ink})
	drawUpright(c, y, left, ink)
}

// drawUpright draws a vertical axis, with its text towards the nearer side of the picture.
func drawUpright(c canvas, y scale, x float64, color rgb) {
	outward, side, nameAt := -1.0, end, 22.0
	if x > width/2 {
		outward, side, nameAt = 1, start, width-14
	}
	c.line([]Point{{x, top}, {x, bottom}}, 1, color)
	for _, t := range y.ticks() {
		c.line([]Point{{x, t.at}, {x + outward*tickLength, t.at}}, 1, color)
		c.text(label{text: t.text, at: Point{x + outward*(tickLength+3), t.at + 4}, anchor: side, color: color})
	}
	c.text(label{text: shorten(y.Name, nameRunes), at: Point{nameAt, (top + bottom) / 2}, anchor: middle, upwards: true, color: color})
}

func shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}
