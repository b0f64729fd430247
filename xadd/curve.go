package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// curve is an immutable piecewise polynomial in one variable: the fast form
// of a diagram with one axis.
type curve struct {
	cuts   []axis.Cut       // finite and rising
	pieces []symbolic.Dense // one more than cuts
}

func flat(p symbolic.Dense) *curve { return &curve{pieces: []symbolic.Dense{p}} }

// window returns the curve that is p on i and zero elsewhere.
func window(i axis.Interval, p symbolic.Dense) *curve { return flat(p).masked(i) }

// extend appends a piece that starts at from, unless it continues the last.
func (c *curve) extend(from axis.Cut, p symbolic.Dense) {
	if last := len(c.pieces) - 1; last >= 0 {
		if c.pieces[last].Equal(p) {
			return
		}
		c.cuts = append(c.cuts, from)
	}
	c.pieces = append(c.pieces, p)
}

func joined(cuts []axis.Cut, pieces []symbolic.Dense) *curve {
	c := &curve{}
	for i, p := range pieces {
		c.extend(axis.Piece(cuts, i).Lo, p)
	}
	return c
}

func (c *curve) isZero() bool { return len(c.cuts) == 0 && c.pieces[0].Len() == 0 }

// size returns the number of coefficients.
func (c *curve) size() int {
	size := 0
	for _, p := range c.pieces {
		size += p.Len()
	}
	return size
}

func (c *curve) degree() int {
	return slices.MaxFunc(c.pieces, func(p, q symbolic.Dense) int { return p.Len() - q.Len() }).Len() - 1
}

// locate returns the index of the piece that starts at or before a cut.
func locate(cuts []axis.Cut, from axis.Cut) int {
	i, found := slices.BinarySearchFunc(cuts, from, axis.Cut.Cmp)
	if found {
		i++
	}
	return i
}

func (c *curve) eval(x symbolic.Rat) symbolic.Rat {
	return c.pieces[locate(c.cuts, axis.Cut{At: x, Side: axis.Before})].Eval(x)
}

// clipped returns a curve that agrees with c on i, which is not empty, and has no cut outside it.
func (c *curve) clipped(i axis.Interval) *curve {
	from := locate(c.cuts, i.Lo)
	to, _ := slices.BinarySearchFunc(c.cuts, i.Hi, axis.Cut.Cmp)
	if from == 0 && to == len(c.cuts) {
		return c
	}
	return &curve{c.cuts[from:to], c.pieces[from : to+1]}
}

// masked returns the curve that is c on i and zero elsewhere.
func (c *curve) masked(i axis.Interval) *curve {
	if i.Empty() {
		return flat(symbolic.Dense{})
	}
	c = c.clipped(i)
	masked := &curve{}
	if i.Lo.Finite() {
		masked.extend(i.Lo, symbolic.Dense{})
	}
	masked.extend(i.Lo, c.pieces[0])
	masked.cuts, masked.pieces = append(masked.cuts, c.cuts...), append(masked.pieces, c.pieces[1:]...)
	if i.Hi.Finite() {
		masked.extend(i.Hi, symbolic.Dense{})
	}
	return masked
}

// support returns the least interval outside which c is zero.
func (c *curve) support() axis.Interval {
	support := axis.Line()
	if n := len(c.cuts); n > 0 {
		if c.pieces[0].Len() == 0 {
			support.Lo = c.cuts[0]
		}
		if c.pieces[n].Len() == 0 {
			support.Hi = c.cuts[n-1]
		}
	}
	return support
}

// parallelSize is the number of coefficients from which a curve's pieces are worth sharing among cores.
const parallelSize = 100

// workers returns the job, if work on that many coefficients repays other cores.
func workers(job *work.Job, size int) *work.Job {
	if size < parallelSize {
		return nil
	}
	return job
}

// tabulate returns f(0) … f(n-1), for work on that many coefficients.
func tabulate(job *work.Job, n, size int, f func(i int) symbolic.Dense) []symbolic.Dense {
	pieces := make([]symbolic.Dense, n)
	workers(job, size).Each(n, func(i int) {
		pieces[i] = f(i)
		job.Step(1 + pieces[i].Len()*pieces[i].Len()/64)
	})
	return pieces
}

// mapped applies f to every piece.
func (c *curve) mapped(job *work.Job, f func(symbolic.Dense) symbolic.Dense) *curve {
	return joined(c.cuts, tabulate(job, len(c.pieces), c.size(), func(i int) symbolic.Dense { return f(c.pieces[i]) }))
}

// overlay merges two lists of cuts. For each piece of the result it gives the pieces of a and b that hold it.
func overlay(a, b []axis.Cut) (cuts []axis.Cut, pairs [][2]int) {
	cuts, pairs = make([]axis.Cut, 0, len(a)+len(b)), make([][2]int, 1, len(a)+len(b)+1)
	for i, j := 0, 0; i < len(a) || j < len(b); pairs = append(pairs, [2]int{i, j}) {
		order := axis.Piece(a, i).Hi.Cmp(axis.Piece(b, j).Hi)
		if order <= 0 {
			cuts = append(cuts, a[i])
			i++
		} else {
			cuts = append(cuts, b[j])
		}
		if order >= 0 {
			j++
		}
	}
	return cuts, pairs
}

// combine applies op to c and d piece by piece.
func (c *curve) combine(job *work.Job, d *curve, op func(p, q symbolic.Dense) symbolic.Dense) *curve {
	cuts, pairs := overlay(c.cuts, d.cuts)
	return joined(cuts, tabulate(job, len(pairs), c.size()+d.size(), func(i int) symbolic.Dense {
		return op(c.pieces[pairs[i][0]], d.pieces[pairs[i][1]])
	}))
}

func (c *curve) mul(job *work.Job, d *curve) *curve { return c.combine(job, d, symbolic.Dense.Mul) }

func (c *curve) scaled(job *work.Job, by symbolic.Rat) *curve {
	if by.IsOne() {
		return c
	}
	return c.mapped(job, func(p symbolic.Dense) symbolic.Dense { return p.Scale(by) })
}

// reduce combines a list that is not empty along a balanced tree.
func reduce[T any](list []T, op func(a, b T) T) T {
	if len(list) == 1 {
		return list[0]
	}
	return op(reduce(list[:len(list)/2], op), reduce(list[len(list)/2:], op))
}

func sumCurves(job *work.Job, list []*curve) *curve {
	if len(list) == 0 {
		return flat(symbolic.Dense{})
	}
	return reduce(list, func(c, d *curve) *curve { return c.combine(job, d, symbolic.Dense.Add) })
}

// composed returns the curve x ↦ c(a·x + b), for an a that is not zero.
func (c *curve) composed(job *work.Job, a, b symbolic.Rat) *curve {
	if a.IsOne() && b.IsZero() {
		return c
	}
	result := &curve{make([]axis.Cut, len(c.cuts)), tabulate(job, len(c.pieces), c.size(), func(i int) symbolic.Dense {
		return c.pieces[i].Compose(a, b).Reduce()
	})}
	inverse, shift := a.Inv(), b.Quo(a).Neg()
	for i, cut := range c.cuts {
		result.cuts[i] = cut.Map(inverse, shift)
	}
	if a.Sign() < 0 {
		slices.Reverse(result.cuts)
		slices.Reverse(result.pieces)
	}
	return result
}

func minus(p, q symbolic.Dense) symbolic.Dense { return p.Add(q.Scale(symbolic.Int(-1))) }

// antiderivative returns a continuous curve whose derivative is c.
func (c *curve) antiderivative(job *work.Job) *curve {
	size := c.size()
	pieces := tabulate(job, len(c.pieces), size, func(i int) symbolic.Dense { return c.pieces[i].Integral() })
	jumps := tabulate(job, len(c.cuts), size, func(i int) symbolic.Dense {
		return minus(pieces[i].At(c.cuts[i].At), pieces[i+1].At(c.cuts[i].At)).Reduce()
	})
	for i := 1; i < len(jumps); i++ {
		jumps[i] = jumps[i].Add(jumps[i-1]).Reduce()
	}
	return joined(c.cuts, tabulate(job, len(pieces), size, func(i int) symbolic.Dense {
		if i == 0 {
			return pieces[0]
		}
		return pieces[i].Add(jumps[i-1])
	}))
}

// integral returns the integral of c over i, which is bounded wherever c is not zero.
func (c *curve) integral(job *work.Job, i axis.Interval) symbolic.Rat {
	c = c.masked(i)
	parts := tabulate(job, len(c.pieces), c.size(), func(k int) symbolic.Dense {
		p, piece := c.pieces[k].Integral(), axis.Piece(c.cuts, k)
		return minus(p.At(piece.Hi.At), p.At(piece.Lo.At))
	})
	return reduce(parts, symbolic.Dense.Add).Coef(0)
}
