package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// term is coef·exp(exponent) times all its factors and point masses, where the constraints hold, integrated over hidden.
type term struct {
	coef        value.Value // may be 0: only an empty region removes a term, since 0·∞ diverges here
	powers      []power
	ridges      []ridge
	exponent    symbolic.Poly     // its constant is exact, since completing a square may cancel it
	constraints []axis.Constraint // merged; they hold the bounds of the hidden variables, and the ends of the ridges
	masses      []symbolic.Linear
	hidden      []int

	formulas []formula
	tallies  []tally
	combs    []symbolic.Linear // a point mass wherever one is whole; one that holds a hidden variable is just that variable

	deltasAtZero int   // factors δ(0)
	divergent    []int // a variable in which an integral is infinite, if there is one
	isProven     bool  // that integral is known to owe nothing to a guessed tail
}

// power is a polynomial to a power. Only a linear one has a negative power.
type power struct {
	base symbolic.Poly
	n    int
}

// ridge is a function of a linear form.
type ridge struct {
	*shape
	form symbolic.Linear
}

// shape is a curve, with its values at the places where it jumps.
type shape struct {
	*curve.Curve
	points []point // rising
}

type point struct {
	at    symbolic.Rat
	value value.Value
}

func (s *shape) at(x symbolic.Rat) value.Value {
	if i, found := slices.BinarySearchFunc(s.points, x, func(p point, x symbolic.Rat) int { return p.at.Cmp(x) }); found {
		return s.points[i].value
	}
	e := s.At(twofold.Near(x))
	if e.Diverges() { // a pole, where a density has no value
		return value.Value{}
	}
	return valueOf(e)
}

var (
	one      = symbolic.Int(1)
	minusOne = symbolic.Int(-1)
)

// valueOf returns a finite estimate as a value.
func valueOf(e curve.Estimate) value.Value {
	const widest = 1e17
	if e.IsZero() {
		return value.Value{}
	} else if math.Abs(e.Log.Hi) > widest {
		return value.Exp(e.Log.Rat()).Mul(value.Scaled(1, e.Rel+e.Excess+math.Abs(e.Log.Hi)*twofold.Ulp, 0))
	}
	return value.Scaled(inTwos(e))
}

// inTwos returns a finite estimate that is not zero as x·2^twos, with its relative error.
func inTwos(e curve.Estimate) (x, rel float64, twos int64) {
	twos = int64(e.Log.Hi / math.Ln2)
	rest := e.Log.Sub(twofold.Ln2.Mul(exactly(twos)))
	return math.Exp(rest.Hi) * (1 + rest.Lo), e.Rel + e.Excess + 0x1p-51 + math.Abs(e.Log.Hi)*twofold.Ulp, twos
}

func exactly(n int64) twofold.Number {
	return twofold.Number{Hi: float64(n), Lo: float64(n - int64(float64(n)))}
}

// logOf returns the logarithm of the magnitude of a value that is not zero, and its relative error.
func logOf(v value.Value) (twofold.Number, float64) {
	f, level := v.Split()
	frac, twos := f.Frexp()
	return twofold.Ln2.Mul(exactly(twos)).Plus(math.Log(math.Abs(frac))).Add(twofold.Near(level)), f.RelativeError() + 0x1p-52
}

func unit() term { return term{coef: value.Of(one)} }

func (t *term) scale(c symbolic.Rat) {
	if !c.IsOne() {
		t.coef = t.coef.Mul(value.Of(c))
	}
}

// raised returns c to a power of either sign.
func raised(c symbolic.Rat, n int) symbolic.Rat {
	if n < 0 {
		return c.Inv().Pow(-n)
	}
	return c.Pow(n)
}

// times multiplies t by a power, and reports whether anything is left. A monomial becomes its variables.
func (t *term) times(p symbolic.Poly, n int) bool {
	if p.Len() == 0 {
		return false
	}
	for m, c := range p.Terms() {
		t.scale(raised(c, n))
		if p.Len() > 1 {
			t.raise(p.Scale(c.Inv()), n)
			break
		}
		for v, k := range m.Powers() {
			t.raise(symbolic.Variable(v).Poly(), k*n)
		}
	}
	return true
}

// raise multiplies t by a power of a polynomial whose first coefficient is 1.
func (t *term) raise(base symbolic.Poly, n int) {
	i := slices.IndexFunc(t.powers, func(p power) bool { return p.base.Len() == base.Len() && p.base.Add(base.Scale(minusOne)).Len() == 0 })
	if i >= 0 {
		n, t.powers = n+t.powers[i].n, slices.Concat(t.powers[:i], t.powers[i+1:])
	}
	if n != 0 {
		t.powers = append(slices.Clip(t.powers), power{base, n})
	}
}

// restrict confines t to where l lies in i, and reports whether its constraints leave anything on the face of it.
func (t *term) restrict(l symbolic.Linear, i axis.Interval) bool {
	switch {
	case len(l.Terms) == 0:
		return i.Has(l.Const)
	case !i.Lo.Finite() && !i.Hi.Finite():
		return true
	}
	t.constraints = axis.Merge(append(slices.Clone(t.constraints), axis.Constrain(l, i)))
	return !slices.ContainsFunc(t.constraints, axis.Constraint.Empty)
}

// interval returns what the constraints on an axis itself leave of it.
func (t *term) interval(a *axis.Axis) axis.Interval {
	for _, c := range t.constraints {
		if c.Axis.Key == a.Key {
			return c.Interval
		}
	}
	return axis.Line()
}

func holds(l symbolic.Linear, v int) bool {
	return slices.ContainsFunc(l.Terms, func(t symbolic.Term) bool { return t.Var == v })
}

func polyHolds(p symbolic.Poly, v int) bool {
	for m := range p.Terms() {
		if m.Exponent(v) > 0 {
			return true
		}
	}
	return false
}

// substituted returns t with v replaced by a form, which may hold v itself, and false if nothing is left of it.
func (t term) substituted(v int, form symbolic.Linear) (term, bool) {
	values, old := map[int]symbolic.Linear{v: form}, t
	t.powers, t.ridges, t.constraints, t.masses, t.formulas, t.tallies, t.combs = nil, nil, nil, nil, nil, nil, nil
	if polyHolds(t.exponent, v) {
		t.exponent = t.exponent.Substitute(values)
	}
	for _, c := range old.constraints {
		if !c.Axis.Has(v) {
			t.constraints = append(t.constraints, c)
		} else if l := c.Axis.Substitute(values); len(l.Terms) > 0 {
			t.constraints = append(t.constraints, axis.Constrain(l, c.Interval))
		} else if !c.Has(l.Const) {
			return t, false
		}
	}
	if t.constraints = axis.Merge(t.constraints); slices.ContainsFunc(t.constraints, axis.Constraint.Empty) {
		return t, false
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
	for _, l := range old.combs {
		if !t.timesComb(l.Substitute(values)) {
			return t, false
		}
	}
	for _, own := range old.tallies {
		t.tallies = append(t.tallies, tally{own.Sequence, own.form.Substitute(values)})
	}
	for _, p := range old.powers {
		if !polyHolds(p.base, v) {
			t.raise(p.base, p.n)
		} else if !t.times(p.base.Substitute(values), p.n) {
			return t, false
		}
	}
	for _, r := range old.ridges {
		if r.form = r.form.Substitute(values); len(r.form.Terms) > 0 {
			t.ridges = append(t.ridges, r)
		} else if t.coef = t.coef.Mul(r.at(r.form.Const)); t.coef.IsZero() {
			return t, false
		}
	}
	var changed []*problem.Weight
	var rewriter *problem.Rewriter
	for _, f := range old.formulas {
		if !slices.Contains(f.vars, v) {
			t.formulas = append(t.formulas, f)
			continue
		} else if rewriter == nil {
			rewriter = problem.Substitution(nil, values)
		}
		changed = append(changed, rewriter.Weight(f.Weight))
	}
	left := t.absorbAll(changed, 1)
	return t, left
}

// ties returns the sets of variables that one factor of t holds, apart from its masses and combs.
func (t *term) ties() (ties [][]int) {
	for _, p := range t.powers {
		ties = append(ties, p.base.Vars())
	}
	for _, r := range t.ridges {
		ties = append(ties, varsOf(r.form))
	}
	for m := range t.exponent.Terms() {
		if vars := monomialVars(m); len(vars) > 0 {
			ties = append(ties, vars)
		}
	}
	for _, c := range t.constraints {
		ties = append(ties, c.Axis.Vars())
	}
	for _, f := range t.formulas {
		ties = append(ties, f.vars)
	}
	for _, own := range t.tallies {
		ties = append(ties, varsOf(own.form))
	}
	return ties
}

func varsOf(l symbolic.Linear) []int {
	vars := make([]int, len(l.Terms))
	for i, t := range l.Terms {
		vars[i] = t.Var
	}
	return vars
}

func monomialVars(m symbolic.Monomial) (vars []int) {
	for v := range m.Powers() {
		vars = append(vars, v)
	}
	slices.Sort(vars)
	return vars
}

// vars returns all the variables of t, the hidden ones too.
func (t *term) vars() []int {
	vars := slices.Concat(t.ties()...)
	for _, l := range slices.Concat(t.masses, t.combs) {
		vars = append(vars, varsOf(l)...)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// neighbours returns the variables that share a factor with any of vars, those included.
func (t *term) neighbours(vars ...int) []int {
	found := slices.Clone(vars)
	for _, tie := range t.ties() {
		if slices.ContainsFunc(tie, func(v int) bool { return slices.Contains(vars, v) }) {
			found = append(found, tie...)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// parted splits t into the factors that pass a test of their variables, and the rest with all else that t has.
func (t term) parted(wanted func(vars []int) bool) (own, rest term) {
	own, rest = unit(), t
	rest.powers, rest.ridges, rest.constraints, rest.formulas, rest.tallies = nil, nil, nil, nil, nil
	side := func(vars []int) *term {
		if len(vars) > 0 && wanted(vars) {
			return &own
		}
		return &rest
	}
	for _, p := range t.powers {
		to := side(p.base.Vars())
		to.powers = append(to.powers, p)
	}
	for _, r := range t.ridges {
		to := side(varsOf(r.form))
		to.ridges = append(to.ridges, r)
	}
	for _, c := range t.constraints {
		to := side(c.Axis.Vars())
		to.constraints = append(to.constraints, c)
	}
	for _, f := range t.formulas {
		to := side(f.vars)
		to.formulas = append(to.formulas, f)
	}
	for _, u := range t.tallies {
		to := side(varsOf(u.form))
		to.tallies = append(to.tallies, u)
	}
	var monomials []symbolic.Poly
	for m, c := range t.exponent.Terms() {
		if side(monomialVars(m)) == &own {
			monomials = append(monomials, m.Times(c))
		}
	}
	if len(monomials) > 0 {
		own.exponent = own.exponent.Add(monomials...)
		rest.exponent = t.exponent.Add(own.exponent.Scale(minusOne))
	}
	return own, rest
}

// partedWith splits t into the integral over some hidden variables of their factors, and the rest.
func (t term) partedWith(inner []int) (own, rest term) {
	own, rest = t.parted(anyOf(inner...))
	own.hidden, rest.hidden = inner, without(t.hidden, inner...)
	for _, v := range inner {
		if t.isInteger(v) {
			own.combs, rest = append(own.combs, symbolic.Variable(v)), rest.unhidden(v)
		}
	}
	return own, rest
}

func anyOf(vars ...int) func([]int) bool {
	return func(own []int) bool {
		return slices.ContainsFunc(own, func(v int) bool { return slices.Contains(vars, v) })
	}
}

// mul returns t·u, and false if its constraints are empty on the face of it.
func (t term) mul(u term) (term, bool) {
	t.coef, t.deltasAtZero = t.coef.Mul(u.coef), t.deltasAtZero+u.deltasAtZero
	for _, p := range u.powers {
		t.raise(p.base, p.n)
	}
	if u.exponent.Len() > 0 {
		t.exponent = t.exponent.Add(u.exponent)
	}
	t.ridges, t.masses = slices.Concat(t.ridges, u.ridges), slices.Concat(t.masses, u.masses)
	t.formulas, t.tallies, t.combs = slices.Concat(t.formulas, u.formulas), slices.Concat(t.tallies, u.tallies), slices.Concat(t.combs, u.combs)
	t.hidden, t.divergent = axis.Union(t.hidden, u.hidden), axis.Union(t.divergent, u.divergent)
	t.isProven = t.isProven || u.isProven
	if len(u.constraints) > 0 {
		t.constraints = axis.Merge(slices.Concat(t.constraints, u.constraints))
	}
	return t, !slices.ContainsFunc(t.constraints, axis.Constraint.Empty)
}

// constantOf returns the constant term of p.
func constantOf(p symbolic.Poly) symbolic.Rat {
	for m, c := range p.Terms() {
		if m.Degree() == 0 {
			return c
		}
	}
	return symbolic.Rat{}
}

func without(vars []int, others ...int) []int {
	return slices.DeleteFunc(slices.Clone(vars), func(v int) bool { return slices.Contains(others, v) })
}

func constant(c symbolic.Rat) symbolic.Linear { return symbolic.Linear{Const: c} }
