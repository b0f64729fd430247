package problem

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Rewriter replaces parts of formulas and weights, and simplifies the rest.
// It rewrites each shared node once, unless that is tiny.
type Rewriter struct {
	Job    *work.Job
	Mask   axis.Mask               // nodes outside it are left alone
	Atom   func(*Gate) Formula     // may be nil
	Known  map[wire.ID]bool        // the truth of some gates
	Values map[int]symbolic.Linear // replaces variables in polynomials
	Leaf   func(*Weight) *Weight   // then replaces weights with no arguments; may be nil

	small   float64 // nodes that unfold to fewer are quicker to rewrite again than to look up
	gates   map[wire.ID]Formula
	weights map[wire.ID]*Weight
	depth   work.Depth
}

// Everything is the mask of all variables.
const Everything = ^axis.Mask(0)

// Substitution returns a rewriter that replaces variables by linear forms.
func Substitution(job *work.Job, values map[int]symbolic.Linear) *Rewriter {
	r := &Rewriter{Job: job, Values: values}
	for v := range values {
		r.Mask |= axis.MaskOf(v)
	}
	r.Atom = func(g *Gate) Formula { return In(g.Axis.Substitute(values), axis.Below(g.Cut)) }
	return r
}

// Restriction returns a rewriter that decides the atoms which the range of their axis settles.
func Restriction(job *work.Job, mask axis.Mask, rangeOf func(*axis.Axis) axis.Interval) *Rewriter {
	ranges := map[string]axis.Interval{}
	return &Rewriter{Job: job, Mask: mask, small: 4, Atom: func(g *Gate) Formula {
		reach, known := ranges[g.Axis.Key]
		if !known {
			if reach = rangeOf(g.Axis); len(g.Axis.Terms) > 1 { // that of one variable is as quick to find again
				ranges[g.Axis.Key] = reach
			}
		}
		switch {
		case reach.Hi.Cmp(g.Cut) <= 0:
			return Truth(true)
		case g.Cut.Cmp(reach.Lo) <= 0:
			return Truth(false)
		}
		return Formula{Gate: g}
	}}
}

// Within returns a rewriter that decides the atoms which a box settles.
func Within(job *work.Job, box axis.Box) *Rewriter {
	return Restriction(job, Everything, func(a *axis.Axis) axis.Interval { return axis.Range(a.Linear, box.At) })
}

// Under returns a rewriter that decides the atoms which a box settles, or a constraint on their own axis.
func Under(job *work.Job, box axis.Box, constraints []axis.Constraint) *Rewriter {
	known := map[string]axis.Interval{}
	for _, c := range constraints {
		if earlier, ok := known[c.Axis.Key]; ok {
			c.Interval = c.Meet(earlier)
		}
		known[c.Axis.Key] = c.Interval
	}
	return Restriction(job, Everything, func(a *axis.Axis) axis.Interval {
		if own, ok := known[a.Key]; ok {
			return own.Meet(axis.Range(a.Linear, box.At))
		}
		return axis.Range(a.Linear, box.At)
	})
}

// Assuming returns a rewriter for the places where f, which is not constant, holds.
func Assuming(job *work.Job, f Formula) *Rewriter {
	if !f.IsLiteral() {
		return &Rewriter{Job: job, Mask: f.Mask, Known: map[wire.ID]bool{f.ID: !f.Negated}}
	}
	return Restriction(job, f.Mask, func(a *axis.Axis) axis.Interval {
		if a.Key == f.Axis.Key {
			return f.Constraint().Interval
		}
		return axis.Line()
	})
}

// Formula rewrites f.
func (r *Rewriter) Formula(f Formula) Formula {
	if f.Gate == nil || f.Mask&r.Mask == 0 {
		return f
	}
	if f.Unfolded < r.small && len(f.Args) <= 2 {
		return r.gate(f.Gate).NotIf(f.Negated)
	}
	result, done := r.gates[f.ID]
	if !done {
		if r.gates == nil {
			r.gates = map[wire.ID]Formula{}
		}
		result = r.gate(f.Gate)
		r.gates[f.ID] = result
	}
	return result.NotIf(f.Negated)
}

func (r *Rewriter) gate(g *Gate) Formula {
	r.Job.Step(1 + len(g.Args)/8)
	if truth, known := r.Known[g.ID]; known {
		return Truth(truth)
	}
	if g.Op == Atom {
		if r.Atom == nil {
			return Formula{Gate: g}
		}
		return r.Atom(g)
	}
	return work.Descend(&r.depth, func() Formula {
		args, same := make([]Formula, len(g.Args)), true
		for i, arg := range g.Args {
			if args[i] = r.Formula(arg); g.Op == Conjunction && args[i].IsFalse() {
				return args[i]
			}
			same = same && args[i].Key() == arg.Key()
		}
		switch {
		case same:
			return Formula{Gate: g}
		case g.Op == Conjunction:
			return And(args...)
		}
		return Xor(args...)
	})
}

// Weight rewrites w.
func (r *Rewriter) Weight(w *Weight) *Weight {
	if w.Mask&r.Mask == 0 || !w.Piecewise && r.Values == nil && r.Leaf == nil {
		return w
	}
	if w.Unfolded < r.small && w.Kind == Choice && r.Values == nil && r.Leaf == nil {
		return r.node(w)
	}
	result, done := r.weights[w.ID]
	if !done {
		if r.weights == nil {
			r.weights = map[wire.ID]*Weight{}
		}
		r.Job.Step(1)
		if len(w.Args) == 0 {
			result = r.leaf(w)
		} else {
			result = work.Descend(&r.depth, func() *Weight { return r.node(w) })
		}
		r.weights[w.ID] = result
	}
	return result
}

func (r *Rewriter) leaf(w *Weight) *Weight {
	if r.Values != nil && w.Kind == Polynomial && r.swells(w.Poly) {
		return r.byFactors(w.Poly)
	} else if r.Values != nil {
		w = w.withPoly(w.Poly.Substitute(r.Values))
	}
	if r.Leaf != nil {
		w = r.Leaf(w)
	}
	return w
}

// swells reports whether a monomial of p has so many variables replaced by sums that it should not be multiplied out.
func (r *Rewriter) swells(p symbolic.Poly) bool {
	const manySums = 10
	for m := range p.Terms() {
		sums := 0
		for v := range m.Powers() {
			if l := r.Values[v]; len(l.Terms) > 1 || len(l.Terms) == 1 && !l.Const.IsZero() {
				sums++
			}
		}
		if sums >= manySums {
			return true
		}
	}
	return false
}

// byFactors rewrites p as a sum of products of powers.
func (r *Rewriter) byFactors(p symbolic.Poly) *Weight {
	var terms []*Weight
	for m, c := range p.Terms() {
		scale, factors := FromPoly(m.Times(c)).Factors()
		for i, factor := range factors {
			factors[i] = r.Weight(factor)
		}
		terms = append(terms, Mul(factors...).Times(scale))
	}
	return Add(terms...)
}

// withPoly returns a weight like w, which has no arguments, on another polynomial.
func (w *Weight) withPoly(p symbolic.Poly) *Weight {
	if w.Kind == Delta {
		l, _ := p.Linear()
		return Dirac(l)
	}
	if w.Kind == Comb && len(p.Vars()) == 1 {
		return CombOf(p.Vars()[0])
	}
	if w.Kind == Exp {
		return Exponential(p, w.N)
	}
	return FromPoly(p)
}

func (r *Rewriter) node(w *Weight) *Weight {
	cond := r.Formula(w.Cond)
	if w.Kind == Choice && cond.Gate == nil {
		if cond.Negated {
			return r.Weight(w.Args[1])
		}
		return r.Weight(w.Args[0])
	}
	args, same := make([]*Weight, len(w.Args)), cond.Key() == w.Cond.Key()
	for i, arg := range w.Args {
		args[i] = r.Weight(arg)
		same = same && args[i].ID == arg.ID
	}
	switch {
	case same:
		return w
	case w.Kind == Choice:
		return Choose(cond, args[0], args[1])
	}
	for _, arg := range args {
		r.Job.Step(arg.Poly.Len())
	}
	return w.With(args)
}
