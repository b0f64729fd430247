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

func newNumeric(t term, atPeak bool) *numeric {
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
	origin[0] = origin[0].Add(units[0].Mul(symbolic.FromFloat(math.Round(n.peak()*0x1p30) / 0x1p30)))
	return around(t, origin, units, extents)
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
