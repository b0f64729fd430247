package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

func isLinear(w *problem.Weight) bool { return w.Degree <= 1 && !w.HasExp }

func negated(w *problem.Weight) *problem.Weight { return w.Times(symbolic.Int(-1)) }

var (
	upToZero  = axis.Below(axis.Cut{Side: axis.After})
	belowZero = axis.Below(axis.Cut{Side: axis.Before})
)

// in returns the formula that any weight lies in upToZero, in belowZero or at the origin.
func (l *Lowerer) in(w *problem.Weight, i axis.Interval) problem.Formula {
	if isLinear(w) {
		return l.onWholes(problem.Compare(l.job, w, i))
	}
	positive, negative := l.signs(w)
	switch {
	case i.Lo.Finite():
		return problem.Or(positive, negative).Not()
	case i.Hi.Side == axis.Before:
		return negative
	}
	return positive.Not()
}

// sign is the formulas that a weight is positive, and that it is negative.
type sign [2]problem.Formula

func (s sign) times(t sign) sign {
	return sign{
		problem.Or(problem.And(s[0], t[0]), problem.And(s[1], t[1])),
		problem.Or(problem.And(s[0], t[1]), problem.And(s[1], t[0])),
	}
}

func (s sign) raised(n int64) sign {
	if n%2 == 0 {
		return sign{problem.Or(s[0], s[1]), problem.Truth(false)}
	}
	return s
}

func (l *Lowerer) signs(w *problem.Weight) (positive, negative problem.Formula) {
	s := problem.Shannon(l.job, w, l.sign, func(c problem.Formula, a, b sign) sign {
		return sign{problem.Ite(c, a[0], b[0]), problem.Ite(c, a[1], b[1])}
	})
	return s[0], s[1]
}

// sign goes by the signs of factors as far as it can, so that a quotient of linear terms gives linear atoms. What is left gets Booleans of its own.
func (l *Lowerer) sign(w *problem.Weight) sign {
	l.job.Step(1)
	if isLinear(w) {
		return sign{l.in(negated(w), belowZero), l.in(w, belowZero)}
	} else if r := numeric.Range(l.job, w, everywhere); r.Lo > 0 || r.Hi < 0 || w.Kind == problem.Exp || w.Is(problem.ExpOf) {
		return sign{problem.Truth(r.Hi >= 0), problem.Truth(r.Hi < 0)}
	}
	switch scale, factors := w.Factors(); {
	case len(factors) > 1 || !scale.IsOne():
		s := l.sign(problem.Number(scale))
		for _, factor := range factors {
			s = s.times(l.sign(factor))
		}
		return s
	case w.Kind == problem.Power:
		return l.sign(w.Args[0]).raised(int64(w.N))
	case w.Poly.Len() == 1:
		return l.sign(problem.FromPoly(symbolic.Variable(w.Vars()[0]).Poly())).raised(int64(w.Degree))
	case w.Is(problem.Checked):
		return l.sign(problem.Int(1))
	case w.Is(problem.LogOf):
		return l.sign(problem.Add(w.Args[0], problem.Int(-1)))
	case w.Is(problem.Raise):
		if n, isWhole := wholeExponent(w); isWhole {
			return l.sign(w.Args[0]).raised(n)
		}
	case w.Kind == problem.Sum:
		if above, below, ok := l.fraction(w); ok {
			return l.sign(above).times(l.sign(below))
		}
	}
	step := func(w *problem.Weight) problem.Formula {
		return problem.IsSet(l.define(problem.Applied(l.job, problem.Positive, w)))
	}
	return sign{step(w), step(negated(w))}
}

func wholeExponent(power *problem.Weight) (int64, bool) {
	if !power.Is(problem.Raise) {
		return 0, false
	}
	e, isConstant := power.Args[1].Constant()
	n, isWhole := e.Int64()
	return n, isConstant && isWhole
}

// fraction returns a sum over a common denominator, if it has a denominator or is a small polynomial that is linear after all.
func (l *Lowerer) fraction(sum *problem.Weight) (above, below *problem.Weight, ok bool) {
	const maxPower, maxNodes = 4, 64
	if sum.Unfolded > maxNodes {
		return nil, nil, false
	}
	var bases []*problem.Weight
	most := map[wire.ID]int{}
	powers, tops := make([]map[wire.ID]int, len(sum.Args)), make([][]*problem.Weight, len(sum.Args))
	for i, term := range sum.Args {
		scale, factors := term.Factors()
		powers[i], tops[i] = map[wire.ID]int{}, []*problem.Weight{problem.Number(scale)}
		for _, w := range factors {
			n, isWhole := wholeExponent(w)
			if !isWhole || n >= 0 || n < -maxPower {
				tops[i] = append(tops[i], w)
				continue
			}
			base := w.Args[0]
			if most[base.ID] == 0 {
				bases = append(bases, base)
			}
			powers[i][base.ID] -= int(n)
			most[base.ID] = max(most[base.ID], powers[i][base.ID])
		}
	}
	times := func(factors []*problem.Weight, has map[wire.ID]int) *problem.Weight {
		for _, base := range bases {
			factors = append(factors, slices.Repeat([]*problem.Weight{base}, most[base.ID]-has[base.ID])...)
		}
		return problem.Mul(factors...)
	}
	terms := make([]*problem.Weight, len(tops))
	for i := range terms {
		terms[i] = times(tops[i], powers[i])
	}
	if above = problem.Add(terms...); !above.HasExp && above.Degree <= 2*maxPower {
		above = problem.FromPoly(problem.Expand(l.job, above))
	}
	return above, times(nil, nil), isLinear(above) || len(bases) > 0 && !above.HasExp
}

// isWhole reports whether a form takes only whole values.
func (l *Lowerer) isWhole(form symbolic.Linear) bool {
	return form.Const.Den().IsOne() && !slices.ContainsFunc(form.Terms, func(t symbolic.Term) bool { return !l.Vars.IsInteger(t.Var) || !t.Coef.Den().IsOne() })
}

// onWholes returns f with each threshold on integers midway between two values, and each on a floor alone as one on its argument.
func (l *Lowerer) onWholes(f problem.Formula) problem.Formula {
	if !l.hasIntegers && l.Vars.Len() == len(l.model.Vars()) {
		return f
	}
	if l.wholes == nil {
		l.wholes = &problem.Rewriter{Job: l.job, Mask: problem.Everything, Atom: func(g *problem.Gate) problem.Formula {
			if !l.isWhole(g.Axis.Linear) {
				return problem.Formula{Gate: g}
			}
			cut := problem.Midway(g.Cut)
			if v, single := g.Axis.Var(); single && l.Vars.IsDerived(v) {
				next := axis.Cut{At: cut.At.Add(symbolic.Frac(1, 2)), Side: axis.Before}
				return l.wholes.Formula(problem.In(problem.LinearPiece(l.job, l.Value(v).Args[0]), axis.Below(next)))
			}
			return problem.Below(g.Axis, cut)
		}}
	}
	return l.wholes.Formula(f)
}
