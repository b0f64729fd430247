package factorize

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Algebra is the integrator at the leaves: functions of type V, which are
// immutable, over the circuit's box. It is used from several goroutines.
type Algebra[V any] interface {
	Poly(symbolic.Poly) V
	Indicator(axis.Constraint) V
	Delta(symbolic.Linear) V
	Sum(...V) V
	Mul(V, V) V
	Integrate(f V, vars []int) V
}

// Exponential is an algebra that can take a weight with exp.
type Exponential[V any] interface {
	Exp(p symbolic.Poly, roots int) V
}

// General is an algebra that can take any weight with no conditions and no point masses.
type General[V any] interface {
	Formula(*problem.Weight) V
}

// Discrete is an algebra that can take a point mass at each whole value of a variable.
type Discrete[V any] interface {
	Comb(v int) V
}

// factored is an algebra that keeps products and powers of polynomials as they are, since multiplied out they would cancel.
type factored[V any] interface {
	Power(p symbolic.Poly, n int) V
}

// Evaluator is an algebra with the job on which it works.
type Evaluator[V any] struct {
	Algebra[V]
	Job *work.Job
}

func (e Evaluator[V]) number(c symbolic.Rat) V { return e.Poly(symbolic.Constant(c)) }

func (e Evaluator[V]) one() V { return e.number(symbolic.Int(1)) }

func (e Evaluator[V]) product(factors []V) V {
	switch n := len(factors); n {
	case 0:
		return e.one()
	case 1:
		return factors[0]
	default:
		return e.Mul(e.product(factors[:n/2]), e.product(factors[n/2:]))
	}
}

func (e Evaluator[V]) integrate(f V, vars []int) V {
	if len(vars) > 0 {
		e.Job.CountIntegral()
	}
	return e.Integrate(f, vars)
}

func (e Evaluator[V]) dot(a, b []V) V {
	terms := make([]V, len(a))
	for i := range terms {
		terms[i] = e.Mul(a[i], b[i])
	}
	return e.Sum(terms...)
}

// Weight returns w as a function.
func (e Evaluator[V]) Weight(w *problem.Weight) V {
	if w.Kind == problem.Polynomial {
		return e.Poly(w.Poly)
	}
	indicator := e.Formulas()
	return problem.Memoised(e.Job, func(w *problem.Weight, self func(*problem.Weight) V) V {
		if w.Kind == problem.Comb {
			return e.Algebra.(Discrete[V]).Comb(w.Poly.Vars()[0])
		}
		// A sum in one variable is fitted term by term. In several, its products would only grow in number.
		if w.Kind == problem.Apply || w.Applies && !w.Piecewise && !w.Singular && (w.Kind == problem.Power || w.Kind == problem.Sum && len(w.Vars()) > 1) {
			return e.Algebra.(General[V]).Formula(w)
		}
		switch a, keeps := e.Algebra.(factored[V]); {
		case w.Piecewise || w.Singular || w.HasExp, keeps && w.Kind == problem.Product:
		case keeps && w.Kind == problem.Power:
			return a.Power(problem.Expand(e.Job, w.Args[0]), w.N)
		default:
			return e.Poly(problem.Expand(e.Job, w))
		}
		args := make([]V, len(w.Args))
		for i, arg := range w.Args {
			args[i] = self(arg)
		}
		switch w.Kind {
		case problem.Sum:
			return e.Sum(args...)
		case problem.Product:
			return e.Mul(e.number(w.Scale), e.product(args))
		case problem.Power:
			return e.product(slices.Repeat(args, w.N))
		case problem.Exp:
			return e.Algebra.(Exponential[V]).Exp(w.Poly, w.N)
		case problem.Choice:
			return e.Sum(e.Mul(indicator(w.Cond), args[0]), e.Mul(indicator(w.Cond.Not()), args[1]))
		}
		form, _ := w.Linear()
		return e.Delta(form)
	})(w)
}

// Formulas returns a function from formulas to their indicators, which
// evaluates shared gates once. It adds disjoint cases and never subtracts.
func (e Evaluator[V]) Formulas() func(problem.Formula) V {
	memo := map[problem.Key]V{}
	var depth work.Depth
	var indicator func(f problem.Formula) V
	gate := func(f problem.Formula) V {
		switch {
		case f.IsTrue():
			return e.one()
		case f.IsFalse():
			return e.Sum()
		case f.Op == problem.Atom:
			return e.Indicator(f.Constraint())
		}
		half := len(f.Args) / 2
		if f.Op == problem.Parity {
			a, b := problem.Xor(f.Args[:half]...), problem.Xor(f.Args[half:]...).NotIf(f.Negated)
			return e.Sum(e.Mul(indicator(a), indicator(b.Not())), e.Mul(indicator(a.Not()), indicator(b)))
		}
		a, b := problem.And(f.Args[:half]...), problem.And(f.Args[half:]...)
		if f.Negated {
			return e.Sum(indicator(a.Not()), e.Mul(indicator(a), indicator(b.Not())))
		}
		return e.Mul(indicator(a), indicator(b))
	}
	indicator = func(f problem.Formula) V {
		result, done := memo[f.Key()]
		if !done {
			result = work.Descend(&depth, func() V { return gate(f) })
			memo[f.Key()] = result
		}
		return result
	}
	return indicator
}
