package bernstein

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// curve is an immutable piecewise polynomial in one variable, which is zero
// outside its cuts. Nil is the curve that is zero everywhere.
type curve struct {
	cuts   []axis.Cut // finite and rising
	pieces []poly     // between them; neither the first nor the last is zero
}

// joined returns the curve of some pieces, with runs of zeros as one.
func joined(cuts []axis.Cut, pieces []poly) *curve {
	c := &curve{make([]axis.Cut, 0, len(cuts)), make([]poly, 0, len(pieces))}
	for i, p := range pieces {
		switch {
		case p.isZero():
			continue
		case len(c.cuts) == 0:
			c.cuts = append(c.cuts, cuts[i])
		case pieces[i-1].isZero():
			c.cuts, c.pieces = append(c.cuts, cuts[i]), append(c.pieces, poly{})
		}
		c.cuts, c.pieces = append(c.cuts, cuts[i+1]), append(c.pieces, p)
	}
	if len(c.pieces) == 0 {
		return nil
	}
	return c
}

// window returns the curve that is p on an interval that is not empty.
func window(i axis.Interval, p poly) *curve {
	if !i.Bounded() {
		work.Abandon(ErrBeyondReach)
	}
	return joined([]axis.Cut{i.Lo, i.Hi}, []poly{p})
}

func (c *curve) support() axis.Interval {
	return axis.Interval{Lo: c.cuts[0], Hi: c.cuts[len(c.pieces)]}
}

// size returns the number of coefficients.
func (c *curve) size() (size int) {
	for _, p := range c.pieces {
		size += len(p.c)
	}
	return size
}

// locate returns the index of the piece that starts at or before a cut, which is -1 or the number of pieces outside them.
func (c *curve) locate(from axis.Cut) int {
	i, found := slices.BinarySearchFunc(c.cuts, from, axis.Cut.Cmp)
	if found {
		return i
	}
	return i - 1
}

func (c *curve) length(i int) symbolic.Rat { return c.cuts[i+1].At.Sub(c.cuts[i].At) }

// part returns p, which lives on the i-th piece, between two points of that.
func (c *curve) part(job *work.Job, i int, p poly, from, to symbolic.Rat) poly {
	start := c.cuts[i].At
	if p.degree() <= 0 || from.Equal(start) && to.Equal(c.cuts[i+1].At) {
		return p
	}
	length := c.length(i)
	if length.IsZero() {
		return constant(p.coef(0))
	}
	return p.between(job, from.Sub(start).Quo(length), to.Sub(start).Quo(length))
}

// on returns c between two cuts, which have none of its own between them.
func (c *curve) on(job *work.Job, from, to axis.Cut) poly {
	i := c.locate(from)
	if i < 0 || i == len(c.pieces) {
		return poly{}
	}
	return c.part(job, i, c.pieces[i], from.At, to.At)
}

func (c *curve) at(x symbolic.Rat) ball {
	point := axis.Closed(x, x)
	return c.on(nil, point.Lo, point.Hi).coef(0)
}

// tabulate returns the curve whose pieces f gives, for work on that many coefficients.
func tabulate(job *work.Job, cuts []axis.Cut, size int, f func(i int) poly) *curve {
	const parallelSize = 1000
	pieces, workers := make([]poly, len(cuts)-1), job
	if size < parallelSize {
		workers = nil
	}
	job.Step(len(pieces) + size/16)
	workers.Each(len(pieces), func(i int) { pieces[i] = f(i) })
	return joined(cuts, pieces)
}

// cutsWithin returns the ends of an interval with the cuts of some curves that lie inside it.
func cutsWithin(i axis.Interval, curves ...*curve) []axis.Cut {
	cuts := []axis.Cut{i.Lo, i.Hi}
	for _, c := range curves {
		cuts = append(cuts, c.cuts[c.locate(i.Lo)+1:c.locate(i.Hi)+1]...)
	}
	slices.SortFunc(cuts, axis.Cut.Cmp)
	return slices.CompactFunc(cuts, func(a, b axis.Cut) bool { return a.Cmp(b) == 0 })
}

// masked returns the curve that is c on i and zero elsewhere.
func (c *curve) masked(job *work.Job, i axis.Interval) *curve {
	if i.Covers(c.support()) {
		return c
	}
	if i = i.Meet(c.support()); i.Empty() {
		return nil
	}
	cuts := cutsWithin(i, c)
	return tabulate(job, cuts, 0, func(k int) poly { return c.on(job, cuts[k], cuts[k+1]) })
}

func (c *curve) mul(job *work.Job, d *curve) *curve {
	common := c.support().Meet(d.support())
	if common.Empty() {
		return nil
	}
	cuts := cutsWithin(common, c, d)
	return tabulate(job, cuts, c.size()+d.size(), func(k int) poly {
		p, q := c.on(job, cuts[k], cuts[k+1]), d.on(job, cuts[k], cuts[k+1])
		if len(p.c) <= 1 || len(q.c) <= 1 {
			return p.mul(job, q)
		}
		return p.mul(job, q).reduced(job)
	})
}

func (c *curve) add(job *work.Job, d *curve) *curve {
	switch {
	case c == nil:
		return d
	case d == nil:
		return c
	}
	cuts := cutsWithin(c.support().Hull(d.support()), c, d)
	return tabulate(job, cuts, c.size()+d.size(), func(k int) poly {
		return c.on(job, cuts[k], cuts[k+1]).add(job, d.on(job, cuts[k], cuts[k+1]))
	})
}

func (c *curve) scaled(job *work.Job, by ball) *curve {
	if by == one {
		return c
	}
	return tabulate(job, c.cuts, 0, func(i int) poly { return c.pieces[i].scaled(by) })
}

// composed returns x ↦ c(a·x + b), for an a that is not zero.
func (c *curve) composed(a, b symbolic.Rat) *curve {
	d := &curve{make([]axis.Cut, len(c.cuts)), c.pieces}
	inverse, shift := a.Inv(), b.Quo(a).Neg()
	for i, cut := range c.cuts {
		d.cuts[i] = cut.Map(inverse, shift)
	}
	if a.Sign() < 0 {
		slices.Reverse(d.cuts)
		d.pieces = reversed(d.pieces)
		for i, p := range d.pieces {
			d.pieces[i] = p.mirrored()
		}
	}
	return d
}

// integral returns the integral of c over the line.
func (c *curve) integral() ball {
	sum := zero
	for i, p := range c.pieces {
		sum = sum.add(p.integral(near(c.length(i))).at(symbolic.Int(1)))
	}
	return sum
}
