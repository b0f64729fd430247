package curve

import (
	"math"
	"slices"
)

const (
	// maxTurn is the distance, in its own variable, within which the bend of a straight guess is trusted to turn a rise into a fall.
	maxTurn = 1e3
	// straight is the share of its slope by which a tail must still steepen, over its way so far, to count as bent.
	straight = 1e-3
)

// trend returns the slope and the curvature of a leg at its end, in its own variable.
func (l *leg) trend() (slope, curvature float64) {
	v, t := l.values, lobatto[coarse]
	if slices.Max(v)-slices.Min(v) < 1e3*Tolerance { // it is only noise
		return 0, 0
	}
	secant := func(i, j int) (slope, at float64) { return (v[j] - v[i]) / (t[j] - t[i]), (t[i] + t[j]) / 2 }
	outer, outerAt := secant(coarse-3, coarse)
	inner, innerAt := secant(coarse-6, coarse-3)
	curvature = (outer - inner) / (outerAt - innerAt) / 2
	return outer + 2*curvature*(1-outerAt), curvature
}

// flattening returns the power of the distance by which the slope of a leg shrinks at its end. That is 1 for a power, and 0 for an exponential.
func (m *march) flattening(l *leg) float64 {
	slope, curvature := l.trend()
	return -2 * curvature * l.to.Gap(m.summit.at) / l.half / slope
}

// isSound reports whether the values of a leg owe little to earlier guesses. Where one takes over, a function bends as its truth does not.
func (l *leg) isSound() bool { return l.excess != nil && slices.Max(l.excess) < 1e-6 }

// needsPower reports whether the last legs run like a power, or fall like exp(-√x), which no line bounds.
func (m *march) needsPower() bool {
	const nearlyPower, slight = 0.6, 0.01
	n := len(m.legs)
	last, before := &m.legs[n-1], &m.legs[max(0, n-2)]
	own := m.flattening(last)
	if n < 2 || before.excess == nil {
		return own > nearlyPower
	} else if !last.isSound() {
		return own > nearlyPower && m.flattening(before) > nearlyPower
	}
	// That of exp(-x)/x shrinks with the distance.
	persists := own > m.flattening(before)*math.Sqrt(before.to.Gap(m.summit.at)/last.to.Gap(m.summit.at))
	return own > nearlyPower || own > slight && persists && last.values[coarse] < last.values[0]
}

// bulk returns how far from the summit the function keeps near its level there. On a plateau that is far more than its scale.
func (m *march) bulk() float64 {
	width := m.summit.scale
	for _, l := range m.legs {
		if l.excess != nil && math.Abs(l.level.Gap(m.summit.log)+l.values[coarse]) < 2 {
			width = max(width, l.to.Gap(m.summit.at))
		}
	}
	return width
}

// guess ends the march with an extrapolation, whose error is 100%. That covers only what lies below twice the guess, so it errs on
// the high side: were it too low, it could seem negligible beside another term that is just as far out.
func (m *march) guess() {
	last := &m.legs[len(m.legs)-1]
	tail := m.tailFrom(1 + slices.Max(last.excess))
	slope, curvature := last.trend()
	way, isPower := last.to.Gap(m.summit.at)/last.half, m.needsPower()
	hasProbes := m.Slack == 0 // otherwise no later factor can make up for the fall
	// An earlier guess has its margin already, and bends the function upwards where it takes over. Were either
	// to raise this guess, the probes would hand that on, and it would mount up along a chain.
	isInherited := hasProbes && slices.Max(last.excess) > 0.1
	power := slope * way
	if isInherited && curvature > 0 && slope < 0 {
		slope, isPower = min(slope, (last.values[coarse]-last.values[0])/2), false
	}
	if fall := tail.level.Gap(m.summit.log); fall < -margin && power > -1.5 && fall+math.Log(way*last.half/m.bulk()) < -margin { // a ripple on the way down
		slope, curvature, power, isPower = fall/way, 0, fall, false
	}
	switch {
	case isPower:
		tail.withPower(m.summit.at, number{Hi: power}, 1)
	case slope >= 0 && curvature > 1e-6*slope:
		tail.coefs = []float64{curvature / 2, slope, curvature / 2}
	default:
		if tail.coefs = []float64{0, slope}; slope < 0 && curvature*way < straight*slope {
			tail.bend = -2 * curvature
		}
		if !isInherited {
			tail.coefs[1] += min(100*last.err, math.Abs(slope)/100)
		}
		if curvature > 0 && last.isSound() { // the slope has yet to gain about 2·curvature·way
			tail.coefs[1] += 3 * curvature * way
		}
	}
	if hasProbes {
		// A line that has to turn all but level is far above a function that falls like a power.
		if m.liftOverProbes(&tail); len(tail.coefs) == 2 && power < 0 && tail.coefs[1] > slope/1024 {
			tail = m.tailFrom(tail.worst)
			tail.withPower(m.summit.at, number{Hi: power}, 1)
			m.liftOverProbes(&tail)
		}
		if len(tail.coefs) == 1 && m.end.IsInf() {
			tail.poles[0].power = max(tail.poles[0].power, m.leastPower())
		}
	}
	if len(tail.coefs) > 2 || len(tail.coefs) == 2 && tail.coefs[1] > 0 || tail.poles[0].power > 0 {
		tail.top = math.Inf(1)
	}
	m.legs = append(m.legs, tail)
}

// leastPower returns a little more than the power that the function follows on its last leg, or at the limit of sight if that is more.
// A guess that fell faster could make an integral finite that is not: a lognormal hides a Pareto's tail for dozens of decades.
func (m *march) leastPower() float64 {
	const doubt, ratio = 1e-6, 100
	last, least := &m.legs[len(m.legs)-1], math.Inf(-1)
	if last.isSound() && last.from.Gap(m.summit.at) > m.summit.scale {
		least = m.power(last)
	}
	if far := m.sight / 10; last.to.Gap(m.summit.at) < far/ratio {
		a, b := m.probe(m.summit.at.Plus(far/ratio), doubt), m.probe(m.summit.at.Plus(far), doubt)
		if !a.IsZero() && !b.IsZero() && a.Excess+b.Excess < 4*doubt {
			least = max(least, b.Log.Gap(a.Log)/math.Log(ratio))
		}
	}
	return least + 4*doubt
}

// liftOverProbes raises a guess until it passes over some far values. They show a floor, or a heavier tail, that the legs did not reach.
func (m *march) liftOverProbes(tail *leg) {
	const rough, allowed, nearer = 1e-2, 0.5, 0.01
	way, left := tail.from.Gap(m.summit.at), m.end.Gap(tail.from)
	guessAt := func(step float64) float64 {
		return chebyshev(tail.coefs, step/tail.half) + tail.poles[0].power*math.Log1p(step/way)
	}
	passOver := func(step float64) {
		e := m.probe(tail.from.Plus(step), rough)
		switch miss := e.Log.Gap(tail.level) - guessAt(step); {
		case e.IsZero() || !(miss > allowed):
		case len(tail.coefs) == 1:
			tail.poles[0].power += miss / math.Log1p(step/way)
		default:
			tail.coefs[1] += miss * tail.half / step
		}
	}
	for _, factor := range []float64{1, 16, 0x1p10, 0x1p20, 0x1p40} {
		if step := factor * way; step < (1-nearer)*left && (factor <= 0x1p10 || step < m.sight) {
			passOver(step)
		}
	}
	// An end may have a zero or a pole, so they only near it, until the guess has no fall left.
	for rest := nearer * left; rest > 1e-12*left && left < m.sight; rest *= nearer {
		if passOver(left - rest); guessAt(left-rest)-guessAt(left) < allowed {
			break
		}
	}
}
