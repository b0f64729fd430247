package lower

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// density lowers a named distribution. It is 0 where a parameter is not valid.
func (l *Lowerer) density(t *model.Term) *problem.Weight {
	name, args := t.Density()
	family := &distribution.Families[distribution.Lookup(name)]
	l.CheckWholes(t)
	in := interpreter{Lowerer: l, known: map[*distribution.Expr]*problem.Weight{}}
	for _, arg := range args {
		in.args = append(in.args, l.way.argument(arg))
	}
	law, x := family.Law(len(args)-1), in.args[0]
	var checks []*problem.Weight
	for _, rule := range law.Rules {
		checks = append(checks, l.require(t, in.weight(rule.Slack), rule.Strict, rule.Text))
	}
	factors, inside := []*problem.Weight{in.weight(law.Body)}, []problem.Formula{l.violation(t).Not()}
	for i, end := range []*distribution.End{law.Low, law.High} {
		if end == nil {
			continue
		}
		distance := problem.Add(x, negated(in.weight(end.At))).Times(symbolic.Int(int64(1 - 2*i)))
		if inside = append(inside, l.in(negated(distance), upToZero)); end.Exponent != nil {
			factors = append(factors, l.raise(distance, in.weight(end.Exponent)))
		}
	}
	w := problem.Mul(factors...)
	if law.Offset != nil {
		w = problem.Applied(l.job, problem.Peaked, w, in.weight(law.Offset), in.weight(law.Scale))
	}
	return problem.Mul(append(checks, problem.Choose(problem.And(inside...), w, problem.Int(0)))...)
}

// CheckWholes abandons the job unless a density has an integer wherever it needs one.
func (l *Lowerer) CheckWholes(t *model.Term) {
	name, args := t.Density()
	family := &distribution.Families[distribution.Lookup(name)]
	if family.Kind == distribution.Integer && !l.IsWhole(args[0]) {
		work.Abandon(t.Pos().Errorf("the first argument of %s must be an Int", name))
	}
	for i, arg := range args[1:] {
		if family.Param(i).Domain&distribution.Whole != 0 && !l.IsWhole(arg) {
			work.Abandon(t.Pos().Errorf("%s must be an Int", family.Subject(i)))
		}
	}
}

// interpreter lowers the formulas of a distribution.
type interpreter struct {
	*Lowerer
	args  []*problem.Weight
	known map[*distribution.Expr]*problem.Weight
}

func (in interpreter) weight(e *distribution.Expr) *problem.Weight {
	if in.known[e] == nil {
		in.known[e] = in.node(e)
	}
	return in.known[e]
}

func (in interpreter) node(e *distribution.Expr) *problem.Weight {
	args := make([]*problem.Weight, len(e.Args))
	for i, arg := range e.Args {
		args[i] = in.weight(arg)
	}
	switch e.Op {
	case distribution.Number:
		return problem.Number(e.Number)
	case distribution.Argument:
		return in.args[e.Index]
	case distribution.Sum:
		return problem.Add(args...)
	case distribution.Product:
		return problem.Mul(args...)
	case distribution.Power:
		return in.raise(args[0], args[1])
	case distribution.Exp:
		return problem.Applied(in.job, problem.ExpOf, args...)
	case distribution.Log:
		return problem.Applied(in.job, problem.LogOf, args...)
	case distribution.Gamma:
		return problem.Applied(in.job, problem.GammaOf, args...)
	case distribution.Gauss:
		return in.gauss(args[0])
	case distribution.Complement:
		return problem.Shannon(in.job, args[0], complement, problem.Choose)
	}
	return problem.Choose(in.in(problem.Add(args[0], negated(args[1])), belowZero), args[2], args[3])
}

// complement returns 1 - p. That of a/b is (b - a)/b, in which the terms of a logistic function cancel exactly.
func complement(p *problem.Weight) *problem.Weight {
	scale, factors := p.Factors()
	for i, w := range factors {
		if n, isWhole := wholeExponent(w); isWhole && n == -1 {
			factors[i] = problem.Number(scale.Neg())
			return problem.Mul(w, problem.Add(w.Args[0], problem.Mul(factors...)))
		}
	}
	return problem.Add(problem.Int(1), negated(p))
}
