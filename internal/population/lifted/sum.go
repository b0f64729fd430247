package lifted

import (
	"errors"
	"fmt"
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
	// maxExactBits is the size of the largest fraction that is attempted.
	maxExactBits = 1 << 31
)

// counting is the sum, over the numbers k of individuals in each cell, of
//
//	multinomials · Π weight(i)^k(i) · Π pair(i,i)^C(k(i),2) · Π pair(i,j)^(k(i)·k(j)).
type counting[T any] struct {
	sizes       []int64 // the anonymous individuals of each population
	populations []int   // of each cell, rising
	weights     []T
	pairs       [][]T
}

// newCounting returns the sum of a world, or false if a population has individuals and no cell for them.
func newCounting[T any](w world, sizes []int64, convert func(xadd.Function) T) (counting[T], bool) {
	c := counting[T]{sizes: sizes}
	occupied := func(other cell) bool { return sizes[other.population] > 0 }
	for _, own := range w.cells {
		if !occupied(own) {
			continue
		}
		var pairs []T
		for j, f := range own.pairs {
			if occupied(w.cells[j]) {
				pairs = append(pairs, convert(f))
			}
		}
		c.populations, c.weights, c.pairs = append(c.populations, own.population), append(c.weights, convert(own.weight)), append(c.pairs, pairs)
	}
	for p, n := range sizes {
		if n > 0 && !slices.Contains(c.populations, p) {
			return c, false
		}
	}
	return c, true
}

// last reports whether cell i is the last of its population, whose count the others fix.
func (c counting[T]) last(i int) bool {
	return i+1 == len(c.populations) || c.populations[i+1] != c.populations[i]
}

// Total returns the integral for populations of the given sizes, none smaller than its named members.
func (t *Table) Total(job *work.Job, sizes []int64, exact bool) value.Value {
	anonymous := slices.Clone(sizes)
	for p := range anonymous {
		anonymous[p] -= int64(t.named[p])
	}
	if len(t.box) > 0 {
		return value.Of(t.overSharedReals(job, anonymous))
	}
	var sums []counting[symbolic.Rat]
	var shared []symbolic.Rat
	bits, terms := 0.0, 0.0
	for _, w := range t.worlds {
		if c, ok := newCounting(w, anonymous, xadd.Function.Number); ok {
			sums, shared = append(sums, c), append(shared, w.shared.Number())
			bits, terms = max(bits, c.extent(ratBits)), terms+c.terms()
		}
	}
	// Where terms cancel, the precision rises until it would hold the fraction itself.
	for prec := 192; !exact && bits*terms > cheapBits && (prec == 192 || float64(prec) < bits); prec *= 3 {
		var total symbolic.Float
		for i, c := range sums {
			total = total.Add(shared[i].Float(prec).Mul(approximate(job, c, prec)))
		}
		if total.RelativeError() < 1e-18 {
			return value.Near(total)
		}
	}
	if bits > maxExactBits {
		work.Abandon(errors.New("the exact fraction is past the limit of 2^31 bits"))
	}
	var total symbolic.Rat
	for i, c := range sums {
		total = total.Add(shared[i].Mul(c.exactly(job, ring[symbolic.Rat]{func(r symbolic.Rat) symbolic.Rat { return r }, symbolic.Rat.Add, symbolic.Rat.Mul, symbolic.Rat.IsZero})))
	}
	return value.Of(total)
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

// overSharedReals takes the sum in piecewise polynomials of the shared reals, and integrates it.
func (t *Table) overSharedReals(job *work.Job, sizes []int64) (total symbolic.Rat) {
	space, vars := xadd.NewSpace(job, t.box), make([]int, len(t.box))
	for v := range vars {
		vars[v] = v
	}
	functions := ring[xadd.Function]{
		func(r symbolic.Rat) xadd.Function { return space.Poly(symbolic.Constant(r)) },
		func(f, g xadd.Function) xadd.Function { return space.Sum(f, g) }, space.Mul, xadd.Function.IsZero,
	}
	for _, w := range t.worlds {
		c, ok := newCounting(w, sizes, func(f xadd.Function) xadd.Function { return f })
		if !ok {
			continue
		}
		if degree := c.extent(func(f xadd.Function) float64 { return float64(f.Degree()) }); degree > 2*limits.Degree {
			work.Abandon(fmt.Errorf("individuals share a real variable, in which this many of them make a polynomial past the degree limit of %d", 2*limits.Degree))
		}
		total = total.Add(space.Integrate(space.Mul(w.shared, c.exactly(job, functions)), vars).Number())
	}
	return total
}

// ring is exact arithmetic on T.
type ring[T any] struct {
	number   func(symbolic.Rat) T
	add, mul func(a, b T) T
	isZero   func(T) bool
}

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
	// from sums over the cells from i on. Their weights hold the pairs with the individuals placed so far.
	var from func(i int, left int64, weights []T) T
	from = func(i int, left int64, weights []T) T {
		switch {
		case i == len(c.weights):
			return r.number(symbolic.Int(1))
		case i == 0 || c.last(i-1):
			left = c.sizes[c.populations[i]]
		}
		weights = slices.Clone(weights)
		if c.last(i) {
			job.Step(int(min(left, 1<<20)))
			for j := i + 1; j < len(weights); j++ {
				weights[j] = r.mul(weights[j], r.pow(c.pairs[i][j], left))
			}
			return r.mul(r.mul(r.pow(weights[i], left), r.pow(c.pairs[i][i], left*(left-1)/2)), from(i+1, 0, weights))
		}
		sum, factor := r.number(symbolic.Rat{}), r.number(symbolic.Int(1))
		for k := int64(0); k <= left && !r.isZero(factor); k++ {
			sum = r.add(sum, r.mul(factor, from(i+1, left-k, weights)))
			factor = r.mul(r.mul(factor, r.number(symbolic.Frac(left-k, k+1))), weights[i])
			for j := i; j < len(weights); j++ {
				weights[j] = r.mul(weights[j], c.pairs[i][j])
			}
		}
		return sum
	}
	return from(0, 0, c.weights)
}
