package gauss

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// block returns the integral of t over its marked variables, which are all that it has. Its region has an interior.
func (s Space) block(t term) value.Value {
	t = t.reducedToRank()
	if c, constant := t.exponent.Constant(); constant {
		if !c.IsZero() {
			t.coef = t.coef.Mul(exponential(c))
		}
		return t.coef.Mul(value.Of(s.polynomial(t)))
	}
	t, concave := t.decoupled()
	if concave {
		t.requireDecay()
	}
	if len(t.marked) > 1 {
		return s.sampled(t, concave)
	}
	n := newNumeric(t, true)
	return n.scaled(n.integral())
}

// reducedToRank changes to a basis whose first variables are axes of
// constraints, and integrates the others, which are free, in closed form.
func (t term) reducedToRank() term {
	var bound []int
	free := func(u symbolic.Term) bool { return !slices.Contains(bound, u.Var) }
	for {
		i := slices.IndexFunc(t.constraints, func(c axis.Constraint) bool { return slices.ContainsFunc(c.Axis.Terms, free) })
		if i < 0 {
			break
		}
		form := t.constraints[i].Axis.Linear
		pivot := form.Terms[slices.IndexFunc(form.Terms, free)]
		if bound = append(bound, pivot.Var); len(form.Terms) > 1 {
			t.coef = t.coef.Mul(value.Of(pivot.Coef.Abs().Inv()))
			t, _ = t.substituted(pivot.Var, form.Solve(pivot.Var).AddScaled(symbolic.Variable(pivot.Var), pivot.Coef.Inv()))
		}
	}
	for _, v := range t.marked {
		var gaussian bool
		if slices.Contains(bound, v) {
			continue
		} else if t, gaussian = t.marginalised(v); !gaussian {
			work.Abandon(Diverges{v})
		}
	}
	return t
}

func (t term) product() symbolic.Poly {
	product := symbolic.Constant(symbolic.Int(1))
	for _, p := range t.polys {
		product = product.Mul(p)
	}
	return product
}

// extents returns the range of each marked variable in the region.
func (t term) extents() []axis.Interval {
	path := axis.NewPath(nil, false)
	for _, c := range t.constraints {
		path.Push(c)
	}
	extents := make([]axis.Interval, len(t.marked))
	for i, v := range t.marked {
		extents[i] = path.Extent(axis.OfVar(v))
	}
	return extents
}

// polynomial integrates a block with no exponential, exactly.
func (s Space) polynomial(t term) symbolic.Rat {
	var box axis.Box
	for i, extent := range t.extents() {
		if !extent.Bounded() {
			work.Abandon(Diverges{t.marked[i]})
		}
		box = append(append(box, make(axis.Box, t.marked[i]-len(box))...), extent)
	}
	return polytope.Resolve(s.Job, box, polytope.Block{Over: t.marked, Obliques: t.constraints, Weight: problem.FromPoly(t.product())})
}

// decoupled completes the squares from the last variable to the first. If the
// exponent is concave, each of its terms then holds one variable. Otherwise it
// returns t as it is, but for an unbounded variable moved to the end.
func (t term) decoupled() (term, bool) {
	u, concave := t, true
	for _, v := range slices.Backward(t.marked) {
		a, mean := u.square(v)
		if coefs := u.exponent.Coefficients(v); a.Sign() > 0 || a.IsZero() && len(coefs) > 1 && coefs[1].Degree() > 0 {
			concave = false
			break
		}
		u, _ = u.substituted(v, symbolic.Variable(v).AddScaled(mean, symbolic.Int(1)))
	}
	if concave {
		return u, true
	}
	var bounded, open []int
	for i, extent := range t.extents() {
		if extent.Bounded() {
			bounded = append(bounded, t.marked[i])
		} else {
			open = append(open, t.marked[i])
		}
	}
	for _, v := range open {
		if a, _ := t.square(v); a.Sign() > 0 && t.recedes(func(u int) bool { return u == v }, symbolic.Linear{}) >= 0 {
			work.Abandon(Diverges{v})
		}
	}
	if len(open) > 1 || len(open) == 1 && len(t.marked) > 1 {
		work.Abandon(errors.New("an exponent that is not concave is integrated only over bounded regions, where more than three reals are tied; this integral may diverge"))
	}
	if t.marked = slices.Concat(bounded, open); len(open) == 1 {
		t.requireRate(open[0])
	}
	return t, false
}
