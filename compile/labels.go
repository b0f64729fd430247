package compile

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxJoined is the most variables that a polynomial may tie together before
// it is split into its terms and factors.
const maxJoined = 3

// label is a factor of the weight that counts where its guard holds, and is 1 elsewhere.
type label struct {
	guard  problem.Formula
	weight *problem.Weight
	vars   []int
}

// labeller rewrites a weight as a product of labels. Fresh Booleans choose
// one term of each sum, so summing over them restores it.
type labeller struct {
	job         *work.Job
	vars        *variable.Table
	labels      []label
	byGuard     map[problem.Key][]int
	constraints []problem.Formula
	atMostOne   [][]problem.Formula
	depth       work.Depth
}

func (l *labeller) freshBoolean() problem.Formula {
	return problem.IsSet(l.vars.Add(variable.NewBoolean(variable.Selector)))
}

func (l *labeller) require(f problem.Formula) {
	l.constraints = append(l.constraints, f.Conjuncts()...)
}

// factor adds the labels of one factor of the whole weight.
func (l *labeller) factor(w *problem.Weight) {
	switch {
	case l.isStep(w):
		l.attach(problem.Truth(true), w)
	case l.isTable(w):
		l.table(w)
	case w.Shared():
		l.byCases(problem.Truth(true), w)
	default:
		l.under(problem.Truth(true), w)
	}
}

// isStep reports whether w defines a derived variable from few reals. As one label it gives the SDD nothing to decide.
func (l *labeller) isStep(w *problem.Weight) bool {
	_, defines := problem.AsDefinition(l.job, l.vars, w)
	return defines && len(w.Vars()) <= maxJoined && !slices.ContainsFunc(w.Vars(), l.vars.IsBoolean)
}

func (l *labeller) byCases(guard problem.Formula, w *problem.Weight) {
	for _, c := range problem.Cases(l.job, w) {
		l.attach(problem.And(guard, c.Guard), c.Piece)
	}
}

// under adds labels whose product is w where guard holds, and 1 elsewhere.
func (l *labeller) under(guard problem.Formula, w *problem.Weight) {
	l.job.Step(2)
	if guard.IsFalse() {
		return
	}
	work.Descend(&l.depth, func() bool {
		switch {
		case w.Kind == problem.Choice:
			l.under(problem.And(guard, w.Cond), w.Args[0])
			l.under(problem.And(guard, w.Cond.Not()), w.Args[1])
		case !w.Piecewise && len(w.Vars()) <= maxJoined:
			l.attach(guard, w)
		case w.Kind == problem.Sum:
			l.sum(guard, w.Args)
		case w.Kind == problem.Polynomial && w.Poly.Len() > 1:
			l.sum(guard, byVariables(w.Poly))
		case w.Kind == problem.Polynomial || w.Kind == problem.Product:
			scale, factors := w.Factors()
			l.attach(guard, problem.Number(scale))
			for _, factor := range factors {
				l.under(guard, factor)
			}
		default:
			l.byCases(guard, w)
		}
		return true
	})
}

// byVariables returns the parts of p whose monomials have the same variables.
func byVariables(p symbolic.Poly) []*problem.Weight {
	var terms []symbolic.Poly
	for m, c := range p.Terms() {
		terms = append(terms, m.Times(c))
	}
	slices.SortStableFunc(terms, func(a, b symbolic.Poly) int { return slices.Compare(a.Vars(), b.Vars()) })
	var parts []*problem.Weight
	for len(terms) > 0 {
		n := 1
		for n < len(terms) && slices.Equal(terms[n].Vars(), terms[0].Vars()) {
			n++
		}
		parts, terms = append(parts, problem.FromPoly(terms[0].Add(terms[1:n]...))), terms[n:]
	}
	return parts
}

func (l *labeller) sum(guard problem.Formula, terms []*problem.Weight) {
	if len(terms) == 1 {
		l.attach(guard, terms[0])
		return
	}
	selectors := make([]problem.Formula, len(terms))
	for i, term := range terms {
		selectors[i] = l.freshBoolean()
		l.under(selectors[i], term)
	}
	l.atMostOne = append(l.atMostOne, selectors)
	l.require(problem.Xor(guard, problem.Or(selectors...)).Not())
}

// nested reports whether one rising list of variables holds the other.
func nested(a, b []int) bool { return len(axis.Union(a, b)) == max(len(a), len(b)) }

func (l *labeller) attach(guard problem.Formula, w *problem.Weight) {
	switch {
	case w.IsZero():
		l.require(guard.Not())
		return
	case w.IsOne() || guard.IsFalse():
		return
	}
	vars, same := w.Vars(), l.byGuard[guard.Key()]
	if len(same) > 0 {
		if last := &l.labels[same[len(same)-1]]; nested(last.vars, vars) && last.weight.Degree < maxMerged {
			last.weight, last.vars = problem.Mul(last.weight, w), axis.Union(last.vars, vars)
			return
		}
	}
	l.byGuard[guard.Key()] = append(same, len(l.labels))
	l.labels = append(l.labels, label{guard, w, vars})
}

// maxMerged is the degree up to which labels under one guard become one.
// Larger products are cheaper along the balanced vtree.
const maxMerged = 16
