package problem

import (
	"bytes"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Kind says what a Weight computes.
type Kind uint8

// The kinds of weight.
const (
	Polynomial Kind = iota // Poly
	Sum                    // of Args
	Product                // of Scale and Args
	Power                  // Args[0] to the power N
	Choice                 // Args[0] where Cond holds, and Args[1] elsewhere
	Delta                  // Dirac's delta of the linear Poly: a point mass
	Exp                    // exp(Poly)/√(2π)^N, of a Poly of degree at most 2
	Comb                   // a point mass at each whole value of the variable that Poly is
	Apply                  // Function of Args
)

// Weight is an immutable node of a piecewise function. Products of sums are
// not multiplied out.
type Weight struct {
	Kind  Kind
	Poly  symbolic.Poly
	Scale symbolic.Rat
	N     int
	Cond  Formula // never negated
	Args  []*Weight

	Function Function
	Note     string

	ID        wire.ID
	Mask      axis.Mask
	Degree    int     // a bound on the degree of every piece
	Unfolded  float64 // the number of nodes, were nothing shared
	Piecewise bool    // a Choice lies below
	Singular  bool    // a Delta or a Comb lies below
	HasExp    bool    // an Exp or an Apply lies below, so it is no polynomial
	Applies   bool    // an Apply does

	factorised atomic.Pointer[factorisation] // of a long product, which every stage of planning asks for
}

// sealed fills in what follows from the structure of w.
func sealed(w *Weight) *Weight {
	out := wire.Writer{Buf: append(make([]byte, 0, 128), byte(w.Kind))}
	w.Poly.Encode(&out)
	w.Scale.Encode(&out)
	out.Uint(w.N)
	w.Mask, w.Unfolded = axis.MaskOf(w.Poly.Vars()...), 1
	w.Piecewise, w.Singular, w.HasExp = w.Kind == Choice, w.Kind == Delta || w.Kind == Comb, w.Kind == Exp
	switch w.Kind {
	case Polynomial:
		w.Degree = w.Poly.Degree()
	case Choice:
		w.Cond.Key().encode(&out)
		w.Mask |= w.Cond.Mask
	case Apply:
		out.Uint(int(w.Function))
		out.String(w.Note)
		w.HasExp, w.Applies = true, true
	}
	for _, arg := range w.Args {
		out.Buf = append(out.Buf, arg.ID[:]...)
		w.Mask, w.Unfolded = w.Mask|arg.Mask, w.Unfolded+arg.Unfolded
		w.Piecewise, w.Singular, w.HasExp = w.Piecewise || arg.Piecewise, w.Singular || arg.Singular, w.HasExp || arg.HasExp
		if w.Applies = w.Applies || arg.Applies; w.Kind == Product {
			w.Degree += arg.Degree
		} else {
			w.Degree = max(w.Degree, arg.Degree*max(w.N, 1))
		}
	}
	w.ID = out.ID()
	return w
}

// FromPoly returns p as a weight.
func FromPoly(p symbolic.Poly) *Weight { return sealed(&Weight{Kind: Polynomial, Poly: p}) }

// Number returns c as a weight.
func Number(c symbolic.Rat) *Weight {
	switch {
	case c.IsZero():
		return zero
	case c.IsOne():
		return one
	}
	return FromPoly(symbolic.Constant(c))
}

var zero, one = FromPoly(symbolic.Poly{}), FromPoly(symbolic.Constant(symbolic.Int(1)))

// Int returns n as a weight.
func Int(n int64) *Weight { return Number(symbolic.Int(n)) }

// Indicator returns the weight that is 1 where f holds, and 0 elsewhere.
func Indicator(f Formula) *Weight { return Choose(f, Int(1), Int(0)) }

// Dirac returns the point mass where l is zero. If l is constant there is
// none: a mass on a mass belongs to a lower order, which callers ask for first.
func Dirac(l symbolic.Linear) *Weight {
	if len(l.Terms) == 0 {
		return Int(0)
	}
	return sealed(&Weight{Kind: Delta, Poly: l.Poly()})
}

// Exponential returns exp(p)/√(2π)^roots.
func Exponential(p symbolic.Poly, roots int) *Weight {
	if p.Len() == 0 && roots == 0 {
		return Int(1)
	}
	return sealed(&Weight{Kind: Exp, Poly: p, N: roots})
}

// Constant returns the value of w, if it is a number.
func (w *Weight) Constant() (symbolic.Rat, bool) {
	if w.Kind != Polynomial {
		return symbolic.Rat{}, false
	}
	return w.Poly.Constant()
}

// IsZero reports whether w is the number 0.
func (w *Weight) IsZero() bool { return w.Kind == Polynomial && w.Poly.Len() == 0 }

// IsOne reports whether w is the number 1.
func (w *Weight) IsOne() bool {
	c, _ := w.Constant()
	return c.IsOne()
}

// Linear returns the form of a Delta, or of a Polynomial of degree at most 1.
func (w *Weight) Linear() (symbolic.Linear, bool) {
	if len(w.Args) > 0 || w.HasExp {
		return symbolic.Linear{}, false
	}
	return w.Poly.Linear()
}

// Choose returns the weight that is a where c holds, and b elsewhere.
func Choose(c Formula, a, b *Weight) *Weight {
	if c.Negated {
		c, a, b = c.Not(), b, a
	}
	if c.IsTrue() || a.ID == b.ID {
		return a
	}
	return sealed(&Weight{Kind: Choice, Cond: c, Args: []*Weight{a, b}})
}

// multiple is a coefficient or an exponent on a weight.
type multiple struct {
	of    *Weight
	times symbolic.Rat
}

// gather adds up the multiples of equal weights, and puts them in a canonical order.
func gather(list []multiple) []multiple {
	slices.SortFunc(list, func(a, b multiple) int { return bytes.Compare(a.of.ID[:], b.of.ID[:]) })
	merged := list[:0]
	for _, m := range list {
		if last := len(merged) - 1; last >= 0 && merged[last].of.ID == m.of.ID {
			merged[last].times = merged[last].times.Add(m.times)
		} else {
			merged = append(merged, m)
		}
	}
	return slices.DeleteFunc(merged, func(m multiple) bool { return m.times.IsZero() })
}

// Unscaled returns w as a number times a weight.
func (w *Weight) Unscaled() (symbolic.Rat, *Weight) {
	if w.Kind != Product || w.Scale.IsOne() {
		return symbolic.Int(1), w
	}
	return w.Scale, product(symbolic.Int(1), w.Args)
}

// Add returns the sum of args, with like terms collected.
func Add(args ...*Weight) *Weight {
	var polys []symbolic.Poly
	var others []multiple
	var add func(w *Weight, times symbolic.Rat, nested bool)
	add = func(w *Weight, times symbolic.Rat, nested bool) {
		scale, w := w.Unscaled()
		switch times = times.Mul(scale); {
		case w.Kind == Polynomial:
			polys = append(polys, w.Poly.Scale(times))
		case w.Kind == Sum && !nested && len(w.Args) <= maxInlined:
			for _, arg := range w.Args {
				add(arg, times, true)
			}
		default:
			others = append(others, multiple{w, times})
		}
	}
	for _, w := range args {
		add(w, symbolic.Int(1), false)
	}
	var terms []*Weight
	for _, m := range gather(others) {
		terms = append(terms, m.of.Times(m.times))
	}
	if poly := (symbolic.Poly{}).Add(polys...); poly.Len() > 0 || len(terms) == 0 {
		terms = append(terms, FromPoly(poly))
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return sealed(&Weight{Kind: Sum, Args: terms})
}

// Times returns c·w.
func (w *Weight) Times(c symbolic.Rat) *Weight {
	if c.IsOne() {
		return w
	} else if w.Kind == Product {
		return product(c.Mul(w.Scale), w.Args)
	}
	return product(c, []*Weight{w})
}

func product(scale symbolic.Rat, args []*Weight) *Weight {
	switch {
	case len(args) == 0 || scale.IsZero():
		return Number(scale)
	case len(args) == 1 && scale.IsOne():
		return args[0]
	case len(args) == 1 && args[0].Kind == Polynomial:
		return FromPoly(args[0].Poly.Scale(scale))
	}
	return sealed(&Weight{Kind: Product, Scale: scale, Args: args})
}

// Mul returns the product of args, with equal factors as powers.
func Mul(args ...*Weight) *Weight {
	switch {
	case len(args) == 0:
		return one
	case len(args) == 1 && args[0].Kind != Product && args[0].Kind != Power:
		return args[0]
	}
	scale, monomial := symbolic.Int(1), symbolic.Constant(symbolic.Int(1))
	var others []multiple
	var mul func(w *Weight, nested bool)
	mul = func(w *Weight, nested bool) {
		switch {
		case w.Kind == Polynomial && w.Poly.Len() <= 1 && (w.Degree == 0 || monomial.Degree() < maxMonomial):
			monomial = monomial.Mul(w.Poly)
		case w.Kind == Product && !nested && len(w.Args) <= maxInlined:
			scale = scale.Mul(w.Scale)
			for _, arg := range w.Args {
				mul(arg, true)
			}
		case w.Kind == Power:
			others = append(others, multiple{w.Args[0], symbolic.Int(int64(w.N))})
		default:
			others = append(others, multiple{w, symbolic.Int(1)})
		}
	}
	for _, w := range args {
		mul(w, false)
	}
	if len(others) == 0 || monomial.Len() == 0 {
		return FromPoly(monomial.Scale(scale))
	}
	var factors []*Weight
	for _, m := range gather(others) {
		n, _ := m.times.Int64()
		factors = append(factors, m.of.Pow(int(n)))
	}
	for m, c := range monomial.Terms() {
		if scale = scale.Mul(c); m.Degree() > 0 {
			factors = append(factors, FromPoly(m.Times(symbolic.Int(1))))
		}
	}
	return product(scale, factors)
}

// maxMonomial keeps the cost of a product of very many variables linear.
const maxMonomial = 256

// Pow returns w to the power n, for n ≥ 1.
func (w *Weight) Pow(n int) *Weight {
	if w.Kind == Power {
		w, n = w.Args[0], n*w.N
	}
	switch {
	case n == 1:
		return w
	case n > limits.Degree:
		work.Abandon(fmt.Errorf("a factor is raised to the power %d, past the degree limit of %d", n, limits.Degree))
	case w.Kind == Polynomial && w.Poly.Len() <= 1:
		return FromPoly(polyPow(nil, w.Poly, n))
	}
	return sealed(&Weight{Kind: Power, N: n, Args: []*Weight{w}})
}

// With returns a weight like w, with other arguments.
func (w *Weight) With(args []*Weight) *Weight {
	switch w.Kind {
	case Sum:
		return Add(args...)
	case Product:
		return Mul(args...).Times(w.Scale)
	case Power:
		return args[0].Pow(w.N)
	case Choice:
		return Choose(w.Cond, args[0], args[1])
	case Apply:
		return small.apply(w.Function, w.Note, args)
	}
	return w
}
