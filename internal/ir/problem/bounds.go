package problem

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Unbounded returns the variables that the box does not bound on both sides.
func (p Problem) Unbounded() []int {
	return slices.DeleteFunc(slices.Clone(p.Over), func(v int) bool { return p.Box[v].Bounded() })
}

// WithImpliedBounds closes the open sides of the box where interval
// propagation through the support, and where the weight is not zero, finds a bound.
func (p Problem) WithImpliedBounds(job *work.Job) Problem {
	if len(p.Unbounded()) == 0 || p.Empty() {
		return p
	}
	p.Box = slices.Clone(p.Box)
	conjuncts := And(p.Support, MayBeNonZero(job, p.Weight), p.graphs(job)).Conjuncts()
	mentions := map[int][]int{}
	var queue []int
	queued := make([]bool, len(conjuncts))
	for i, f := range conjuncts {
		for _, v := range f.Vars() {
			if !p.Box[v].Bounded() {
				if mentions[v] = append(mentions[v], i); !queued[i] {
					queue, queued[i] = append(queue, i), true
				}
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queued[queue[0]] = false
		h := huller{job: job, box: p.Box, memo: map[Key]bounds{}}
		found := h.hull(conjuncts[queue[0]])
		for _, v := range slices.Sorted(maps.Keys(found)) {
			if !p.closeSides(v, found[v]) {
				continue
			}
			if p.Box[v].Empty() {
				return p.Where(Truth(false))
			}
			for _, i := range mentions[v] {
				if !queued[i] {
					queue, queued[i] = append(queue, i), true
				}
			}
		}
	}
	return p
}

// WithExtents closes the open sides of the box that the literals of the support bound together, if those hold few variables.
func (p Problem) WithExtents(job *work.Job) Problem {
	var vars []int
	units := p.Support.Units()
	for i := 0; i < len(units) && len(vars) <= 4*tableau.MaxDim; i++ {
		vars = axis.Union(vars, units[i].Axis.Vars())
	}
	if len(units) < 2 || len(p.Open()) == 0 || len(vars) > 4*tableau.MaxDim {
		return p
	}
	var coordinates []int
	for _, v := range p.Open() {
		if i, held := slices.BinarySearch(vars, v); held {
			coordinates = append(coordinates, i)
		}
	}
	extents, ok := hull.Extents(job, append(tableau.Rows(vars, units), tableau.Sides(vars, p.Box)...), coordinates)
	if !ok {
		return p.Where(Truth(false))
	}
	closed := p
	closed.Box = slices.Clone(p.Box)
	for k, i := range coordinates {
		closed.closeSides(vars[i], extents[k])
	}
	return closed
}

// graphs returns the formula that the derived variables have their values.
func (p Problem) graphs(job *work.Job) Formula {
	var graphs []Formula
	for _, d := range p.Definitions(job) {
		graphs = append(graphs, d.graph(job))
	}
	return And(graphs...)
}

// closeSides gives v the implied bounds that it lacks, and reports whether
// there were any. They are set back by 1, so that they make no vertex degenerate.
func (p Problem) closeSides(v int, implied axis.Interval) (changed bool) {
	own := &p.Box[v]
	if !own.Lo.Finite() && implied.Lo.Finite() {
		own.Lo, changed = axis.Cut{At: implied.Lo.At.Sub(symbolic.Int(1)), Side: axis.Before}, true
	}
	if !own.Hi.Finite() && implied.Hi.Finite() {
		own.Hi, changed = axis.Cut{At: implied.Hi.At.Add(symbolic.Int(1)), Side: axis.After}, true
	}
	return changed
}

// bounds holds an interval for some of the unbounded variables.
type bounds map[int]axis.Interval

// huller finds a box around the points of a formula.
type huller struct {
	job   *work.Job
	box   axis.Box
	memo  map[Key]bounds
	depth work.Depth
}

func (h *huller) hull(f Formula) bounds {
	if f.Gate == nil || f.Op == Parity {
		return nil
	}
	result, done := h.memo[f.Key()]
	if !done {
		h.job.Step(1)
		if f.Op == Atom {
			result = h.literal(f.Constraint())
		} else {
			result = work.Descend(&h.depth, func() bounds { return h.junction(f) })
		}
		h.memo[f.Key()] = result
	}
	return result
}

func (h *huller) junction(f Formula) bounds {
	result := bounds{}
	maps.Copy(result, h.hull(f.Args[0].NotIf(f.Negated)))
	for _, arg := range f.Args[1:] {
		if f.Negated && len(result) == 0 {
			break
		}
		next := h.hull(arg.NotIf(f.Negated))
		for v, i := range next {
			switch known, ok := result[v]; {
			case ok && f.Negated:
				result[v] = known.Hull(i)
			case ok:
				result[v] = known.Meet(i)
			case !f.Negated:
				result[v] = i
			}
		}
		if f.Negated {
			maps.DeleteFunc(result, func(v int, _ axis.Interval) bool { _, ok := next[v]; return !ok })
		}
	}
	return result
}

func (h *huller) literal(c axis.Constraint) bounds {
	// after[i] is the range of minus the terms from i on.
	terms := c.Axis.Terms
	negated := func(t symbolic.Term) axis.Interval { return h.box[t.Var].Map(t.Coef.Neg(), symbolic.Rat{}) }
	after := make([]axis.Interval, len(terms)+1)
	after[len(terms)] = c.Interval
	for i, t := range slices.Backward(terms) {
		after[i] = after[i+1].Add(negated(t))
	}
	result, before := bounds{}, axis.Closed(symbolic.Rat{}, symbolic.Rat{})
	for i, t := range terms {
		if !h.box[t.Var].Bounded() {
			result[t.Var] = before.Add(after[i+1]).Preimage(t.Coef, symbolic.Rat{})
		}
		before = before.Add(negated(t))
	}
	return result
}

// Horizon returns a number m such that every bounded cell of the atoms of p
// lies within [-m, m] in the unbounded variables, and every other cell meets
// that box. It is Hadamard's bound on the determinants of Cramer's rule, with
// the bounded variables counted into the constants.
func (p Problem) Horizon(job *work.Job) symbolic.Rat {
	one := symbolic.Int(1)
	reach := func(i axis.Interval) symbolic.Rat { return i.Lo.At.Abs().Add(i.Hi.At.Abs()) }
	largest := map[string]symbolic.Rat{} // a basis has at most one row of each axis
	row := func(a *axis.Axis, norm symbolic.Rat) {
		open := false
		for _, t := range a.Terms {
			if i := p.Box[t.Var]; i.Bounded() {
				norm = norm.Add(t.Coef.Abs().Mul(reach(i)))
			} else {
				norm, open = norm.Add(t.Coef.Abs()), true
			}
		}
		if open && largest[a.Key].Cmp(norm) < 0 {
			largest[a.Key] = norm
		}
	}
	for _, f := range p.Where(p.graphs(job)).Atoms() {
		row(f.Axis, f.Cut.At.Abs())
	}
	unbounded := p.Unbounded()
	for _, v := range unbounded {
		row(axis.OfVar(v), reach(p.Box[v]))
	}
	norms := slices.SortedFunc(maps.Values(largest), func(a, b symbolic.Rat) int { return b.Cmp(a) })
	product := one
	for _, norm := range norms[:len(unbounded)] {
		product = product.Mul(norm)
	}
	return symbolic.Int(2).Pow(max(1, product.Num().BitLen()-product.Den().BitLen()+2))
}

// Open returns the unbounded variables that no point mass ties to others.
func (p Problem) Open() []int {
	return slices.DeleteFunc(p.Unbounded(), func(v int) bool { return p.Vars.IsDerived(v) && !p.Vars.IsInteger(v) })
}

// Clipped returns p with the open sides of its box at ±m, or for a derived variable at what follows from that.
func (p Problem) Clipped(job *work.Job, m symbolic.Rat) Problem {
	p.Box = slices.Clone(p.Box)
	for _, v := range p.Open() {
		p.Box[v] = p.Box[v].Meet(axis.Closed(m.Neg(), m))
	}
	return p.Ranged(job)
}
