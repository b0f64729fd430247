package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

const (
	firstPopulation = Real + 1
	maxPopulations  = 30
)

// Population is a finite sort of individuals.
type Population struct {
	Name  string
	Sort  Sort
	Size  int64    // -1 until it is set
	Named []string // distinct members, which count among Size
	Pos   source.Pos
}

// Attribute is a variable for each tuple of individuals.
type Attribute struct {
	Name   string
	Params []Sort
	Sort   Sort
	Pos    source.Pos
}

// IsPopulation reports whether s is a sort of individuals.
func (s Sort) IsPopulation() bool { return s >= firstPopulation && s < firstPopulation+maxPopulations }

// Populations returns the populations, in the order of their declaration.
func (m *Model) Populations() []Population { return m.populations }

// Attributes returns the attributes, in the order of their declaration.
func (m *Model) Attributes() []Attribute { return m.attributes }

// Population returns the index in Populations of a sort of m, or -1.
func (m *Model) Population(s Sort) int {
	if i := int(s) - int(firstPopulation); i >= 0 && i < len(m.populations) {
		return i
	}
	return -1
}

// SortName returns the name of a sort, which may be a population of m.
func (m *Model) SortName(s Sort) string {
	if i := m.Population(s); i >= 0 {
		return m.populations[i].Name
	}
	return s.String()
}

// Sort declares a population of the given size.
func (m *Model) Sort(name string, size int64) Sort {
	sort := m.DeclarePopulation(name, source.Pos{})
	m.SetSize(sort, size)
	return sort
}

// DeclarePopulation declares a sort of individuals, which was read at pos. Its size must be set.
func (m *Model) DeclarePopulation(name string, pos source.Pos) Sort {
	sort := firstPopulation + Sort(len(m.populations))
	switch {
	case name == "Bool" || name == "Real" || slices.ContainsFunc(m.populations, func(p Population) bool { return p.Name == name }):
		m.accept(fmt.Errorf("the sort %s is already declared", source.Shorten(name)))
	case !sort.IsPopulation():
		m.accept(fmt.Errorf("the sorts are past the limit of %d", maxPopulations))
	default:
		m.populations = append(m.populations, Population{Name: name, Sort: sort, Size: -1, Pos: pos})
		return sort
	}
	return 0
}

func (m *Model) population(s Sort) *Population {
	if i := m.Population(s); i >= 0 {
		return &m.populations[i]
	}
	m.accept(fmt.Errorf("expected a population of the model, but found %v", s))
	return &Population{}
}

// SetSize sets the number of individuals in a population, the named ones included.
func (m *Model) SetSize(population Sort, n int64) {
	if n < 0 {
		m.accept(errors.New("the size of a population cannot be negative"))
		return
	}
	m.population(population).Size = n
}

// Individual names a member of a population, distinct from the others that have names.
func (m *Model) Individual(name string, population Sort) *Term {
	p := m.population(population)
	t := &Term{op: OpIndividual, sort: population, owner: m, firstOrder: true, detail: &detail{index: len(p.Named)}}
	if m.err != nil || !m.accept(m.bind(name, symbol{term: t})) {
		return faulty("%w", m.err)
	}
	p.Named = append(p.Named, name)
	return t
}

// DeclareAttribute declares a function from one or more populations to Bool, Real or Integer. The name must be new.
func (m *Model) DeclareAttribute(a Attribute) *Function {
	a.Params = slices.Clone(a.Params)
	params := make([]*Term, len(a.Params))
	for i, sort := range a.Params {
		params[i] = Param(i, m.population(sort).Sort)
	}
	if len(params) == 0 {
		m.accept(errors.New("an attribute needs a parameter"))
	}
	if m.accept(checkSort(a.Sort)); m.err != nil {
		return &Function{Name: a.Name, Body: faulty("%w", m.err)}
	}
	m.attributes = append(m.attributes, a)
	f := &Function{Name: a.Name, Params: a.Params, Body: m.apply(len(m.attributes)-1, params)}
	m.accept(m.bind(a.Name, symbol{function: f}))
	return f
}

func (m *Model) apply(index int, args []*Term) *Term {
	a := m.attributes[index]
	if len(args) != len(a.Params) {
		return faulty("%s takes %s, but has %d", source.Shorten(a.Name), arguments(len(a.Params)), len(args))
	}
	for i, arg := range args {
		if bad := misfit(a.Params[i], arg); bad != nil {
			return bad
		}
	}
	t := inner(OpApply, a.Sort.ofTerm(), int64(a.Sort.ofTerm()-Bool), args...)
	if t.op == 0 || t.owner != nil && t.owner != m {
		return faulty("an attribute is applied to an individual of another model")
	}
	t.owner, t.firstOrder, t.detail = m, true, &detail{index: index}
	return t
}

// Bound returns a new variable over a population, for [Forall], [Exists], [Product] or [Sum] to bind.
func Bound(population Sort) *Term {
	if !population.IsPopulation() {
		return faulty("only a population can be ranged over, and %v is not one", population)
	}
	return &Term{op: OpBound, sort: population, firstOrder: true}
}

// Forall returns the formula that body holds for each individual in place of p, which comes from [Bound].
func Forall(p, body *Term) *Term { return binder(OpForall, Bool, p, body) }

// Exists returns the formula that body holds for some individual in place of p, as a negated OpForall.
func Exists(p, body *Term) *Term { return Not(Forall(p, Not(body))) }

// Product returns the product of body over the individuals in place of p, which comes from [Bound].
func Product(p, body *Term) *Term { return binder(OpProduct, Real, p, body) }

// Sum returns the sum of body over the individuals in place of p, which comes from [Bound].
func Sum(p, body *Term) *Term { return binder(OpSum, Real, p, body) }

func binder(op Op, sort Sort, p, body *Term) *Term {
	if bad := misfit(sort, body); bad != nil {
		return bad
	}
	if p.Err() != nil || p.op != OpBound {
		return faulty("a quantifier, a product or a sum needs a variable over a population")
	}
	degree := int64(body.degree)
	if degree == 1 && op != OpSum { // the product is not linear, whatever the size
		degree = 2
	}
	return inner(op, sort, degree, p, body)
}

func same(a, b *Term) *Term {
	if bad := misfit(sortOf(a), a, b); bad != nil {
		return bad
	}
	if !a.sort.IsPopulation() {
		return faulty("expected an individual, but found a %v term", a.sort)
	}
	return inner(OpSame, Bool, 0, a, b)
}
