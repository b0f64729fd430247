// Package lifted integrates first-order models without grounding them
// (Feldstein and Belle 2021), in the two-variable fragment with real attributes.
//
// It cuts a model into small ground models, for the shared variables, for one
// individual and for one pair, which the ground solver integrates. The
// result is a table of cells, from which the integral follows for any size.
// It can also ground a whole model. Faults abandon the job.
package lifted

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// The most variables and terms that grounding makes.
const (
	maxGroundVars  = 20_000
	maxGroundTerms = 2_000_000
)

// TooLarge is the error of a grounding past its limits.
type TooLarge struct{}

func (TooLarge) Error() string {
	return fmt.Sprintf("grounding goes past the limit of %d variables or %d terms", maxGroundVars, maxGroundTerms)
}

// person is an individual: the named members of a population come first.
type person struct{ population, index int }

// scope gives bound variables their individuals.
type scope map[*model.Term]person

func (s scope) with(bound *model.Term, p person) scope {
	inner := scope{bound: p}
	for b, q := range s {
		if b != bound {
			inner[b] = q
		}
	}
	return inner
}

// Grounder turns the terms of a first-order model into those of a ground one.
// Equal terms become the same pointer. It is for one goroutine.
type Grounder struct {
	job    *work.Job
	source *model.Model
	Model  *model.Model // holds the variables, and nothing else unless the caller adds it
	sizes  []int64

	vars   map[string]*model.Term // by attribute and individuals
	owners [][]person             // of each ground variable
	stems  []string               // the name of its variable or attribute
	free   map[*model.Term][]*model.Term
	done   map[instance]*model.Term
	shapes map[string]*model.Term
	ids    map[*model.Term]int
	depth  work.Depth
}

type instance struct {
	term   *model.Term
	people string
}

// NewGrounder declares the variables of m for populations of the given sizes.
// The model's own variables keep their numbers.
func NewGrounder(job *work.Job, m *model.Model, sizes []int64) *Grounder {
	g := &Grounder{
		job: job, source: m, Model: model.New(), sizes: sizes, vars: map[string]*model.Term{},
		free: map[*model.Term][]*model.Term{}, done: map[instance]*model.Term{}, shapes: map[string]*model.Term{}, ids: map[*model.Term]int{},
	}
	for _, v := range m.Vars() {
		g.Model.Declare(v.Name, v.Sort, v.Pos)
		g.owners, g.stems = append(g.owners, nil), append(g.stems, v.Name)
	}
	for i, a := range m.Attributes() {
		g.declare(i, a, nil)
	}
	return g
}

// Reuse makes g produce terms over an earlier grounding of the same model and sizes.
func (g *Grounder) Reuse(ground *model.Model) {
	g.Model = ground
	for key, t := range g.vars {
		g.vars[key] = ground.Vars()[t.Var()].Term
	}
}

func (g *Grounder) declare(index int, a model.Attribute, people []person) {
	if len(people) < len(a.Params) {
		population := g.source.Population(a.Params[len(people)])
		for i := range g.sizes[population] {
			g.declare(index, a, append(people, person{population, int(i)}))
		}
		return
	}
	if len(g.owners) >= maxGroundVars+len(g.source.Vars()) {
		work.Abandon(TooLarge{})
	}
	names := make([]string, len(people))
	for i, p := range people {
		population := g.source.Populations()[p.population]
		if names[i] = population.Name + "#" + strconv.Itoa(p.index+1); p.index < len(population.Named) {
			names[i] = population.Named[p.index]
		}
	}
	name := a.Name + "(" + strings.Join(names, ",") + ")"
	for g.Model.Lookup(name) != nil {
		name += "'"
	}
	g.vars[fmt.Sprint(index, people)] = g.Model.Declare(name, a.Sort, a.Pos)
	g.owners, g.stems = append(g.owners, slices.Clone(people)), append(g.stems, a.Name)
}

// Columns returns the ground variables that m declares, and those of its attributes on its named members.
// The grounder is of m, or of a copy with more symbols.
func (g *Grounder) Columns(m *model.Model) (vars []int) {
	for v, owners := range g.owners {
		isAnonymous := func(p person) bool { return p.index >= len(m.Populations()[p.population].Named) }
		if (m.Lookup(g.stems[v]) != nil || m.Function(g.stems[v]) != nil) && !slices.ContainsFunc(owners, isAnonymous) {
			vars = append(vars, v)
		}
	}
	return vars
}

// Ground gives the grounder's model the support and weight of the first-order one, and returns it.
func (g *Grounder) Ground() *model.Model {
	for _, t := range g.source.Support() {
		g.Model.Assert(g.Term(t))
	}
	if w := g.source.Weight(); w != nil {
		g.Model.SetWeight(g.Term(w))
	}
	work.Abandon(g.Model.Err())
	return g.Model
}

// Term grounds a term with no free variable. It passes nil through.
func (g *Grounder) Term(t *model.Term) *model.Term {
	if t == nil {
		return nil
	}
	return g.instance(t, nil)
}

// freeIn returns the bound variables that are free in t.
func (g *Grounder) freeIn(t *model.Term) []*model.Term {
	return freeIn(t, g.free, &g.depth)
}

func freeIn(t *model.Term, memo map[*model.Term][]*model.Term, depth *work.Depth) []*model.Term {
	switch {
	case !t.FirstOrder():
		return nil
	case t.Op() == model.OpBound:
		return []*model.Term{t}
	}
	free, done := memo[t]
	if done {
		return free
	}
	for _, arg := range t.Args() {
		for _, b := range work.Descend(depth, func() []*model.Term { return freeIn(arg, memo, depth) }) {
			if !slices.Contains(free, b) && (!isBinder(t) || b != t.Args()[0]) {
				free = append(free, b)
			}
		}
	}
	memo[t] = free
	return free
}

func isBinder(t *model.Term) bool { return folds[t.Op()] != nil }

// folds holds what each binder does with the instances of its body.
var folds = map[model.Op]func(...*model.Term) *model.Term{model.OpForall: model.And, model.OpProduct: model.Mul, model.OpSum: model.Add}

func (g *Grounder) person(t *model.Term, s scope) person {
	if t.Op() == model.OpIndividual {
		return person{g.source.Population(t.Sort()), t.Var()}
	}
	p, bound := s[t]
	if !bound {
		work.Abandon(source.Pos{}.Errorf("a variable over a population stands outside its quantifier"))
	}
	return p
}

func (g *Grounder) people(terms []*model.Term, s scope) []person {
	people := make([]person, len(terms))
	for i, t := range terms {
		people[i] = g.person(t, s)
	}
	return people
}

func (g *Grounder) instance(t *model.Term, s scope) *model.Term {
	key := instance{term: t}
	if free := g.freeIn(t); len(free) > 0 {
		key.people = fmt.Sprint(g.people(free, s))
	}
	result, done := g.done[key]
	if !done {
		if g.job.Step(2); len(g.done) > maxGroundTerms {
			work.Abandon(TooLarge{})
		}
		result = g.intern(work.Descend(&g.depth, func() *model.Term { return g.build(t, s) }))
		if err := result.Err(); err != nil {
			work.Abandon(t.Pos().Errorf("once it is grounded, %w", err))
		}
		g.done[key] = result
	}
	return result
}

func (g *Grounder) build(t *model.Term, s scope) *model.Term {
	args := t.Args()
	switch t.Op() {
	case model.OpVar:
		return g.Model.Vars()[t.Var()].Term
	case model.OpApply:
		return g.vars[fmt.Sprint(t.Var(), g.people(args, s))]
	case model.OpSame:
		return truth(g.person(args[0], s) == g.person(args[1], s))
	case model.OpForall, model.OpProduct, model.OpSum:
		population := g.source.Population(args[0].Sort())
		if population < 0 || g.sizes[population] > maxGroundTerms {
			work.Abandon(TooLarge{})
		}
		each := make([]*model.Term, g.sizes[population])
		for i := range each {
			each[i] = g.instance(args[1], s.with(args[0], person{population, i}))
		}
		return folds[t.Op()](each...)
	}
	if len(args) == 0 {
		return t
	}
	ground := make([]*model.Term, len(args))
	for i, arg := range args {
		ground[i] = g.instance(arg, s)
	}
	return t.With(ground...)
}

func truth(holds bool) *model.Term {
	if holds {
		return model.True()
	}
	return model.False()
}

// intern returns the one term that stands for all with the operator and arguments of t.
func (g *Grounder) intern(t *model.Term) *model.Term {
	if _, known := g.ids[t]; known || t.Err() != nil {
		return t
	}
	var w wire.Writer
	w.Uint(int(t.Op()))
	w.Uint(t.Var())
	t.Number().Encode(&w)
	for _, arg := range t.Args() {
		w.Uint(g.ids[g.intern(arg)])
	}
	if known := g.shapes[string(w.Buf)]; known != nil {
		return known
	}
	g.shapes[string(w.Buf)], g.ids[t] = t, len(g.ids)
	return t
}
