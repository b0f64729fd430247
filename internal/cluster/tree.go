package cluster

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// probesPerPart is how many convex regions are measured for each part, if there are so many.
	probesPerPart = 6
	// maxProbe is the most cuts on the way down to one.
	maxProbe = 40
)

// piece is a node of the tree of cuts. A cut is a literal and its negation, so a point mass on it is in exactly one half.
type piece struct {
	problem.Problem
	cuts   []problem.Formula // the literals that it adds to its parent; the first tells it from its sibling
	halves []*piece          // two, once it is cut

	work      float64 // estimated
	isFinal   bool    // the search would not cut it
	bisection int     // how many planes that the model lacks lie on the way here
}

// tree cuts a problem as the search for its regions would.
type tree struct {
	job       *work.Job
	root      *piece
	byRegions bool // the work is that of integrating over convex regions
	random    *rand.Rand
	useful    float64 // the number of parts past which the longest is no shorter, if it is known
}

// newTree returns nil if the problem is empty.
func newTree(job *work.Job, p problem.Problem) *tree {
	root := newPiece(job, p)
	if root == nil {
		return nil
	}
	byRegions := solver.NotPolynomial(root.Problem) == "" && !root.Weight.Singular && !root.Derives() && plan.SuitsRegions(job, root.Problem)
	return &tree{job, root, byRegions, rand.New(rand.NewPCG(1, 1)), math.Inf(1)}
}

// newPiece returns nil if no point is left, not even on a boundary.
func newPiece(job *work.Job, p problem.Problem, cuts ...problem.Formula) *piece {
	if p = p.Where(problem.And(cuts...)).Simplified(job); p.Empty() || !axis.NewPath(p.Box, false).Admits(p.Support.Units()...) {
		return nil
	}
	return &piece{Problem: p, cuts: cuts}
}

// leaves returns the pieces under p that are not cut and have work, from left to right.
func (p *piece) leaves(list []*piece) []*piece {
	for _, half := range p.halves {
		list = half.leaves(list)
	}
	if p.halves == nil && p.work > 0 {
		list = append(list, p)
	}
	return list
}

func totalWork(pieces []*piece) (sum float64) {
	for _, p := range pieces {
		sum += p.work
	}
	return sum
}

// grow cuts the tree until its leaves can be shared evenly among n parts, as far as that can be done.
func (t *tree) grow(n int) {
	t.estimate(t.root)
	wanted := n
	if t.byRegions {
		wanted *= probesPerPart
	}
	for done := 1; ; done++ {
		leaves := t.root.leaves(nil)
		open := slices.DeleteFunc(slices.Clone(leaves), func(p *piece) bool { return p.isFinal })
		if len(open) == 0 || len(leaves) >= n && done >= wanted {
			break
		}
		heaviest := slices.MaxFunc(open, byWork)
		if t.byRegions {
			t.probe(heaviest, maxProbe)
		} else if t.halve(heaviest) {
			t.estimate(heaviest.halves[0])
			t.estimate(heaviest.halves[1])
		}
	}
	if t.byRegions {
		t.refine(n)
	}
}

// estimate gives p the work of one region, times a guess at their number.
func (t *tree) estimate(p *piece) {
	units := p.Support.Units()
	open := float64(len(p.Atoms()) - len(units))
	if p.work = 1 + open*open; t.byRegions {
		p.work *= polytope.Effort(t.job, p.Box, units, p.Weight)
	}
}

// probe follows random cuts from p down to one region, and returns the work of p. Each piece beside
// the way is taken to be like the one on it, which is right on average (Knuth 1975).
func (t *tree) probe(p *piece, depth int) float64 {
	if depth == 0 || !t.halve(p) {
		if p.work > 0 {
			t.estimate(p)
		}
		return p.work
	}
	i := t.random.IntN(2)
	p.halves[i].work = 1
	own := t.probe(p.halves[i], depth-1)
	p.halves[1-i].work = max(own, 1)
	return 2 * own
}

// halve cuts p on the atom that the search would take next, passing over those that leave one half empty.
// It reports whether there is such an atom. If both halves are empty, p is left with no work.
func (t *tree) halve(p *piece) bool {
	for {
		rest := p.Problem
		rest.Support = problem.And(slices.DeleteFunc(p.Support.Conjuncts(), problem.Formula.IsLiteral)...)
		if p.isFinal = rest.Support.IsTrue() && !rest.Weight.Piecewise; p.isFinal {
			return false
		}
		atom := search.Choose(t.job, rest)
		if p.isFinal = slices.ContainsFunc(atom.Vars(), p.Vars.IsDerived); p.isFinal { // the model has no name for it
			return false
		}
		switch halves := t.cut(p, atom); len(halves) {
		case 0:
			p.work, p.isFinal = 0, true
			return false
		case 1:
			p.Problem, p.cuts = halves[0].Problem, append(p.cuts, halves[0].cuts...)
		default:
			p.halves = halves
			return true
		}
	}
}

// cut returns the halves of p on either side of an atom that are not empty.
func (t *tree) cut(p *piece, atom problem.Formula) []*piece {
	halves := []*piece{newPiece(t.job, p.Problem, atom), newPiece(t.job, p.Problem, atom.Not())}
	return slices.DeleteFunc(halves, func(half *piece) bool { return half == nil })
}

// refine bisects convex regions: the heavy ones where that makes them lighter, and then the light ones until there are n.
// A half is often as dear as the whole, so those add the least work.
func (t *tree) refine(n int) {
	const heavy, gain, tries = 2.5, 0.8, 12
	leaves := t.root.leaves(nil)
	limit := heavy * totalWork(leaves) / float64(n)
	for todo := slices.Clone(leaves); len(todo) > 0; todo = todo[1:] {
		if p := todo[0]; p.work > limit && p.isFinal {
			if halves := t.bisected(p, tries); halves != nil && slices.MaxFunc(halves, byWork).work < gain*p.work {
				p.halves, todo = halves, append(todo, halves...)
			}
		}
	}
	if leaves = t.root.leaves(nil); len(leaves) > 0 {
		t.useful = totalWork(leaves) / slices.MaxFunc(leaves, byWork).work
	}
	for count := len(leaves); count < n && len(leaves) > 0; {
		price := func(p *piece) float64 { return p.work * float64(1+p.bisection) }
		i := 0
		for k, p := range leaves {
			if price(p) < price(leaves[i]) {
				i = k
			}
		}
		p := leaves[i]
		if p.halves = t.bisected(p, 1); p.halves != nil {
			count++
		}
		leaves = slices.Replace(leaves, i, i+1, p.halves...)
	}
}

// bisected returns the halves of a convex region across the middle of one of its reals, or nil.
// The reals take turns, and of so many it takes the one that leaves the heavier half lightest.
func (t *tree) bisected(p *piece, tries int) (best []*piece) {
	reals := slices.DeleteFunc(slices.Clone(p.Over), func(v int) bool {
		return p.Vars.At(v).Kind != variable.Real || p.Vars.At(v).Origin != variable.Declared
	})
	path := axis.NewPath(p.Box, false)
	for _, c := range p.Support.Units() {
		path.Push(c)
	}
	for i := 0; i < len(reals) && tries > 0; i++ {
		a := axis.OfVar(reals[(p.bisection+i)%len(reals)])
		extent := path.Extent(a)
		if extent.ZeroLength() {
			continue
		}
		if halves := t.cut(p, problem.Below(a, axis.Cut{At: nearMiddle(extent), Side: axis.Before})); len(halves) == 2 {
			for _, half := range halves {
				half.isFinal, half.bisection = true, p.bisection+1
				t.estimate(half)
			}
			if tries--; best == nil || slices.MaxFunc(halves, byWork).work < slices.MaxFunc(best, byWork).work {
				best = halves
			}
		}
	}
	return best
}

// nearMiddle returns a short fraction near the middle of an interval that has a length.
func nearMiddle(i axis.Interval) symbolic.Rat {
	unit, two := symbolic.Int(1), symbolic.Int(2)
	for eighth := i.Length().Quo(symbolic.Int(8)); unit.Cmp(eighth) > 0; {
		unit = unit.Quo(two)
	}
	return i.Lo.At.Add(i.Hi.At).Quo(two).Quo(unit).Floor().Mul(unit)
}
