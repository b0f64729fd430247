package network

import "math"

// An open node is enclosed between two parallel planes, as in affine arithmetic (Singh et al. 2018).
// No product is fused with a sum, so that all machines split alike.

// enclose is settle for a node that is open.
func (v *valuation) enclose(i int32, from, to int) {
	n, s, form := &v.nodes[i], &v.states[i], v.roughOf(i)
	radius, norm := 0.0, 0.0
	clear(form)
	for j, x := range n.ownFine {
		form[j], norm = x.Hi, norm+math.Abs(x.Hi)
	}
	for k := from; k < to; k++ {
		arg, c := &v.states[n.args[k]], n.rough[k]
		if arg.isSettled && arg.degree < 0 {
			continue
		}
		radius, norm = radius+float64(math.Abs(c)*arg.radius), norm+float64(math.Abs(c)*arg.norm)
		for j, x := range v.roughOf(n.args[k])[:len(form)] {
			form[j] += float64(c * x)
		}
	}
	s.noise = float64(float64(to-from+8)*0x1p-52*norm) + tiny
	s.radius, s.norm, s.slope = radius+s.noise, norm+2*s.noise, 1
}

// relax encloses a hinge or a choice whose test may have both signs.
func (v *valuation) relax(i int32) {
	n, s, form := &v.nodes[i], &v.states[i], v.roughOf(i)
	test := &v.states[n.args[0]]
	if n.op == hinge {
		lo, hi, c := min(test.lo, -tiny), max(test.hi, tiny), n.rough[0]
		slope := hi / (hi - lo)
		gap := float64(c*slope*-lo) / 2
		for j, x := range v.roughOf(n.args[0]) {
			form[j] = c * slope * x
		}
		form[v.dim] += gap
		s.noise, s.slope = gap+float64(0x1p-49*c*test.norm), slope
		s.radius, s.norm = s.noise+float64(c*slope*test.radius), float64(c*test.norm)+2*s.noise
		v.propose(n.args[0], 0)
		return
	}
	if v.propose(n.args[0], 0); n.isFinal {
		v.propose(n.args[0], math.Inf(1))
	}
	if n.isCurved {
		return
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for k := 1; k <= 2; k++ {
		v.reach(n.args[k])
		least, most := v.extent(n.args[k])
		radius := v.states[n.args[k]].radius
		lo, hi = min(lo, n.rough[k]*(least-radius)), max(hi, n.rough[k]*(most+radius))
	}
	clear(form)
	form[v.dim], s.noise, s.slope = (lo+hi)/2, (hi-lo)/2+float64(0x1p-50*max(hi, -lo))+tiny, 0
	s.radius, s.norm = s.noise, math.Abs(form[v.dim])+s.noise
}

// extent bounds the rough form of a node on the region.
func (v *valuation) extent(i int32) (lo, hi float64) {
	form, d := v.roughOf(i), v.dim
	lo, hi = math.MaxFloat64, -math.MaxFloat64
	for at := v.corners; len(at) > 0; at = at[d:] {
		y := form[d]
		for j, x := range at[:d] {
			y += float64(form[j] * x)
		}
		if y < lo {
			lo = y
		}
		if y > hi {
			hi = y
		}
	}
	v.pace.Tick(len(v.corners) / 6)
	rounding := float64(float64(d+8) * maxDrift * v.states[i].norm)
	return lo - rounding, hi + rounding
}

// maxDrift bounds the error of a coordinate of a corner.
const maxDrift = 0x1p-50

// judge gives a test its side, if its bounds show that. Those of a final one are worth a second look.
func (v *valuation) judge(test int32, isFinal bool) {
	s := &v.states[test]
	if s.side != unknown {
		return
	} else if v.reach(test) && s.degree < 0 {
		v.decide(test, zero)
		return
	}
	lo, hi := v.extent(test)
	radius := s.radius
	if isFinal && !s.isSettled && lo <= radius && -radius <= hi {
		radius = v.noise(test)
	}
	switch s.lo, s.hi = lo-radius, hi+radius; {
	case !(s.norm < 0x1p500): // the enclosures of very many layers may overflow
		s.lo, s.hi = -1, 1
	case s.lo > 0:
		v.decide(test, positive)
	case s.hi < 0:
		v.decide(test, negative)
	}
}

// noise returns a tighter radius of an open node, in which the paths from each source of noise may cancel.
// It proposes the test of the source that adds most.
func (v *valuation) noise(test int32) float64 {
	for _, i := range v.open {
		v.states[i].gradient = 0
	}
	v.states[test].gradient = 1
	total := 0.0
	for at := len(v.open) - 1; at >= 0; at-- {
		i := v.open[at]
		n, s := &v.nodes[i], &v.states[i]
		if s.gradient == 0 {
			continue
		}
		own := float64(math.Abs(s.gradient) * s.noise)
		from, to := 0, len(n.args)
		if total += own; n.op != sum {
			if from = v.arm(i); from == undecided {
				v.propose(n.args[0], own)
				from = 0
			}
			to = from + 1
		}
		for k := from; k < to; k++ {
			v.states[n.args[k]].gradient += float64(s.gradient * s.slope * n.rough[k])
		}
		v.pace.Tick(1 + (to-from)/4)
	}
	return min(total+float64(0x1p-30*v.states[test].radius), v.states[test].radius)
}
