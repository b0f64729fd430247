// Package hull converts between the facets and the vertices of a polytope, exactly.
//
// A facet is a row (b, a), for b + a·x ≥ 0. A vertex is a multiple of (1, x).
// Both are then rays of cones that are dual to each other, so one method serves both ways.
package hull

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// ray is a primitive integer vector.
type ray struct {
	at      []symbolic.Rat
	near    []float64 // a positive multiple of it with entries of at most 1
	isSmall bool      // near is at over 2^smallBits, with no rounding
	on      Set       // the rows on which it lies
}

// smallBits is the length of integers whose products add up in floating point with no rounding.
const smallBits = 20

func newRay(v []symbolic.Rat) *ray {
	r := &ray{at: Primitive(v), near: make([]float64, len(v))}
	longest := 0
	for _, x := range r.at {
		longest = max(longest, x.BitLen())
	}
	r.isSmall, longest = longest <= smallBits && len(v) < 1<<(53-2*smallBits), max(longest, smallBits)
	for i, x := range r.at {
		if n, fits := x.Int64(); fits {
			r.near[i] = math.Ldexp(float64(n), -longest)
		} else {
			frac, exp := x.Float(64).Frexp()
			r.near[i] = math.Ldexp(frac, int(exp)-longest)
		}
	}
	return r
}

// Primitive returns the positive multiple of v whose entries are integers with no common divisor.
func Primitive(v []symbolic.Rat) []symbolic.Rat {
	var unit symbolic.Rat
	for _, x := range v {
		if !unit.IsOne() || !x.Den().IsOne() {
			unit = unit.GCD(x)
		}
	}
	if unit.IsOne() || unit.IsZero() {
		return v
	}
	whole := make([]symbolic.Rat, len(v))
	for i, x := range v {
		whole[i] = x.Quo(unit)
	}
	return whole
}

func (r *ray) key() string {
	var w wire.Writer
	for _, x := range r.at {
		x.Encode(&w)
	}
	return string(w.Buf)
}

func negated(v []symbolic.Rat) []symbolic.Rat {
	opposite := make([]symbolic.Rat, len(v))
	for i, x := range v {
		opposite[i] = x.Neg()
	}
	return opposite
}

// Dot returns the scalar product.
func Dot(a, b []symbolic.Rat) (sum symbolic.Rat) {
	for i, x := range a {
		if !x.IsZero() && !b[i].IsZero() {
			sum = sum.Add(x.Mul(b[i]))
		}
	}
	return sum
}

// side returns the sign of the product of two rays.
func side(job *work.Job, a, b *ray) int {
	sum, size := 0.0, 0.0
	for i, x := range a.near {
		product := float64(x * b.near[i])
		sum, size = sum+product, size+math.Abs(product)
	}
	switch {
	case (!a.isSmall || !b.isSmall) && math.Abs(sum) <= size*float64(len(a.near)+4)*0x1p-52+0x1p-1000:
		job.Step(1 + len(a.at)/8)
		return Dot(a.at, b.at).Sign()
	case sum > 0:
		return 1
	case sum < 0:
		return -1
	}
	return 0
}

// between returns the combination of a and b that lies on a row. Where the row is positive at a, it has a positive share of b.
func between(row, a, b *ray) *ray {
	atA, atB := Dot(row.at, a.at), Dot(row.at, b.at).Neg()
	if common := atA.GCD(atB); !common.IsOne() {
		atA, atB = atA.Quo(common), atB.Quo(common)
	}
	sum := make([]symbolic.Rat, len(a.at))
	for i := range sum {
		sum[i] = atA.Mul(b.at[i]).Add(atB.Mul(a.at[i]))
	}
	return newRay(sum)
}

// cost returns the steps that it takes to make a ray like r.
func (r *ray) cost() int {
	if r.isSmall {
		return 1 + len(r.at)/6
	}
	return len(r.at) * (2 + slices.MaxFunc(r.at, func(a, b symbolic.Rat) int { return a.BitLen() - b.BitLen() }).BitLen()/48)
}
