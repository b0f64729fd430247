package forest

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// goal is an immutable function on the cells, in the order in which a search takes it apart.
type goal struct {
	kind kind
	sum  sum
	cuts []axis.Cut // of a test, rising
	next []*goal
}

type kind uint8

const (
	constant kind = iota // that of sum
	total                // of next
	weighted             // sum times next[0]
	test                 // next[i] where sum lies in the i-th piece between the cuts
)

func (g *goal) isZero() bool { return g.kind == constant && g.sum.constant.IsZero() }

// isLast reports whether only numbers follow g.
func (g *goal) isLast() bool {
	return !slices.ContainsFunc(g.next, func(next *goal) bool { return next.kind != constant })
}

// all returns g and the goals that follow it, each once.
func (g *goal) all() []*goal {
	list, seen := []*goal{g}, map[*goal]bool{}
	for i := 0; i < len(list); i++ {
		for _, next := range list[i].next {
			if !seen[next] {
				seen[next], list = true, append(list, next)
			}
		}
	}
	return list
}

// maxGoals bounds the cases of a formula over several sums.
const maxGoals = 1 << 10

// goals returns the function from a weight to its goal. Tests come last, since the last can split into independent parts.
func (r *reader) goals() func(*problem.Weight) *goal {
	count := 0
	return problem.Memoised(r.job, func(w *problem.Weight, self func(*problem.Weight) *goal) *goal {
		if count++; count > maxGoals {
			work.Abandon(errTangled)
		} else if c, isNumber := w.Constant(); isNumber {
			return &goal{kind: constant, sum: sum{constant: c}}
		}
		scale, factors := w.Factors()
		without := func(i int, instead *problem.Weight) *goal {
			return self(problem.Mul(slices.Concat(factors[:i], factors[i+1:], []*problem.Weight{instead})...).Times(scale))
		}
		for i, factor := range factors {
			base, rest := firstOfPower(factor)
			if s := r.sum(base); s != nil {
				return &goal{kind: weighted, sum: *s, next: []*goal{without(i, rest)}}
			}
		}
		for i, factor := range factors {
			if base, rest := firstOfPower(factor); base.Kind != problem.Choice {
				g := &goal{kind: total}
				for _, term := range summands(base) {
					g.next = append(g.next, without(i, problem.Mul(term, rest)))
				}
				return g
			}
		}
		return r.test(w, factors[0].FirstCondition(), self)
	})
}

// firstOfPower returns two weights whose product is a factor, of which the first is no power.
func firstOfPower(w *problem.Weight) (base, rest *problem.Weight) {
	switch n := w.Degree; {
	case w.Kind == problem.Power:
		return w.Args[0], w.Args[0].Pow(w.N - 1)
	case w.Poly.Len() == 1 && n > 1:
		base = problem.FromPoly(symbolic.Variable(w.Poly.Vars()[0]).Poly())
		return base, base.Pow(n - 1)
	}
	return w, problem.Int(1)
}

// summands returns two or more weights whose sum is w. It abandons the job if there are none.
func summands(w *problem.Weight) []*problem.Weight {
	terms := slices.Clone(w.Args)
	for m, c := range w.Poly.Terms() {
		terms = append(terms, problem.FromPoly(m.Times(c)))
	}
	if len(terms) < 2 || w.Kind != problem.Sum && w.Kind != problem.Polynomial {
		work.Abandon(errTangled)
	}
	return terms
}

// test returns the goal of w that starts with an axis of one of its conditions. That is an input, if there is one.
func (r *reader) test(w *problem.Weight, cond problem.Formula, self func(*problem.Weight) *goal) *goal {
	atoms := problem.Problem{Support: cond, Weight: problem.Int(1)}.Atoms()
	isOnInput := func(f problem.Formula) bool { return r.isInput(f.Axis.Terms[0].Var) }
	first := atoms[max(0, slices.IndexFunc(atoms, isOnInput))]
	if isOnInput(first) {
		g := &goal{kind: total}
		for _, side := range []problem.Formula{first, first.Not()} {
			rest := self(problem.Assuming(r.job, side).Weight(w))
			g.next = append(g.next, &goal{kind: weighted, sum: *r.sum(problem.Indicator(side)), next: []*goal{rest}})
		}
		return g
	}
	s := r.linear(first.Axis.Linear)
	if s == nil {
		work.Abandon(errTangled)
	}
	g := &goal{kind: test, sum: r.merged(*s)}
	for _, f := range (problem.Problem{Weight: w}).Atoms() {
		if f.Axis.Key == first.Axis.Key {
			g.cuts = append(g.cuts, f.Cut)
		}
	}
	for i := range len(g.cuts) + 1 {
		g.next = append(g.next, self(problem.Restriction(r.job, first.Mask, func(a *axis.Axis) axis.Interval {
			if a.Key == first.Axis.Key {
				return axis.Piece(g.cuts, i)
			}
			return axis.Line()
		}).Weight(w)))
	}
	return g
}
