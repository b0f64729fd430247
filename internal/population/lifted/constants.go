package lifted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// A factor such as exp(1.3) comes n² times, and so needs far more digits than an integrator has. It becomes a near fraction.

// maxExponent bounds the power of two in a fraction that stands for a floating-point number.
const maxExponent = 1 << 14

// rounder rewrites the factors of a weight.
type rounder struct {
	*normalizer
	sizes []int64
	done  map[*model.Term]roundedFactor
}

type roundedFactor struct {
	term      *model.Term
	blur      float64 // bounds its relative error
	isRounded bool    // at some size
}

func isFunction(t *model.Term) bool {
	return slices.Contains([]model.Op{model.OpExp, model.OpNormal, model.OpRaise, model.OpLog, model.OpDensity}, t.Op())
}

func isUnknown(t *model.Term) bool { return t.Op() == model.OpVar || t.FirstOrder() }

// factor returns t with a near fraction for each irrational factor, and with the exponential of a sum as a product.
func (r *rounder) factor(t *model.Term) roundedFactor {
	result, isDone := r.done[t]
	if !isDone {
		r.job.Step(1)
		result = work.Descend(&r.depth, func() roundedFactor { return r.rewritten(t) })
		r.done[t] = result
	}
	return result
}

func (r *rounder) rewritten(t *model.Term) roundedFactor {
	args := slices.Clone(t.Args())
	switch op := t.Op(); {
	case len(args) == 0 || t.Sort() != model.Real:
		return roundedFactor{term: t}
	case op == model.OpIte:
		a, b := r.factor(args[1]), r.factor(args[2])
		return roundedFactor{t.With(args[0], a.term, b.term), max(a.blur, b.blur), a.isRounded || b.isRounded}
	case op == model.OpProduct:
		body := r.factor(args[1])
		return roundedFactor{t.With(args[0], body.term), body.blur * float64(r.sizes[r.model.Population(args[0].Sort())]), body.isRounded}
	case !holds(t, isUnknown):
		return r.constant(t)
	case op == model.OpMul && !isDensity(t):
		var all roundedFactor
		for i, arg := range args {
			own := r.factor(arg)
			args[i], all.blur, all.isRounded = own.term, all.blur+own.blur, all.isRounded || own.isRounded
		}
		all.term = t.With(args...)
		return all
	case op == model.OpExp && holds(t, is(model.OpSum)):
		if product := exponential(model.Int(1), args[0]); product != nil {
			return r.factor(product)
		}
	case holds(t, isFunction):
		if cases := byCases(t, &r.depth); cases != nil {
			return r.factor(cases)
		}
	}
	return roundedFactor{term: t}
}

// exponential returns exp(scale·t) as a product over the terms of t, or nil if it is not one.
func exponential(scale, t *model.Term) *model.Term {
	hasSum := func(t *model.Term) bool { return holds(t, is(model.OpSum)) }
	var factors []*model.Term
	switch args := t.Args(); {
	case !hasSum(t):
		return model.Exp(model.Mul(scale, t))
	case t.Op() == model.OpSum:
		if body := exponential(scale, args[1]); body != nil {
			return model.Product(args[0], body).At(t.Pos())
		}
	case t.Op() == model.OpAdd:
		for _, arg := range args {
			factors = append(factors, exponential(scale, arg))
		}
	case t.Op() == model.OpMul:
		if i := slices.IndexFunc(args, hasSum); !slices.ContainsFunc(args[i+1:], hasSum) {
			return exponential(model.Mul(slices.Concat(args[:i], args[i+1:], []*model.Term{scale})...), args[i])
		}
	}
	if len(factors) == 0 || slices.Contains(factors, nil) {
		return nil
	}
	return model.Mul(factors...)
}

// byCases returns a function of a few choices between constants as a choice between its values, or nil if t is none.
func byCases(t *model.Term, depth *work.Depth) *model.Term {
	const maxChoices = 6
	var choices []*model.Term
	budget := 1 << 10
	var isStep func(t *model.Term) bool
	isStep = func(t *model.Term) bool {
		args := t.Args()
		if t.Op() == model.OpIte {
			choices, args = append(choices, t), args[1:]
		}
		budget--
		return budget > 0 && t.Op() != model.OpVar && t.Op() != model.OpApply && !isBinder(t) && !slices.ContainsFunc(args, func(arg *model.Term) bool { return !isStep(arg) })
	}
	if !isStep(t) || len(choices) == 0 || len(choices) > maxChoices {
		return nil
	}
	branch := func(i int) *model.Term { return rewrite(t, constants{choices[0]: choices[0].Args()[i]}, depth) }
	if cases := model.Ite(choices[0].Args()[0], branch(1), branch(2)); cases.Err() == nil {
		return cases
	}
	return nil
}

// constant rounds a term with no variable, unless it is a fraction or its value is in doubt.
func (r *rounder) constant(t *model.Term) roundedFactor {
	var v value.Value
	if !holds(t, isFunction) || r.job.Attempt(func() error { v = r.evaluate(t, map[*model.Term]value.Value{}); return nil }) != nil {
		return roundedFactor{term: t}
	} else if exact, isExact := v.Exact(); isExact {
		return roundedFactor{term: model.Number(exact)}
	}
	near, radius := fractionOf(v.Float())
	if near.IsZero() || radius.Quo(near.Abs()).Float64() > 1e-20 {
		return roundedFactor{term: t}
	}
	return roundedFactor{model.Number(near), radius.Quo(near.Abs()).Float64(), true}
}

func (r *rounder) evaluate(t *model.Term, known map[*model.Term]value.Value) (v value.Value) {
	v, isKnown := known[t]
	if isKnown {
		return v
	}
	switch args := t.Args(); {
	case t.Op() == model.OpNumber:
		return value.Of(t.Number())
	case t.Op() == model.OpExp && args[0].Op() == model.OpNumber && !args[0].Number().IsZero():
		v = value.Exp(args[0].Number())
	case t.Op() == model.OpAdd || t.Op() == model.OpMul:
		for i, arg := range args {
			switch own := work.Descend(&r.depth, func() value.Value { return r.evaluate(arg, known) }); {
			case i == 0:
				v = own
			case t.Op() == model.OpAdd:
				v = v.Add(own)
			default:
				v = v.Mul(own)
			}
		}
	default:
		const rounding = 1e-26 // a hundred times that of the lowerer's constants
		l := lower.New(r.job, model.New())
		w := l.Weight(t)
		near, isNumber := numeric.Rounded(r.job, w).Constant()
		if _, faults := l.Faults(nil, t); !isNumber || len(faults) > 0 || near.IsZero() {
			refuse(t.Pos(), "a constant may have no value")
		}
		if v = value.Of(near); l.Rounded || w.HasExp {
			v = v.Mul(value.Numeric(1, rounding, 1))
		}
	}
	known[t] = v
	return v
}

// fractionOf returns a fraction near f, and a bound on its distance from all that f may be.
func fractionOf(f symbolic.Float) (near, radius symbolic.Rat) {
	scaled := func(x float64, exp int64) symbolic.Rat {
		if exp > maxExponent {
			work.Abandon(errExtreme)
		} else if exp < 0 {
			return symbolic.FromFloat(x).Quo(symbolic.Int(2).Pow(int(min(-exp, maxExponent))))
		}
		return symbolic.FromFloat(x).Mul(symbolic.Int(2).Pow(int(exp)))
	}
	if frac, exp := f.Radius().Frexp(); frac != 0 {
		radius = scaled(math.Nextafter(frac, 2), exp)
	}
	frac, exp := f.Frexp()
	if frac == 0 {
		return near, radius
	} else if exp < -maxExponent {
		return near, radius.Add(scaled(1, exp))
	}
	hi, lo := f.Shift(-exp).Split()
	return scaled(hi, exp).Add(scaled(lo, exp)), radius.Add(scaled(0x1p-104, exp))
}
