package problem

import (
	"cmp"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Definition gives a derived variable its value, which is piecewise linear in
// variables with lower numbers. Its conditions hold only such variables too.
// An integer's value is the floor of a linear form, and a Boolean's is Positive of any weight.
// A latent variable has a density instead.
type Definition struct {
	Var     int
	Value   *Weight
	Density *Weight
}

// Factor returns δ(Var - Value) as a tree of conditions, or what stands for that. Its integral over
// Var is 1 everywhere, so a problem may take it on and keep its value.
func (d Definition) Factor(job *work.Job) *Weight {
	switch {
	case d.Density != nil:
		return d.Density
	case d.Value.Is(FloorOf):
		rest := LinearPiece(job, d.Value.Args[0]).Sub(symbolic.Variable(d.Var))
		return Indicator(In(rest, axis.Interval{Lo: axis.Cut{Side: axis.Before}, Hi: axis.Cut{At: symbolic.Int(1), Side: axis.Before}}))
	case d.Value.Is(Positive):
		return Choose(IsSet(d.Var), d.Value, Applied(job, NotPositive, d.Value.Args...))
	}
	return Shannon(job, d.Value, func(w *Weight) *Weight { return Dirac(symbolic.Variable(d.Var).Sub(LinearPiece(job, w))) }, Choose)
}

// Weight returns the value or the density.
func (d Definition) Weight() *Weight { return cmp.Or(d.Value, d.Density) }

// AsDefinition returns the definition whose Factor is w, if there is one. Its value is a tree of conditions with linear leaves.
func AsDefinition(job *work.Job, vars *variable.Table, w *Weight) (Definition, bool) {
	d, ok := Definition{Var: -1}, w.Singular
	if !ok {
		return d, false
	}
	d.Value = Memoised(job, func(w *Weight, value func(*Weight) *Weight) *Weight {
		if w.Kind == Choice {
			return Choose(w.Cond, value(w.Args[0]), value(w.Args[1]))
		}
		form, _ := w.Linear()
		if ok = ok && w.Kind == Delta; !ok {
			return w
		}
		last := form.Terms[len(form.Terms)-1]
		ok = last.Coef.IsOne() && vars.At(last.Var).Origin == variable.Derived && (d.Var < 0 || d.Var == last.Var)
		d.Var = last.Var
		return FromPoly(form.Solve(last.Var).Poly())
	})(w)
	return d, ok
}

// Defining returns an equal problem that also integrates some derived variables, for which its table and its box have rows.
func (p Problem) Defining(job *work.Job, definitions []Definition) Problem {
	factors, vars := []*Weight{p.Weight}, make([]int, len(definitions))
	for i, d := range definitions {
		factors, vars[i] = append(factors, d.Factor(job)), d.Var
	}
	p.Over, p.Weight = axis.Union(p.Over, vars), Mul(factors...)
	return p
}

// Derives reports whether p integrates a derived variable.
func (p Problem) Derives() bool { return slices.ContainsFunc(p.Over, p.Vars.IsDerived) }

// Definitions returns those among the factors of the weight, in rising order.
func (p Problem) Definitions(job *work.Job) (definitions []Definition) {
	if !p.Derives() {
		return nil
	}
	_, factors := p.Weight.Factors()
	for _, w := range factors {
		if d, ok := AsDefinition(job, p.Vars, w); ok {
			definitions = append(definitions, d)
		}
	}
	slices.SortStableFunc(definitions, func(a, b Definition) int { return a.Var - b.Var })
	return definitions
}

// graph returns the formula that the variable has its value.
func (d Definition) graph(job *work.Job) Formula {
	return Shannon(job, d.Value, func(w *Weight) Formula {
		return In(symbolic.Variable(d.Var).Sub(LinearPiece(job, w)), axis.Closed(symbolic.Rat{}, symbolic.Rat{}))
	}, func(c, a, b Formula) Formula { return Or(And(c, a), And(c.Not(), b)) })
}

// reach returns an interval that holds the values of the variable on a box.
func (d Definition) reach(job *work.Job, box axis.Box) axis.Interval {
	return Memoised(job, func(w *Weight, self func(*Weight) axis.Interval) axis.Interval {
		if w.Kind != Choice {
			return axis.Range(LinearPiece(job, w), box.At)
		}
		var arms [2]axis.Interval
		for i, arm := range w.Args {
			arms[i] = self(arm)
			if form, linear := arm.Linear(); linear && w.Cond.IsLiteral() {
				if narrower := arms[i].Meet(rangeWhere(form, w.Cond.NotIf(i == 1).Constraint(), box)); !narrower.Empty() {
					arms[i] = narrower
				}
			}
		}
		return arms[0].Hull(arms[1])
	})(d.Value)
}

// rangeWhere returns an interval that holds the values of l where a constraint holds in a box.
func rangeWhere(l symbolic.Linear, c axis.Constraint, box axis.Box) axis.Interval {
	if len(l.Terms) != 1 || !c.Axis.Has(l.Terms[0].Var) {
		return axis.Line()
	}
	k := l.Terms[0].Coef.Quo(c.Axis.Coef(l.Terms[0].Var))
	return c.Map(k, symbolic.Rat{}).Add(axis.Range(l.AddScaled(c.Axis.Linear, k.Neg()), box.At))
}

// Ranged returns p with the box of each derived variable narrowed to the values that it can take.
func (p Problem) Ranged(job *work.Job) Problem {
	definitions := p.Definitions(job)
	if len(definitions) > 0 {
		p.Box = slices.Clone(p.Box)
	}
	for _, d := range definitions {
		reach := d.reach(job, p.Box)
		if reach.Lo.Finite() {
			reach.Lo.Side = axis.Before
		}
		if reach.Hi.Finite() {
			reach.Hi.Side = axis.After
		}
		if p.Box[d.Var].Meet(reach).ZeroLength() { // no side of a box is flat
			reach = reach.Add(axis.Closed(symbolic.Int(-1), symbolic.Int(1)))
		}
		if p.Box[d.Var] = p.Box[d.Var].Meet(reach); p.Box[d.Var].Empty() {
			return p.Where(Truth(false))
		}
	}
	return p
}
