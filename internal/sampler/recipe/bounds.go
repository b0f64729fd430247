package recipe

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// interval holds the values of a variable that a formula allows, given the earlier ones. Its ends may be infinite.
type interval struct {
	lo, hi tape.Value
	exact  bool // it holds no others
}

// bounder finds intervals in one turn.
type bounder struct {
	*builder
	turn    *turn
	slope   func(*model.Term) *model.Term
	without func(*model.Term) *model.Term
	origin  symbolic.Rat // the value that without puts in
	budget  int
}

// bounds returns the interval of the constraints of a turn that pass a test, and takes from it those that say no more.
// The variable lies near some value, from which the ends are measured.
func (b *builder) bounds(t *turn, near tape.Value, counts func(*model.Term) bool) interval {
	origin, _ := near.Parted()
	const small, large = 64, 1 << 12
	own := bounder{builder: b, turn: t, origin: origin, slope: b.slopes(t.v, b.holds(t)), without: b.replacing(isVariable(t.v), b.holds(t), model.Number(origin), large)}
	all := own.line(true)
	t.constraints = slices.DeleteFunc(t.constraints, func(u *model.Term) bool {
		if own.budget = small; !counts(u) {
			return false
		}
		i := own.of(u, true)
		all = own.meet(all, i)
		return i.exact && b.masses[t.v] == nil
	})
	return all
}

func (b *bounder) line(exact bool) interval {
	return interval{b.Float(math.Inf(-1)), b.Float(math.Inf(1)), exact}
}

func (b *bounder) empty(exact bool) interval {
	return interval{b.Float(math.Inf(1)), b.Float(math.Inf(-1)), exact}
}

func (b *builder) meet(i, j interval) interval {
	return interval{b.Max(i.lo, j.lo), b.Min(i.hi, j.hi), i.exact && j.exact}
}

func (b *bounder) choose(condition tape.Value, i, j interval) interval {
	return interval{b.Select(condition, i.lo, j.lo), b.Select(condition, i.hi, j.hi), i.exact && j.exact}
}

// of returns the interval in which a formula has a truth value.
func (b *bounder) of(t *model.Term, truth bool) interval {
	holds, args := b.holds(b.turn), t.Args()
	if b.budget--; b.budget < 0 {
		return b.line(false)
	} else if !holds(t) {
		return b.choose(b.is(t, truth), b.line(true), b.empty(true))
	}
	switch op := t.Op(); op {
	case model.OpNot:
		return b.of(args[0], !truth)
	case model.OpImplies:
		return b.of(model.Or(model.Not(args[0]), args[1]), truth)
	case model.OpIte:
		if !holds(args[0]) {
			return b.choose(b.value(args[0]), b.of(args[1], truth), b.of(args[2], truth))
		}
	case model.OpAnd, model.OpOr:
		return b.ofJunction(args, truth, (op == model.OpAnd) == truth)
	case model.OpLe, model.OpLt:
		if truth {
			return b.upTo(model.Sub(args[0], args[1]), op == model.OpLt)
		}
		return b.upTo(model.Sub(args[1], args[0]), op == model.OpLe)
	case model.OpEq:
		if truth && b.isInteger() {
			return b.meet(b.upTo(model.Sub(args[0], args[1]), false), b.upTo(model.Sub(args[1], args[0]), false))
		} else if slope := b.slope(model.Sub(args[0], args[1])); truth && slope != nil && slope.Op() == model.OpNumber && !isZero(slope) {
			return b.empty(false)
		}
	}
	return b.line(false)
}

func (b *bounder) is(t *model.Term, truth bool) tape.Value {
	if truth {
		return b.value(t)
	}
	return b.Not(b.value(t))
}

func (b *bounder) isInteger() bool { return b.Vars()[b.turn.v].Sort == model.Integer }

// ofJunction returns the interval in which all of some formulas have a truth value, or any.
func (b *bounder) ofJunction(args []*model.Term, truth, all bool) interval {
	if all {
		result := b.line(true)
		for _, arg := range args {
			result = b.meet(result, b.of(arg, truth))
		}
		return result
	}
	result, decided, open := b.empty(true), tape.Int(0), 0
	for _, arg := range args {
		if !b.holds(b.turn)(arg) {
			decided = b.Or(decided, b.is(arg, truth))
			continue
		}
		own := b.of(arg, truth)
		result, open = interval{b.Min(result.lo, own.lo), b.Max(result.hi, own.hi), own.exact && open == 0}, open+1
	}
	return b.choose(decided, b.line(true), result)
}

// upTo returns the interval in which a term is negative, or unless it is strict zero.
func (b *bounder) upTo(t *model.Term, strict bool) interval {
	slopeTerm := b.slope(t)
	if slopeTerm == nil || b.without(t) == nil {
		return b.line(false)
	}
	slope, i := b.value(slopeTerm), b.line(true)
	s := slope.Span()
	if slope.Jumps() && s.Lo <= 0 && s.Hi >= 0 || s.Lo < 0 && s.Hi > 0 {
		return b.line(false)
	}
	// The variable, or its negative, is at most the end.
	side := symbolic.Int(int64(math.Copysign(1, s.Lo+s.Hi)))
	end := b.Sub(tape.Number(b.origin.Mul(side)), b.Div(b.value(b.without(t)), slope.Times(side)))
	if b.isInteger() && strict {
		end = b.Sub(b.Floor(end.Neg()).Neg(), tape.Int(1))
	} else if b.isInteger() {
		end = b.Floor(end)
	}
	if side.Sign() > 0 {
		i.hi = end
	} else {
		i.lo = end.Neg()
	}
	return i
}

// implied returns the interval to which the linear constraints keep v, through the bounds of other variables.
func (b *builder) implied(v int) interval {
	if b.box == nil {
		b.box = b.parts.box()
	}
	i, own := interval{lo: b.Float(math.Inf(-1)), hi: b.Float(math.Inf(1))}, b.box[v]
	lo, hi := own.Lo.At, own.Hi.At
	if b.Vars()[v].Sort == model.Integer {
		lo, hi = lo.Neg().Floor().Neg(), hi.Floor()
	}
	if own.Lo.Finite() {
		i.lo = tape.Number(lo)
	}
	if own.Hi.Finite() {
		i.hi = tape.Number(hi)
	}
	return i
}

// box propagates the linear constraints a few times over.
func (p *parts) box() map[int]axis.Interval {
	const passes, maxTerms = 4, 256
	var forms []symbolic.Linear // each is at most 0
	for _, t := range p.constraints {
		if args := t.Args(); t.Op() == model.OpLe || t.Op() == model.OpLt {
			if form, isLinear := p.linear(model.Sub(args[0], args[1])); isLinear && len(form.Terms) <= maxTerms {
				forms = append(forms, form)
			}
		}
	}
	slices.SortStableFunc(forms, func(a, b symbolic.Linear) int { return len(a.Terms) - len(b.Terms) })
	box := map[int]axis.Interval{}
	for _, v := range p.free {
		box[v] = axis.Line()
	}
	for range passes {
		for _, form := range forms {
			p.job.Step(len(form.Terms) * len(form.Terms) / 4)
			for i, t := range form.Terms {
				rest := symbolic.Linear{Const: form.Const, Terms: slices.Concat(form.Terms[:i], form.Terms[i+1:])}
				if least := axis.Range(rest, func(v int) axis.Interval { return box[v] }).Lo; least.Finite() && least.At.BitLen() < 512 {
					box[t.Var] = box[t.Var].Meet(axis.Below(axis.Cut{At: least.At.Neg(), Side: axis.After}).Preimage(t.Coef, symbolic.Rat{}))
				}
			}
		}
	}
	return box
}
