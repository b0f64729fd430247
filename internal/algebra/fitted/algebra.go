// Package fitted is the algebra of messages in floating point. A message is a sum of
// products of half-spaces, point masses, polynomials, the exponential of a quadratic,
// and fitted curves of linear forms. All that surrounds the curves stays exact.
// An integer is a real under a comb of point masses, and has lazy tables for curves.
//
// An integral is in closed form where it has one. Otherwise the factors of its variable
// depend on the others through k linear forms. For k = 0 it is a number, and for k = 1 a
// curve. Past that the variable stays in the term, hidden, until its neighbours are integrated too.
// So do the variables of a formula that has no single axis. In the end one of them is fixed at many values.
package fitted

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/algebra/series"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Function is an immutable sum of terms.
type Function []term

// Diverges is the error of an infinite integral.
type Diverges struct {
	Var      int
	IsProven bool // otherwise a guessed tail, which errs on the high side, may be to blame
}

func (d Diverges) Error() string { return fmt.Sprintf("the integral diverges in variable %d", d.Var) }

// ErrDense abandons an integral over reals that are tied too closely.
var ErrDense = errors.New("more than three reals are tied to each other, so no curve describes a message")

// IsBeyondReach reports whether an error says only that this algebra cannot take an integral.
func IsBeyondReach(err error) bool {
	return slices.ContainsFunc([]error{ErrDense, ErrCurved, curve.ErrNoFit, series.ErrTooMany}, func(own error) bool { return errors.Is(err, own) })
}

// Space is the box in which functions live, and how their curves are fitted.
type Space struct {
	curve.Fitter
	Box  axis.Box
	Vars *variable.Table

	traces   *work.Memo[wire.ID, trace]
	branches *work.Memo[wire.ID, *Function]
	slicing  int // how many variables are fixed around what it computes
}

// NewSpace returns a space that fits each formula once.
func NewSpace(f curve.Fitter, box axis.Box, vars *variable.Table) Space {
	return Space{Fitter: f, Box: box, Vars: vars, traces: new(work.Memo[wire.ID, trace]), branches: new(work.Memo[wire.ID, *Function])}
}

// forSlices returns the space for integrals over hidden variables alone.
func (s Space) forSlices() Space { return Space{Fitter: s.Fitter, slicing: s.slicing + 1} }

// Poly returns p as a function.
func (s Space) Poly(p symbolic.Poly) Function { return s.Power(p, 1) }

// Power returns pⁿ, which it does not multiply out.
func (s Space) Power(p symbolic.Poly, n int) Function {
	if t := unit(); t.times(p, n) {
		return Function{t}
	}
	return nil
}

// Exp returns exp(p)/√(2π)^roots.
func (s Space) Exp(p symbolic.Poly, roots int) Function {
	t := unit()
	for range roots {
		t.coef = t.coef.Mul(inverseRoot())
	}
	t.exponent = p
	return Function{t}
}

// Indicator returns the function that is 1 where c holds, and 0 elsewhere.
func (s Space) Indicator(c axis.Constraint) Function {
	t := unit()
	t.constraints = []axis.Constraint{c}
	return s.only(s.tidied(t))
}

func (Space) only(t term, left bool) Function {
	if !left {
		return nil
	}
	return Function{t}
}

// Delta returns the point mass δ(l).
func (s Space) Delta(l symbolic.Linear) Function {
	t := unit()
	t.masses = []symbolic.Linear{l}
	return s.only(s.tidied(t))
}

// Sum returns the sum of the functions.
func (s Space) Sum(list ...Function) Function {
	if len(list) == 1 && len(list[0]) == 1 && len(list[0][0].ridges) <= maxRidges {
		return list[0]
	}
	return s.collect(s.alike(s.pruned(list)...))
}

// maxTerms is the length of a function from which its terms are taken not to merge.
const maxTerms = 1 << 16

// Mul returns f·g, without the terms whose regions are empty.
func (s Space) Mul(f, g Function) (product Function) {
	for _, t := range f {
		for _, u := range g {
			s.Job.Step(2 + len(t.powers)*len(u.powers)/4)
			p, left := t.mul(u)
			if left && len(p.masses) > 0 {
				p, left = s.tidied(p)
			}
			if left && (len(t.constraints) == 0 || len(u.constraints) == 0 || s.admits(&p, false)) {
				product = append(product, p)
			}
		}
		if len(product) > maxTerms {
			work.Abandon(ErrDense)
		}
	}
	return product
}

// admits reports whether the region of t has a point, or if open an interior.
func (s Space) admits(t *term, open bool) bool {
	if slices.ContainsFunc(t.constraints, func(c axis.Constraint) bool { return open && c.ZeroLength() }) {
		return false
	}
	if len(t.constraints) < 2 || len(t.constraints[len(t.constraints)-1].Axis.Terms) < 2 {
		return true
	}
	path := axis.NewPath(nil, open)
	path.Job = s.Job
	return path.Admits(t.constraints...)
}

// rangeOf returns the box's range of a variable of t.
func (s Space) rangeOf(t *term) func(v int) axis.Interval {
	return func(v int) axis.Interval {
		if slices.Contains(t.hidden, v) {
			return axis.Line()
		}
		return s.Box.At(v)
	}
}

// tidied returns t in the form in which like terms look alike: its masses are on axes and in order, a variable that
// one pins is in no other factor, and no bound repeats the box. It reports false if nothing is left.
func (s Space) tidied(t term) (term, bool) {
	var pins []symbolic.Linear
	for {
		i := slices.IndexFunc(t.masses, func(l symbolic.Linear) bool { return len(l.Terms) == 1 })
		if i < 0 {
			break
		}
		mass := t.masses[i]
		v, left := mass.Terms[0].Var, false
		at := mass.Solve(v)
		t.masses = slices.Concat(t.masses[:i], t.masses[i+1:])
		t.scale(mass.Terms[0].Coef.Abs().Inv())
		if t, left = t.substituted(v, at); !left || !s.rangeOf(&t)(v).Has(at.Const) {
			return t, false
		}
		pins = append(pins, symbolic.Variable(v).Sub(at))
	}
	for _, l := range t.masses {
		a, scale := axis.Of(l)
		t.scale(scale.Abs().Inv())
		pins = append(pins, symbolic.Linear{Terms: a.Terms, Const: l.Const.Quo(scale)})
	}
	slices.SortFunc(pins, func(a, b symbolic.Linear) int { return slices.Compare(varsOf(a), varsOf(b)) })
	if len(t.combs) > 1 {
		t.combs = slices.Clone(t.combs)
		slices.SortFunc(t.combs, func(a, b symbolic.Linear) int { return slices.Compare(varsOf(a), varsOf(b)) })
	}
	if !t.lookUp(s.Job) {
		return t, false
	}
	old := t.constraints
	t.masses, t.constraints = pins, nil
	for _, c := range old {
		reach := axis.Range(c.Axis.Linear, s.rangeOf(&t))
		if c.Meet(reach).Empty() {
			return t, false
		}
		if c.Lo.Cmp(reach.Lo) <= 0 {
			c.Lo = axis.Line().Lo
		}
		if reach.Hi.Cmp(c.Hi) <= 0 {
			c.Hi = axis.Line().Hi
		}
		if c.Lo.Finite() || c.Hi.Finite() {
			t.constraints = append(t.constraints, c)
		}
	}
	return t, true
}

// Integrate returns the integral of f over the box's range of each of vars.
func (s Space) Integrate(f Function, vars []int) Function {
	if len(vars) == 0 {
		return f
	}
	return s.each(f, func(t term) Function {
		if t, left := s.hiding(t, vars); left {
			return s.settled(t)
		}
		return nil
	})
}

// each returns the sum of what a function makes of the terms of f.
func (s Space) each(f Function, change func(term) Function) Function {
	parts := make([]Function, len(f))
	workers := s.Job
	if !slices.ContainsFunc(f, func(t term) bool { return len(t.ridges)+len(t.hidden)+len(t.formulas) > 0 }) && len(f) < 8 {
		workers = nil
	}
	workers.Each(len(f), func(i int) { parts[i] = change(f[i]) })
	return s.Sum(parts...)
}

// Fix returns f with the variables that point holds set to their values.
func (s Space) Fix(f Function, point map[int]symbolic.Rat) Function {
	var fixed Function
	for _, t := range f {
		left, changed := true, false
		for _, v := range without(t.vars(), t.hidden...) {
			if x, known := point[v]; known && left {
				t, left = t.substituted(v, constant(x))
				changed = true
			}
		}
		if left && changed {
			fixed = append(fixed, s.settled(t)...)
		} else if left {
			fixed = append(fixed, t)
		}
	}
	return s.alike(fixed)
}

// Rescale returns numbers as they are, since floating point does not grow.
func (Space) Rescale(list []Function) []Function { return list }

// Number returns the value of a function with no variables, or Diverges if that is infinite.
func (f Function) Number() (sum value.Value, err error) {
	for _, t := range f {
		if t.deltasAtZero > 0 {
			continue
		}
		if len(t.divergent) > 0 {
			return value.Value{}, Diverges{t.divergent[0], t.isProven}
		}
		sum = sum.Add(t.coef.Mul(value.Exp(constantOf(t.exponent))))
	}
	return sum, nil
}

// Size returns about the number of coefficients that f holds.
func (f Function) Size() (size int) {
	for _, t := range f {
		size += 16
		for _, r := range t.ridges {
			size += r.Size()
		}
		size += 64*len(t.formulas) + 1024*len(t.tallies)
	}
	return size
}
