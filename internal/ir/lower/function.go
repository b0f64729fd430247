package lower

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// The demands of functions on their arguments.
const (
	PositiveLog    = "the argument of log must be positive"
	PositiveBase   = "the base of a root or of such a power must not be negative"
	NonZeroDivisor = "a divisor must not be zero"
)

func isFunction(op model.Op) bool { return op >= model.OpExp }

// function lowers a term that is no polynomial in its arguments.
func (l *Lowerer) function(t *model.Term) *problem.Weight {
	args := t.Args()
	switch t.Op() {
	case model.OpDensity:
		return l.density(t)
	case model.OpFloor:
		return problem.Shannon(l.job, l.way.argument(args[0]), l.floor, problem.Choose)
	case model.OpNormal:
		return l.gauss(l.Weight(args[0]))
	case model.OpExp:
		return l.rounded(t, problem.Applied(l.job, problem.ExpOf, l.Weight(args[0])))
	case model.OpLog:
		arg := l.way.argument(args[0])
		check := l.require(t, arg, true, PositiveLog)
		return problem.Mul(check, l.rounded(t, problem.Applied(l.job, problem.LogOf, arg)))
	}
	base, exponent := l.way.argument(args[0]), l.way.argument(args[1])
	power, check := l.raise(base, exponent), problem.Int(1)
	if !l.IsWhole(args[1]) {
		check = l.require(t, base, false, PositiveBase)
	}
	if n := numeric.Range(l.job, exponent, everywhere); n.Hi < 0 && !slices.ContainsFunc(base.Vars(), l.isContinuous) {
		positive, negative := l.signs(base)
		l.demand(t, problem.Or(positive, negative).Not(), NonZeroDivisor)
	}
	return problem.Mul(check, l.rounded(t, power))
}

func everywhere(int) numeric.Span { return numeric.SpanOf(axis.Line()) }

// isContinuous reports whether v takes no value with a probability of its own.
func (l *Lowerer) isContinuous(v int) bool { return !l.Vars.IsDiscrete(v) && !l.Vars.HasPointMass(v) }

func (l *Lowerer) gauss(z *problem.Weight) *problem.Weight {
	return problem.Shannon(l.job, z, func(z *problem.Weight) *problem.Weight {
		if z.HasExp || z.Degree > 1 {
			return problem.Mul(problem.Exponential(symbolic.Poly{}, 1), problem.Applied(l.job, problem.ExpOf, z.Pow(2).Times(symbolic.Frac(-1, 2))))
		}
		p := problem.Expand(l.job, z)
		return problem.Exponential(p.Mul(p).Scale(symbolic.Frac(-1, 2)), 1)
	}, problem.Choose)
}

func (l *Lowerer) raise(base, exponent *problem.Weight) *problem.Weight {
	return problem.Shannon(l.job, base, func(base *problem.Weight) *problem.Weight {
		if base.IsZero() && isLinear(exponent) {
			return problem.Indicator(l.in(exponent, origin()))
		}
		return problem.Applied(l.job, problem.Raise, base, exponent)
	}, problem.Choose)
}

// floor gives the floor of a linear piece an integer of its own.
func (l *Lowerer) floor(w *problem.Weight) *problem.Weight {
	if !isLinear(w) || w.Mask == 0 {
		return problem.Applied(l.job, problem.FloorOf, w)
	}
	form := problem.LinearPiece(l.job, w)
	if l.isWhole(symbolic.Linear{Terms: form.Terms}) {
		form.Const = form.Const.Floor()
		return problem.FromPoly(form.Poly())
	}
	v := l.define(problem.Applied(l.job, problem.FloorOf, problem.FromPoly(form.Poly())))
	return problem.FromPoly(symbolic.Variable(v).Poly())
}

// rounded returns the weight of t, with a near fraction for each piece that is an irrational number.
func (l *Lowerer) rounded(t *model.Term, w *problem.Weight) *problem.Weight {
	if !w.HasExp || l.natureOf(t).varies() {
		return w
	}
	return problem.Shannon(l.job, w, func(piece *problem.Weight) *problem.Weight {
		near := numeric.Rounded(l.job, piece)
		if c, isNumber := near.Constant(); isNumber && piece.HasExp {
			l.Rounded, l.sizes[t] = true, max(l.sizes[t], math.Abs(c.Float64()))
		}
		return near
	}, problem.Choose)
}

// snapped returns the weight of a sum, a product or a power. If that is a number made of rounded ones, it takes a short fraction that it may be.
func (l *Lowerer) snapped(t *model.Term, w *problem.Weight) *problem.Weight {
	const rounding = 1e-28
	c, isNumber := w.Constant()
	if !isNumber || !l.Rounded {
		return w
	}
	size := 0.0
	for _, arg := range t.Args() {
		size += l.sizes[l.resolved(arg)]
	}
	if size == 0 {
		return w
	} else if t.Op() != model.OpAdd {
		size = math.Abs(c.Float64())
	}
	l.sizes[t] = size
	return problem.Number(numeric.Snapped(c, rounding*size))
}

// define is Define on names that no other lowerer has.
func (l *Lowerer) define(value *problem.Weight) int { return l.ownNames().Define(value) }
