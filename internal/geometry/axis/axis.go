// Package axis makes linear constraints canonical. Every inequality is a
// threshold on an axis, a linear form with coprime integer coefficients of
// which the first is positive, so constraints that differ by a factor meet.
package axis

import (
	"cmp"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Axis is a canonical linear form with no constant. It is immutable.
type Axis struct {
	symbolic.Linear
	Key  string // equal exactly for equal axes
	Mask Mask
}

// Mask is a superset of some variables, for quick tests that two sets are disjoint.
type Mask uint64

// MaskOf returns a mask that holds vars.
func MaskOf(vars ...int) (m Mask) {
	for _, v := range vars {
		m |= 1 << (v & 63)
	}
	return m
}

// Of returns the axis of a form that is not constant, with l = scale·axis + l.Const.
func Of(l symbolic.Linear) (a *Axis, scale symbolic.Rat) {
	for _, t := range l.Terms {
		scale = scale.GCD(t.Coef)
	}
	if l.Terms[0].Coef.Sign() < 0 {
		scale = scale.Neg()
	}
	a = &Axis{Linear: symbolic.Linear{Terms: l.Terms}}
	if !scale.IsOne() {
		a.Linear = a.Scale(scale.Inv())
	}
	var buf [64]byte
	w := wire.Writer{Buf: buf[:0]}
	a.Encode(&w)
	a.Key = string(w.Buf)
	for _, t := range a.Terms {
		a.Mask |= MaskOf(t.Var)
	}
	return a, scale
}

// OfVar returns the axis of one variable.
func OfVar(v int) *Axis {
	a, _ := Of(symbolic.Variable(v))
	return a
}

// Var returns the variable of an axis that has only one.
func (a *Axis) Var() (v int, ok bool) { return a.Terms[0].Var, len(a.Terms) == 1 }

// Vars returns the variables in rising order.
func (a *Axis) Vars() []int {
	vars := make([]int, len(a.Terms))
	for i, t := range a.Terms {
		vars[i] = t.Var
	}
	return vars
}

// Has reports whether the axis holds v.
func (a *Axis) Has(v int) bool { return a.Mask&MaskOf(v) != 0 && !a.Coef(v).IsZero() }

// Cmp orders axes, those with fewer variables first.
func (a *Axis) Cmp(b *Axis) int {
	if a.Key == b.Key {
		return 0
	}
	if len(a.Terms) != len(b.Terms) {
		return len(a.Terms) - len(b.Terms)
	}
	return cmp.Or(slices.CompareFunc(a.Terms, b.Terms, func(s, t symbolic.Term) int { return s.Var - t.Var }), cmp.Compare(a.Key, b.Key))
}

// Constraint says that an axis lies in an interval.
type Constraint struct {
	Axis *Axis
	Interval
}

// Constrain returns the constraint that l, which is not constant, lies in i.
func Constrain(l symbolic.Linear, i Interval) Constraint {
	a, scale := Of(l)
	return Constraint{a, i.Preimage(scale, l.Const)}
}

// Merge sorts constraints by axis and intersects those on one axis, in place.
func Merge(constraints []Constraint) []Constraint {
	slices.SortFunc(constraints, func(a, b Constraint) int { return a.Axis.Cmp(b.Axis) })
	merged := constraints[:0]
	for _, c := range constraints {
		if last := len(merged) - 1; last >= 0 && merged[last].Axis.Key == c.Axis.Key {
			merged[last].Interval = merged[last].Meet(c.Interval)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

// Box is the interval of each variable. Variables past its end are unbounded.
type Box []Interval

// At returns the interval of v.
func (b Box) At(v int) Interval {
	if v >= len(b) {
		return Line()
	}
	return b[v]
}

// Range returns the values that l takes where each variable lies in its interval.
func Range(l symbolic.Linear, interval func(v int) Interval) Interval {
	sum := Closed(l.Const, l.Const)
	for _, t := range l.Terms {
		sum = sum.Add(interval(t.Var).Map(t.Coef, symbolic.Rat{}))
	}
	return sum
}

// Union returns the union of two rising lists of variables. It may return one of them.
func Union(a, b []int) []int {
	if len(a) < len(b) {
		a, b = b, a
	}
	for _, v := range b {
		if _, found := slices.BinarySearch(a, v); !found {
			union := slices.Concat(a, b)
			slices.Sort(union)
			return slices.Compact(union)
		}
	}
	return a
}
