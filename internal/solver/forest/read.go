package forest

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// input is a variable that the trees compare with numbers.
type input struct {
	alone problem.Problem // with the factors that hold nothing else
	cuts  []axis.Cut      // rising
}

// survey is a problem sorted into the densities of its inputs and the rest.
type survey struct {
	inputs      []input
	place       map[int]int32 // of each variable among the inputs
	definitions []problem.Definition
	rest        *problem.Weight
}

// surveyed returns the survey of p, or else names what in p is no function of thresholds.
func surveyed(job *work.Job, p problem.Problem) (s *survey, obstacle string) {
	c, ok := p.Computation(job)
	if !ok {
		return nil, "a value that is no sum of trees"
	}
	return surveyOf(job, c)
}

func surveyOf(job *work.Job, c problem.Computation) (s *survey, obstacle string) {
	p := c.Problem
	s = &survey{inputs: make([]input, len(c.Inputs)), place: map[int]int32{}, definitions: c.Definitions}
	for i, v := range c.Inputs {
		s.place[v], s.inputs[i].alone = int32(i), problem.Problem{Over: []int{v}, Box: p.Box, Vars: p.Vars, Weight: problem.Int(1)}
	}
	rest := []*problem.Weight{problem.Number(c.Scale)}
	for _, w := range c.Factors {
		if vars := append(w.Vars(), c.Inputs[0]); len(vars) <= 2 && s.isInput(vars[0]) { // exp of a number goes with any
			own := &s.inputs[s.place[vars[0]]]
			own.alone = own.alone.Times(w)
		} else {
			rest = append(rest, w)
		}
	}
	if s.rest = problem.Mul(rest...); s.rest.Singular || s.rest.HasExp {
		return nil, "a density that ties variables together"
	}
	walker := problem.Walker{
		Gate: func(g *problem.Gate) {
			if job.Step(1); g.Op != problem.Atom || !slices.ContainsFunc(g.Axis.Vars(), s.isInput) {
				return
			} else if v, single := g.Axis.Var(); single {
				s.inputs[s.place[v]].cuts = append(s.inputs[s.place[v]].cuts, g.Cut)
			} else {
				obstacle = "an inequality in several variables"
			}
		},
		Weight: func(w *problem.Weight) {
			if slices.ContainsFunc(w.Poly.Vars(), s.isInput) {
				obstacle = "a tree whose leaves are no numbers"
			}
		},
	}
	walker.WalkWeight(s.rest)
	for i := 0; i < len(s.definitions) && obstacle == ""; i++ {
		walker.WalkWeight(s.definitions[i].Value)
	}
	for _, in := range s.inputs {
		slices.SortFunc(in.cuts, axis.Cut.Cmp)
	}
	return s, obstacle
}

func (s *survey) isInput(v int) bool {
	_, found := s.place[v]
	return found
}

// whole returns the box of all cells.
func (s *survey) whole() []span {
	box := make([]span, len(s.inputs))
	for i, in := range s.inputs {
		box[i].last = int32(len(in.cuts))
	}
	return box
}

// reader turns weights into sums of trees.
type reader struct {
	*survey
	job  *work.Job
	box  []span
	left int // the splits that it may still make

	derived    map[int]sum
	sum        func(*problem.Weight) *sum // nil for a weight that is none
	conditions map[wire.ID]*tree          // with leaves of 1 and 0; nil for a gate that makes too large a tree
	depth      work.Depth
}

const (
	// maxSplits bounds the time and the memory of a reader.
	maxSplits = 1 << 22
	// maxUnfolded is how many derived variables may be no sums of trees, as the greatest of two sums is. Each may double the cases.
	maxUnfolded = 12
)

// read returns the goal of a survey. It abandons the job if that is too large.
func (s *survey) read(job *work.Job) *goal {
	r := &reader{survey: s, job: job, box: s.whole(), left: maxSplits, derived: map[int]sum{}, conditions: map[wire.ID]*tree{}}
	r.sum = problem.Memoised(job, r.weight)
	unfolded := map[int]*problem.Weight{}
	for _, d := range s.definitions {
		value := unfold(job, d.Value, unfolded)
		if own := r.sum(value); own != nil {
			r.derived[d.Var] = *own
		} else if unfolded[d.Var] = value; len(unfolded) > maxUnfolded {
			work.Abandon(errTangled)
		}
	}
	return r.goals()(unfold(job, s.rest, unfolded))
}

// unfold returns w with values in the place of some variables.
func unfold(job *work.Job, w *problem.Weight, values map[int]*problem.Weight) *problem.Weight {
	r := &problem.Rewriter{Job: job}
	for v := range values {
		r.Mask |= axis.MaskOf(v)
	}
	r.Leaf = func(w *problem.Weight) *problem.Weight {
		var terms []*problem.Weight
		for m, c := range w.Poly.Terms() {
			factors := []*problem.Weight{problem.Number(c)}
			for v, n := range m.Powers() {
				base := values[v]
				if base == nil {
					base = problem.FromPoly(symbolic.Variable(v).Poly())
				}
				factors = append(factors, base.Pow(n))
			}
			terms = append(terms, problem.Mul(factors...))
		}
		return problem.Add(terms...)
	}
	r.Atom = func(g *problem.Gate) problem.Formula {
		return problem.Compare(job, r.Leaf(problem.FromPoly(g.Axis.Poly())), axis.Below(g.Cut))
	}
	return r.Weight(w)
}

// grow returns the tree that build makes with at most so many splits, or nil.
func (r *reader) grow(splits int, build func(*grower) *tree) *tree {
	g := grower{box: r.box, left: splits}
	t := build(&g)
	r.job.Step(1 + (splits-g.left)/4)
	if r.left -= splits - g.left; r.left < 0 {
		work.Abandon(errTangled)
	}
	return t
}

// room returns the splits up to which one tree is better than several with so many.
func room(splits int) int { return 2*splits + 16 }

func (r *reader) weight(w *problem.Weight, self func(*problem.Weight) *sum) *sum {
	if form, linear := w.Linear(); linear {
		return r.linear(form)
	}
	args := make([]sum, len(w.Args))
	for i, arg := range w.Args {
		own := self(arg)
		if own == nil {
			return nil
		}
		args[i] = *own
	}
	total := new(sum)
	switch {
	case w.Kind == problem.Choice:
		return r.choice(r.condition(w.Cond), args[0], args[1])
	case w.Kind == problem.Product && len(args) == 1:
		total.add(args[0], w.Scale)
	case w.Kind == problem.Product && len(args) == 2 && min(len(args[0].terms), len(args[1].terms)) <= 1:
		return r.product(w.Scale, args[0], args[1])
	case w.Kind == problem.Sum:
		for _, arg := range args {
			total.add(arg, symbolic.Int(1))
		}
	default:
		return nil
	}
	return total
}

// linear returns a form of derived variables as a sum, or nil.
func (r *reader) linear(form symbolic.Linear) *sum {
	total := &sum{constant: form.Const}
	for _, t := range form.Terms {
		own, known := r.derived[t.Var]
		if !known {
			return nil
		}
		r.job.Step(len(own.terms) / 8)
		total.add(own, t.Coef)
	}
	return total
}

// choice returns the sum that is a where a condition holds and b elsewhere, or nil.
func (r *reader) choice(cond *tree, a, b sum) *sum {
	if cond == nil {
		return nil
	}
	total := new(sum)
	for i := range max(1, len(a.terms), len(b.terms)) {
		arms := [2]sum{b.part(i), a.part(i)}
		t := r.grow(cond.splits+(cond.splits+1)*max(arms[0].splits(), arms[1].splits()), func(g *grower) *tree {
			return g.graft(cond, func(holds symbolic.Rat) *tree { return g.total(arms[holds.Sign()], leafOf) })
		})
		if t == nil {
			return nil
		}
		total.add(sumOf(t), symbolic.Int(1))
	}
	return total
}

// product returns scale·a·b, unless that takes far more splits than they have.
func (r *reader) product(scale symbolic.Rat, a, b sum) *sum {
	t := r.grow(room(a.splits()+b.splits()), func(g *grower) *tree {
		return g.total(a, func(x symbolic.Rat) *tree {
			return g.total(b, func(y symbolic.Rat) *tree { return leafOf(x.Mul(y).Mul(scale)) })
		})
	})
	if t == nil {
		return nil
	}
	total := sumOf(t)
	return &total
}

func truth(holds bool) *tree {
	if holds {
		return leafOf(symbolic.Int(1))
	}
	return leafOf(symbolic.Rat{})
}

// condition returns the indicator of a gate as a tree, or nil.
func (r *reader) condition(f problem.Formula) *tree {
	t, done := r.conditions[f.ID]
	if !done {
		t = work.Descend(&r.depth, func() *tree { return r.gate(f.Gate) })
		r.conditions[f.ID] = t
	}
	return t
}

func (r *reader) gate(gate *problem.Gate) *tree {
	if gate.Op == problem.Atom {
		return r.atom(gate)
	}
	args, splits := make([]*tree, len(gate.Args)), 0
	for i, arg := range gate.Args {
		if args[i] = r.condition(arg); args[i] == nil {
			return nil
		}
		splits += args[i].splits
	}
	result := truth(gate.Op == problem.Conjunction)
	for i := 0; i < len(args) && result != nil; i++ {
		result = r.grow(room(splits), func(g *grower) *tree {
			return g.graft(result, func(before symbolic.Rat) *tree {
				if gate.Op == problem.Conjunction && before.IsZero() {
					return truth(false)
				}
				flips := gate.Args[i].Negated != (gate.Op == problem.Parity && before.IsOne())
				return g.graft(args[i], func(own symbolic.Rat) *tree { return truth(own.IsOne() != flips) })
			})
		})
	}
	return result
}

func (r *reader) atom(gate *problem.Gate) *tree {
	if v, single := gate.Axis.Var(); single && r.isInput(v) {
		cut, _ := slices.BinarySearchFunc(r.inputs[r.place[v]].cuts, gate.Cut, axis.Cut.Cmp)
		return &tree{input: r.place[v], cut: int32(cut), low: truth(true), high: truth(false), splits: 1}
	}
	s, below := r.linear(gate.Axis.Linear), axis.Below(gate.Cut)
	if s == nil {
		return nil
	}
	return r.grow(room(s.splits()), func(g *grower) *tree {
		return g.total(*s, func(x symbolic.Rat) *tree { return truth(below.Has(x)) })
	})
}

// merged returns s with every coefficient 1, and with trees added up wherever that saves splits.
// The scores of two classes have the same trees, and the bounds of their difference are far tighter than theirs.
func (r *reader) merged(s sum) sum {
	const tries = 64
	byRoot := map[[2]int32][]int{}
	var trees []*tree
	for _, t := range s.terms {
		root, one := [2]int32{t.input, t.cut}, symbolic.Int(1)
		best, at, saved := (*tree)(nil), 0, 0
		for _, i := range byRoot[root][max(0, len(byRoot[root])-tries):] {
			apart := trees[i].splits + t.splits
			if overlap(trees[i], t.tree) <= saved {
				continue
			}
			both := r.grow(apart, func(g *grower) *tree { return g.total(sum{terms: []term{{one, trees[i]}, t}}, leafOf) })
			if both != nil && apart-both.splits > saved {
				best, at, saved = both, i, apart-both.splits
			}
		}
		if best != nil {
			trees[at] = best
			continue
		}
		byRoot[root] = append(byRoot[root], len(trees))
		trees = append(trees, r.grow(t.splits, func(g *grower) *tree { return g.total(sum{terms: []term{t}}, leafOf) }))
	}
	total := sum{constant: s.constant}
	for _, t := range trees {
		total.add(sumOf(t), symbolic.Int(1))
	}
	return total
}

// overlap returns the splits that two trees have in the same places, less those that their sum would have to repeat.
func overlap(a, b *tree) int {
	if a.isLeaf() || b.isLeaf() {
		return 0
	} else if a.input != b.input || a.cut != b.cut {
		return -min(a.splits, b.splits)
	}
	return 1 + overlap(a.low, b.low) + overlap(a.high, b.high)
}
