package gauss

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// settled returns t with every marked integral done that can be, or nothing if its region is empty.
func (s Space) settled(t term) Function {
	ok := true
	for _, v := range t.marked {
		if i := slices.IndexFunc(t.masses, func(l symbolic.Linear) bool { return !l.Coef(v).IsZero() }); i >= 0 && ok {
			mass := t.masses[i]
			t.masses, t.marked = slices.Concat(t.masses[:i], t.masses[i+1:]), without(t.marked, v)
			t.coef = t.coef.Mul(value.Of(mass.Coef(v).Abs().Inv()))
			t, ok = s.boxed(t, v).substituted(v, mass.Solve(v))
		}
	}
	if !ok {
		return nil
	}
	for _, v := range t.marked {
		if i := s.Box.At(v); !i.Lo.Finite() && !i.Hi.Finite() && !t.constrains(v) {
			t, _ = t.marginalised(v)
		}
	}
	for _, v := range t.marked {
		if !slices.Contains(t.marked, v) {
			continue
		}
		group := t.group(v)
		if len(axis.Union(t.marked, group)) > len(t.marked) {
			continue
		}
		var block term
		if block, t = t.parted(group); !s.integrateInto(&t, s.boxed(block, group...)) {
			return nil
		}
	}
	if c, constant := t.exponent.Constant(); constant && !c.IsZero() {
		t.coef, t.exponent = t.coef.Mul(exponential(c)), symbolic.Poly{}
	}
	return Function{t}
}

func (t term) constrains(v int) bool {
	return slices.ContainsFunc(t.constraints, func(c axis.Constraint) bool { return c.Axis.Has(v) })
}

// ties returns the sets of variables that one factor of t holds.
func (t term) ties() (ties [][]int) {
	for _, p := range t.polys {
		ties = append(ties, p.Vars())
	}
	for m, c := range t.exponent.Terms() {
		ties = append(ties, m.Times(c).Vars())
	}
	for _, c := range t.constraints {
		ties = append(ties, c.Axis.Vars())
	}
	for _, l := range t.masses {
		ties = append(ties, l.Poly().Vars())
	}
	return ties
}

// group returns the variables that depend on v, through any others.
func (t term) group(v int) []int {
	group, ties := []int{v}, t.ties()
	for size := 0; size < len(group); {
		size = len(group)
		for _, tie := range ties {
			if union := axis.Union(group, tie); len(union) < len(group)+len(tie) {
				group = union
			}
		}
	}
	return group
}

// parted splits t into the factors of a group, which has no point mass, and the others.
func (t term) parted(group []int) (block, rest term) {
	block, rest = unit(), t
	block.marked, rest.polys, rest.constraints, rest.exponent = group, nil, nil, symbolic.Poly{}
	side := func(vars []int) *term {
		if len(vars) > 0 && slices.Contains(group, vars[0]) {
			return &block
		}
		return &rest
	}
	for _, p := range t.polys {
		side(p.Vars()).times(p)
	}
	for m, c := range t.exponent.Terms() {
		to := side(m.Times(c).Vars())
		to.exponent = to.exponent.Add(m.Times(c))
	}
	for _, c := range t.constraints {
		to := side(c.Axis.Vars())
		to.constraints = append(to.constraints, c)
	}
	for _, v := range group {
		rest.marked = without(rest.marked, v)
	}
	return block, rest
}

// square returns the exponent as a·(v - mean)² + the rest, where a is not zero, or else a zero.
func (t term) square(v int) (a symbolic.Rat, mean symbolic.Linear) {
	if coefs := t.exponent.Coefficients(v); len(coefs) == 3 {
		a, _ = coefs[2].Constant()
		mean, _ = coefs[1].Scale(symbolic.Frac(-1, 2).Quo(a)).Linear()
	}
	return a, mean
}

// marginalised returns t integrated over the whole line of v, which no constraint holds, if it is Gaussian in v.
func (t term) marginalised(v int) (term, bool) {
	a, mean := t.square(v)
	if a.Sign() >= 0 {
		return t, false
	}
	t, _ = t.substituted(v, symbolic.Variable(v).AddScaled(mean, symbolic.Int(1)))
	product, polys := symbolic.Constant(symbolic.Int(1)), t.polys
	t.polys, t.exponent, t.marked = nil, t.exponent.Coefficients(v)[0], without(t.marked, v)
	for _, p := range polys {
		if slices.Contains(p.Vars(), v) {
			product = product.Mul(p)
		} else {
			t.times(p)
		}
	}
	var expected symbolic.Poly
	variance, moment := symbolic.Frac(-1, 2).Quo(a), symbolic.Int(1)
	for k, c := range product.Coefficients(v) {
		if k%2 == 0 {
			expected, moment = expected.Add(c.Scale(moment)), moment.Mul(variance).Mul(symbolic.Int(int64(k+1)))
		}
	}
	t.times(expected)
	frac, exp := variance.Float(0).Frexp()
	t.coef = t.coef.Mul(rounded(math.Sqrt(2 * math.Pi * math.Ldexp(frac, int(exp&1))))).Mul(twoToThe(exp >> 1))
	return t, true
}

// rounded returns a positive result of a few operations in float64.
func rounded(x float64) value.Value { return value.Numeric(x, x*0x1p-50, x) }

func twoToThe(n int64) value.Value { return value.Near(symbolic.Int(1).Float(value.Prec).Shift(n)) }

// exponential returns e^x, far outside the range of float64 too.
func exponential(x symbolic.Rat) value.Value {
	const ln2Rest = 2.3190468138462996e-17 // what the float64 nearest to ln 2 lacks
	twos := math.Round(x.Float64() / math.Ln2)
	if twos < -1e15 {
		return value.Numeric(0, 0, 0)
	} else if twos > 1e15 {
		work.Abandon(errors.New("an exponential is past the limit of 2^(10^15)"))
	}
	rest := x.Sub(symbolic.FromFloat(twos).Mul(symbolic.FromFloat(math.Ln2))).Float64() - twos*ln2Rest
	return rounded(math.Exp(rest)).Mul(twoToThe(int64(twos)))
}

// integrateInto multiplies t by the integral of a block, and reports whether its region has an interior.
func (s Space) integrateInto(t *term, block term) bool {
	if !axis.NewPath(nil, true).Admits(block.constraints...) {
		return false
	}
	s.Job.Step(200)
	err := work.Catch(func() { t.coef = t.coef.Mul(s.block(block)) })
	if d, diverges := errors.AsType[Diverges](err); diverges {
		// In the block's own basis, the variable stands for a form that holds it.
		if i := slices.IndexFunc(block.marked, func(v int) bool { return !s.Box.At(v).Bounded() }); s.Box.At(d.Var).Bounded() {
			d.Var = block.marked[i]
		}
		t.divergent, err = []int{d.Var}, nil
	}
	work.Abandon(err)
	return true
}
