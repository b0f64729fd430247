// Package model states problems of weighted model integration: real, integer
// and Boolean variables, a support, a weight and queries.
//
// It checks that terms are well sorted and that constant parameters are valid, and it
// folds constants. Otherwise it keeps terms as they were written, and solves nothing.
package model

import (
	"errors"
	"fmt"

	"github.com/xsdd-go/xsdd/internal/base/annex"
	"github.com/xsdd-go/xsdd/internal/base/source"
)

// Model is a problem of weighted model integration. One goroutine builds it;
// after that any number may read it. A step that is misused changes nothing
// but Err, so it is enough to check once, at the end.
//
// The slices that its methods return must not be changed.
type Model struct {
	vars        []Variable
	functions   []*Function
	populations []Population
	attributes  []Attribute
	names       map[string]symbol
	support     []*Term
	weight      *Term
	queries     []Query
	doubts      source.Doubts // about the text from which it was read
	derived     annex.Slot
	err         error
}

func init() {
	source.DoubtsOf = func(m any) *source.Doubts { return &m.(*Model).doubts }
	annex.Of = func(m any) *annex.Slot { return &m.(*Model).derived }
}

// symbol is what a name stands for: a term, a function, or both if the function has no parameters.
type symbol struct {
	term     *Term
	function *Function
}

// Variable is a declared variable.
type Variable struct {
	Name string
	Sort Sort
	Pos  source.Pos
	Term *Term
}

// Query asks for the probability of a Bool term or the expectation of a Real one.
type Query struct {
	Name  string // may be empty
	Term  *Term
	Given *Term // the evidence, or nil
	Pos   source.Pos
}

// New returns a model with no variables, whose support is true and whose weight is 1.
func New() *Model { return new(Model) }

// Err returns the first misuse of m, or nil.
func (m *Model) Err() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	return m.err
}

// accept records err if it is the first, and reports whether it is nil.
func (m *Model) accept(err error) bool {
	if m.err == nil {
		m.err = err
	}
	return err == nil
}

// Real declares a real variable.
func (m *Model) Real(name string) *Term { return m.Declare(name, Real, source.Pos{}) }

// Integer declares a variable that is summed over the whole numbers. Its term is Real.
func (m *Model) Integer(name string) *Term { return m.Declare(name, Integer, source.Pos{}) }

// Bool declares a Boolean variable.
func (m *Model) Bool(name string) *Term { return m.Declare(name, Bool, source.Pos{}) }

// Declare declares a variable that was read at pos. The name must be new.
func (m *Model) Declare(name string, sort Sort, pos source.Pos) *Term {
	t := &Term{op: OpVar, sort: sort.ofTerm(), owner: m, detail: &detail{index: len(m.vars), pos: pos}}
	if t.sort == Real {
		t.degree = 1
	}
	err := checkSort(sort)
	if err == nil {
		err = m.bind(name, symbol{term: t})
	}
	if !m.accept(err) {
		return faulty("%w", err)
	}
	m.vars = append(m.vars, Variable{Name: name, Sort: sort, Pos: pos, Term: t})
	return t
}

func checkSort(sort Sort) error {
	if sort != Bool && sort != Real && sort != Integer {
		return errors.New("a sort must be Bool, Real or Integer")
	}
	return nil
}

// ofTerm returns the sort of the terms that are declared with s.
func (s Sort) ofTerm() Sort {
	if s == Integer {
		return Real
	}
	return s
}

func (m *Model) bind(name string, s symbol) error {
	if _, taken := m.names[name]; taken {
		return fmt.Errorf("%s is already declared", source.Shorten(name))
	}
	if m.names == nil {
		m.names = map[string]symbol{}
	}
	m.names[name] = s
	return nil
}

// Assert conjoins the formula t to the support.
func (m *Model) Assert(t *Term) {
	if m.accept(m.check("an assertion", Bool, t)) {
		m.support = append(m.support, t)
	}
}

// SetWeight makes the real term t the weight, in place of any earlier one.
func (m *Model) SetWeight(t *Term) {
	if m.accept(m.check("the weight", Real, t)) {
		m.weight = t
	}
}

// Ask adds q to the model's own queries.
func (m *Model) Ask(q Query) {
	if m.accept(m.Check(q)) {
		m.queries = append(m.queries, q)
	}
}

// Check returns why q cannot be asked of m, or nil. It does not change m.
func (m *Model) Check(q Query) error {
	if sortOf(q.Term).IsPopulation() {
		return errors.New("a query must be Bool or Real, but is an individual")
	}
	if err := m.check("a query", sortOf(q.Term), q.Term); err != nil || q.Given == nil {
		return err
	}
	return m.check("the evidence", Bool, q.Given)
}

func (m *Model) check(role string, sort Sort, t *Term) error {
	switch {
	case t.Err() != nil:
		return t.Err()
	case t.sort != sort:
		return fmt.Errorf("%s must be %v, but is %s", role, sort, m.SortName(t.sort))
	case t.owner != nil && t.owner != m:
		return fmt.Errorf("%s holds variables of another model", role)
	case t.open:
		return fmt.Errorf("%s holds a parameter outside its function", role)
	}
	return nil
}

// Vars returns the variables of all sorts, in the order of their declaration.
func (m *Model) Vars() []Variable { return m.vars }

// Support returns the assertions, whose conjunction is the support.
func (m *Model) Support() []*Term { return m.support }

// Weight returns the weight, or nil if none was set.
func (m *Model) Weight() *Term { return m.weight }

// Queries returns the model's own queries, in the order in which they were asked.
func (m *Model) Queries() []Query { return m.queries }

// Lookup returns the variable, or the body of the function without
// parameters, that has the given name. It returns nil if there is neither.
func (m *Model) Lookup(name string) *Term { return m.names[name].term }
