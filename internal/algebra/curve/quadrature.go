package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// quadrature integrates by branch and bound: it always takes the panel that may hold the most,
// and stops when all the others together are negligible. It serves one goroutine, for any number of integrals.
type quadrature struct {
	job *work.Job
	*Integrand
	from, to  number
	tolerance float64

	pieces    []*piece
	agenda    agenda
	at        []int
	next      []number
	views     []view
	seen      place // of the views and the sight, or zero
	sight     sight
	isLevel   bool                                 // the exponent is constant
	visit     func(from, to number, mass Estimate) // may be nil
	sum       accumulator
	endless   bool
	elsewhere *number // unless it is nil, the logarithm of a mass to which the integral will be added
	doubt     float64 // 1 once it has met a guessed tail, which may be what makes it endless
}

// accumulator is a sum and two errors, all in units of exp(level).
type accumulator struct {
	level                number
	total, local, excess float64
}

func (a *accumulator) add(level number, mass, local, excess float64) {
	gap := level.Gap(a.level)
	if a.total == 0 && a.excess == 0 || gap > 0 {
		old := 0.0
		if a.total > 0 || a.excess > 0 {
			old = math.Exp(-gap)
		}
		*a = accumulator{level, a.total * old, a.local * old, a.excess * old}
		gap = 0
	}
	unit := 1.0
	if gap != 0 {
		unit = math.Exp(gap)
	}
	a.total, a.local, a.excess = a.total+unit*mass, a.local+unit*local, a.excess+unit*excess
}

// share returns a little more than exp(log) over the total so far.
func (a *accumulator) share(log number) float64 {
	if a.total == 0 {
		return math.Inf(1)
	}
	return expAbove(log.Gap(a.level)) / a.total
}

// Tolerance is the relative error at which a single fit aims.
const Tolerance = 4e-13

// Integral returns the integral of g.
func (g *Integrand) Integral(job *work.Job) Estimate {
	q := quadrature{job: job}
	from, to := g.Ends()
	e := q.integral(g, from, to, Tolerance/100)
	if e.IsZero() && from.Less(to) {
		work.Abandon(ErrNoFit)
	}
	return e
}

// maxPanels is the number of panels after which the rest of an integral goes into its error.
const maxPanels = 20_000

func (q *quadrature) integral(g *Integrand, from, to number, tolerance float64) Estimate {
	q.Integrand, q.tolerance, q.sum, q.endless, q.doubt = g, tolerance, accumulator{}, false, 0
	if !from.Less(to) {
		return nothing
	}
	if e, ok := g.gaussian(from, to); ok && q.visit == nil {
		return e
	}
	q.from, q.to = from, to
	q.lay(from, to)
	q.addLost()
	steps := 0
	for ; q.agenda.len() > 0 && !q.endless; steps++ {
		if steps%64 == 63 {
			q.job.Step(32)
		}
		if best := q.agenda.best(); !best.IsInf() && (steps > maxPanels || q.shareOfAll(best)*float64(q.agenda.len()) < tolerance/4) {
			break
		}
		q.refine(q.agenda.pop(), steps > maxPanels)
	}
	if q.job.Step(1 + steps%64/2); q.endless {
		return Estimate{Log: infinity, Excess: q.doubt}
	}
	if q.agenda.len() > 0 {
		q.sum.add(q.agenda.best(), 0, 0, float64(q.agenda.len()))
	}
	if q.sum.excess > maxError*q.sum.total { // no relative error could say so
		q.sum.total = q.sum.excess
	} else if q.sum.total == 0 {
		return nothing
	}
	e := Estimate{Rel: 4 * rounding}
	for _, f := range g.Factors {
		e.Rel += f.rel * (1 + e.Rel)
	}
	e.Log, e.Excess = q.sum.level.Add(twofold.Log(q.sum.total)), min(maxError, q.sum.excess/q.sum.total)
	// Small errors of its own count as shared, so that they need no record of where they lie.
	local := q.sum.local / q.sum.total
	e.Rel, e.Excess = e.Rel+min(local, Tolerance/8), e.Excess+max(0, local-Tolerance/8)
	return e
}

// shareOfAll returns a little more than exp(log) over all the mass that is known, here or elsewhere.
func (q *quadrature) shareOfAll(log number) float64 {
	if q.elsewhere == nil {
		return q.sum.share(log)
	}
	return min(q.sum.share(log), expAbove(log.Gap(*q.elsewhere)))
}

// lay cuts an interval wherever a factor changes its piece.
func (q *quadrature) lay(from, to number) {
	q.agenda.clear()
	q.pieces, q.at, q.next, q.seen = q.pieces[:0], q.at[:0], q.next[:0], place{}
	var base number
	if q.isLevel = q.Exponent[1].Hi == 0 && q.Exponent[2].Hi == 0; q.isLevel {
		base = q.Exponent[0]
	}
	end := func(f *Factor, i int) number {
		switch {
		case f.Slope.Hi > 0 && i+1 < len(f.pieces):
			return f.place(f.pieces[i].to)
		case f.Slope.Hi < 0 && i > 0:
			return f.place(f.pieces[i].from)
		}
		return infinity
	}
	for j := range q.Factors {
		f := &q.Factors[j]
		x := twofold.Of(from.Hi * f.Slope.Hi)
		if !from.IsInf() {
			x = f.Offset.PlusProduct(f.Slope, from)
		}
		i := f.find(x)
		q.at, q.next = append(q.at, i), append(q.next, end(f, i))
	}
	for from.Less(to) {
		stop, mover := to, -1
		for j, next := range q.next {
			if next.Less(stop) {
				stop, mover = next, j
			}
		}
		if from.Less(stop) {
			p := panel{from: from, to: stop, pieces: len(q.pieces), level: base}
			for j, i := range q.at {
				own := &q.Factors[j].pieces[i]
				q.pieces, p.level = append(q.pieces, own), p.level.Add(own.level)
			}
			q.boundRoughly(&p)
			q.agenda.push(&p)
			from = stop
		}
		if mover >= 0 {
			f := &q.Factors[mover]
			q.at[mover] += int(math.Copysign(1, f.Slope.Hi))
			q.next[mover] = end(f, q.at[mover])
		}
	}
}

func (q *quadrature) piecesOf(p *panel) []*piece { return q.pieces[p.pieces : p.pieces+len(q.Factors)] }

// What the large rule can follow.
const (
	maxRise  = 36
	maxBulge = 9
)

// refine learns more of a panel: a better bound, its integral, or its parts.
func (q *quadrature) refine(p *panel, last bool) {
	width := p.to.Gap(p.from)
	if math.IsInf(width, 0) {
		q.advance(p)
		return
	} else if !p.tight {
		if q.bound(p); !q.isDue(p) {
			q.agenda.push(p)
			return
		}
	}
	switch {
	case p.pole != 0:
		if !q.applyAtPole(p) && !q.finishAtPole(p, last) {
			q.split(p, 0.5+0.375*p.pole)
		}
	case last || width < sameness*math.Abs(p.from.Hi):
		q.force(p, largeRule)
	case p.bulge > maxBulge && p.bulge > math.Abs(p.rise)/16:
		q.split(p, 0.5+max(-0.25, min(0.25, p.rise/(8*p.bulge))))
	case math.Abs(p.rise) > maxRise:
		part := max(1e-3, min(0.5, 0.8*maxRise/math.Abs(p.rise)))
		q.split(p, 0.5+math.Copysign(0.5-part, p.rise))
	default:
		difficulty := math.Abs(p.rise)/2 + 4*math.Sqrt(p.bulge) + p.effort
		isEasy := difficulty < 4 || difficulty < 16 && q.sum.share(p.bound) < 1e6*q.tolerance
		if (!isEasy || !q.apply(p, smallRule, false)) && !q.apply(p, largeRule, false) {
			q.split(p, 0.5)
		}
	}
}

// isDue reports whether a panel matters, and would come straight back from the agenda.
func (q *quadrature) isDue(p *panel) bool {
	return !q.endless && q.agenda.len() > 0 && q.agenda.best().Less(p.bound) && q.sum.share(p.bound) > q.tolerance
}

// applyAtPole adds the integral of a panel by the rule for a power at one of its ends, if it has no other awkward one and that is accurate enough.
func (q *quadrature) applyAtPole(p *panel) bool {
	const leastPower = -0.95 // a rule for less loses digits
	if math.Abs(p.rise) > maxRise || p.bulge > maxBulge || q.visit != nil {
		return false
	}
	s := q.see(p)
	own := -1
	for i, v := range q.views {
		for _, w := range v.powers[:v.count] {
			if w.isAwkward() && (w.near > 0 || own >= 0 || w.power < leastPower) || v.doubts != nil && v.worst*min(1, q.sum.share(p.bound)) > Tolerance {
				return false
			} else if w.isAwkward() {
				own = i
			}
		}
	}
	if own < 0 {
		return false
	}
	w := q.views[own].powers[0]
	q.seen = place{}
	s.level, s.blur, q.views[own].count = s.level.Plus(-math.Log1p(w.power)), s.blur+rounding*(8+4/(1+w.power)), 0
	return q.applySeen(p, s, poleRule(w.power, -w.side), false)
}

func (q *quadrature) split(p *panel, fraction float64) {
	left, right := *p, *p
	left.to = p.from.Plus(fraction * p.to.Gap(p.from))
	if right.from = left.to; !p.from.Less(left.to) || !left.to.Less(p.to) {
		q.force(p, smallRule)
		return
	}
	q.schedule(&left, &right)
}

// schedule puts the two parts of a panel on the agenda.
func (q *quadrature) schedule(a, b *panel) {
	for _, p := range [2]*panel{a, b} {
		q.bound(p)
		q.agenda.push(p)
	}
}

// apply adds the integral of a panel by a rule, if that is accurate enough or forced.
func (q *quadrature) apply(p *panel, r *rule, forced bool) bool {
	return q.applySeen(p, q.see(p), r, forced)
}

func (q *quadrature) applySeen(p *panel, s sight, r *rule, forced bool) bool {
	var room [maxNodes]float64
	values, nodes := room[:len(r.nodes)], r.nodes
	size := s.size
	for i, x := range nodes {
		values[i] = x * (s.slope + x*s.curvature)
	}
	uniform := s.blur + q.exponentError(max(math.Abs(p.from.Hi), math.Abs(p.to.Hi)))
	varies := false
	for i := range q.views {
		v := &q.views[i]
		if len(v.coefs) > 1 {
			addSeries(values, nodes, v.coefs, v.centre, v.half)
			size += v.size
		}
		for _, pole := range v.powers[:v.count] {
			for i, x := range nodes {
				values[i] += pole.power * math.Log(pole.near+(pole.far-pole.near)*(1+pole.side*x)/2)
			}
			size += math.Abs(pole.power) * (1 + math.Abs(math.Log(pole.far)))
		}
		if q.takesWorst(p, v) {
			uniform += v.worst * (1 + uniform)
		} else {
			varies = true
		}
	}
	top := greatest(values)
	expAll(values, top)
	mean, err := r.mean(values)
	level := s.level.Plus(top).Add(twofold.Log(p.to.Gap(p.from)))
	if !forced && !(err <= max(q.tolerance, rounding*size/4)*mean || err*q.sum.share(level) <= q.tolerance/2) {
		return false
	}
	excess := uniform * mean
	if varies {
		excess += q.varyingExcess(p, r, values)
	}
	if !(mean > 0) {
		return true
	}
	q.sum.add(level, mean, err+rounding*size*mean, excess)
	if q.visit != nil {
		q.visit(p.from, p.to, Estimate{Log: level.Plus(math.Log(mean))})
	}
	return true
}

// takesWorst reports whether the greatest error of a piece may stand for all of them on a panel.
func (q *quadrature) takesWorst(p *panel, v *view) bool {
	return v.doubts == nil || v.worst*min(1, q.sum.share(p.bound)) < min(q.tolerance, 1e-8)/32
}

// varyingExcess returns the mean of the errors that the pieces record place by place.
func (q *quadrature) varyingExcess(p *panel, r *rule, values []float64) (excess float64) {
	for i := range q.views {
		v := &q.views[i]
		if q.takesWorst(p, v) {
			continue
		}
		var room [maxNodes]float64
		logs := room[:len(values)]
		addSeries(logs, r.nodes, v.coefs, v.centre, v.half)
		nodes, k := lobatto[coarse], 1
		for i, x := range r.nodes {
			t := v.centre + v.half*x
			for k < coarse && t > nodes[k] {
				k++
			}
			for k > 1 && t < nodes[k-1] {
				k--
			}
			logs[i] = min(v.doubts[k-1]+(t-nodes[k-1])/(nodes[k]-nodes[k-1])*(v.doubts[k]-v.doubts[k-1])-logs[i], 300)
		}
		expAll(logs, 0)
		for i, e := range logs {
			excess += r.weights[i] * values[i] * min(e, v.worst)
		}
	}
	return excess
}
