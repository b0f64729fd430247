package convert

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/model"
)

// power is the spelling of a power that z3 knows too.
const power = "^"

// script is an SMT-LIB file in the making.
type script struct {
	model *model.Model
	out   bytes.Buffer

	uses     map[*model.Term]int
	open     map[*model.Term]bool        // the terms that hold a parameter
	written  map[*model.Term]*expression // the others, as later text refers to them
	bodies   map[*model.Term]definition  // the open terms that are the body of a function
	scope    scope
	free     map[*model.Term][]*model.Term // the bound variables that a term holds and does not bind
	binders  []*binder                     // those being written, outermost first
	levels   map[*model.Term]int           // of each variable in force, its place in binders, from 1
	sorts    map[model.Sort]string
	names    []*expression // of the variables
	params   []*expression // the names of parameters, by index
	power    string
	aliases  map[signature]string // of the operators that the model needs and hides
	numbered int                  // the last number tried for a fresh name
}

// SMTLIB returns m as SMT-LIB, with its definitions and queries. A subterm that
// is used twice is written once, under a fresh name.
func SMTLIB(m *model.Model) ([]byte, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	s := &script{
		model: m, uses: map[*model.Term]int{}, open: map[*model.Term]bool{},
		written: map[*model.Term]*expression{}, bodies: map[*model.Term]definition{},
		free: map[*model.Term][]*model.Term{}, levels: map[*model.Term]int{},
		sorts: map[model.Sort]string{model.Bool: "Bool", model.Real: "Real", model.Integer: "Int"},
	}
	s.out.WriteString("(set-info :smt-lib-version 2.6)\n")
	s.choosePower()
	for _, step := range []func() error{s.countUses, s.aliasFunctions, s.populations, s.declarations, s.definitions, s.integrand, s.queries} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return s.out.Bytes(), nil
}

// choosePower finds a name for the power that the model does not shadow. If it
// takes both, one is defined before the model's names come into force.
func (s *script) choosePower() {
	for _, s.power = range []string{power, "pow"} {
		if !s.taken(s.power) {
			return
		}
	}
	s.power = s.fresh("pow")
	fmt.Fprintf(&s.out, "(define-fun %s ((base Real) (n Real)) Real (%s base n))\n", s.power, power)
}

// signature is a function with its number of arguments.
type signature struct {
	name  string
	arity int
}

// aliasFunctions gives a function or a distribution another name if the model both needs and
// shadows it. They are defined before the model's names come into force.
func (s *script) aliasFunctions() error {
	firstSorts := map[signature]model.Sort{}
	for t := range s.uses {
		if t == nil || t.Op() < model.OpExp || t.Op() == model.OpRaise {
			continue
		}
		op, _ := spell(t) // an error comes when t is written
		own := signature{op.smtlib, len(t.Args())}
		if t.Op() == model.OpNormal {
			own.arity += 2
		}
		if s.taken(own.name) {
			firstSorts[own] = t.Args()[0].Sort()
		}
	}
	s.aliases = map[signature]string{}
	order := func(a, b signature) int { return cmp.Or(cmp.Compare(a.name, b.name), a.arity-b.arity) }
	for _, f := range slices.SortedFunc(maps.Keys(firstSorts), order) {
		params, args := []string{"(t0 " + s.sorts[firstSorts[f]] + ")"}, []*expression{word("t0")}
		for i := 1; i < f.arity; i++ {
			params, args = append(params, fmt.Sprintf("(t%d Real)", i)), append(args, word(fmt.Sprint("t", i)))
		}
		s.aliases[f] = s.fresh(f.name)
		if err := s.define(s.aliases[f], strings.Join(params, " "), model.Real, apply(f.name, args...)); err != nil {
			return err
		}
	}
	return nil
}

func (s *script) declarations() error {
	for _, v := range s.model.Vars() {
		name, err := symbol(v.Name)
		if err != nil {
			return refuse(v.Pos, "%w", err)
		}
		if s.names = append(s.names, word(name)); v.Sort == model.Integer {
			s.names[len(s.names)-1] = s.asReal(word(name))
		}
		if err := s.declare(v.Name, nil, v.Sort); err != nil {
			return err
		}
	}
	return nil
}

func (s *script) declare(name string, params []model.Sort, sort model.Sort) error {
	name, err := symbol(name)
	if err != nil {
		return err
	}
	sorts := make([]string, len(params))
	for i, param := range params {
		sorts[i] = s.sorts[param]
	}
	return s.line(word("(declare-fun " + name + " (" + strings.Join(sorts, " ") + ") " + s.sorts[sort] + ")"))
}

func (s *script) definitions() error {
	for _, f := range s.model.Functions() {
		if err := s.definition(f); err != nil {
			return err
		}
	}
	return nil
}

func (s *script) definition(f *model.Function) error {
	name, err := symbol(f.Name)
	if err != nil {
		return err
	}
	params := make([]string, len(f.Params))
	for i, sort := range f.Params {
		if i == len(s.params) {
			s.params = append(s.params, word(s.fresh("p")))
		}
		params[i] = "(" + s.params[i].head + " " + s.sorts[sort] + ")"
	}
	s.scope = scope{function: f, written: map[*model.Term]*expression{}}
	defer func() { s.scope = scope{} }()
	body, err := s.term(f.Body)
	if err != nil {
		return err
	}
	switch {
	case s.open[f.Body]:
		s.bodies[f.Body] = definition{name, f.Params}
	case len(params) == 0 && !isBrief(f.Body):
		s.written[f.Body] = word(name)
	}
	return s.define(name, strings.Join(params, " "), f.Body.Sort(), s.scope.around(body))
}

func (s *script) define(name, params string, sort model.Sort, body *expression) error {
	return s.line(apply("define-fun "+name+" ("+params+") "+s.sorts[sort], body))
}

func (s *script) integrand() error {
	for _, t := range s.model.Support() {
		if err := s.command("assert", t); err != nil {
			return err
		}
	}
	if t := s.model.Weight(); t != nil {
		return s.command("weight", t)
	}
	return nil
}

func (s *script) queries() error {
	for _, q := range s.model.Queries() {
		var attributes []*expression
		if q.Given != nil {
			given, err := s.term(q.Given)
			if err != nil {
				return err
			}
			attributes = append(attributes, word(":given"), given)
		}
		if q.Name != "" {
			name, err := label(q.Name)
			if err != nil {
				return refuse(q.Pos, "%w", err)
			}
			attributes = append(attributes, word(":named"), word(name))
		}
		command := "query"
		if q.Term.Sort() == model.Real {
			command = "expect"
		}
		if err := s.command(command, q.Term, attributes...); err != nil {
			return err
		}
	}
	return nil
}

func (s *script) command(name string, t *model.Term, attributes ...*expression) error {
	e, err := s.term(t)
	if err != nil {
		return err
	}
	return s.line(apply(name, append([]*expression{e}, attributes...)...))
}

func (s *script) line(e *expression) error {
	switch {
	case s.out.Len()+e.size >= limits.FileBytes:
		return fmt.Errorf("as SMT-LIB, the model is past the limit of %d MiB on a file", limits.FileBytes>>20)
	case e.depth >= limits.Nesting:
		return fmt.Errorf("as SMT-LIB, the model is past the limit of %d on nesting", limits.Nesting)
	}
	e.writeTo(&s.out)
	return s.out.WriteByte('\n')
}
