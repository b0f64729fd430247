package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// plane is a positive function of two variables v and y, still in exact numbers.
type plane struct {
	strips []strip
	q      quadratic
	domain axis.Interval // of y
}

// strip is a curve or a window of the form v·V + y·Y + C, in which V is not zero.
type strip struct {
	v, y, c symbolic.Rat
	curve   *curve.Curve // nil for a window
	window  axis.Interval
}

// quadratic holds the coefficients of an exponent with no constant.
type quadratic struct{ vv, vy, yy, v, y symbolic.Rat }

func (q *quadratic) at(v, y symbolic.Rat) symbolic.Rat {
	return v.Mul(q.vv.Mul(v).Add(q.vy.Mul(y)).Add(q.v)).Add(y.Mul(q.yy.Mul(y).Add(q.y)))
}

// slopes returns the derivatives by v and by y.
func (q *quadratic) slopes(v, y symbolic.Rat) (symbolic.Rat, symbolic.Rat) {
	return q.vv.Mul(v.Add(v)).Add(q.vy.Mul(y)).Add(q.v), q.yy.Mul(y.Add(y)).Add(q.vy.Mul(v)).Add(q.y)
}

// crest returns how far along v the peak moves for each unit of y. It has one if vv is negative.
func (q *quadratic) crest() symbolic.Rat { return q.vy.Quo(q.vv.Add(q.vv)).Neg() }

// planeOf returns a term with no powers, all of whose factors hold v and otherwise only y, which may be nil.
func planeOf(t term, v int, y *axis.Axis) plane {
	p := plane{domain: axis.Closed(symbolic.Rat{}, symbolic.Rat{})}
	along := func(l symbolic.Linear) symbolic.Rat {
		if y == nil {
			return symbolic.Rat{}
		}
		return l.Coef(y.Terms[0].Var).Quo(y.Terms[0].Coef)
	}
	for _, c := range t.constraints {
		p.strips = append(p.strips, strip{v: c.Axis.Coef(v), y: along(c.Axis.Linear), window: c.Interval})
	}
	for _, r := range t.ridges {
		p.strips = append(p.strips, strip{v: r.form.Coef(v), y: along(r.form), c: r.form.Const, curve: r.Curve})
	}
	coefs := append(t.exponent.Coefficients(v), make([]symbolic.Poly, 3)...)
	slope, _ := coefs[1].Linear()
	p.q.vv, _ = coefs[2].Constant()
	p.q.v, p.q.vy = slope.Const, along(slope)
	return p
}

// inV returns the window of a strip as one of v + y·Y/V.
func (s *strip) inV() axis.Interval { return s.window.Preimage(s.v, s.c) }

// vRange returns what the windows leave of v where y is 0.
func (p *plane) vRange() axis.Interval {
	within := axis.Line()
	for _, s := range p.strips {
		if s.curve == nil {
			within = within.Meet(s.inV())
		}
	}
	return within
}

func (p *plane) isBoundedInV() bool { return p.vRange().Bounded() }

// yRange returns the y at which the windows leave some v.
func (p *plane) yRange() axis.Interval {
	within := axis.Line()
	for i, s := range p.strips {
		for _, u := range p.strips[:i] {
			if s.curve != nil || u.curve != nil {
				continue
			}
			gap, drift := s.inV().Add(u.inV().Map(minusOne, symbolic.Rat{})), s.y.Quo(s.v).Sub(u.y.Quo(u.v))
			if !drift.IsZero() {
				within = within.Meet(gap.Preimage(drift, symbolic.Rat{}))
			}
		}
	}
	return within
}

// reach is yRange with the ends of the curves too. Those have no window where the box of another variable implies it.
func (p *plane) reach() axis.Interval {
	ended := plane{strips: slices.Clone(p.strips)}
	for i, s := range p.strips {
		if s.curve != nil {
			from, to := s.curve.Ends()
			if ended.strips[i].curve, ended.strips[i].window = nil, axis.Line(); !from.IsInf() {
				ended.strips[i].window.Lo = axis.Cut{At: from.Rat(), Side: axis.Before}
			}
			if !to.IsInf() {
				ended.strips[i].window.Hi = axis.Cut{At: to.Rat(), Side: axis.After}
			}
		}
	}
	return ended.yRange()
}

// frame is a plane in coordinates where floating point serves: y = y + yUnit·y′, and v = v + drift·y′ + vUnit·v′.
type frame struct {
	v, y, drift  symbolic.Rat
	vUnit, yUnit symbolic.Rat
	level        symbolic.Rat // of the exponent at the origin
	length       float64      // as in a kernel
	kernel       *curve.Kernel
}

func (p *plane) frame() frame {
	if !p.isTame() {
		return p.in(p.standardised())
	}
	f := frame{vUnit: one, yUnit: one}
	// A heavy tail is followed so far that the terms of a Gaussian's exponent would cancel, unless v′ moves with its crest.
	if p.q.vv.Sign() < 0 && slices.ContainsFunc(p.strips, func(s strip) bool { return s.curve != nil && s.curve.HasHeavyTail() }) {
		f.drift = p.q.crest()
	}
	return p.in(f)
}

// in returns a frame with the level and the kernel of p in it.
func (p *plane) in(f frame) frame {
	near, q := twofold.Near, &p.q
	byV, byY := q.slopes(f.v, f.y)
	f.level = q.at(f.v, f.y)
	f.kernel = &curve.Kernel{
		Length: f.length,
		VV:     near(q.vv.Mul(f.vUnit).Mul(f.vUnit)),
		VY:     near(q.vv.Mul(f.drift.Add(f.drift)).Add(q.vy.Mul(f.yUnit)).Mul(f.vUnit)),
		YY:     near(f.drift.Mul(q.vv.Mul(f.drift).Add(q.vy.Mul(f.yUnit))).Add(q.yy.Mul(f.yUnit).Mul(f.yUnit))),
		V:      near(byV.Mul(f.vUnit)), Y: near(byV.Mul(f.drift).Add(byY.Mul(f.yUnit))),
	}
	for _, s := range p.strips {
		slope, drift, offset := s.v.Mul(f.vUnit), s.v.Mul(f.drift).Add(s.y.Mul(f.yUnit)), s.v.Mul(f.v).Add(s.y.Mul(f.y)).Add(s.c)
		own := curve.Factor{Curve: s.curve, Slope: near(slope), Offset: near(offset)}
		if s.curve == nil {
			own, drift = curve.Factor{Curve: curve.Window(ends(s.window.Preimage(slope, offset))), Slope: twofold.Of(1)}, drift.Quo(slope)
		}
		f.kernel.Ridges = append(f.kernel.Ridges, curve.Ridge{Factor: own, Drift: near(drift)})
	}
	return f
}

// shears returns the kernel of f, and those of the frames in which a strip or the crest of the exponent stands still instead.
func (p *plane) shears(f frame) (all []curve.Shear) {
	drifts := []symbolic.Rat{f.drift}
	for _, s := range p.strips {
		drifts = append(drifts, s.y.Mul(f.yUnit).Quo(s.v).Neg())
	}
	if p.q.vv.Sign() < 0 {
		drifts = append(drifts, p.q.crest().Mul(f.yUnit))
	}
	for _, drift := range drifts {
		own := f
		own.drift = drift
		all = append(all, curve.Shear{Kernel: p.in(own).kernel, Course: twofold.Near(drift.Sub(f.drift).Quo(f.vUnit))})
	}
	slices.SortStableFunc(all, func(a, b curve.Shear) int { return a.Course.Cmp(b.Course) })
	return slices.CompactFunc(all, func(a, b curve.Shear) bool { return a.Course == b.Course })
}

// integrand returns the kernel where y′ is 0.
func (f *frame) integrand() *curve.Integrand { return f.kernel.Slice(twofold.Number{}) }

// ends returns those of an interval in floating point. One that is past all use counts as far away, but finite.
func ends(i axis.Interval) (from, to twofold.Number) {
	const far = 1e100
	end := func(c axis.Cut) twofold.Number {
		switch {
		case !c.Finite():
			return twofold.Of(math.Inf(int(c.Side)))
		case math.Abs(c.At.Float64()) > far:
			return twofold.Of(math.Copysign(far, float64(c.At.Sign())))
		}
		return twofold.Near(c.At)
	}
	return end(i.Lo), end(i.Hi)
}
