package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// guessed is the error of a bound that is all that can be known of a panel.
const guessed = math.MaxFloat64

// tailBound bounds a panel with one infinite end, and returns how wide a part to take off it next. The pieces there are at most quadratic.
// Where they are powers, the bound is also the integral, within a relative error that may be infinite.
func (q *quadrature) tailBound(p *panel) (bound number, step, err float64) {
	start, side := p.from, 1.0
	if start.IsInf() {
		if start, side = p.to, -1; start.IsInf() {
			return infinity, 0, math.Inf(1)
		}
	}
	level, slope := q.levelAt(p, start)
	slope, curvature := side*slope, q.Exponent[2].Hi
	var log, steepness, steepening, furthest, doubt, worst float64
	var hidden, turn float64 // the curvature that straight guesses leave out, and the slope that it may take back
	plusOne := twofold.Of(1)
	nearest := math.Inf(1)
	for j, own := range q.piecesOf(p) {
		f := &q.Factors[j]
		t, speed := f.Offset.PlusProduct(f.Slope, start).Gap(own.centre)/own.half, side*f.Slope.Hi/own.half
		log = log + chebyshev(own.coefs, t) + math.Log1p(own.worst)
		if worst += 2 * own.worst; len(own.coefs) == 3 {
			slope, curvature = slope+(own.coefs[1]+4*own.coefs[2]*t)*speed, curvature+2*own.coefs[2]*speed*speed
		} else if len(own.coefs) == 2 {
			slope, hidden, turn = slope+own.coefs[1]*speed, hidden+own.bend/2*speed*speed, turn+maxTurn*own.bend*math.Abs(speed)
		}
		for _, pole := range own.poles {
			if pole.power != 0 {
				d := distance(f, start, pole)
				log, d = log+pole.power*math.Log(d), d*pole.width/math.Abs(f.Slope.Hi)
				plusOne, doubt = plusOne.Plus(pole.power).Plus(pole.rest), doubt+pole.doubt
				steepness, steepening = steepness+math.Abs(pole.power), steepening+max(0, pole.power/d)
				nearest, furthest = min(nearest, d), max(furthest, d)
			}
		}
	}
	if worst > 0.1 {
		q.doubt = 1
	}
	// The step is the length in which the logarithm changes much, or grows with the way so far.
	if step = min(20/math.Abs(slope), 3/math.Sqrt(math.Abs(curvature))); slope > 0 && curvature < 0 {
		step = max(step, slope/(-2*curvature))
	}
	if slope+steepening >= 0 && furthest > 0 {
		step = min(max(step, furthest), 3*furthest)
	}
	if step = max(step, 1e-20*math.Abs(start.Hi)); step > farthest {
		step = max(1, math.Abs(start.Hi))
	}
	switch isPower := curvature == 0 && slope == 0; {
	case (curvature > 0 || curvature == 0 && slope > 0) && hidden > curvature && slope < turn: // only a guess that errs on the high side diverges
		width := 1 / math.Sqrt(hidden-curvature)
		return level.Plus(log + math.Pow(max(0, slope+steepening)*width/2, 2) + math.Log(2*width)), step, guessed
	case curvature > 0, curvature == 0 && slope > 0, isPower && plusOne.Hi >= -min(1e3*doubt, 1e-9):
		q.endless = true
	case nearest == 0:
	case isPower && furthest < 2*nearest:
		length := math.Log(furthest / -plusOne.Hi)
		err = worst + (1+steepness)*(furthest/nearest-1+4*rounding) - doubt/plusOne.Hi + 2*rounding*(math.Abs(log)+math.Abs(length))
		if err < 1e-6 {
			steepening = 0
		}
		return level.Plus(log + length + steepening*furthest), step, err
	case !isPower && slope+steepening < 0:
		if bound = level.Plus(log*(1-math.Copysign(4*rounding, -log)) - math.Log(-slope-steepening)); !math.IsNaN(bound.Hi) {
			return bound, step, math.Inf(1)
		}
		return twofold.Of(-math.MaxFloat64), step, math.Inf(1)
	}
	return infinity, step, math.Inf(1)
}

// advance takes a finite part off an infinite panel.
func (q *quadrature) advance(p *panel) {
	bound, step, err := q.tailBound(p)
	near, far := *p, *p
	switch {
	case p.from.IsInf() && p.to.IsInf():
		m, _ := vertex(q.Exponent[2], q.Exponent[1])
		near.to, far.from = m.At, m.At
	case err == guessed:
		q.sum.addUpTo(bound)
		return
	case q.visit == nil && err < 1e-6 && (err < q.tolerance || min(math.Abs(p.from.Hi), math.Abs(p.to.Hi)) > 1e40):
		q.sum.add(bound, 1, 0, err)
		return
	case min(math.Abs(p.from.Hi), math.Abs(p.to.Hi)) > farthest:
		if q.endless = q.endless || bound.IsInf(); !q.endless {
			q.sum.add(bound, 0, 0, 1)
		}
		return
	case p.to.IsInf():
		near.to = p.from.Plus(step)
		far.from = near.to
	default:
		near.from = p.to.Plus(-step)
		far.to = near.from
	}
	q.schedule(&near, &far)
}
