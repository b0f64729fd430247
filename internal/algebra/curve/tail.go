package curve

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// finish gives the march a last piece that reaches to its end, if nothing ahead needs more, and reports whether it did.
func (m *march) finish(depth float64) bool {
	last := &m.legs[len(m.legs)-1]
	if last.excess == nil {
		return false
	}
	way := last.to.Gap(m.summit.at)
	// It may have had a zero at a break, beside which rounding makes for short legs.
	mayClimb := m.broken != nil && (last.to.Gap(*m.broken) < way/1024 || last.values[coarse] > last.values[0] && last.level.Less(m.summit.log))
	isDeep := depth > m.Depth+margin && last.order >= Smooth && !mayClimb && !slices.ContainsFunc(m.ahead, func(mark landmark) bool {
		isZero := mark.Order <= sharpOrder && mark.At.Gap(last.to) < way/1024 // that it falls into, and rises from again
		return isZero || mark.Peak && !mark.log.IsInf() && m.depthOf(mark.log, mark.At) < 16*m.Depth
	})
	isLost := len(m.ahead) == 0 && m.end.IsInf() && slices.Min(last.excess) > 0.1
	switch isPast := len(m.ahead) == 0 && m.end.IsInf() && last.to.Hi > m.horizon; {
	case isPast && m.level():
	case isPast && m.settle(depth):
	case isDeep && m.end.Gap(last.to) > last.to.Gap(last.from)/2, isPast && way > 1e40*m.summit.scale && !m.isOpaque, isLost, way > farthest:
		m.guess()
	default:
		return false
	}
	return true
}

// tailFrom returns a constant leg from the end of the last one on.
func (m *march) tailFrom(worst float64) leg {
	last := &m.legs[len(m.legs)-1]
	return leg{order: Smooth, piece: piece{
		from: last.to, to: m.end, level: last.level.Plus(last.values[coarse]), centre: last.to, half: last.half, coefs: []float64{0}, worst: worst,
	}}
}

// level makes the last leg go on for ever, if it is constant.
func (m *march) level() bool {
	last := &m.legs[len(m.legs)-1]
	if len(last.coefs) > 1 || last.poles[0].power != 0 || last.to.Gap(last.from) < last.from.Gap(m.start)/4 {
		return false
	}
	if !m.goesOn(last, 0) {
		return false
	}
	// It takes the place of earlier constant legs too, so that the marks do not drift outwards along a chain.
	n := len(m.legs) - 1
	for ; n > 0 && len(m.legs[n-1].coefs) == 1 && m.legs[n-1].order >= Smooth && m.legs[n-1].poles[0].power == 0; n-- {
		if before := &m.legs[n-1]; math.Abs(before.level.Gap(last.level)+before.coefs[0]-last.coefs[0]) > Tolerance/4 {
			break
		}
	}
	if n < len(m.legs)-1 {
		last.err += Tolerance / 4
	}
	for i := range last.excess {
		last.excess[i] = slices.Max(last.excess)
	}
	last.from, last.to, last.half = m.legs[n].from, m.end, m.legs[n].half
	m.legs = append(m.legs[:n], *last)
	return true
}

// goesOn reports whether the function follows a power from the end of a leg on, as far as can be seen.
// No mark tells where a term that is still negligible comes to matter, as x² does beside 1e30.
func (m *march) goesOn(l *leg, power float64) bool {
	const allowed = 1e-6
	way, log := l.to.Gap(m.summit.at), l.level.Plus(l.values[coarse])
	for factor := 30.0; way*factor < m.sight; factor *= min(factor, 1e16) {
		x := m.summit.at.Plus(way * factor)
		var e Estimate
		if m.isOpaque {
			e = m.f[0](x, allowed/100)
		} else if e = m.probe(x, allowed/100); e.IsZero() || e.Excess > 0.1 { // an integral has run out of digits
			return true
		}
		if miss := e.Log.Gap(log) - power*math.Log(factor); !(math.Abs(miss) < allowed+e.Excess) {
			return false
		}
	}
	return true
}

// probe returns a value that the fit can do without, or nothing if there is none to be had.
func (m *march) probe(x number, tolerance float64) Estimate {
	e := nothing
	_ = m.Job.Attempt(func() error { e = m.f[0](x, tolerance); return nil })
	return e
}

// power returns the exponent of the distance from the summit that a leg follows from end to end.
func (m *march) power(l *leg) float64 {
	return (l.values[coarse] - l.values[0]) / math.Log(l.to.Gap(m.summit.at)/l.from.Gap(m.summit.at))
}

// settle ends the march with a power of the distance, if the last two legs follow the same one.
func (m *march) settle(depth float64) bool {
	n := len(m.legs)
	if n < 3 || m.legs[n-2].from.Gap(m.summit.at) < 1e3*m.summit.scale {
		return false
	}
	power := m.power(&m.legs[n-1])
	drift := math.Abs(power - m.power(&m.legs[n-2]))
	if !(drift < 10*m.tolerance(depth)) || !m.goesOn(&m.legs[n-1], power) {
		return false
	}
	tail := m.tailFrom(8*drift + slices.Max(m.legs[n-1].excess))
	if math.Abs(m.tail.Hi-power) < 1e-8 && m.tail.Hi != 0 {
		tail.withPower(m.summit.at, m.tail, 0)
	} else {
		tail.withPower(m.summit.at, number{Hi: tidied(power, 4*drift+1e-12)}, 8*drift+2e-12)
	}
	m.legs = append(m.legs[:m.takeOver(&tail)], tail)
	return true
}

// takeOver moves the start of a power back over the last legs, as far as they follow it, and returns how many are left.
// A fit goes some way past the marks of its factors, so along a chain they would drift outwards in ever longer strides.
func (m *march) takeOver(tail *leg) (left int) {
	const allowed = 25 * Tolerance
	own, level, worst := tail.poles[0], tail.level, tail.worst
	logAt := func(x number) number {
		return level.PlusProduct(number{Hi: own.power, Lo: own.rest}, twofold.Log(x.Gap(own.at)/own.width))
	}
	for left = len(m.legs); left > 1; left-- {
		l := &m.legs[left-1]
		if l.excess == nil || l.poles[0].power != 0 || l.poles[1].power != 0 || min(l.order, m.legs[left-2].order) < Smooth || l.from.Gap(own.at) < 1e3*m.summit.scale {
			break
		}
		miss := 0.0
		for _, t := range lobatto[fine] {
			miss = max(miss, math.Abs(l.level.Plus(chebyshev(l.coefs, t)).Gap(logAt(l.centre.Plus(l.half*t)))))
		}
		err := miss + l.err + slices.Max(l.excess)
		if !(miss < allowed && err < worst+allowed) {
			break
		}
		tail.from, tail.centre, tail.half, tail.level = l.from, l.from, m.legs[left-2].half, logAt(l.from)
		tail.poles[0].width, tail.worst = l.from.Gap(own.at), max(tail.worst, err)
	}
	return left
}

func (l *leg) withPower(origin number, power number, doubt float64) {
	if l.poles[0] = (pole{origin, l.from.Gap(origin), power.Hi, power.Lo, doubt}); power.Hi > 0 {
		l.top = math.Inf(1)
	}
}
