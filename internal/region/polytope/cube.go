package polytope

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// integral is a block in the coordinates of the unit cube.
type integral struct {
	job    *work.Job
	weight *problem.Weight
	volume symbolic.Rat // of the box that the cube stands for
	frame  *frame       // of the shape; both are nil if the block is a box
	shape  *shape
}

// place changes the variables of a frame to its coordinates.
func (k *Kernel) place(in *integral, f *frame) {
	var where wire.Writer
	for i, v := range f.vars {
		where.Uint(v)
		f.origin[i].Encode(&where)
		f.width[i].Encode(&where)
	}
	placed := func(w *problem.Weight) *problem.Weight {
		return k.placed.Get([2]wire.ID{w.ID, where.ID()}, func() *problem.Weight { return problem.Substitution(k.Job, f.toCube()).Weight(w) })
	}
	if in.weight.Kind == problem.Product {
		factors := slices.Clone(in.weight.Args)
		for i, w := range factors {
			factors[i] = placed(w)
		}
		in.weight = in.weight.With(factors)
	} else {
		in.weight = placed(in.weight)
	}
	in.volume = in.volume.Mul(f.volume())
}

// momentsOf returns the integral of each monomial of a table.
func momentsOf[T any](in *integral, a arithmetic[T], t *table) []T {
	// The monomials in the shape's variables alone are a table too.
	var free, places []int
	var exps [][]int32
	inner := &table{layers: t.layers}
	for i, v := range t.vars {
		if in.shape == nil || !slices.Contains(in.frame.vars, v) {
			free = append(free, i)
			continue
		}
		place, _ := in.frame.place(v)
		places, exps = append(places, place), append(exps, t.exps[i])
		inner.exps, inner.below = exps, append(inner.below, t.below[i])
	}
	if len(free) == 0 && in.shape != nil {
		return moments(in.job, a, in.shape, t, places)
	}
	lastFree := func(k int) int { return slices.IndexFunc(free, func(i int) bool { return t.exps[i][k] > 0 }) }
	var members []int
	for k := range t.len() {
		if lastFree(k) < 0 {
			members = append(members, k)
		}
	}
	result := make([]T, t.len())
	if result[0] = a.from(symbolic.Int(1)); in.shape != nil {
		for i, m := range moments(in.job, a, in.shape, inner.restricted(members), places) {
			result[members[i]] = m
		}
	}
	for k := range result {
		if j := lastFree(k); j >= 0 {
			exp := int(t.exps[free[j]][k])
			result[k] = a.ratio(result[t.below[free[j]][k]], exp, exp+1)
		}
	}
	in.job.Step(1 + len(result)/32)
	return result
}

// restricted returns the table of some monomials, in rising order, which hold all their divisors.
func (t *table) restricted(members []int) *table {
	exps := make([][]int32, len(t.exps))
	for i, column := range t.exps {
		for _, k := range members {
			exps[i] = append(exps[i], column[k])
		}
	}
	restricted, _ := newTable(nil, len(members), exps, func(k, i int) int {
		number, _ := slices.BinarySearch(members, int(t.below[i][members[k]]))
		return number
	})
	return restricted
}

// fast integrates in double-double. It also returns about the binary
// logarithm of the error bound, and false if that is out of range.
func (in *integral) fast() (symbolic.Float, float64, bool) {
	e, a := expand(in.job, in.weight), &fast{}
	var sum twofold.Number
	size, largest := 0.0, 0.0
	for k, m := range momentsOf(in, a, e.table) {
		sum = sum.PlusProduct(e.coefs[k], m)
		size, largest = size+e.majorants[k]*m.Hi, max(largest, e.majorants[k])
	}
	// A moment is a sum of products of at most dim heights, degree coordinates and one determinant.
	factors, planes := float64(e.degree()+1), 1.0
	if in.shape != nil {
		factors, planes = factors+float64(in.shape.dim), float64(len(in.shape.planes))
	}
	relative := e.err + factors*(a.slackErr+(planes+8)*twofold.Ulp) + a.detErr + float64(e.len())*twofold.Ulp
	bound := 1.01 * (size*relative + (1+largest)*float64(e.len())*tiny)
	if total := bound + sum.Hi + sum.Lo; math.IsNaN(total) || math.IsInf(total, 0) {
		return symbolic.Float{}, 0, false
	}
	volume := in.volume.Float(value.Prec)
	_, exp := volume.Frexp()
	return sum.Float().Widen(symbolic.FromFloat(bound).Float(0)).Mul(volume), math.Log2(bound) + float64(exp), true
}

func carefully[T number[T]](in *integral, a careful[T]) (sum T) {
	t, coefs := tabulate(problem.Expand(in.job, in.weight))
	for k, m := range momentsOf(in, a, t) {
		in.job.Step(4)
		sum = sum.Add(a.from(coefs[k]).Mul(m))
	}
	return sum.Mul(a.from(in.volume))
}
