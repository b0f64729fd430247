package bernstein

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// primitive is a curve with the integrals of its pieces, from which that between two points is a sum of positive parts.
type primitive struct {
	*curve
	before, after []poly // by piece: the integral from its start, and to its end
	sums          []ball // a binary tree over the integrals of whole pieces, whose leaves come last
}

func newPrimitive(job *work.Job, c *curve) primitive {
	n := len(c.pieces)
	m := primitive{c, make([]poly, n), make([]poly, n), make([]ball, 2*n)}
	job.Step(n + c.size()/8)
	for i, p := range c.pieces {
		length := near(c.length(i))
		m.before[i], m.after[i] = p.integral(length), p.mirrored().integral(length).mirrored()
		m.sums[n+i] = m.before[i].at(symbolic.Int(1))
	}
	for i := n - 1; i > 0; i-- {
		m.sums[i] = m.sums[2*i].add(m.sums[2*i+1])
	}
	return m
}

// run returns the integral of the pieces from one up to but not including another.
func (m primitive) run(from, to int) ball {
	sum := zero
	for from, to = from+len(m.pieces), to+len(m.pieces); from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			sum = sum.add(m.sums[from])
		}
		if to%2 == 1 {
			sum = sum.add(m.sums[to-1])
		}
	}
	return sum
}

// limit is an end of an integral, which moves inside one piece from one point to another.
type limit struct {
	piece    int
	from, to symbolic.Rat
}

func (l limit) restsAt(c axis.Cut) bool { return l.from.Equal(c.At) && l.to.Equal(c.At) }

// between returns the integral from one limit to another, as they move.
func (m primitive) between(job *work.Job, lo, hi limit) poly {
	along := func(parts []poly, l limit) poly { return m.part(job, l.piece, parts[l.piece], l.from, l.to) }
	switch i := lo.piece; {
	case i < hi.piece:
		return along(m.after, lo).add(job, constant(m.run(i+1, hi.piece))).add(job, along(m.before, hi))
	case lo.restsAt(m.cuts[i]):
		return along(m.before, hi)
	case hi.restsAt(m.cuts[i+1]):
		return along(m.after, lo)
	}
	// Only here is there a difference, which is taken from the side that has less mass.
	half, minusOne := symbolic.Frac(1, 2), one.neg()
	before, after := along(m.before, hi), along(m.after, lo)
	if before.at(half).isTighter(after.at(half)) {
		return before.add(job, along(m.before, lo).scaled(minusOne))
	}
	return after.add(job, along(m.after, hi).scaled(minusOne))
}

// over returns the integral over an interval.
func (m primitive) over(job *work.Job, i axis.Interval) ball {
	if i = i.Meet(m.support()).Open(); i.Empty() {
		return zero
	}
	lo, hi := i.Lo.At, i.Hi.At
	return m.between(job, limit{m.above(lo), lo, lo}, limit{m.below(hi), hi, hi}).coef(0)
}

// above returns the piece just above a point, and below that just below it.
func (c *curve) above(x symbolic.Rat) int { return c.locate(axis.Cut{At: x, Side: axis.After}) }

func (c *curve) below(x symbolic.Rat) int {
	i, _ := slices.BinarySearchFunc(c.cuts, axis.Cut{At: x, Side: axis.Before}, axis.Cut.Cmp)
	return i - 1
}

// line is a limit slope·s + offset.
type line struct{ slope, offset symbolic.Rat }

func (l line) at(s symbolic.Rat) symbolic.Rat { return l.slope.Mul(s).Add(l.offset) }

// stretch is an interval on which the same two lines are the limits, and each stays in one piece.
type stretch struct{ lower, upper, first, last int }

// sweep returns s ↦ ∫ c(t) dt, from the greatest of the lower lines to the least of the upper ones, on a bounded reach.
func (c *curve) sweep(job *work.Job, lowers, uppers []line, reach axis.Interval) *curve {
	support := c.support()
	points := c.turningPoints(lowers, uppers, reach)
	lowers, uppers = append(lowers, line{offset: support.Lo.At}), append(uppers, line{offset: support.Hi.At})
	if len(points) == 1 {
		points = append(points, points[0])
	}
	job.Step(len(points))
	var cuts []axis.Cut
	var stretches []stretch
	for k, from := range points[:len(points)-1] {
		s, own := from.Add(points[k+1]).Mul(symbolic.Frac(1, 2)), stretch{lower: -1}
		i, lo := extreme(lowers, s, 1)
		if j, hi := extreme(uppers, s, -1); lo.Cmp(hi) < 0 {
			own = stretch{i, j, c.above(lo), c.below(hi)}
		}
		if k == 0 || own != stretches[len(stretches)-1] {
			cuts, stretches = append(cuts, axis.Cut{At: from, Side: axis.After}), append(stretches, own)
		}
	}
	cuts = append(cuts, reach.Hi)
	cuts[0] = reach.Lo
	m := newPrimitive(job, c)
	return tabulate(job, cuts, c.size(), func(k int) poly {
		own, from, to := stretches[k], cuts[k].At, cuts[k+1].At
		if own.lower < 0 {
			return poly{}
		}
		lower, upper := lowers[own.lower], uppers[own.upper]
		return m.between(job, limit{own.first, lower.at(from), lower.at(to)}, limit{own.last, upper.at(from), upper.at(to)}).reduced(job)
	})
}

// turningPoints returns the ends of reach, and the points between them at which a line meets a cut or another line.
func (c *curve) turningPoints(lowers, uppers []line, reach axis.Interval) []symbolic.Rat {
	points, inside := []symbolic.Rat{reach.Lo.At, reach.Hi.At}, reach.Open()
	meet := func(a, b line) {
		if !a.slope.Equal(b.slope) {
			if s := b.offset.Sub(a.offset).Quo(a.slope.Sub(b.slope)); inside.Has(s) {
				points = append(points, s)
			}
		}
	}
	lines := slices.Concat(lowers, uppers)
	for i, a := range lines {
		for _, b := range lines[:i] {
			meet(a, b)
		}
		for _, cut := range c.cuts {
			meet(a, line{offset: cut.At})
		}
	}
	slices.SortFunc(points, symbolic.Rat.Cmp)
	return slices.CompactFunc(points, symbolic.Rat.Equal)
}

// extreme returns the greatest of some lines at s, or for the sign -1 the least, with its value.
func extreme(lines []line, s symbolic.Rat, sign int) (best int, value symbolic.Rat) {
	for i, l := range lines {
		if own := l.at(s); i == 0 || own.Cmp(value) == sign {
			best, value = i, own
		}
	}
	return best, value
}
