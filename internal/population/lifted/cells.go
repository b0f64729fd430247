package lifted

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
)

// maxConditions bounds the conditions on one individual that pairs see, and those on shared variables that individuals see.
const maxConditions = 10

// templates is a model's rules, instantiated on the named individuals and on
// two anonymous ones of each population, and sorted by whom they speak of.
type templates struct {
	*Grounder
	named []int // by population

	terms      map[group][]*model.Term // formulas that must hold, and factors
	given      map[group][]*model.Term
	tallies    map[group]*[maxCounts][]*model.Term // what the group adds to each count
	vars       map[group][]int
	conditions map[group][]*model.Term // the formulas of the shared variables, or of one individual, that others see
	reals      []int                   // the shared numbers that others see as such
	signs      map[string]bool

	places map[placed]source.Pos // of the rule of each term
	groups map[*model.Term]group
}

// group is a set of anonymous individuals: bit 2p is the first of population p, and bit 2p+1 the second.
type group uint64

const firsts group = 0x5555555555555555

func (t *templates) groupOf(people ...person) (g group) {
	for _, p := range people {
		if anonymous := p.index - t.named[p.population]; anonymous >= 0 {
			g |= 1 << (2*p.population + anonymous)
		}
	}
	return g
}

// pair returns the group of two individuals of the populations p ≤ q.
func pair(p, q int) group {
	if p == q {
		return 3 << (2 * p)
	}
	return 1<<(2*p) | 1<<(2*q)
}

type placed struct {
	group
	*model.Term
}

func newTemplates(n *normalizer) *templates {
	t := &templates{
		terms: map[group][]*model.Term{}, given: map[group][]*model.Term{}, tallies: map[group]*[maxCounts][]*model.Term{}, signs: n.signs,
		vars: map[group][]int{}, conditions: map[group][]*model.Term{}, groups: map[*model.Term]group{}, places: map[placed]source.Pos{},
	}
	var sizes []int64
	for _, p := range n.model.Populations() {
		t.named, sizes = append(t.named, len(p.Named)), append(sizes, int64(len(p.Named)+2))
	}
	t.Grounder = NewGrounder(n.job, n.model, sizes)
	for v, owners := range t.owners {
		t.vars[t.groupOf(owners...)] = append(t.vars[t.groupOf(owners...)], v)
	}
	for _, r := range n.rules {
		t.instantiate(r, nil, nil)
	}
	return t
}

// instantiate binds the variables of a rule in every way that stands for a kind of tuple.
func (t *templates) instantiate(r rule, s scope, people []person) {
	if len(people) < len(r.bound) {
		b := r.bound[len(people)]
		population := t.source.Population(b.Sort())
		for i := range int(t.sizes[population]) {
			t.instantiate(r, s.with(b, person{population, i}), append(people, person{population, i}))
		}
		return
	}
	g := t.groupOf(people...)
	if g&^firsts != 0 && g != pair(people[0].population, people[0].population) {
		return // a second individual only stands beside the first of its population
	}
	term := t.instance(r.body, s)
	switch t.places[placed{g, term}] = r.pos; r.role {
	case ofModel:
		t.terms[g] = append(t.terms[g], term)
	case ofEvidence:
		t.given[g] = append(t.given[g], term)
	default:
		if t.tallies[g] == nil {
			t.tallies[g] = new([maxCounts][]*model.Term)
		}
		t.tallies[g][r.role-firstTally] = append(t.tallies[g][r.role-firstTally], term)
	}
}

// anonymous returns the groups, but for that of nobody, in rising order.
func (t *templates) anonymous() (groups []group) {
	for p := range t.named {
		groups = append(groups, 1<<(2*p))
		for q := range p + 1 {
			groups = append(groups, pair(q, p))
		}
	}
	slices.Sort(groups)
	return groups
}

// counted returns all that a group adds to the counts.
func (t *templates) counted(g group) []*model.Term {
	if t.tallies[g] == nil {
		return nil
	}
	return slices.Concat(t.tallies[g][:]...)
}

// connect finds what each group needs to know of the smaller ones.
func (t *templates) connect() {
	for _, g := range t.anonymous() {
		for _, term := range t.terms[g] {
			t.checkEquations(term, g, t.places[placed{g, term}], map[*model.Term]bool{})
		}
		for _, term := range t.given[g] {
			t.checkObservations(term, g, t.places[placed{g, term}])
		}
		for _, term := range slices.Concat(t.terms[g], t.given[g], t.counted(g)) {
			t.expose(term, g, t.places[placed{g, term}], map[*model.Term]bool{})
		}
	}
}

// checkObservations refuses evidence that may observe only reals of a smaller group, since each tuple would do so again.
func (t *templates) checkObservations(given *model.Term, own group, pos source.Pos) {
	isReal := func(term *model.Term) bool {
		return term.Op() == model.OpVar && t.Model.Vars()[term.Var()].Sort == model.Real
	}
	for _, conjunct := range lower.Conjuncts(given) {
		parts := []*model.Term{conjunct}
		if conjunct.Op() == model.OpOr {
			parts = lower.Conjuncts(conjunct.Args()...)
		}
		for _, part := range parts {
			if part.Op() == model.OpEq && holds(part, isReal) && !holds(part, func(v *model.Term) bool { return isReal(v) && t.groupIn(v)&^varies == own }) {
				refuse(pos, observedAgain)
			}
		}
	}
}

const observedAgain = "the evidence observes a real that does not belong to all the individuals bound here"

// checkEquations refuses a formula that may give a value to a real of a smaller
// group, since the template of that group would not see it.
func (t *templates) checkEquations(term *model.Term, own group, pos source.Pos, seen map[*model.Term]bool) {
	if seen[term] {
		return
	}
	seen[term] = true
	switch args := term.Args(); term.Op() {
	case model.OpEq:
		i := slices.IndexFunc(args, func(arg *model.Term) bool { return arg.Op() == model.OpVar })
		if i >= 0 && t.groupIn(args[i])&^varies != own {
			refuse(pos, "an equality gives a value to a real that does not belong to all the individuals bound here")
		}
	case model.OpImplies, model.OpIte:
		args = args[1:]
		fallthrough
	case model.OpAnd, model.OpOr:
		for _, arg := range args {
			if arg.Sort() == model.Bool {
				work.Descend(&t.depth, func() bool { t.checkEquations(arg, own, pos, seen); return true })
			}
		}
	}
}

// groupIn returns the anonymous individuals of whom a ground term speaks. Its top bit is set if the term has a variable.
func (t *templates) groupIn(term *model.Term) group {
	g, done := t.groups[term]
	if !done {
		if term.Op() == model.OpVar {
			g = t.groupOf(t.owners[term.Var()]...) | varies
		}
		for _, arg := range term.Args() {
			g |= work.Descend(&t.depth, func() group { return t.groupIn(arg) })
		}
		t.groups[term] = g
	}
	return g
}

const varies group = 1 << 63

// expose finds what a term of the group own needs to know of smaller groups: their largest formulas, and shared reals.
func (t *templates) expose(term *model.Term, own group, pos source.Pos, seen map[*model.Term]bool) {
	if seen[term] || t.groupIn(term) == 0 {
		return
	}
	if seen[term] = true; term.Pos().IsValid() && term.Op() != model.OpVar {
		pos = term.Pos()
	}
	switch g := t.groupIn(term) &^ varies; {
	case g == own || term.Sort() == model.Real && term.Op() != model.OpVar:
		for _, arg := range term.Args() {
			work.Descend(&t.depth, func() bool { t.expose(arg, own, pos, seen); return true })
		}
	case term.Sort() == model.Bool:
		if g&firsts == 0 && g != 0 {
			term, g = t.mirrored(term, g), g>>1
		}
		if !slices.Contains(t.conditions[g], term) {
			t.conditions[g] = append(t.conditions[g], term)
		}
		if len(t.conditions[g]) > maxConditions {
			refuse(pos, fmt.Sprintf("more than %d conditions tie an individual to others", maxConditions))
		}
		if g != 0 { // it is integrated with the individual, and may need the shared variables in turn
			t.expose(term, g, pos, map[*model.Term]bool{})
		}
	case g != 0:
		refuse(pos, "a real attribute of one individual is tied to another individual, other than through a condition on it alone")
	case !slices.Contains(t.reals, term.Var()):
		t.reals = append(t.reals, term.Var())
	}
}

// mirrored returns a term of one individual of a population as a term of its other one.
func (t *templates) mirrored(term *model.Term, from group) *model.Term {
	to := from << 1
	if from&firsts == 0 {
		to = from >> 1
	}
	renamed := map[*model.Term]*model.Term{}
	for i, v := range t.vars[from] {
		renamed[t.Model.Vars()[v].Term] = t.Model.Vars()[t.vars[to][i]].Term
	}
	var rename func(term *model.Term) *model.Term
	rename = func(term *model.Term) *model.Term {
		if renamed[term] == nil && t.groupIn(term)&from != 0 {
			args := slices.Clone(term.Args())
			for i, arg := range args {
				args[i] = work.Descend(&t.depth, func() *model.Term { return rename(arg) })
			}
			renamed[term] = t.intern(term.With(args...))
		}
		if renamed[term] != nil {
			return renamed[term]
		}
		return term
	}
	return rename(term)
}

// setting gives the conditions the truth values in the bits of n.
func setting(conditions []*model.Term, n int) map[*model.Term]*model.Term {
	values := map[*model.Term]*model.Term{}
	for i, c := range conditions {
		values[c] = truth(n>>i&1 == 1)
	}
	return values
}

// inSetting returns the formula that the conditions have the truth values in the bits of n.
func inSetting(conditions []*model.Term, n int) *model.Term {
	literals := slices.Clone(conditions)
	for i, c := range conditions {
		if n>>i&1 == 0 {
			literals[i] = model.Not(c)
		}
	}
	return model.And(literals...)
}
