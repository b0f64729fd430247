package gauss

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/axis"
	"github.com/xsdd-go/xsdd/internal/polytope"
	"github.com/xsdd-go/xsdd/internal/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxQuadrature is the highest rank that is integrated by quadrature. The last variable is in closed form.
const maxQuadrature = 3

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
	if len(t.marked) > maxQuadrature || s.sampleFrom > 0 && len(t.marked) >= s.sampleFrom {
		return s.sampled(t, concave)
	}
	n := newNumeric(t, concave, true)
	return n.scaled(n.integral(s.Job))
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
	if len(open) > 1 || len(open) == 1 && len(t.marked) > maxQuadrature {
		work.Abandon(errors.New("an exponent that is not concave is integrated only over bounded regions, or with one unbounded variable among at most three; this integral may diverge"))
	}
	if t.marked = append(bounded, open...); len(open) == 1 {
		t.requireRate(open[0])
	}
	return t, false
}

// requireRate abandons the job unless the integral along the only unbounded variable is bounded in the others.
// With a rate r that depends on them, v^k gives k!/r^(k+1), so where r reaches 0 its coefficient must cancel that.
func (t term) requireRate(v int) {
	coefs := t.exponent.Coefficients(v)
	if len(coefs) == 3 {
		return
	}
	var slope symbolic.Linear
	if len(coefs) == 2 {
		slope, _ = coefs[1].Linear()
	}
	extent, origin := t.extents()[slices.Index(t.marked, v)], axis.Closed(symbolic.Rat{}, symbolic.Rat{})
	if !extent.Lo.Finite() {
		slope = slope.Scale(symbolic.Int(-1))
	}
	if !extent.Lo.Finite() && !extent.Hi.Finite() || len(slope.Terms) == 0 && slope.Const.Sign() >= 0 {
		work.Abandon(Diverges{v})
	}
	if len(slope.Terms) == 0 {
		return
	}
	path := axis.NewPath(nil, false)
	for _, c := range t.constraints {
		path.Push(c)
	}
	a, scale := axis.Of(slope)
	switch steepest := path.Extent(a).Map(scale, slope.Const).Hi; steepest.Cmp(origin.Hi) {
	case -1:
		return
	case 1:
		work.Abandon(Diverges{v})
	}
	u := slope.Terms[0]
	inRate := map[int]symbolic.Linear{u.Var: slope.Solve(u.Var).AddScaled(symbolic.Variable(u.Var), u.Coef.Inv())}
	for k, c := range t.product().Substitute(inRate).Coefficients(v) {
		for m := range c.Terms() {
			if m.Exponent(u.Var) > k {
				continue
			}
			if len(t.marked) == 2 {
				work.Abandon(Diverges{v})
			}
			work.Abandon(errors.New("a rate reaches 0 at the edge of the region, so the integral may diverge"))
		}
	}
}

// requireDecay abandons the job if a decoupled exponent fails to fall along some ray of the region.
func (t term) requireDecay() {
	var slope symbolic.Linear
	for m, c := range t.exponent.Terms() {
		if l, linear := m.Times(c).Linear(); linear && len(l.Terms) > 0 {
			slope = slope.AddScaled(l, symbolic.Int(1))
		}
	}
	if v := t.recedes(func(v int) bool { a, _ := t.square(v); return a.IsZero() }, slope); v >= 0 {
		work.Abandon(Diverges{v})
	}
}

// recedes returns a variable that moves along a ray of the region on which
// only the movable ones change and slope does not fall, or -1.
func (t term) recedes(movable func(v int) bool, slope symbolic.Linear) int {
	origin := axis.Closed(symbolic.Rat{}, symbolic.Rat{})
	var cone []axis.Constraint
	for _, c := range t.constraints {
		c.Interval = c.Hull(origin)
		if c.Lo.Finite() {
			c.Lo = origin.Lo
		}
		if c.Hi.Finite() {
			c.Hi = origin.Hi
		}
		cone = append(cone, c)
	}
	if len(slope.Terms) > 0 {
		cone = append(cone, axis.Constrain(slope, axis.Above(origin.Lo)))
	}
	for _, v := range t.marked {
		if !movable(v) {
			cone = append(cone, axis.Constraint{Axis: axis.OfVar(v), Interval: origin})
		}
	}
	for _, v := range t.marked {
		for _, side := range []axis.Interval{axis.Above(origin.Hi), axis.Below(origin.Lo)} {
			if movable(v) && axis.NewPath(nil, false).Admits(append(slices.Clip(cone), axis.Constraint{Axis: axis.OfVar(v), Interval: side})...) {
				return v
			}
		}
	}
	return -1
}

// numeric is a block in float64, in coordinates z of about unit scale around its peak.
type numeric struct {
	dim       int
	vars      []int
	origin    []symbolic.Rat
	unit      []symbolic.Rat // x = origin + unit·z
	extents   [][2]float64
	planes    []plane
	quadratic [][]float64 // the exponent is Σ quadratic[i][j]·z(i)·z(j) over j ≤ i, and Σ linear[i]·z(i)
	linear    []float64
	monomials []monomial
	degree    int
	factor    value.Value // what the change of coordinates takes out
}

// plane is the half-space normal·z + offset ≥ 0.
type plane struct {
	normal []float64
	offset float64
}

type monomial struct {
	coef float64
	exps []int
}

func newNumeric(t term, concave, atPeak bool) *numeric {
	extents := t.extents()
	origin, units := make([]symbolic.Rat, len(extents)), make([]symbolic.Rat, len(extents))
	for i, extent := range extents {
		// The scale is the least of the width, the standard deviation and the length of decay.
		a, _ := t.square(t.marked[i])
		scale := 1 / math.Sqrt(2*math.Abs(a.Float64()))
		if coefs := t.exponent.Coefficients(t.marked[i]); a.IsZero() && len(coefs) == 2 {
			slope, _ := coefs[1].Constant()
			scale = 1 / math.Abs(slope.Float64())
		}
		if units[i] = symbolic.Int(1); scale > 0 && !math.IsInf(scale, 0) {
			units[i] = symbolic.FromFloat(float64(float32(scale/math.Exp2(math.Logb(scale)))) * math.Exp2(math.Logb(scale)))
		}
		if extent.Bounded() && (math.IsInf(scale, 0) || extent.Length().Cmp(units[i]) < 0) {
			units[i] = extent.Length()
		}
		if extent.Lo.Finite() && (extent.Lo.At.Sign() > 0 || a.IsZero()) {
			origin[i] = extent.Lo.At
		} else if extent.Hi.Finite() && (extent.Hi.At.Sign() < 0 || a.IsZero()) {
			origin[i] = extent.Hi.At
		}
	}
	n := around(t, origin, units, extents)
	if !atPeak {
		return n
	}
	for i, z := range n.peak() {
		origin[i] = origin[i].Add(units[i].Mul(symbolic.FromFloat(math.Round(z*0x1p30) / 0x1p30)))
	}
	if n = around(t, origin, units, extents); concave {
		n.truncate()
	}
	return n
}

func toFloat(c axis.Cut) float64 {
	if !c.Finite() {
		return math.Inf(int(c.Side))
	}
	return c.At.Float64()
}

func around(t term, origin, units []symbolic.Rat, extents []axis.Interval) *numeric {
	d := len(t.marked)
	n := &numeric{dim: d, vars: t.marked, origin: origin, unit: units, linear: make([]float64, d), factor: t.coef}
	values := map[int]symbolic.Linear{}
	for i, v := range t.marked {
		values[v] = symbolic.Linear{Terms: []symbolic.Term{{Var: i, Coef: units[i]}}, Const: origin[i]}
		extent := extents[i].Preimage(units[i], origin[i])
		n.extents, n.quadratic = append(n.extents, [2]float64{toFloat(extent.Lo), toFloat(extent.Hi)}), append(n.quadratic, make([]float64, d))
		n.factor = n.factor.Mul(value.Of(units[i]))
	}
	for m, c := range t.exponent.Substitute(values).Terms() {
		switch vars := m.Times(c).Vars(); m.Degree() {
		case 0:
			n.factor = n.factor.Mul(exponential(c))
		case 1:
			n.linear[vars[0]] = c.Float64()
		default:
			n.quadratic[vars[len(vars)-1]][vars[0]] = c.Float64()
		}
	}
	for _, c := range t.constraints {
		form := c.Axis.Substitute(values)
		for side, cut := range []axis.Cut{c.Lo, c.Hi} {
			if cut.Finite() {
				n.addPlane(form.Sub(symbolic.Linear{Const: cut.At}).Scale(symbolic.Int(int64(1 - 2*side))))
			}
		}
	}
	product := t.product().Substitute(values)
	var largest symbolic.Rat
	for _, c := range product.Terms() {
		largest = slices.MaxFunc([]symbolic.Rat{largest, c.Abs()}, symbolic.Rat.Cmp)
	}
	for m, c := range product.Terms() {
		exps := make([]int, d)
		for i, exp := range m.Powers() {
			exps[i] = exp
		}
		n.monomials = append(n.monomials, monomial{c.Quo(largest).Float64(), exps})
	}
	n.degree, n.factor = product.Degree(), n.factor.Mul(value.Of(largest))
	return n
}

func (n *numeric) addPlane(l symbolic.Linear) {
	largest := slices.MaxFunc(l.Terms, func(a, b symbolic.Term) int { return a.Coef.Abs().Cmp(b.Coef.Abs()) }).Coef.Abs()
	p := plane{make([]float64, n.dim), max(-1e300, min(1e300, l.Const.Quo(largest).Float64()))}
	for _, t := range l.Terms {
		p.normal[t.Var] = t.Coef.Quo(largest).Float64()
	}
	n.planes = append(n.planes, p)
}

// scaled returns an integral over z as one over the block's own variables.
func (n *numeric) scaled(e estimate) value.Value {
	if math.IsInf(e.size, 0) || math.IsNaN(e.size) {
		if last := n.extents[n.dim-1]; math.IsInf(last[1]-last[0], 0) {
			work.Abandon(Diverges{n.vars[n.dim-1]})
		}
		work.Abandon(errors.New("a polynomial beside an exponential leaves the range of floating point"))
	}
	return n.factor.Mul(value.Numeric(e.value, e.err+1e-14*e.size, e.size))
}
