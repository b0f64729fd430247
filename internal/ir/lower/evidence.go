package lower

import (
	"errors"
	"iter"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxUncertain bounds the equalities in one piece of evidence that may each
// lie on a point mass or not, since every choice among them is tried.
const maxUncertain = 12

// maxAlternatives bounds the ways in which the disjunctions of equalities in one piece of evidence can hold.
const maxAlternatives = 1 << 10

// Evidence is a formula to condition on: a disjunction of observations.
type Evidence []observation

// observation is a conjunction.
type observation struct {
	certain   *problem.Weight   // the conjuncts whose likelihood is not in doubt
	densities int               // the deltas among them
	uncertain []*problem.Weight // the differences of equalities that may lie on a point mass
	events    []*problem.Weight // the indicators of those
}

// Evidence lowers a formula, which may be nil. The variables that have point masses must be marked.
func (l *Lowerer) Evidence(t *model.Term) (e Evidence) {
	if t == nil {
		t = model.True()
	}
	for _, terms := range l.Alternatives(t) {
		e = append(e, l.observation(terms))
	}
	return e
}

// Observes reports whether evidence may condition on a density.
func (l *Lowerer) Observes(t *model.Term) bool {
	return slices.ContainsFunc(Conjuncts(t), func(t *model.Term) bool { return t.Op() == model.OpEq && !l.IsEvent(t) || l.isDisjunction(t) })
}

// isDisjunction reports whether t is one whose arguments each observe a real.
func (l *Lowerer) isDisjunction(t *model.Term) bool {
	observes := func(t *model.Term) bool {
		return t.Op() == model.OpEq && (l.natureOf(t.Args()[0])|l.natureOf(t.Args()[1]))&ofReals != 0
	}
	return t.Op() == model.OpOr && !slices.ContainsFunc(t.Args(), func(arg *model.Term) bool { return !slices.ContainsFunc(Conjuncts(arg), observes) })
}

// Alternatives multiplies out such disjunctions among the conjuncts of t.
func (l *Lowerer) Alternatives(t *model.Term) [][]*model.Term {
	ways := [][]*model.Term{nil}
	for _, conjunct := range Conjuncts(t) {
		if !l.isDisjunction(conjunct) {
			for i := range ways {
				ways[i] = append(ways[i], conjunct)
			}
			continue
		}
		if len(ways)*len(conjunct.Args()) > maxAlternatives {
			work.Abandon(errors.New("the evidence has more alternatives among equalities than the limit of 1024"))
		}
		var next [][]*model.Term
		for _, way := range ways {
			for _, arg := range conjunct.Args() {
				next = append(next, slices.Concat(way, Conjuncts(arg)))
			}
		}
		ways = next
	}
	return ways
}

// CurvedEvidence returns the error of an equality in evidence that is not piecewise linear.
func CurvedEvidence(t *model.Term) error {
	return t.Pos().Errorf("an equality in evidence must be between piecewise-linear terms; observe the variable itself")
}

func (l *Lowerer) observation(terms []*model.Term) (o observation) {
	var factors []*problem.Weight
	solved := map[int]symbolic.Linear{} // the plain equalities so far, in reduced echelon form
	var open []int                      // the solved variables whose values hold others
	for _, t := range terms {
		if t.Op() != model.OpEq || l.IsEvent(t) {
			factors = append(factors, l.Weight(t))
			continue
		}
		w := l.difference(t)
		if !isLinear(w) {
			work.Abandon(CurvedEvidence(t))
		}
		form, linear := w.Linear()
		if !linear || slices.ContainsFunc(w.Vars(), l.Vars.HasPointMass) {
			if !slices.ContainsFunc(o.uncertain, func(u *problem.Weight) bool { return u.ID == w.ID }) {
				o.uncertain, o.events = append(o.uncertain, w), append(o.events, problem.Indicator(l.in(w, origin())))
			}
			continue
		}
		rest := form.Substitute(solved)
		if len(rest.Terms) == 0 { // the earlier equalities decide this one
			factors = append(factors, problem.Indicator(problem.Truth(rest.Const.IsZero())))
			continue
		}
		v := rest.Terms[0].Var
		value := rest.Solve(v)
		for _, u := range open {
			solved[u] = solved[u].Substitute(map[int]symbolic.Linear{v: value})
		}
		if len(value.Terms) > 0 {
			open = append(open, v)
		}
		if form.Terms[0].Coef.Sign() < 0 {
			form = form.Scale(symbolic.Int(-1))
		}
		solved[v], factors, o.densities = value, append(factors, problem.Dirac(form)), o.densities+1
	}
	if len(o.uncertain) > maxUncertain {
		work.Abandon(errors.New("the evidence has more equalities on point masses or piecewise terms than the limit of 12"))
	}
	o.certain = problem.Mul(factors...)
	return o
}

// Orders returns the least and the most deltas that a likelihood has.
func (e Evidence) Orders() (least, most int) {
	least = e[0].densities
	for _, o := range e {
		least, most = min(least, o.densities), max(most, o.densities+len(o.uncertain))
	}
	return least, most
}

// IsCertain reports whether the evidence has only one likelihood.
func (e Evidence) IsCertain() bool {
	least, most := e.Orders()
	return least == most
}

// Weights returns weights that tie together the variables that some likelihood does.
func (e Evidence) Weights() (weights []*problem.Weight) {
	for _, o := range e {
		weights = append(weights, o.certain)
		for _, w := range o.uncertain {
			var sum symbolic.Linear
			for _, v := range w.Vars() {
				sum.Terms = append(sum.Terms, symbolic.Term{Var: v, Coef: symbolic.Int(1)})
			}
			if len(sum.Terms) > 0 {
				weights = append(weights, problem.Dirac(sum))
			}
		}
	}
	return weights
}

// Likelihoods yields the weights that the evidence may stand for. An
// equality is an indicator if it lies on a point mass, and a delta if it lies on
// a density. Those with fewer deltas come first, and the first whose integral is
// not zero is the one that is meant.
func (e Evidence) Likelihoods(job *work.Job) iter.Seq[*problem.Weight] {
	return func(yield func(*problem.Weight) bool) {
		least, most := e.Orders()
		for densities := least; densities <= most; densities++ {
			var terms []*problem.Weight
			for _, o := range e {
				terms = append(terms, o.terms(job, densities-o.densities)...)
			}
			if len(e) > 1 {
				terms = united(terms)
			}
			if !yield(problem.Add(terms...)) {
				return
			}
		}
	}
}

// terms returns the ways in which so many of the uncertain equalities lie on densities.
func (o observation) terms(job *work.Job, densities int) (terms []*problem.Weight) {
	for subset := range uint(1) << len(o.uncertain) {
		if bits.OnesCount(subset) != densities {
			continue
		}
		factors := []*problem.Weight{o.certain}
		for i, w := range o.uncertain {
			if subset>>i&1 == 1 {
				factors = append(factors, problem.DiracOf(job, w))
			} else {
				factors = append(factors, o.events[i])
			}
		}
		terms = append(terms, problem.Mul(factors...))
	}
	return terms
}

// united returns one term for all those with the same deltas, which holds where any of their conditions does.
func united(terms []*problem.Weight) (list []*problem.Weight) {
	var masses []*problem.Weight
	var ways [][]problem.Formula
	for _, term := range terms {
		scale, factors := term.Factors()
		conditions := []problem.Formula{problem.Truth(!scale.IsZero())}
		mass := problem.Mul(slices.DeleteFunc(factors, func(w *problem.Weight) bool {
			f, isCondition := w.Condition()
			if isCondition {
				conditions = append(conditions, f)
			}
			return isCondition
		})...)
		i := slices.IndexFunc(masses, func(w *problem.Weight) bool { return w.ID == mass.ID })
		if i < 0 {
			i, masses, ways = len(masses), append(masses, mass), append(ways, nil)
		}
		ways[i] = append(ways[i], problem.And(conditions...))
	}
	for i, mass := range masses {
		list = append(list, problem.Mul(mass, problem.Indicator(problem.Or(ways[i]...))))
	}
	return list
}
