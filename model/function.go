package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Function is a named term with parameters: a define-fun of SMT-LIB.
type Function struct {
	Name   string
	Params []Sort
	Body   *Term // in which Param(i, Params[i]) stands for argument i
}

// Param returns the term that stands for an argument in the body of a function.
func Param(index int, sort Sort) *Term {
	if index < 0 || sort != Bool && sort != Real && !sort.IsPopulation() {
		return faulty("a parameter needs a sort, and an index that is not negative")
	}
	return &Term{op: OpParam, sort: sort, open: true, firstOrder: sort.IsPopulation(), detail: &detail{index: index}}
}

// Define adds a function, which queries read later may use. Its name must be new.
func (m *Model) Define(f Function) {
	f.Params = slices.Clone(f.Params)
	s := symbol{function: &f}
	if len(f.Params) == 0 {
		s.term = f.Body
	}
	if m.accept(m.checkFunction(f)) && m.accept(m.bind(f.Name, s)) {
		m.functions = append(m.functions, &f)
	}
}

func (m *Model) checkFunction(f Function) error {
	for _, sort := range f.Params {
		if sort != Bool && sort != Real && m.Population(sort) < 0 {
			return errors.New("the sort of a parameter must be Bool or Real")
		}
	}
	if len(f.Params) == 0 || f.Body.Err() != nil {
		return m.check("a definition", sortOf(f.Body), f.Body)
	}
	if f.Body.owner != nil && f.Body.owner != m {
		return errors.New("a definition holds variables of another model")
	}
	return nil
}

// Function returns the function with the given name, or nil. The caller must not change it.
func (m *Model) Function(name string) *Function { return m.names[name].function }

// Functions returns those that were defined, in order.
func (m *Model) Functions() []*Function { return m.functions }

// Of returns the body of f with args in place of its parameters.
func (f *Function) Of(args ...*Term) *Term { return new(Expander).Apply(f, args...) }

// Expander applies functions. Equal applications by one Expander give the same
// pointer, so a chain of functions that each use the last twice stays small.
// The zero value is ready to use, by one goroutine at a time.
type Expander struct {
	ids     map[*Term]int
	shapes  map[string]*Term // by operator and the ids of the arguments
	shared  map[*Term]*Term  // each term met, to the one that stands for its shape
	applied map[string]*Term // by the ids of body and arguments
	key     wire.Writer
	depth   work.Depth
	steps   int
}

// Apply returns the body of f with args in place of its parameters.
func (e *Expander) Apply(f *Function, args ...*Term) *Term {
	if f == nil || f.Body.Err() != nil {
		return faulty("a function is nil or has no sound body")
	}
	if len(args) != len(f.Params) {
		return faulty("%s takes %s, but has %d", source.Shorten(f.Name), arguments(len(f.Params)), len(args))
	}
	if e.ids == nil {
		e.ids, e.shared = map[*Term]int{}, map[*Term]*Term{}
		e.shapes, e.applied = map[string]*Term{}, map[string]*Term{}
	}
	shared, unchanged := make([]*Term, len(args)), true
	for i, a := range args {
		if bad := misfit(f.Params[i], a); bad != nil {
			return bad
		}
		shared[i] = e.share(a)
		unchanged = unchanged && a.op == OpParam && a.Var() == i
	}
	if unchanged {
		return f.Body
	}
	key := string(e.keyOf(e.id(f.Body), shared))
	if e.applied[key] == nil {
		e.applied[key] = e.substitute(f.Body, shared, map[*Term]*Term{})
	}
	return e.applied[key]
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

func (e *Expander) substitute(t *Term, values []*Term, done map[*Term]*Term) *Term {
	switch {
	case !t.open:
		return e.share(t)
	case t.op == OpParam && (t.Var() >= len(values) || values[t.Var()].sort != t.sort):
		return faulty("the body of a function holds a parameter that the function lacks")
	case t.op == OpParam:
		return values[t.Var()]
	case done[t] != nil:
		return done[t]
	}
	if e.steps += len(t.args); e.steps > limits.Expansion {
		return faulty("applying functions goes past the limit of %d subterms", limits.Expansion)
	}
	args := make([]*Term, len(t.args))
	for i, a := range t.args {
		args[i] = work.Descend(&e.depth, func() *Term { return e.substitute(a, values, done) })
		if args[i].op == 0 {
			return args[i]
		}
	}
	result := e.intern(t.With(args...))
	done[t] = result
	return result
}

// share returns the one term that stands for all with the structure of t.
func (e *Expander) share(t *Term) *Term {
	if known := e.shared[t]; known != nil {
		return known
	}
	args := make([]*Term, len(t.args))
	for i, a := range t.args {
		args[i] = work.Descend(&e.depth, func() *Term { return e.share(a) })
	}
	same := t
	if !slices.Equal(args, t.args) {
		rebuilt := *t
		rebuilt.args = args
		same = &rebuilt
	}
	same = e.intern(same)
	e.shared[t], e.shared[same] = same, same
	return same
}

// intern is share for a term whose arguments are shared already.
func (e *Expander) intern(t *Term) *Term {
	if t.op == 0 || t.op == OpVar || t.op == OpIndividual || t.op == OpBound {
		return t
	}
	e.keyOf(int(t.op), t.args)
	switch t.op {
	case OpNumber:
		t.Number().Encode(&e.key)
	case OpParam, OpApply, OpDensity:
		e.key.Uint(t.Var())
		e.key.Uint(int(t.sort))
	default:
	}
	if known := e.shapes[string(e.key.Buf)]; known != nil {
		return known
	}
	e.shapes[string(e.key.Buf)] = t
	return t
}

func (e *Expander) keyOf(head int, args []*Term) []byte {
	e.key.Buf = e.key.Buf[:0]
	e.key.Uint(head)
	for _, a := range args {
		e.key.Uint(e.id(a))
	}
	return e.key.Buf
}

func (e *Expander) id(t *Term) int {
	id, known := e.ids[t]
	if !known {
		id = len(e.ids)
		e.ids[t] = id
	}
	return id
}
