package convex

import (
	"cmp"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/long"
	"github.com/xsdd-go/xsdd/symbolic"
)

// number is what fractions and long floats have in common.
type number[T any] interface {
	Add(T) T
	Mul(T) T
}

// arithmetic is what a descent needs besides.
type arithmetic[T any] struct {
	ratio func(num, den *big.Int) T
	cost  func(T) int // of an operation on such a number, in 64ths of a step
}

var (
	floating = arithmetic[long.Float]{long.Ratio, func(long.Float) int { return 1 }}
	exact    = arithmetic[symbolic.Rat]{symbolic.FromBig, func(x symbolic.Rat) int {
		if words := x.BitLen() / 32; words > 0 {
			return 16*words + words*words/8
		}
		return 4
	}}
)

// term is a coefficient, and the exponents of a monomial in the fields of one word.
type term[T any] struct {
	key  uint64
	coef T
}

// series is terms by falling key.
type series[T number[T]] []term[T]

// field is the place of a variable's exponent in a key.
type field struct {
	variable   int
	mask, unit uint64
}

// batch is some terms of a polynomial that have one sign, and whose exponents fit in a word.
type batch struct {
	fields []field
	degree int
	sign   int
	terms  series[symbolic.Rat] // the magnitudes, times α!·d!/(d+|α|)!
}

var errDegree = errors.New("a monomial has too many variables for the faces of a polytope")

// batches returns the terms of a polynomial in d variables.
func batches(job *work.Job, p symbolic.Poly, d int) []batch {
	type pile struct {
		sign      int
		widths    map[int]int
		width     int
		monomials []symbolic.Monomial
		coefs     []symbolic.Rat
	}
	growth := func(to *pile, m symbolic.Monomial) (n int) {
		for v, exp := range m.Powers() {
			n += max(0, bits.Len(uint(exp))-to.widths[v])
		}
		return n
	}
	var piles []*pile
	for m, c := range p.Terms() {
		job.Step(1 + len(piles)/4)
		i := slices.IndexFunc(piles, func(to *pile) bool { return to.sign == c.Sign() && to.width+growth(to, m) <= 64 })
		if i < 0 {
			i, piles = len(piles), append(piles, &pile{sign: c.Sign(), widths: map[int]int{}})
		}
		to := piles[i]
		if to.width += growth(to, m); to.width > 64 {
			work.Abandon(errDegree)
		}
		for v, exp := range m.Powers() {
			to.widths[v] = max(to.widths[v], bits.Len(uint(exp)))
			c = c.Mul(value.Factorial(exp))
		}
		to.monomials, to.coefs = append(to.monomials, m), append(to.coefs, c.Abs().Mul(value.Factorial(d)).Quo(value.Factorial(d+m.Degree())))
	}
	list := make([]batch, len(piles))
	for i, from := range piles {
		b, units, at := batch{sign: from.sign}, make([]uint64, d), 0
		for v := range d {
			if width := from.widths[v]; width > 0 {
				units[v] = 1 << at
				b.fields, at = append(b.fields, field{v, (1<<width - 1) << at, units[v]}), at+width
			}
		}
		for k, m := range from.monomials {
			own := term[symbolic.Rat]{coef: from.coefs[k]}
			for v, exp := range m.Powers() {
				own.key += uint64(exp) * units[v]
			}
			b.terms, b.degree = append(b.terms, own), max(b.degree, m.Degree())
		}
		slices.SortFunc(b.terms, func(x, y term[symbolic.Rat]) int { return cmp.Compare(y.key, x.key) })
		list[i] = b
	}
	return list
}

// plus returns s + c·t, of which only the terms whose exponents lie in some fields.
func (s series[T]) plus(c T, t series[T], live uint64) series[T] {
	if len(s) == 1 && len(t) == 1 && s[0].key == t[0].key {
		s[0].coef = s[0].coef.Add(c.Mul(t[0].coef))
		return s
	}
	sum := make(series[T], 0, len(s)+min(len(t), 16))
	for _, x := range t {
		if x.key&^live != 0 {
			continue
		}
		for ; len(s) > 0 && s[0].key > x.key; s = s[1:] {
			sum = append(sum, s[0])
		}
		if x.coef = c.Mul(x.coef); len(s) > 0 && s[0].key == x.key {
			x.coef, s = x.coef.Add(s[0].coef), s[1:]
		}
		sum = append(sum, x)
	}
	return append(sum, s...)
}

// coordinate is one of a vertex that is not 0.
type coordinate[T any] struct {
	field
	at T
}

// maxTerms bounds a series, and so its memory.
const maxTerms = 1 << 22

// lowered returns the series b with b(α) = s(α) + Σ v(i)·b(α + e(i)), for a vertex v.
func (s series[T]) lowered(job *work.Job, cost func(T) int, v []coordinate[T]) series[T] {
	if len(v) == 0 || len(s) == 0 || s[0].key == 0 {
		return s
	}
	const stride = 1024
	b := make(series[T], 0, 2*len(s))
	next := make([]int, len(v)) // the first term of b that has not been lowered in each coordinate
	for {
		var x term[T]
		found := len(s) > 0
		if found {
			x.key = s[0].key
		}
		for i := range v {
			for next[i] < len(b) && b[next[i]].key&v[i].mask == 0 {
				next[i]++
			}
			if next[i] < len(b) {
				x.key, found = max(x.key, b[next[i]].key-v[i].unit), true
			}
		}
		if !found {
			job.Step(len(b) % stride * len(v) * cost(b[len(b)-1].coef) / 64)
			return b
		}
		if len(s) > 0 && s[0].key == x.key {
			x.coef, s = s[0].coef, s[1:]
		}
		for i := range v {
			if k := next[i]; k < len(b) && b[k].key-v[i].unit == x.key {
				x.coef, next[i] = x.coef.Add(v[i].at.Mul(b[k].coef)), k+1
			}
		}
		if b = append(b, x); len(b) > maxTerms {
			work.Abandon(errDegree)
		} else if len(b)%stride == 0 {
			job.Step(stride * len(v) * cost(x.coef) / 64)
		}
	}
}
