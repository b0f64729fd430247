package lifted

import (
	"cmp"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
)

// NotLiftable is the error of a model outside the fragment. It has the position of the construct at fault.
type NotLiftable struct{ Err error }

func (e NotLiftable) Error() string { return e.Err.Error() }

func (e NotLiftable) Unwrap() error { return e.Err }

func refuse(pos source.Pos, why string) {
	work.Abandon(NotLiftable{pos.Errorf("the model cannot be lifted: %s", why)})
}

// maxRules bounds the normal form, which does not share subterms that hold binders.
const maxRules = 10_000

// rule is a formula or a factor, with no binder inside, for all tuples of at most two individuals.
type rule struct {
	bound []*model.Term
	body  *model.Term
	pos   source.Pos
	role  role
}

// role says what the body of a rule is. From firstTally on it is what a tuple adds to a count.
type role int

const (
	ofModel role = iota
	ofEvidence
	firstTally
)

// normalizer brings a model to a product of rules, in a copy of it that has
// room for the attributes that Skolemisation adds.
type normalizer struct {
	job    *work.Job
	source *model.Model
	model  *model.Model
	copied map[*model.Term]*model.Term
	rules  []rule
	signs  map[string]bool // the names of the attributes that weigh -1

	free     map[*model.Term][]*model.Term
	binding  map[*model.Term]bool        // the term holds a binder
	equating map[*model.Term]bool        // an equality in the term may have a guard
	named    map[*model.Term]*model.Term // each formula, with its quantifiers replaced by attributes
	depth    work.Depth
}

func newNormalizer(job *work.Job, m *model.Model) *normalizer {
	n := &normalizer{
		job: job, source: m, model: model.New(), copied: map[*model.Term]*model.Term{}, signs: map[string]bool{},
		free: map[*model.Term][]*model.Term{}, binding: map[*model.Term]bool{}, equating: map[*model.Term]bool{}, named: map[*model.Term]*model.Term{},
	}
	for _, v := range m.Vars() {
		n.copied[v.Term] = n.model.Declare(v.Name, v.Sort, v.Pos)
	}
	for _, p := range m.Populations() {
		sort := n.model.DeclarePopulation(p.Name, p.Pos)
		for _, name := range p.Named {
			n.copied[m.Lookup(name)] = n.model.Individual(name, sort)
		}
	}
	for _, a := range m.Attributes() {
		if n.model.DeclareAttribute(a); len(a.Params) > 2 {
			refuse(a.Pos, "an attribute has more than two parameters")
		}
	}
	return n
}

// copy returns t in the normalizer's own model. It passes nil through.
func (n *normalizer) copy(t *model.Term) *model.Term {
	result, done := n.copied[t]
	if done || t == nil {
		return result
	}
	args := make([]*model.Term, len(t.Args()))
	for i, arg := range t.Args() {
		args[i] = work.Descend(&n.depth, func() *model.Term { return n.copy(arg) })
	}
	switch {
	case t.Op() == model.OpApply:
		result = n.model.Function(n.model.Attributes()[t.Var()].Name).Of(args...).At(t.Pos())
	case len(args) == 0:
		result = t
	default:
		result = t.With(args...)
	}
	n.copied[t] = result
	return result
}

func (n *normalizer) binds(t *model.Term) bool {
	if t == nil || !t.FirstOrder() {
		return false
	}
	result, done := n.binding[t]
	if !done {
		result = isBinder(t) || work.Descend(&n.depth, func() bool { return slices.ContainsFunc(t.Args(), n.binds) })
		n.binding[t] = result
	}
	return result
}

// context is where a term stands: under binders, and where guards hold.
type context struct {
	rule
	guards []*model.Term
}

func (c context) under(binder *model.Term) context {
	c.bound, c.pos = append(slices.Clip(c.bound), binder.Args()[0]), binder.Pos()
	return c
}

func (n *normalizer) where(c context, guard *model.Term) context {
	c.guards = append(slices.Clip(c.guards), n.withoutBinders(guard))
	return c
}

// add makes rules of a formula that must hold or a factor. It pulls binders
// out, and keeps the syntax that gives an equality its guard.
func (n *normalizer) add(c context, t *model.Term) {
	if n.job.Step(2); len(n.rules) > maxRules {
		refuse(cmp.Or(c.pos, n.rules[len(n.rules)-1].pos), "it has too many quantifiers and products")
	}
	args := t.Args()
	descend := func(c context, t *model.Term) { work.Descend(&n.depth, func() bool { n.add(c, t); return true }) }
	switch op := t.Op(); {
	case op == model.OpAnd && t.FirstOrder(), op == model.OpMul && t.FirstOrder() && !isDensity(t):
		for _, arg := range args {
			descend(c, arg)
		}
	case !n.binds(t):
		n.emit(c, t)
	case isBinder(t):
		descend(c.under(t), args[1])
	case op == model.OpImplies:
		descend(n.where(c, args[0]), args[1])
	case op == model.OpIte:
		descend(n.where(c, args[0]), args[1])
		descend(n.where(c, model.Not(args[0])), args[2])
	case op == model.OpPow:
		count, _ := args[1].Number().Int64()
		for range count {
			descend(c, args[0])
		}
	case op == model.OpAdd && holds(t, is(model.OpProduct)):
		// A fresh attribute chooses a term, and counts once where the guards fail.
		first := n.fresh(c.bound, c.pos)
		n.emit(context{rule: c.rule}, model.Implies(first, model.And(c.guards...)))
		descend(n.where(c, first), args[0])
		descend(n.where(c, model.Not(first)), model.Add(args[1:]...))
	default:
		n.emit(c, n.withoutBinders(t))
	}
}

// addSoft adds a query as a factor, in which equalities have no special meaning.
func (n *normalizer) addSoft(t *model.Term) {
	from := len(n.rules)
	n.add(context{}, t)
	for i := range n.rules[from:] {
		n.rules[from+i].body = asFactor(n.rules[from+i].body)
	}
}

// addEvidence makes a rule of each conjunct, so that an equality is an observation where it would be in the grounding.
func (n *normalizer) addEvidence(c context, t *model.Term) {
	n.job.Step(2)
	switch c.role = ofEvidence; {
	case t.Op() == model.OpForall:
		work.Descend(&n.depth, func() bool { n.addEvidence(c.under(t), t.Args()[1]); return true })
	case t.Op() == model.OpAnd && n.binds(t):
		for _, arg := range lower.Conjuncts(t) {
			n.addEvidence(c, arg)
		}
	case t.Op() == model.OpOr && slices.ContainsFunc(t.Args(), n.observesAll):
		refuse(t.Pos(), "the evidence has an alternative that observes a whole population")
	default:
		n.emit(c, n.withoutBinders(t))
	}
}

func (n *normalizer) observesAll(t *model.Term) bool {
	return slices.ContainsFunc(lower.Conjuncts(t), func(t *model.Term) bool { return t.Op() == model.OpForall && n.holdsEquation(t) })
}

func isDensity(t *model.Term) bool {
	name, _ := t.Density()
	return name != ""
}

// holds reports whether some subterm of t, which may be nil, passes a test.
func holds(t *model.Term, test func(*model.Term) bool) bool {
	seen := map[*model.Term]bool{nil: true}
	for stack := []*model.Term{t}; len(stack) > 0; {
		if t, stack = stack[len(stack)-1], stack[:len(stack)-1]; seen[t] {
			continue
		} else if test(t) {
			return true
		}
		seen[t], stack = true, append(stack, t.Args()...)
	}
	return false
}

func is(op model.Op) func(*model.Term) bool { return func(t *model.Term) bool { return t.Op() == op } }

func (n *normalizer) emit(c context, t *model.Term) {
	for _, guard := range slices.Backward(c.guards) {
		if t.Sort() == model.Bool {
			t = model.Implies(guard, t)
		} else {
			t = model.Ite(guard, t, model.Int(1))
		}
	}
	if len(c.bound) > 2 {
		refuse(c.pos, "more than two variables are bound at once")
	}
	work.Abandon(t.Err())
	n.rules = append(n.rules, rule{c.bound, t, c.pos, c.role})
}

// freshName returns the name that the next new symbol gets.
func (n *normalizer) freshName() string {
	name := "'"
	for n.model.Lookup(name) != nil || n.model.Function(name) != nil || n.source.Lookup(name) != nil || n.source.Function(name) != nil {
		name += "'"
	}
	return name
}

// fresh returns a new Boolean of some bound variables.
func (n *normalizer) fresh(bound []*model.Term, pos source.Pos) *model.Term {
	name := n.freshName()
	if len(bound) == 0 {
		return n.model.Bool(name)
	}
	if len(bound) > 2 {
		refuse(pos, "more than two variables are bound at once")
	}
	a := model.Attribute{Name: name, Sort: model.Bool}
	for _, b := range bound {
		a.Params = append(a.Params, b.Sort())
	}
	return n.model.DeclareAttribute(a).Of(bound...)
}

func asFactor(t *model.Term) *model.Term {
	if t.Sort() == model.Bool {
		return indicator(t)
	}
	return t
}

func indicator(f *model.Term) *model.Term { return model.Ite(f, model.Int(1), model.Int(0)) }

// withoutBinders replaces each quantified formula in t by a fresh attribute.
//
// It is Skolemisation with negative weights (Van den Broeck, Meert and
// Darwiche 2014). With u for "the body holds for all" and a second attribute
// s: [u] = A and [¬u] = 1 - A, where A is the product of the bodies. So u
// forces s, s forces every body, and s without u weighs -1.
func (n *normalizer) withoutBinders(t *model.Term) *model.Term {
	if !n.binds(t) {
		return t
	}
	result, done := n.named[t]
	if done {
		return result
	}
	args := slices.Clone(t.Args())
	for i, arg := range args {
		args[i] = work.Descend(&n.depth, func() *model.Term { return n.withoutBinders(arg) })
	}
	switch t.Op() {
	case model.OpProduct:
		refuse(t.Pos(), "a product over a population stands inside a comparison or a function")
	case model.OpForall:
		outer := context{rule: rule{bound: freeIn(t, n.free, &n.depth), pos: t.Pos()}}
		u := n.fresh(outer.bound, t.Pos())
		n.signs[n.freshName()] = true
		s := n.fresh(outer.bound, t.Pos())
		n.emit(outer, model.Ite(u, indicator(s), model.Ite(s, model.Int(-1), model.Int(1))))
		n.emit(outer.under(t), indicator(model.Implies(s, args[1])))
		result = u
	default:
		result = t.With(args...)
	}
	n.named[t] = result
	return result
}
