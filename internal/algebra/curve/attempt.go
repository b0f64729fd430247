package curve

import (
	"math"
	"slices"
	"time"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// inset is the fraction of a piece by which its outer nodes lie inside it, so that they see one side of a jump.
const inset = 0x1p-52

// attempt fits one piece, and returns the error that it is allowed. An end at a break may have a power.
// The leg has no series if the function is zero at a node. Its worst is the least excess of its values.
func (m *march) attempt(from, to number, fromBreak, toBreak bool, depth float64) (l leg, allowed float64) {
	width := to.Gap(from)
	l.piece = piece{from: from, to: to, centre: from.Plus(width / 2), half: width / 2}
	l.err = math.Inf(1)
	blur := 4 * twofold.Ulp * max(math.Abs(from.Hi), math.Abs(to.Hi)) / width // of a place, as a fraction of the piece
	edge := min(max(inset, 1e4*blur), 1e-4)
	tolerance := m.tolerance(depth) / 16
	place := func(u float64, fromRight bool) number {
		if fromRight {
			return to.Plus(-u * width)
		}
		return from.Plus(u * width)
	}
	var estimates [fine + 1]Estimate
	var own [fine + 1][2]float64 // the fraction of the way from each end
	shallowest := math.Inf(1)
	// Two cores may share the nodes. Each keeps its own tolerance, so the values do not depend on whether they do.
	sample := func(first, step int) bool {
		depths := [2]float64{shallowest, shallowest}
		m.share(func(k int) {
			for j := first + k*step; j <= fine && !math.IsNaN(depths[k]); j += 2 * step {
				u, fromRight := max(edge, fractions[fine][min(j, fine-j)]), j > fine/2
				x := place(u, fromRight)
				e := m.f[k](x, min(tolerance, m.tolerance(depths[k])/16))
				if estimates[j], own[j] = e, [2]float64{u, 1 - u}; fromRight {
					own[j] = [2]float64{1 - u, u}
				}
				if depths[k] = min(depths[k], m.depthOf(e.Log, x)); e.IsZero() || math.IsNaN(e.Log.Hi) {
					depths[k] = math.NaN()
				}
			}
		})
		shallowest = min(depths[0], depths[1])
		tolerance = min(tolerance, m.tolerance(shallowest)/16)
		return !math.IsNaN(shallowest)
	}
	if !sample(0, 2) {
		return l, 0
	}
	for i, isBreak := range [2]bool{fromBreak, toBreak} {
		const factor = 256
		if end := estimates[i*fine]; isBreak && math.Abs(estimates[2+i*(fine-4)].Log.Gap(end.Log)) > 0.1 {
			further := m.f[0](place(factor*edge, i == 1), tolerance)
			if power := tidied(further.Log.Gap(end.Log)/math.Log(factor), 1e-7+1e5*edge); math.Abs(power) < 1e7 {
				l.poles[i] = pole{at: [2]number{from, to}[i], width: width, power: power}
			}
		}
	}
	// No narrower piece does better where the places themselves are too coarse.
	powers := math.Abs(l.poles[0].power) + math.Abs(l.poles[1].power)
	blurred := (edge-inset)*math.Abs(estimates[fine-2].Log.Gap(estimates[2].Log))*4 + powers*blur/edge
	// Nor is a fit worth far more than its values.
	doubt := math.Inf(1)
	for j := 0; j <= fine; j += 2 {
		doubt = min(doubt, estimates[j].Excess)
	}
	wanted := m.tolerance(shallowest)
	allowed = wanted + 4*blurred + doubt/8
	if m.Slack > 0 && width < m.summit.scale { // a sliver adds little to an integral
		allowed = max(allowed, min(1, m.Slack*math.Exp(min(shallowest, 200)/2)*m.summit.scale/width/4))
	}
	for _, degree := range []int{coarse, fine} {
		if degree == fine && (l.err > 100*math.Sqrt(allowed) || !sample(1, 2)) {
			break
		}
		l.interpolate(estimates[:], own[:], fine/degree, wanted)
		if l.err += blurred; l.err <= allowed {
			break
		}
	}
	for i, isBreak := range [2]bool{fromBreak, toBreak} {
		if isBreak && l.err <= allowed {
			l.err = max(l.err, m.missAtEnd(&l, i, estimates[i*fine], edge, tolerance))
		}
	}
	l.worst = doubt
	for j := 0; j <= fine; j += 2 {
		e := estimates[j]
		l.excess, l.values = append(l.excess, e.Excess), append(l.values, e.Log.Gap(l.level))
		m.rel = max(m.rel, e.Rel)
	}
	l.bound()
	return l, allowed
}

// share calls f(0) and f(1), on two cores if the last such calls took long enough to pay for waking one.
func (m *march) share(f func(k int)) {
	const worthwhile = 20 * time.Microsecond
	if m.workers == nil {
		f(0)
		f(1)
		return
	}
	workers := m.workers
	if m.took < worthwhile {
		workers = nil
	}
	workers.Each(2, func(k int) {
		start := time.Now()
		if f(k); k == 0 {
			m.took = time.Since(start)
		}
	})
}

// missAtEnd returns the error of a leg between its outermost node and one end, where a pole or a far narrower factor could come to stand.
// A high root still changes there. A power may hide a floor, and then the error is infinite.
func (m *march) missAtEnd(l *leg, end int, outermost Estimate, edge, tolerance float64) float64 {
	const nearest, allowed = 1e-60, 1e-3
	place, width := [2]number{l.from, l.to}[end], 2*l.half
	u := max(nearest, 1e5*(twofold.Ulp*math.Abs(place.Hi)+m.blur)/width)
	if u > edge/16 || width < 1e-40*m.summit.scale && l.poles[end].power != 0 {
		return 0
	}
	e := m.f[0](place.Plus(u*width*float64(1-2*end)), max(tolerance, allowed/100))
	power := l.poles[end].power
	switch miss := math.Abs(e.Log.Gap(outermost.Log)-power*math.Log(u/edge)) - 8*(e.Excess+outermost.Excess); {
	case e.IsZero() || e.Excess > 0.1:
	case !(miss < allowed*(1+math.Abs(power))):
		return math.Inf(1)
	case power == 0:
		return 2 * miss
	}
	return 0
}

// tidied returns a power as a multiple of 1/7200, which most are, if it is that within some slack.
func tidied(power, slack float64) float64 {
	const parts = 7200
	if whole := math.Round(power); math.Abs(power-whole) < slack*(1+math.Abs(power)) {
		return whole
	}
	if near := math.Round(power*parts) / parts; math.Abs(power-near) < 1e-11 {
		return near
	}
	return power
}

// interpolate gives the leg the series through every so many estimates, cut as short as the allowed error lets it be.
func (l *leg) interpolate(estimates []Estimate, fractions [][2]float64, step int, allowed float64) {
	var room [fine + 1]float64
	values, size := room[:0], 0.0
	l.level = estimates[fine/2].Log
	for j := 0; j <= fine; j += step {
		log := estimates[j].Log
		for i, pole := range l.poles {
			if pole.power != 0 {
				log = log.PlusProduct(twofold.Of(-pole.power), twofold.Of(math.Log(fractions[j][i])))
			}
		}
		values = append(values, log.Gap(l.level))
		size = max(size, math.Abs(values[len(values)-1]))
	}
	coefs := interpolate(values)
	n := len(coefs)
	floor := rounding * (2 + 2*size + 4*(math.Abs(l.poles[0].power)+math.Abs(l.poles[1].power)))
	l.err = floor + 2*sumOfMagnitudes(coefs[n-3:])
	for spare := max(floor, allowed/16); n > 1 && math.Abs(coefs[n-1]) <= spare; n-- {
		spare, l.err = spare-math.Abs(coefs[n-1]), l.err+math.Abs(coefs[n-1])
	}
	if l.coefs = coefs[:n:n]; math.IsNaN(l.err) {
		l.err = math.Inf(1)
	}
}

// bound fills in the top and the bend of a leg.
func (l *leg) bound() {
	second := derivative(derivative(l.coefs))
	l.bend = max(0, sumOfMagnitudes(second[1:])-second[0])
	const widestCell = 0.2
	if l.top = slices.Max(l.values) + l.bend*widestCell*widestCell/8; l.poles[0].power < 0 || l.poles[1].power < 0 {
		l.top = math.Inf(1)
	} else {
		l.top += 0.1 * (l.poles[0].power + l.poles[1].power)
	}
}
