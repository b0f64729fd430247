package lifted

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

const (
	// MaxSize is the largest population. The number of its pairs fits in 63 bits.
	MaxSize = 4_000_000_000
	// cheapBits is the size of all terms together up to which a sum is taken exactly unasked.
	cheapBits = 50_000
	// firstPrec is the number of bits in which a sum is tried first.
	firstPrec = 192
	// maxExactBits is the size of the largest fraction that is attempted.
	maxExactBits = 1 << 31
)

// counting is the sum, over the numbers k of individuals in each cell, of
//
//	multinomials · Π weight(i)^k(i) · Π pair(i,i)^C(k(i),2) · Π pair(i,j)^(k(i)·k(j)),
//
// for which Σ k(i)·tally(i) lies in a window.
type counting[T any] struct {
	sizes       []int64 // the anonymous individuals of each population
	populations []int   // of each cell, rising
	weights     []T
	pairs       [][]T
	tallies     []tally // nil if all are zero
	window      window
}

// newCounting returns the sum of a world, or false if a population has individuals and no cell for them.
// Each cell becomes one for each of the parts into which split cuts its weight.
func newCounting[T any](w world, sizes []int64, split func(series) []series, convert func(series) T) (counting[T], bool) {
	c := counting[T]{sizes: sizes}
	var origins []int
	for i, own := range w.cells {
		if sizes[own.population] == 0 {
			continue
		}
		for _, part := range split(own.weight) {
			origins, c.populations, c.weights = append(origins, i), append(c.populations, own.population), append(c.weights, convert(part))
			c.tallies = append(c.tallies, part[0].tally)
		}
	}
	for _, i := range origins {
		var pairs []T
		for _, j := range origins {
			pairs = append(pairs, convert(w.cells[i].pairs[j]))
		}
		c.pairs = append(c.pairs, pairs)
	}
	for p, n := range sizes {
		if n > 0 && !slices.Contains(c.populations, p) {
			return c, false
		}
	}
	return c, true
}

// eachCounting yields the sums whose products with their shared factors add up to the part of the integral that lies in a window.
// No pair may add to a count.
func eachCounting[T any](t *Table, sizes []int64, w window, convert func(xadd.Function) T) iter.Seq2[T, counting[T]] {
	return func(yield func(T, counting[T]) bool) {
		for _, world := range t.worlds {
			c, ok := newCounting(world, sizes, series.apart, func(s series) T { return convert(s.only()) })
			for _, shared := range world.shared {
				if c.window = w.less(shared.tally); ok && !yield(convert(shared.value), c) {
					return
				}
			}
		}
	}
}

// last reports whether cell i is the last of its population, whose count the others fix.
func (c counting[T]) last(i int) bool {
	return i+1 == len(c.populations) || c.populations[i+1] != c.populations[i]
}

// Total returns the integral for populations of the given sizes, none smaller than its named members.
func (t *Table) Total(job *work.Job, sizes []int64, exact bool) value.Value {
	return t.within(job, sizes, everything, exact)
}

// within returns the part of the integral whose counts lie in a window.
func (t *Table) within(job *work.Job, sizes []int64, w window, exact bool) value.Value {
	anonymous := slices.Clone(sizes)
	for p := range anonymous {
		anonymous[p] -= int64(t.named[p])
	}
	if t.countsPairs() {
		return t.withCountedPairs(job, anonymous, w, exact)
	} else if len(t.box) > 0 {
		return value.Of(t.overSharedReals(job, anonymous, w))
	}
	sums := eachCounting(t, anonymous, w, xadd.Function.Number)
	bits, terms := 0.0, 0.0
	for _, c := range sums {
		bits, terms = max(bits, c.extent(ratBits)), terms+c.terms()
	}
	return t.precisely(bits, exact || bits*terms <= cheapBits, func(prec int) (total symbolic.Float) {
		for shared, c := range sums {
			total = total.Add(shared.Float(prec).Mul(approximate(job, c, prec)))
		}
		return total
	}, func() (total symbolic.Rat) {
		for shared, c := range sums {
			total = total.Add(shared.Mul(c.exactly(job, fractions)))
		}
		return total
	})
}

// precisely returns a sum of so many bits. Where its terms cancel, the precision rises until it would hold the fraction itself.
func (t *Table) precisely(bits float64, exact bool, near func(prec int) symbolic.Float, exactly func() symbolic.Rat) value.Value {
	for prec := firstPrec; !exact && (prec == firstPrec || t.isNear || float64(prec) < bits); prec *= 3 {
		if total := near(prec); total.IsZero() {
			return value.Value{}
		} else if total.RelativeError() < 1e-18 || t.isNear && prec > 2*firstPrec+t.longest() {
			return value.Near(total)
		}
	}
	if bits > maxExactBits {
		work.Abandon(errors.New("the exact fraction is past the limit of 2^31 bits"))
	}
	return value.Of(exactly())
}

// longest returns the most bits in a denominator of a table of numbers.
func (t *Table) longest() (bits int) {
	for _, w := range t.worlds {
		all := slices.Clone(w.shared)
		for _, c := range w.cells {
			all = slices.Concat(all, c.weight, slices.Concat(c.pairs...))
		}
		for _, s := range all {
			bits = max(bits, s.value.Number().Den().BitLen())
		}
	}
	return bits
}

func ratBits(r symbolic.Rat) float64 {
	return float64(r.Num().BitLen()+r.Den().BitLen()-2) * math.Abs(float64(r.Sign()))
}

// extent bounds the size of a term, given that of each factor.
func (c counting[T]) extent(size func(T) float64) (extent float64) {
	var weights, pairs, n float64
	for i, w := range c.weights {
		weights = max(weights, size(w))
		for _, r := range c.pairs[i] {
			pairs = max(pairs, size(r))
		}
		if c.last(i) {
			n += float64(c.sizes[c.populations[i]])
		} else {
			extent += float64(c.sizes[c.populations[i]])
		}
	}
	return extent + n*weights + n*(n-1)/2*pairs
}

// terms bounds the number of terms.
func (c counting[T]) terms() float64 {
	terms := 1.0
	for i, p := range c.populations {
		if !c.last(i) {
			terms *= float64(c.sizes[p] + 1)
		}
	}
	return terms
}

// Reaches reports whether the polynomials in the shared reals stay within their limit at some sizes.
func (t *Table) Reaches(sizes []int64) bool {
	for _, w := range t.worlds {
		c, _ := newCounting(w, sizes, whole, func(s series) (degree int) {
			for _, own := range s {
				degree = max(degree, own.value.Degree())
			}
			return degree
		})
		if len(t.box) > 0 && c.extent(func(degree int) float64 { return float64(degree) }) > 2*limits.Degree {
			return false
		}
	}
	return true
}

// overSharedReals takes the sum in piecewise polynomials of the shared reals, and integrates it.
func (t *Table) overSharedReals(job *work.Job, sizes []int64, w window) (total symbolic.Rat) {
	if !t.Reaches(sizes) {
		work.Abandon(fmt.Errorf("individuals share a real variable, in which this many of them make a polynomial past the degree limit of %d", 2*limits.Degree))
	}
	space, vars := xadd.NewSpace(job, t.box), make([]int, len(t.box))
	for v := range vars {
		vars[v] = v
	}
	functions := ring[xadd.Function]{
		func(r symbolic.Rat) xadd.Function { return space.Poly(symbolic.Constant(r)) },
		func(f, g xadd.Function) xadd.Function { return space.Sum(f, g) }, space.Mul, xadd.Function.IsZero,
	}
	for shared, c := range eachCounting(t, sizes, w, func(f xadd.Function) xadd.Function { return f }) {
		total = total.Add(space.Integrate(space.Mul(shared, c.exactly(job, functions)), vars).Number())
	}
	return total
}

// ring is exact arithmetic on T.
type ring[T any] struct {
	number   func(symbolic.Rat) T
	add, mul func(a, b T) T
	isZero   func(T) bool
}

var fractions = ring[symbolic.Rat]{func(r symbolic.Rat) symbolic.Rat { return r }, symbolic.Rat.Add, symbolic.Rat.Mul, symbolic.Rat.IsZero}

func (r ring[T]) pow(x T, n int64) T {
	switch {
	case n == 0:
		return r.number(symbolic.Int(1))
	case n%2 == 1:
		return r.mul(x, r.pow(x, n-1))
	}
	half := r.pow(x, n/2)
	return r.mul(half, half)
}

func (c counting[T]) exactly(job *work.Job, r ring[T]) T {
	zero := r.number(symbolic.Rat{})
	after := func(so tally, i int, k int64) tally {
		if c.tallies == nil {
			return so
		}
		return so.plus(c.tallies[i], k)
	}
	// from sums over the cells from i on. Their weights hold the pairs with the individuals placed so far.
	var from func(i int, left int64, weights []T, so tally) T
	from = func(i int, left int64, weights []T, so tally) T {
		switch {
		case i == len(c.weights) && !c.window.has(so):
			return zero
		case i == len(c.weights):
			return r.number(symbolic.Int(1))
		case i == 0 || c.last(i-1):
			left = c.sizes[c.populations[i]]
		}
		weights = slices.Clone(weights)
		if c.last(i) {
			job.Step(1)
			for j := i + 1; j < len(weights); j++ {
				weights[j] = r.mul(weights[j], r.pow(c.pairs[i][j], left))
			}
			rest := from(i+1, 0, weights, after(so, i, left))
			if r.isZero(rest) {
				return zero
			}
			job.Step(int(min(left, 1<<20)))
			return r.mul(r.mul(r.pow(weights[i], left), r.pow(c.pairs[i][i], left*(left-1)/2)), rest)
		}
		sum, factor := zero, r.number(symbolic.Int(1))
		for k := int64(0); k <= left && !r.isZero(factor); k++ {
			sum = r.add(sum, r.mul(factor, from(i+1, left-k, weights, after(so, i, k))))
			factor = r.mul(r.mul(factor, r.number(symbolic.Frac(left-k, k+1))), weights[i])
			for j := i; j < len(weights); j++ {
				weights[j] = r.mul(weights[j], c.pairs[i][j])
			}
		}
		return sum
	}
	return from(0, 0, c.weights, tally{})
}
