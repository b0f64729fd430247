package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// ridge is a curve along an axis of several variables. It comes of a
// point mass on a sum. As a diagram a large one would have the square of its coefficients.
type ridge struct {
	axis *axis.Axis
	*curve
}

func (r *ridge) has(v int) bool { return r != nil && r.axis.Has(v) }

func (r *ridge) same(other *ridge) bool {
	return r == other || r != nil && other != nil && r.curve == other.curve && r.axis.Key == other.axis.Key
}

// withAlong returns t·c(l).
func (s Space) withAlong(t term, c *curve, l symbolic.Linear) term {
	if len(l.Terms) == 0 {
		t.scale = t.scale.Mul(c.eval(l.Const))
		return t
	}
	a, scale := axis.Of(l)
	c = c.composed(s.job, scale, l.Const)
	if v, single := a.Var(); single {
		return s.withCurve(t, v, c)
	}
	if t.ridge != nil && t.ridge.size() < c.size() {
		t = s.flattened(t)
	}
	if t.ridge != nil || c.size() <= 1 {
		return s.withDiagram(t, s.diagramOf(&ridge{a, c}))
	}
	t.ridge = &ridge{a, c}
	return t
}

func (s Space) diagramOf(r *ridge) *node { return s.times(r.along(r.axis), number(symbolic.Int(1))) }

// flattened returns t with its ridge in its diagram.
func (s Space) flattened(t term) term {
	r := t.ridge
	if t.ridge = nil; r == nil {
		return t
	}
	return s.withDiagram(t, s.diagramOf(r))
}

// convolves reports whether the integral of t over v is a convolution with its ridge.
func (t term) convolves(v int) bool {
	return t.ridge.has(v) && len(t.ridge.axis.Terms) == 2 && t.ridge.pieces[0].Len() == 0 && (t.diagram == nil || !slices.Contains(t.diagram.vars, v))
}

// convolved returns the integral over v of a term that convolves.
func (s Space) convolved(t term, v int) term {
	t, c := t.without(v)
	if c == nil {
		c = flat(symbolic.NewDense(symbolic.Int(1)))
	}
	r := t.ridge
	slope := r.axis.Coef(v)
	rest := r.axis.AddScaled(symbolic.Variable(v), slope.Neg())
	t.ridge, t.scale = nil, t.scale.Quo(slope.Abs())
	c = c.masked(s.box.At(v)).composed(s.job, slope.Inv().Neg(), symbolic.Rat{})
	return s.withAlong(t, convolution(s.job, c, r.curve, axis.Range(rest, s.box.At).Hi), rest)
}

// knot is a place where a curve changes, with the Laplace transform of what it adds from there on.
type knot struct {
	at    symbolic.Rat
	onset symbolic.Dense
}

func (c *curve) knots(job *work.Job) []knot {
	onsets := tabulate(job, len(c.cuts), c.size(), func(i int) symbolic.Dense {
		return minus(c.pieces[i+1], c.pieces[i]).Compose(symbolic.Int(1), c.cuts[i].At).Laplace().Reduce()
	})
	knots := make([]knot, len(onsets))
	for i, onset := range onsets {
		knots[i] = knot{c.cuts[i].At, onset}
	}
	return knots
}

// convolution returns a curve that is x ↦ ∫ c(t)·d(x - t) dt below a limit, for curves that start at zero.
// Each is a sum of polynomials that set in at its knots, and two of those convolve to one that sets in at the sum of their knots.
func convolution(job *work.Job, c, d *curve, limit axis.Cut) *curve {
	type pair struct {
		at   symbolic.Rat
		p, q symbolic.Dense
	}
	var pairs []pair
	others := d.knots(job)
	for _, k := range c.knots(job) {
		job.Step(len(others))
		for _, l := range others {
			if at := k.at.Add(l.at); axis.Below(limit).Has(at) {
				pairs = append(pairs, pair{at, k.onset, l.onset})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return a.at.Cmp(b.at) })
	var cuts []axis.Cut
	var groups [][]pair
	for len(pairs) > 0 {
		n := 1
		for n < len(pairs) && pairs[n].at.Equal(pairs[0].at) {
			n++
		}
		cuts, groups, pairs = append(cuts, axis.Cut{At: pairs[0].at, Side: axis.Before}), append(groups, pairs[:n]), pairs[n:]
	}
	size := c.size() + d.size()
	pieces := append([]symbolic.Dense{{}}, tabulate(job, len(groups), size, func(i int) (onset symbolic.Dense) {
		for _, own := range groups[i] {
			job.Step(1 + own.p.Len()*own.q.Len()/16)
			onset = onset.Add(own.p.Mul(own.q))
		}
		return onset.InverseLaplace().Reduce().Compose(symbolic.Int(1), cuts[i].At.Neg())
	})...)
	for i := 1; i < len(pieces); i++ {
		job.Step(1 + pieces[i].Len()/4)
		pieces[i] = pieces[i].Add(pieces[i-1])
	}
	return joined(cuts, tabulate(job, len(pieces), size, func(i int) symbolic.Dense { return pieces[i].Reduce() }))
}
