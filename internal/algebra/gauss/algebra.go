// Package gauss integrates polynomials times exponentials of quadratics over
// regions with linear bounds, which may be unbounded. It samples what has no closed
// form, and serves where the reals are tied too closely for package fitted.
//
// Such integrals are not closed under integration, so a function is a sum of
// terms in which some variables are only marked as integrated. A group of
// variables becomes a number as soon as all that it depends on is marked.
package gauss

import (
	"fmt"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Function is an immutable sum of terms.
type Function []term

// term is coef·Π polys·exp(exponent)·Π δ(masses) where the constraints hold, integrated over marked.
type term struct {
	coef         value.Value // may be 0: only an empty region removes a term, since 0·∞ diverges here
	polys        []symbolic.Poly
	exponent     symbolic.Poly
	constraints  []axis.Constraint
	masses       []symbolic.Linear
	marked       []int
	deltasAtZero int   // factors δ(0)
	divergent    []int // a variable in which an integral is infinite, if there is one
}

// Diverges is the error of an infinite integral.
type Diverges struct{ Var int }

func (d Diverges) Error() string { return fmt.Sprintf("the integral diverges in variable %d", d.Var) }

// Space is the box in which functions live, and how they are integrated.
type Space struct {
	Job       *work.Job
	Box       axis.Box
	Tolerance float64 // the relative standard error that sampling aims for
	Seed      uint64
}

func unit() term { return term{coef: value.Of(symbolic.Int(1))} }

// Poly returns p as a function.
func (s Space) Poly(p symbolic.Poly) Function {
	if p.Len() == 0 {
		return nil
	}
	t := unit()
	t.times(p)
	return Function{t}
}

func (t *term) times(p symbolic.Poly) {
	if c, constant := p.Constant(); constant {
		t.coef = t.coef.Mul(value.Of(c))
	} else {
		t.polys = append(slices.Clip(t.polys), p)
	}
}

// Exp returns exp(p)/√(2π)^roots.
func (s Space) Exp(p symbolic.Poly, roots int) Function {
	t := unit()
	if t.exponent = p; roots > 0 {
		t.coef = rounded(math.Pow(2*math.Pi, -float64(roots)/2))
	}
	return s.settled(t)
}

// Indicator returns the function that is 1 where c holds, and 0 elsewhere.
func (s Space) Indicator(c axis.Constraint) Function {
	t := unit()
	if c.Lo.Finite() || c.Hi.Finite() {
		t.constraints = []axis.Constraint{c}
	}
	return Function{t}
}

// Delta returns the point mass δ(l).
func (s Space) Delta(l symbolic.Linear) Function {
	t := unit()
	t.masses = []symbolic.Linear{l}
	return Function{t}
}

// Sum returns the sum of the functions, with like terms collected.
func (s Space) Sum(list ...Function) Function {
	var sum Function
	index := map[wire.ID]int{}
	for _, t := range slices.Concat(list...) {
		s.Job.Step(2)
		id := t.shape()
		if i, known := index[id]; known {
			sum[i].coef = sum[i].coef.AddDependent(t.coef)
		} else {
			index[id], sum = len(sum), append(sum, t)
		}
	}
	return sum
}

// shape identifies t apart from its coefficient.
func (t term) shape() wire.ID {
	var w wire.Writer
	w.Uint(t.deltasAtZero)
	w.Uint(len(t.divergent))
	w.Uint(len(t.polys))
	for _, p := range append(slices.Clip(t.polys), t.exponent) {
		p.Encode(&w)
	}
	axis.EncodeConstraints(&w, t.constraints)
	w.Uint(len(t.masses))
	for _, l := range t.masses {
		l.Encode(&w)
	}
	for _, v := range t.marked {
		w.Uint(v)
	}
	return w.ID()
}

// Mul returns f·g, without the terms whose regions are empty.
func (s Space) Mul(f, g Function) (product Function) {
	for _, t := range f {
		for _, u := range g {
			s.Job.Step(4)
			constraints := axis.Merge(slices.Concat(t.constraints, u.constraints))
			if len(t.constraints) > 0 && len(u.constraints) > 0 && !axis.NewPath(s.Box, false).Admits(constraints...) {
				continue
			}
			product = append(product, term{
				t.coef.Mul(u.coef), slices.Concat(t.polys, u.polys), t.exponent.Add(u.exponent), constraints,
				slices.Concat(t.masses, u.masses), axis.Union(t.marked, u.marked), t.deltasAtZero + u.deltasAtZero, axis.Union(t.divergent, u.divergent),
			})
		}
	}
	return product
}

// Integrate returns the integral of f over the box's range of each of vars.
func (s Space) Integrate(f Function, vars []int) Function {
	if len(vars) == 0 {
		return f
	}
	parts := make([]Function, len(f))
	s.Job.Each(len(f), func(i int) {
		t := f[i]
		t.marked = axis.Union(t.marked, vars)
		parts[i] = s.settled(t)
	})
	return s.Sum(parts...)
}

// Number returns the value of a function with no variables, or Diverges if that is infinite.
func (f Function) Number() (sum value.Value, err error) {
	for _, t := range f {
		if t.deltasAtZero > 0 {
			continue
		}
		if len(t.divergent) > 0 {
			return value.Value{}, Diverges{t.divergent[0]}
		}
		sum = sum.AddDependent(t.coef)
	}
	return sum, nil
}

// substituted returns t with v replaced by a form, which may hold v itself, and false if nothing is left of it.
func (t term) substituted(v int, form symbolic.Linear) (term, bool) {
	values, old := map[int]symbolic.Linear{v: form}, t
	t.polys, t.constraints, t.masses, t.exponent = nil, nil, nil, t.exponent.Substitute(values)
	for _, p := range old.polys {
		if p = p.Substitute(values); p.Len() == 0 {
			return t, false
		}
		t.times(p)
	}
	for _, c := range old.constraints {
		if l := c.Axis.Substitute(values); len(l.Terms) > 0 {
			t.constraints = append(t.constraints, axis.Constrain(l, c.Interval))
		} else if !c.Has(l.Const) {
			return t, false
		}
	}
	for _, l := range old.masses {
		switch l = l.Substitute(values); {
		case len(l.Terms) > 0:
			t.masses = append(t.masses, l)
		case l.Const.IsZero():
			t.deltasAtZero++
		default:
			return t, false
		}
	}
	t.constraints = axis.Merge(t.constraints)
	return t, true
}

// boxed returns t with the box's bounds on some variables among its constraints.
func (s Space) boxed(t term, vars ...int) term {
	t.constraints = slices.Clone(t.constraints)
	for _, v := range vars {
		if i := s.Box.At(v); i.Lo.Finite() || i.Hi.Finite() {
			t.constraints = append(t.constraints, axis.Constraint{Axis: axis.OfVar(v), Interval: i})
		}
	}
	t.constraints = axis.Merge(t.constraints)
	return t
}

func without(vars []int, v int) []int {
	return slices.DeleteFunc(slices.Clone(vars), func(u int) bool { return u == v })
}
