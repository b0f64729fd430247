package tables

import (
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maker builds a problem. Its reals range over [0, 3], and have thresholds at 1 and 2 alone.
type maker struct {
	*rand.Rand
	vars            *variable.Table
	booleans, reals []int
	definitions     []problem.Definition
	formulas        []problem.Formula // to share

	signed, extreme bool
}

func newMaker(seed uint64, booleans, reals int) *maker {
	m := &maker{Rand: rand.New(rand.NewPCG(seed, 1)), vars: new(variable.Table)}
	for range booleans {
		m.booleans = append(m.booleans, m.vars.Add(variable.NewBoolean(variable.Declared)))
	}
	for range reals {
		m.reals = append(m.reals, m.vars.Add(variable.Variable{Range: axis.Closed(symbolic.Int(0), symbolic.Int(3))}))
	}
	return m
}

func pick[T any](m *maker, from []T) T { return from[m.IntN(len(from))] }

func poly(v int) *problem.Weight { return problem.FromPoly(symbolic.Variable(v).Poly()) }

func below(l symbolic.Linear, at int, side axis.Side) problem.Formula {
	return problem.In(l, axis.Below(axis.Cut{At: symbolic.Int(int64(at)), Side: side}))
}

// derive returns a variable with that value.
func (m *maker) derive(value *problem.Weight) int {
	v := variable.NewReal(variable.Derived)
	v.Range = axis.Closed(symbolic.Int(-10_000), symbolic.Int(10_000))
	m.definitions = append(m.definitions, problem.Definition{Var: m.vars.Add(v), Value: value})
	return m.vars.Len() - 1
}

func (m *maker) problem(support problem.Formula, factors ...*problem.Weight) problem.Problem {
	p := problem.Problem{Vars: m.vars, Box: m.vars.Box(nil), Support: support}
	for v := range m.vars.Len() {
		p.Over = append(p.Over, v)
	}
	for _, d := range m.definitions {
		factors = append(factors, d.Factor(nil))
	}
	p.Weight = problem.Mul(factors...)
	return p
}

func (m *maker) atom() problem.Formula {
	side := pick(m, []axis.Side{axis.Before, axis.After})
	switch k := m.IntN(6); {
	case k == 0 && len(m.reals) > 0:
		return below(symbolic.Variable(pick(m, m.reals)), 1+m.IntN(2), side)
	case k == 1 && len(m.definitions) > 0:
		form := symbolic.Variable(pick(m, m.definitions).Var)
		return below(form.AddScaled(symbolic.Variable(pick(m, m.definitions).Var), symbolic.Int(int64(m.IntN(3)-1))), m.IntN(3), side)
	}
	return problem.IsSet(pick(m, m.booleans))
}

func (m *maker) formula(depth int) problem.Formula {
	if k := m.IntN(5); depth == 0 || k == 0 {
		return m.atom().NotIf(m.IntN(2) == 0)
	} else if k == 1 && len(m.formulas) > 0 {
		return pick(m, m.formulas)
	}
	args := make([]problem.Formula, pick(m, []int{2, 2, 3, 6}))
	for i := range args {
		args[i] = m.formula(depth - 1)
	}
	f := pick(m, []func(...problem.Formula) problem.Formula{problem.And, problem.Or, problem.Or, problem.Xor})(args...)
	m.formulas = append(m.formulas, f)
	return f
}

func (m *maker) number() *problem.Weight {
	x := symbolic.Frac(1+m.Int64N(20), 1+m.Int64N(13))
	switch k := m.IntN(24); {
	case k == 0:
		x = symbolic.Rat{}
	case k < 8 && m.signed:
		x = x.Neg()
	case k >= 20 && m.extreme:
		x = x.Mul(symbolic.Int(10).Pow(300))
	case k >= 14 && m.extreme:
		x = x.Quo(symbolic.Int(10).Pow(300))
	}
	return problem.Number(x)
}

// weight has polynomials in the variable v alone, or in none.
func (m *maker) weight(depth, v int) *problem.Weight {
	switch k := m.IntN(8); {
	case depth == 0 && k < 3 && v != none:
		return problem.Add(m.number(), problem.Mul(m.number(), poly(v).Pow(1+m.IntN(2))))
	case depth == 0 && k == 3 && len(m.definitions) > 0:
		return problem.Add(m.number(), poly(pick(m, m.definitions).Var).Pow(2))
	case depth == 0:
		return m.number()
	case k == 0:
		return problem.Add(m.weight(depth-1, v), m.weight(depth-1, v), m.weight(depth-1, v))
	case k == 1:
		return problem.Mul(m.weight(depth-1, v), m.weight(depth-1, v).Pow(1+m.IntN(2)))
	}
	return problem.Choose(m.formula(m.IntN(3)/2), m.weight(depth-1, v), m.weight(depth-1, v))
}

// question is a problem with evidence and a query.
type question struct {
	*maker
	p            problem.Problem
	given, query *problem.Weight
}

func randomQuestion(seed uint64) question {
	shape := [][2]int{{3, 0}, {4, 2}, {7, 0}, {6, 1}, {9, 0}}[seed%5]
	m := newMaker(seed, shape[0], shape[1])
	m.signed, m.extreme = seed/5%2 == 1, seed/10%3 == 2
	count := problem.Int(0)
	for range m.IntN(4) {
		count = poly(m.derive(problem.Add(count, problem.Choose(m.formula(1), problem.Int(1+m.Int64N(2)), problem.Int(-m.Int64N(2))))))
	}
	if len(m.definitions) > 0 && m.IntN(3) == 0 {
		m.vars.At(m.vars.Len() - 1).Range.Hi.At = symbolic.Int(1)
	}
	factors := []*problem.Weight{m.weight(5*m.IntN(2), none)}
	for range shape[0] {
		factors = append(factors, m.weight(1+m.IntN(2), none))
	}
	for _, v := range slices.Concat(m.reals, m.reals) {
		factors = append(factors, m.weight(m.IntN(3), v))
	}
	q := question{m, m.problem(problem.Or(m.formula(3), m.formula(1)), factors...), problem.Indicator(m.formula(m.IntN(3))), problem.Indicator(m.formula(4))}
	if m.IntN(2) == 0 {
		terms := []*problem.Weight{m.weight(2, none)}
		for _, v := range m.reals {
			terms = append(terms, m.weight(1, v), problem.Mul(poly(v), poly(m.reals[0])))
		}
		q.query = problem.Add(terms...)
	}
	return q
}

// enumerated returns the integral of p times w, as a sum over every cell of length 1.
func (m *maker) enumerated(p problem.Problem, w *problem.Weight) (sum symbolic.Rat) {
	p = p.Times(w)
	free, point := slices.Concat(m.booleans, m.reals), map[int]symbolic.Rat{}
	var visit func(i int, p problem.Problem)
	visit = func(i int, p problem.Problem) {
		if p.Empty() {
			return
		} else if i == len(free) {
			sum = sum.Add(m.inCell(p, point))
			return
		}
		v := free[i]
		for k := int64(0); p.Box[v].Has(symbolic.Frac(2*k+1, 2)); k++ {
			point[v] = symbolic.Frac(2*k+1, 2)
			visit(i+1, p.Rewritten(problem.Restriction(nil, axis.MaskOf(v), func(a *axis.Axis) axis.Interval {
				if a.Has(v) {
					return axis.Closed(point[v], point[v])
				}
				return axis.Line()
			})))
		}
	}
	visit(0, p)
	return sum
}

// inCell integrates over the cell around a point, on which only the conditions on derived variables are open.
func (m *maker) inCell(p problem.Problem, point map[int]symbolic.Rat) symbolic.Rat {
	at, values := func(v int) symbolic.Rat { return point[v] }, map[int]symbolic.Linear{}
	for _, d := range m.definitions {
		if point[d.Var] = numeric.AtPoint(nil, at)(d.Value); !p.Box[d.Var].Has(point[d.Var]) {
			return symbolic.Rat{}
		}
		values[d.Var] = symbolic.Linear{Const: point[d.Var]}
	}
	scale, factors := p.Weight.Factors()
	p.Weight = problem.Mul(slices.DeleteFunc(factors, func(w *problem.Weight) bool { return w.Singular })...).Times(scale)
	if p = p.Rewritten(problem.Substitution(nil, values)); p.Empty() {
		return symbolic.Rat{}
	}
	f := problem.Expand(nil, p.Weight)
	for _, v := range m.reals {
		end := func(side int64) symbolic.Poly {
			return f.Integral(v).Substitute(map[int]symbolic.Linear{v: {Const: point[v].Add(symbolic.Frac(side, 2))}})
		}
		f = end(1).Add(end(-1).Scale(symbolic.Int(-1)))
	}
	result, _ := f.Constant()
	return result
}
