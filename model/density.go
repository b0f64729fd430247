package model

import (
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Normal returns the Gaussian density at x.
func Normal(x, mean, sd *Term) *Term { return Density("normal", x, mean, sd) }

// Exponential returns the exponential density at x, which is 0 below 0.
func Exponential(x, rate *Term) *Term { return Density("exponential", x, rate) }

// Uniform returns the uniform density at x.
func Uniform(x, low, high *Term) *Term { return Density("uniform", x, low, high) }

// Density returns the density or the mass at x of a distribution that the input language names, such as
// "weibull" or "poisson". Its parameters come in the same order as there, and may be any terms.
func Density(name string, x *Term, params ...*Term) *Term {
	index := distribution.Lookup(name)
	if index < 0 {
		return faulty("there is no distribution %s%s", source.Shorten(name), source.Suggest(name, distribution.Names))
	}
	return density(index, append([]*Term{x}, params...))
}

func density(index int, args []*Term) *Term {
	f, sort := &distribution.Families[index], Real
	if !f.Takes(len(args) - 1) {
		return faulty("%s takes %s, but has %d", f.Name, arguments(1+len(f.Params)), len(args))
	} else if f.Kind == distribution.Boolean {
		sort = Bool
	}
	x, params := args[0], args[1:]
	if bad := misfit(sort, x); bad != nil {
		return bad
	} else if bad := misfit(Real, params...); bad != nil {
		return bad
	}
	if err := f.Check(len(params), func(i int) (symbolic.Rat, bool) { return params[i].Number(), params[i].op == OpNumber }); err != nil {
		return faulty("%w", err)
	}
	if t := spelledOut(f.Name, x, params); t != nil {
		return t
	}
	t := inner(OpDensity, Real, 0, args...)
	if t.op != 0 {
		t.detail = &detail{index: index}
	}
	return t
}

// spelledOut returns a density that has a constant scale and needs no OpDensity, or nil.
func spelledOut(name string, x *Term, p []*Term) *Term {
	switch {
	case name == "normal" && allConstant(p[1]):
		return Div(function(OpNormal, Div(Sub(x, p[0]), p[1])), p[1])
	case name == "exponential" && allConstant(p...):
		return Ite(Le(Int(0), x), Mul(p[0], Exp(Neg(Mul(p[0], x)))), Int(0))
	case name == "uniform" && allConstant(p...):
		return Ite(And(Le(p[0], x), Le(x, p[1])), Div(Int(1), Sub(p[1], p[0])), Int(0))
	}
	return nil
}

// Density returns the name, and the value and the parameters, of a term that [Density] made. For any other the name is empty.
func (t *Term) Density() (name string, args []*Term) {
	at := func(path ...int) *Term {
		u := t
		for _, i := range path {
			if i >= len(u.args) {
				return True()
			}
			u = u.args[i]
		}
		return u
	}
	switch scale := at(1).Number(); {
	case t.op == OpDensity:
		return distribution.Families[t.Var()].Name, t.args
	case t.op == OpMul && at(0).op == OpNormal && scale.Sign() > 0 && at(0, 0, 0).op == OpAdd:
		mean := at(0, 0, 0, 1, 1)
		if shift := at(0, 0, 0, 1); shift.op == OpNumber {
			mean = Neg(shift)
		}
		name, args = "normal", []*Term{at(0, 0, 0, 0), mean, Number(scale.Inv())}
	case t.op == OpIte && at(0).op == OpLe && at(1, 1).op == OpExp:
		name, args = "exponential", []*Term{at(0, 1), at(1, 0)}
	case t.op == OpIte && at(0).op == OpAnd && scale.Sign() > 0:
		name, args = "uniform", []*Term{at(0, 0, 1), at(0, 0, 0), at(0, 1, 1)}
	}
	if name == "" || !alike(t, Density(name, args[0], args[1:]...), 6) {
		return "", nil
	}
	return name, args
}

// alike reports whether two terms are the same, and share all that lies below some depth.
func alike(t, u *Term, depth int) bool {
	if t == u || t.op == OpNumber && u.op == OpNumber {
		return t.Number().Equal(u.Number())
	}
	same := depth > 0 && t.op == u.op && t.Var() == u.Var() && len(t.args) > 0 && len(t.args) == len(u.args)
	for i := 0; same && i < len(t.args); i++ {
		same = alike(t.args[i], u.args[i], depth-1)
	}
	return same
}
