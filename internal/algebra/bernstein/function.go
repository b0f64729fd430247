package bernstein

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// maxTerms is the number of terms past which a product is beyond reach.
	maxTerms = 1 << 10
	// manyPieces is the number of pieces past which it pays to find those that a term's bands rule out.
	manyPieces = 8
)

// Function is an immutable sum of terms. The zero value is 0.
type Function struct{ terms []term }

// term is the product of its fields.
type term struct {
	scale  ball
	curves []factor          // by rising variable; each lies inside the box
	bands  []axis.Constraint // on two variables each; merged
	masses []symbolic.Linear // δ of each
}

type factor struct {
	v int
	*curve
}

var (
	unit    = term{scale: one}
	nothing = term{scale: zero}
)

// Space is the box in which functions live, with the job that computes them. It is safe for concurrent use.
type Space struct {
	Job *work.Job
	Box axis.Box
}

func single(t term) Function {
	if t.scale.isZero() {
		return Function{}
	}
	return Function{[]term{t}}
}

// Poly returns p as a function.
func (s Space) Poly(p symbolic.Poly) Function {
	vars := p.Vars()
	if len(vars) == 0 {
		c, _ := p.Constant()
		return single(term{scale: near(c)})
	}
	v := vars[0]
	where := s.Box.At(v)
	if !where.Bounded() || len(vars) > 1 && where.ZeroLength() {
		work.Abandon(ErrBeyondReach)
	}
	if len(vars) == 1 {
		return single(s.withCurve(unit, v, window(where, rounded(s.Job, p.Dense(), where.Lo.At, where.Length()))))
	}
	// The coefficients in the basis of v are polynomials in the others.
	coefs := p.Substitute(map[int]symbolic.Linear{v: symbolic.Variable(v).Scale(where.Length()).Sub(symbolic.Linear{Const: where.Lo.At.Neg()})}).Coefficients(v)
	n := len(coefs) - 1
	for i := range n {
		s.Job.Step(n * p.Len() / 8)
		for k := 1; k <= n-i; k++ {
			coefs[k] = coefs[k].Add(coefs[k-1])
		}
	}
	terms := make([]Function, len(coefs))
	for k, c := range coefs {
		terms[k] = s.Mul(single(s.withCurve(unit, v, window(where, poly{[]ball{one}, k, n - k}))), s.Poly(c))
	}
	return s.Sum(terms...)
}

// Power returns pⁿ, for a positive n, without multiplying it out first.
func (s Space) Power(p symbolic.Poly, n int) Function {
	if n == 1 || len(p.Vars()) > 1 {
		product := p
		for range n - 1 {
			s.Job.Step(product.Len() * p.Len() / 8)
			product = product.Mul(p)
		}
		return s.Poly(product)
	}
	half := s.Power(p, n/2)
	if half = s.Mul(half, half); n%2 == 0 {
		return half
	}
	return s.Mul(half, s.Poly(p))
}

// Indicator returns the function that is 1 where c holds, and 0 elsewhere.
func (s Space) Indicator(c axis.Constraint) Function { return single(s.withConstraint(unit, c)) }

// Delta returns the point mass δ(l).
func (s Space) Delta(l symbolic.Linear) Function { return single(unit.withMass(l)) }

// Number returns the value of a function with no variables.
func (f Function) Number() value.Value {
	sum := zero
	for _, t := range f.terms {
		sum = sum.add(t.scale)
	}
	return sum.value()
}

func (a ball) value() value.Value {
	if a.isZero() {
		return value.Value{}
	}
	return value.Near(a.float())
}

// Mul returns f·g.
func (s Space) Mul(f, g Function) Function {
	if len(f.terms)*len(g.terms) > maxTerms {
		work.Abandon(ErrBeyondReach)
	}
	products := make([]term, 0, len(f.terms)*len(g.terms))
	for _, t := range f.terms {
		for _, u := range g.terms {
			if p := s.mul(t, u); !p.scale.isZero() {
				products = append(products, p)
			}
		}
	}
	if len(f.terms) > 1 && len(g.terms) > 1 {
		return s.collect(products)
	}
	return Function{products}
}

func (s Space) mul(t, u term) term {
	s.Job.Step(1)
	t.masses = slices.Concat(t.masses, u.masses)
	if t.scale == one {
		t.scale = u.scale
	} else if u.scale != one {
		t.scale = t.scale.mul(u.scale)
	}
	for _, band := range u.bands {
		t = s.withConstraint(t, band)
	}
	for _, f := range u.curves {
		if i, found := t.find(f.v); found && len(f.pieces)+len(t.curves[i].pieces) > manyPieces {
			f.curve = f.masked(s.Job, s.reach(f.v, t, u))
		}
		t = s.withCurve(t, f.v, f.curve)
	}
	return t
}

// reach returns an interval of v outside which the bands of the first term make the product of some terms 0.
func (s Space) reach(v int, terms ...term) axis.Interval {
	support := func(w int) axis.Interval {
		where := s.Box.At(w)
		for _, t := range terms {
			if i, found := t.find(w); found && !where.Meet(t.curves[i].support()).Empty() {
				where = where.Meet(t.curves[i].support())
			}
		}
		return where
	}
	reach := axis.Line()
	for _, band := range terms[0].bands {
		if own := band.Axis.Coef(v); !own.IsZero() {
			// v is (band - rest)/own, where the band's value takes the place of v.
			form := band.Axis.Solve(v).AddScaled(symbolic.Variable(v), own.Inv())
			reach = reach.Meet(axis.Range(form, func(w int) axis.Interval {
				if w == v {
					return band.Interval
				}
				return support(w)
			}))
		}
	}
	return reach
}

func (t term) find(v int) (int, bool) {
	return slices.BinarySearchFunc(t.curves, v, func(f factor, v int) int { return f.v - v })
}

// without returns t less its curve in v, and that curve or nil if it has none.
func (t term) without(v int) (term, *curve) {
	i, found := t.find(v)
	if !found {
		return t, nil
	}
	c := t.curves[i].curve
	t.curves = slices.Concat(t.curves[:i], t.curves[i+1:])
	return t, c
}

// with returns t·c(v), for a t that has no curve in v.
func (t term) with(v int, c *curve) term {
	if c == nil || t.scale.isZero() {
		return nothing
	}
	i, _ := t.find(v)
	t.curves = slices.Concat(t.curves[:i], []factor{{v, c}}, t.curves[i:])
	return t
}

// withCurve returns t·c(v), for a c inside the box.
func (s Space) withCurve(t term, v int, c *curve) term {
	t, old := t.without(v)
	if old != nil && c != nil {
		c = c.mul(s.Job, old)
	}
	return t.with(v, c)
}

// withConstraint returns t where c holds.
func (s Space) withConstraint(t term, c axis.Constraint) term {
	if v, isSingle := c.Axis.Var(); isSingle {
		if rest, old := t.without(v); old != nil {
			return rest.with(v, old.masked(s.Job, c.Interval))
		}
		switch where := c.Meet(s.Box.At(v)); {
		case where.Empty():
			return nothing
		case !where.Covers(s.Box.At(v)):
			return t.with(v, window(where, constant(one)))
		}
		return t
	}
	if len(c.Axis.Terms) > 2 {
		work.Abandon(ErrBeyondReach)
	}
	t.bands = axis.Merge(append(slices.Clip(t.bands), c))
	if slices.ContainsFunc(t.bands, func(c axis.Constraint) bool { return c.Empty() }) {
		return nothing
	}
	return t
}

// withMass returns t·δ(l). One point mass on another is beyond reach.
func (t term) withMass(l symbolic.Linear) term {
	switch {
	case len(l.Terms) > 0:
		t.masses = append(slices.Clip(t.masses), l)
		return t
	case l.Const.IsZero() && !t.scale.isZero():
		work.Abandon(ErrBeyondReach)
	}
	return nothing
}
