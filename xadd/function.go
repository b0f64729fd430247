package xadd

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Function is an immutable piecewise polynomial. The zero value is 0.
type Function struct{ terms []term }

// term is the product of its fields. Sums are kept as lists of terms where
// that keeps large curves out of diagrams.
type term struct {
	scale        symbolic.Rat // not zero
	curves       []factor     // by rising variable
	diagram      *node        // nil for 1, or else in two variables or more
	ridge        *ridge       // nil for 1
	masses       []mass       // sorted; the variable of one on a single variable is in no other field
	deltasAtZero int          // factors δ(0): masses that a substitution has hit
}

type factor struct {
	v int
	*curve
}

// mass is δ(axis - at).
type mass struct {
	axis *axis.Axis
	at   symbolic.Rat
}

func (m mass) form() symbolic.Linear { return symbolic.Linear{Terms: m.axis.Terms, Const: m.at.Neg()} }

func (m mass) cmp(n mass) int {
	if order := m.axis.Cmp(n.axis); order != 0 {
		return order
	}
	return m.at.Cmp(n.at)
}

// Space is the box in which functions live, with the job that computes them.
// It is safe for concurrent use.
type Space struct {
	job *work.Job
	box axis.Box
}

// NewSpace returns the space of a box with no empty side. A variable must be
// bounded if it is to be integrated.
func NewSpace(job *work.Job, box axis.Box) Space { return Space{job, box} }

func single(t term) Function {
	if t.scale.IsZero() {
		return Function{}
	}
	return Function{[]term{t}}
}

func unit() term { return term{scale: symbolic.Int(1)} }

// Poly returns p as a function.
func (s Space) Poly(p symbolic.Poly) Function {
	if c, ok := p.Constant(); ok {
		return single(term{scale: c})
	}
	if vars := p.Vars(); len(vars) == 1 {
		return single(s.withCurve(unit(), vars[0], flat(p.Dense())))
	}
	return single(s.withDiagram(unit(), leaf(p)))
}

// Indicator returns the function that is 1 where c holds, and 0 elsewhere.
func (s Space) Indicator(c axis.Constraint) Function {
	if v, ok := c.Axis.Var(); ok {
		return single(s.withCurve(unit(), v, window(c.Interval, symbolic.NewDense(symbolic.Int(1)))))
	}
	return single(s.withDiagram(unit(), s.cell([]axis.Constraint{c}, func() symbolic.Poly { return symbolic.Constant(symbolic.Int(1)) })))
}

// Delta returns the point mass δ(l).
func (s Space) Delta(l symbolic.Linear) Function { return single(s.withMass(unit(), l)) }

// IsZero reports whether f is 0 on the face of it.
func (f Function) IsZero() bool { return len(f.terms) == 0 }

// Number returns the value of a function with no variables. It leaves out
// terms in which one point mass lies on another.
func (f Function) Number() symbolic.Rat {
	var sum symbolic.Rat
	for _, t := range f.terms {
		if t.deltasAtZero == 0 {
			sum = sum.Add(t.scale)
		}
	}
	return sum
}

// HasPointMasses reports whether some term of f is one.
func (f Function) HasPointMasses() bool {
	return slices.ContainsFunc(f.terms, func(t term) bool { return len(t.masses) > 0 })
}

// Degree returns a bound on the degree of the pieces of f.
func (f Function) Degree() (most int) {
	for _, t := range f.terms {
		degree := 0
		Space{}.cells(t.diagram, nil, func(_ []axis.Constraint, p symbolic.Poly) { degree = max(degree, p.Degree()) })
		for _, c := range t.curves {
			degree += c.degree()
		}
		if t.ridge != nil {
			degree += t.ridge.degree()
		}
		most = max(most, degree)
	}
	return most
}

// Mul returns f·g.
func (s Space) Mul(f, g Function) Function {
	products := make([]term, 0, len(f.terms)*len(g.terms))
	for _, t := range f.terms {
		for _, u := range g.terms {
			if p := s.mul(t, u); !p.scale.IsZero() {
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
	s.job.Step(1)
	masses := slices.Concat(t.masses, u.masses)
	t.scale, t.deltasAtZero, t.masses = t.scale.Mul(u.scale), t.deltasAtZero+u.deltasAtZero, nil
	for _, f := range u.curves {
		t = s.withCurve(t, f.v, f.curve)
	}
	if u.diagram != nil {
		t = s.withDiagram(t, u.diagram)
	}
	if u.ridge != nil {
		t = s.withAlong(t, u.ridge.curve, u.ridge.axis.Linear)
	}
	for _, m := range slices.Backward(masses) { // pinned variables last, since they substitute into the others
		t = s.withMass(t, m.form())
	}
	return t
}

func (t term) find(v int) (int, bool) {
	return slices.BinarySearchFunc(t.curves, v, func(f factor, v int) int { return f.v - v })
}

// without returns t less its curve in v, and that curve or nil.
func (t term) without(v int) (term, *curve) {
	i, found := t.find(v)
	if !found {
		return t, nil
	}
	c := t.curves[i].curve
	t.curves = slices.Concat(t.curves[:i], t.curves[i+1:])
	return t, c
}

// withCurve returns t·c(v).
func (s Space) withCurve(t term, v int, c *curve) term {
	if t.scale.IsZero() {
		return t
	}
	if i := slices.IndexFunc(t.masses, func(m mass) bool { return len(m.axis.Terms) == 1 && m.axis.Has(v) }); i >= 0 {
		t.scale = t.scale.Mul(c.eval(t.masses[i].at))
		return t
	}
	c = c.clipped(s.box.At(v))
	t, old := t.without(v)
	if old != nil {
		c = c.mul(s.job, old)
	}
	if len(c.cuts) == 0 && c.pieces[0].Len() <= 1 {
		t.scale = t.scale.Mul(c.pieces[0].Coef(0))
		return t
	}
	i, _ := t.find(v)
	t.curves = slices.Concat(t.curves[:i], []factor{{v, c}}, t.curves[i:])
	return t
}

// withDiagram returns t·n.
func (s Space) withDiagram(t term, n *node) term {
	if t.scale.IsZero() {
		return t
	}
	if n != nil && len(n.vars) > 1 && t.diagram != nil {
		n, t.diagram = s.times(n, t.diagram), nil
	}
	switch {
	case n == nil:
		return term{}
	case len(n.vars) == 0:
		c, _ := n.poly.Constant()
		t.scale = t.scale.Mul(c)
	case len(n.vars) == 1:
		return s.withCurve(t, n.vars[0], n.curve())
	default:
		t.diagram = n
	}
	return t
}

// withMass returns t·δ(l).
func (s Space) withMass(t term, l symbolic.Linear) term {
	for _, m := range t.masses {
		if v, pinned := m.axis.Var(); pinned {
			l = l.Substitute(map[int]symbolic.Linear{v: {Const: m.at}})
		}
	}
	switch {
	case t.scale.IsZero() || len(l.Terms) == 0 && !l.Const.IsZero():
		return term{}
	case len(l.Terms) == 0:
		t.deltasAtZero++
		return t
	}
	a, scale := axis.Of(l)
	m := mass{a, l.Const.Quo(scale).Neg()}
	t.scale = t.scale.Quo(scale.Abs())
	if v, pinned := a.Var(); pinned {
		t = s.substituted(t, v, symbolic.Linear{Const: m.at})
	}
	i, _ := slices.BinarySearchFunc(t.masses, m, mass.cmp)
	t.masses = slices.Concat(t.masses[:i], []mass{m}, t.masses[i:])
	return t
}

// Substitute returns f with v replaced by a form that does not hold v. The
// result is zero where that leaves the box.
func (s Space) Substitute(f Function, v int, value symbolic.Linear) Function {
	terms := make([]term, len(f.terms))
	for i, t := range f.terms {
		terms[i] = s.substituted(t, v, value)
	}
	return s.collect(terms)
}

func (s Space) substituted(t term, v int, value symbolic.Linear) term {
	masses := t.masses
	t.masses = nil
	t, c := t.without(v)
	if n := t.diagram; n != nil && slices.Contains(n.vars, v) {
		t.diagram = nil
		t = s.withDiagram(t, s.substitute(n, v, value))
	}
	if r := t.ridge; r.has(v) {
		t.ridge = nil
		t = s.withAlong(t, r.curve, r.axis.Substitute(map[int]symbolic.Linear{v: value}))
	}
	switch {
	case len(value.Terms) > 0:
		if c == nil {
			c = flat(symbolic.NewDense(symbolic.Int(1)))
		}
		t = s.withAlong(t, c.masked(s.box.At(v)), value)
	case !s.box.At(v).Has(value.Const):
		return term{}
	case c != nil:
		t.scale = t.scale.Mul(c.eval(value.Const))
	}
	for _, m := range slices.Backward(masses) {
		t = s.withMass(t, m.form().Substitute(map[int]symbolic.Linear{v: value}))
	}
	return t
}
