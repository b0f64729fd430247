package xadd_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// integral asks the oracle for the integral of a term over some variables, with the others at x.
func integral(term func([]*model.Term) *model.Term, over []int, x []symbolic.Rat) symbolic.Rat {
	m, args := model.New(), make([]*model.Term, len(x))
	for v := range x {
		if args[v] = model.Number(x[v]); slices.Contains(over, v) {
			args[v] = m.Real(fmt.Sprint("x", v))
		}
	}
	value := oracle.Integral(m, term(args), bound)
	return symbolic.FromBig(value.Num(), value.Denom())
}

// onMass returns the integral over v of f·δ(l), which is f at the root of l over the slope of l.
func (t trial) onMass(f func([]*model.Term) *model.Term, l symbolic.Linear, v int) func([]*model.Term) *model.Term {
	return func(x []*model.Term) *model.Term {
		x = slices.Clone(x)
		x[v] = t.linear(l.Solve(v)).term(x)
		return model.Ite(model.Le(model.Abs(x[v]), model.Int(bound)), model.Div(f(x), model.Number(l.Coef(v).Abs())), model.Int(0))
	}
}

func TestIntegrateSomeVariables(t *testing.T) {
	trials(t, 120, 2, func(t trial) {
		f, over := t.sample(3), t.Perm(len(t.vars))[:1+t.IntN(len(t.vars)-1)]
		slices.Sort(over)
		g := t.Integrate(f.Function, over)
		for range 8 {
			x := t.point()
			t.expect(g, x, integral(f.term, over, x))
		}
	})
}

func TestIntegrateInAnyOrder(t *testing.T) {
	trials(t, 60, 1, func(t trial) {
		f := t.sample(3)
		want, g := integral(f.term, t.vars, t.point()), f.Function
		t.expect(t.Integrate(g, t.vars), nil, want)
		for _, v := range t.Perm(len(t.vars)) {
			g = t.Integrate(g, []int{v})
		}
		t.expect(g, nil, want)
	})
}

func TestIntegrateAPointMass(t *testing.T) {
	trials(t, 120, 1, func(t trial) {
		f, l := t.sample(3), t.form(t.vars)
		v := l.Terms[t.IntN(len(l.Terms))].Var
		g, want := t.Mul(t.Delta(l), f.Function), t.onMass(f.term, l, v)
		for range 5 {
			x := t.point()
			t.expect(t.Integrate(g, []int{v}), x, integral(want, nil, x))
		}
		total := integral(want, t.others(v), t.point())
		t.expect(t.Integrate(g, t.vars), nil, total)
		for _, u := range t.Perm(len(t.vars)) {
			g = t.Integrate(g, []int{u})
		}
		t.expect(g, nil, total)
	})
}

func TestIntegrateAChainOfPointMasses(t *testing.T) {
	trials(t, 200, 2, func(t trial) {
		f, order := t.sample(3), t.Perm(len(t.vars))
		inner := symbolic.Variable(order[0]).Sub(t.form(order[1:]))
		outer := symbolic.Variable(order[1]).Sub(t.form(order[2:]))
		g := t.Mul(t.Mul(t.Delta(inner), f.Function), t.Delta(outer))
		want := integral(t.onMass(t.onMass(f.term, inner, order[0]), outer, order[1]), order[2:], t.point())
		t.expect(t.Integrate(g, t.vars), nil, want)
		for _, v := range t.Perm(len(t.vars)) {
			g = t.Integrate(g, []int{v})
		}
		t.expect(g, nil, want)
	})
}

func TestMeasureOfIntervals(t *testing.T) {
	trials(t, 45, 1, func(t trial) {
		f, at := t.sample(2), t.point()[0]
		mass := t.Delta(symbolic.Variable(0).Sub(symbolic.Linear{Const: at}))
		measure := t.Measure(t.Sum(t.Integrate(f.Function, t.others(0)), mass), 0)
		for _, end := range []symbolic.Rat{at, t.point()[0]} {
			density := integral(func(x []*model.Term) *model.Term {
				return model.Ite(model.Le(x[0], model.Number(end)), f.term(x), model.Int(0))
			}, t.vars, t.point())
			for _, side := range []axis.Side{axis.Before, axis.After} {
				below, want := axis.Below(axis.Cut{At: end, Side: side}), density
				if below.Has(at) {
					want = want.Add(symbolic.Int(1))
				}
				if got := measure.Of(below); !got.Equal(want) {
					t.Errorf("%v: got %v, want %v", below, got, want)
				}
			}
		}
	})
}
