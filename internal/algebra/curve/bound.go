package curve

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// view is a piece on a finite panel, whose own variable x runs from -1 to 1.
type view struct {
	*piece
	centre, half float64 // the series' variable is centre + half·x
	size         float64 // of the numbers that the series adds up
	powers       [2]power
	count        int
}

// ends returns the series at both ends of the panel. The two recurrences share a loop, since each only waits for itself.
func (v *view) ends() (left, right float64) {
	s, t := v.centre-v.half, v.centre+v.half
	var b, c, d, e float64
	for k := len(v.coefs) - 1; k > 0; k-- {
		b, c = (v.coefs[k]-c)+2*s*b, b
		d, e = (v.coefs[k]-e)+2*t*d, d
	}
	return (v.coefs[0] - c) + s*b, (v.coefs[0] - e) + t*d
}

// power is a pole on a panel. Its distance, in its own widths, is near at x = -side and far at x = side.
type power struct {
	power, near, far, side float64
	plusOne                float64 // 1 + power, with all its digits; only where near is 0
}

// sight is what a panel has besides its views: a level + slope·x + curvature·x².
type sight struct {
	level                  number
	slope, curvature, size float64
	blur                   float64 // the relative error that comes of the rounding of places
}

var plain = piece{coefs: []float64{0}}

// levelAt returns the levels of a panel's pieces plus the exponent at v, and the slope of that.
func (q *quadrature) levelAt(p *panel, v number) (level number, slope float64) {
	if q.isLevel {
		return p.level, 0
	}
	return p.level.Add(q.exponentAt(v)), q.slopeAt(v)
}

// see fills in the views of a finite panel.
func (q *quadrature) see(p *panel) sight {
	if own := (place{p.from, p.to}); own != q.seen {
		q.seen, q.sight = own, q.look(p)
	}
	return q.sight
}

// place tells a panel from the others of its integral.
type place struct{ from, to number }

func (q *quadrature) look(p *panel) sight {
	half := p.to.Gap(p.from) / 2
	middle := p.from.Plus(half)
	level, slope := q.levelAt(p, middle)
	s := sight{level: level, slope: slope * half, curvature: q.Exponent[2].Hi * half * half}
	s.size, q.views = math.Abs(s.slope)+math.Abs(s.curvature), q.views[:0]
	if p.from == q.from || p.to == q.to {
		s.blur = q.edgeBlur(middle.Hi, 2*half) / half
	}
	var atEnds [2]number // the powers of the distances from the panel's own ends, which may cancel
	for j, own := range q.piecesOf(p) {
		f := &q.Factors[j]
		if len(own.coefs) == 1 {
			if s.level = s.level.Plus(own.coefs[0]); own.worst == 0 && own.poles[0].power == 0 && own.poles[1].power == 0 {
				continue
			}
		}
		v := view{piece: own, centre: f.Offset.PlusProduct(f.Slope, middle).Gap(own.centre) / own.half, half: f.Slope.Hi * half / own.half}
		blur := 4 * twofold.Ulp * (math.Abs(f.Offset.Hi) + math.Abs(f.Slope.Hi*middle.Hi))
		if len(own.coefs) > 1 {
			v.size = math.Abs(own.coefs[0]) + math.Abs(own.coefs[1])
			s.blur += blur * 4 * v.size / math.Abs(own.half)
		}
		for _, pole := range own.poles {
			if pole.power == 0 {
				continue
			}
			a, b := distance(f, p.from, pole), distance(f, p.to, pole)
			if s.blur += blur * math.Abs(pole.power) / max((a+b)/2*pole.width, blur); min(a, b) > 0 {
				v.powers[v.count] = power{pole.power, min(a, b), max(a, b), math.Copysign(1, b-a), 0}
				v.count++
				continue
			}
			log := pole.power * math.Log(2*half*math.Abs(f.Slope.Hi)/pole.width)
			if s.level, s.size = s.level.Plus(log), s.size+math.Abs(log); a <= b {
				atEnds[0] = atEnds[0].Plus(pole.power).Plus(pole.rest)
			} else {
				atEnds[1] = atEnds[1].Plus(pole.power).Plus(pole.rest)
			}
		}
		q.views = append(q.views, v)
	}
	for i, n := range atEnds {
		if math.Abs(n.Hi) > 1e-14 {
			q.views = append(q.views, view{piece: &plain, powers: [2]power{{n.Hi, 0, 1, float64(1 - 2*i), n.Plus(1).Hi}}, count: 1})
		}
	}
	return s
}

// edgeBlur returns how far rounding may have moved an end of the integrand within some distance of v.
func (g *Integrand) edgeBlur(v, distance float64) float64 {
	blur := math.Abs(v)
	for i := range g.Factors {
		f := &g.Factors[i]
		from, to := f.Ends()
		shift := math.Abs(f.Offset.Hi / f.Slope.Hi)
		for _, end := range []number{from, to} {
			if !end.IsInf() && math.Abs((end.Hi-f.Offset.Hi)/f.Slope.Hi-v) <= distance+4*rounding*(shift+math.Abs(v)) {
				blur = max(blur, shift)
			}
		}
	}
	return twofold.Ulp * blur
}

// distance returns how many of its widths a pole is from v. What rounding alone has parted is together.
func distance(f *Factor, v number, p pole) float64 {
	x := f.Offset.PlusProduct(f.Slope, v)
	d := math.Abs(x.Gap(p.at))
	if d <= 16*twofold.Ulp*(math.Abs(f.Offset.Hi)+math.Abs(x.Hi)) {
		return 0
	}
	return d / p.width
}

// isAwkward reports whether a power is too near for a rule that is made for polynomials.
func (p power) isAwkward() bool {
	return p.near < p.far/8 && p.power < 12 && (p.power < 0 || p.power != math.Round(p.power))
}

// boundRoughly bounds a panel by the greatest value of each piece.
func (q *quadrature) boundRoughly(p *panel) {
	if p.from.IsInf() || p.to.IsInf() {
		q.bound(p)
		return
	}
	width := p.to.Gap(p.from)
	level, slope := q.levelAt(p, p.from)
	slope, curvature := slope*width, q.Exponent[2].Hi*width*width
	top := max(0, slope+curvature)
	if curvature < 0 && slope > 0 && slope < -2*curvature {
		top = -slope * slope / (4 * curvature)
	}
	top += 4 * rounding * (math.Abs(slope) + math.Abs(curvature))
	for _, own := range q.piecesOf(p) {
		if top += own.top; own.worst < 0.1 {
			top += own.worst
		} else {
			top += logAbove(1 + own.worst)
		}
	}
	if p.bound = level.Plus(top + logAbove(width)); !(top < math.MaxFloat64) {
		q.bound(p)
	}
}

// bound bounds a panel by the chord of the logarithm and the most that it can bulge.
func (q *quadrature) bound(p *panel) {
	if p.from.IsInf() || p.to.IsInf() {
		p.bound, _, _ = q.tailBound(p)
		return
	}
	s := q.see(p)
	left, right, above := s.curvature-s.slope, s.curvature+s.slope, 4*rounding*s.size
	p.tight, p.bulge, p.effort, p.pole = true, -s.curvature, 0, 0
	for i := range q.views {
		v := &q.views[i]
		if len(v.coefs) > 1 {
			a, b := v.ends()
			left, right = left+a, right+b
			p.bulge, p.effort = p.bulge+v.bulge(v.half), p.effort+float64(max(0, len(v.coefs)-3))*math.Sqrt(math.Abs(v.half))/2
		}
		if v.worst > 1e-3 {
			above += math.Log1p(v.worst)
		}
		for _, w := range v.powers[:v.count] {
			if w.isAwkward() {
				p.pole = -w.side
			}
			mid := (w.near + w.far) / 2
			var near, far float64
			switch reach := (w.far - w.near) / (2 * mid); {
			case w.power > 0: // it is concave, and lies below its tangent
				near, far = w.power*(math.Log(mid)-reach), w.power*(math.Log(mid)+reach)
				p.effort += min(w.power, 24) * reach
			case w.near > 0:
				near, far = w.power*math.Log(w.near), w.power*math.Log(w.far)
				p.effort += 16 * reach
			case w.plusOne <= 0:
				q.endless = true
			default: // its mean
				near = w.power*math.Log(w.far) - math.Log(w.plusOne)
				far = near
			}
			if w.side < 0 {
				near, far = far, near
			}
			left, right = left+near, right+far
		}
	}
	p.rise, p.bulge = right-left, max(p.bulge, 0)
	top := max(left, right)
	if d := math.Abs(p.rise); d < 4*p.bulge {
		top += (4*p.bulge - d) * (4*p.bulge - d) / (16 * p.bulge)
	}
	if p.bound = s.level.Plus(top + above + 8*rounding*(math.Abs(left)+math.Abs(right)) + logAbove(p.to.Gap(p.from))); math.IsNaN(p.bound.Hi) {
		p.bound = twofold.Of(-math.MaxFloat64) // it is past the range of floating point, where only a fall can lead
	}
}

// finishAtPole adds the integral of a panel at whose end lies a pole, if all else is as good as constant there.
func (q *quadrature) finishAtPole(p *panel, forced bool) bool {
	s := q.see(p)
	log, change, plusOne, excess := 0.0, math.Abs(s.slope)+math.Abs(s.curvature), 1.0, s.blur
	for _, v := range q.views {
		if excess += v.worst; len(v.coefs) > 1 {
			a, b := v.ends()
			log, change = log+(a+b)/2, change+math.Abs(a-b)+2*v.bulge(v.half)
		}
		for _, w := range v.powers[:v.count] {
			if log += w.power * math.Log(w.far); w.near == 0 && w.side == -p.pole {
				plusOne = w.plusOne
			} else {
				change += math.Abs(w.power * math.Log(w.far/w.near))
			}
		}
	}
	if plusOne <= 0 {
		q.endless = true
		return true
	}
	width := p.to.Gap(p.from)
	level := s.level.Plus(log - math.Log(plusOne)).Add(twofold.Log(width))
	if change = min(math.Expm1(change), maxError); !forced && change*min(1, q.sum.share(level)) > q.tolerance && width > 1e-22*math.Abs(p.from.Hi) {
		return false
	}
	q.sum.add(level, 1, change+rounding*(math.Abs(log)+min(1/plusOne, 1e3)), excess)
	if q.visit != nil {
		q.visit(p.from, p.to, Estimate{Log: level})
	}
	return true
}
