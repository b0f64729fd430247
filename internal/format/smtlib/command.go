package smtlib

import (
	"maps"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// command is how a command is read, and what a later pop does to it.
type command struct {
	read func(r *reader, name token) error // reads what follows the name, up to the closing parenthesis
	kind commandKind
}

var ignored = command{(*reader).ignore, control}

var commands = map[string]command{
	"declare-const":   {(*reader).declare, declaration},
	"declare-fun":     {(*reader).declare, declaration},
	"define-const":    {(*reader).definition, declaration},
	"define-fun":      {(*reader).definition, declaration},
	"define-fun-rec":  {(*reader).recursiveDefinition, declaration},
	"define-funs-rec": {(*reader).recursiveDefinitions, declaration},
	"declare-sort":    {(*reader).declareSort, declaration},
	"define-sort":     {(*reader).defineSort, declaration},
	"assert":          {(*reader).assert, statement},
	"weight":          {(*reader).weight, statement},
	"domain-size":     {(*reader).domainSize, statement},
	"query":           {func(r *reader, name token) error { return r.query(name, model.Bool) }, question},
	"expect":          {func(r *reader, name token) error { return r.query(name, model.Real) }, question},
	"push":            {(*reader).pushLevels, control},
	"pop":             {(*reader).popLevels, control},
	"set-option":      {(*reader).setOption, control},
	"exit":            {(*reader).exit, control},
	"set-logic":       ignored,
	"set-info":        ignored,
	"check-sat":       ignored,
	"get-model":       ignored,
	"get-value":       ignored,
	"get-info":        ignored,
	"get-option":      ignored,
	"get-assertions":  ignored,
	"get-assignment":  ignored,
	"get-unsat-core":  ignored,
	"echo":            ignored,

	// z3 prints these after a check, each in some of its versions.
	"model-add": ignored, "model-del": ignored, "rmodel->model-converter-wrapper": ignored,
}

func (r *reader) command() error {
	if err := r.expect(opening, "a command in parentheses"); err != nil {
		return err
	}
	name := r.next()
	if name.kind != word {
		return r.unexpected(name, "the name of a command")
	}
	c, found := commands[name.text]
	if !found {
		return r.errorf(name, "%v is not a supported command%s", name, source.Suggest(name.text, maps.Keys(commands)))
	}
	if err := r.inScope(c, name); err != nil {
		return err
	}
	if tok := r.next(); tok.kind != closing {
		return r.unexpected(tok, "the ) of "+name.text)
	}
	return nil
}

func (r *reader) ignore(token) error {
	r.offset = r.skipList().offset
	return nil
}

func (r *reader) declare(command token) error {
	name, err := r.name()
	if err != nil {
		return err
	}
	var params []model.Sort
	if command.is("declare-fun") {
		if params, err = r.domain(); err != nil {
			return err
		}
	}
	sort, err := r.sort(true)
	if err != nil {
		return err
	}
	if len(params) > 0 {
		return r.declareAttribute(name, params, sort)
	}
	switch known := r.model.Lookup(name.text); {
	case known != nil && r.role.repeats && r.declaredSort(known) == sort:
		return nil
	case known != nil && r.role.repeats:
		return r.errorf(name, "%v is declared %v here, but is %v in the model", name, r.sortName(sort), r.sortName(r.declaredSort(known)))
	case known != nil || r.function(name.text) != nil:
		return r.taken(name)
	case !r.role.declares:
		return r.errorf(name, "%v is not a variable of the model, and this file cannot add one", name)
	case sort.IsPopulation():
		r.model.Individual(name.text, sort)
		return r.accepted(name)
	}
	r.model.Declare(name.text, sort, r.file.At(name.offset))
	return nil
}

func (r *reader) declaredSort(t *model.Term) model.Sort {
	if t.Op() == model.OpVar {
		return r.model.Vars()[t.Var()].Sort
	}
	return t.Sort()
}

func (r *reader) taken(name token) error {
	if known := r.model.Lookup(name.text); known != nil && r.function(name.text) == nil && known.Pos().IsValid() {
		return r.errorf(name, "%v is already declared, at %v", name, known.Pos())
	}
	return r.errorf(name, "%v is already defined", name)
}

// header is what precedes the body of a definition.
type header struct {
	name   token
	params []model.Sort
	sort   model.Sort
}

func (r *reader) definition(command token) error {
	h, err := r.header(!command.is("define-const"))
	if err != nil {
		return err
	}
	return r.body(h)
}

func (r *reader) header(hasParameters bool) (h header, err error) {
	if h.name, err = r.name(); err != nil {
		return h, err
	}
	if hasParameters {
		if h.params, err = r.parameters(); err != nil {
			return h, err
		}
	}
	h.sort, err = r.sort(false)
	return h, err
}

// body reads the body of the definition whose header was read last.
func (r *reader) body(h header) error {
	if err := r.bind(0, r.file.At(h.name.offset)); err != nil {
		return err
	}
	body, err := r.sorted(h.sort, "the body of this definition")
	if err != nil {
		return err
	}
	r.unbind(0)
	return r.define(h.name, h.params, body)
}

// parameters reads a list of (name sort) into r.bindings.
func (r *reader) parameters() ([]model.Sort, error) {
	if err := r.expect(opening, "a list of parameters"); err != nil {
		return nil, err
	}
	var params []model.Sort
	for tok := r.next(); tok.kind != closing; tok = r.next() {
		if tok.kind != opening {
			return nil, r.unexpected(tok, "a parameter, as (name sort)")
		}
		name, err := r.name()
		if err != nil {
			return nil, err
		}
		sort, err := r.sort(false)
		if err != nil {
			return nil, err
		}
		r.bindings = append(r.bindings, binding{name.text, model.Param(len(params), sort)})
		params = append(params, sort)
		if err := r.expect(closing, "the ) of the parameter"); err != nil {
			return nil, err
		}
	}
	return params, nil
}

// define adds a function to the model, or to this file alone, where it hides one of the model's.
func (r *reader) define(name token, params []model.Sort, body *model.Term) error {
	isVariable := r.model.Lookup(name.text) != nil && r.model.Function(name.text) == nil
	if isVariable || r.local[name.text] != nil || r.role.defines && r.model.Function(name.text) != nil {
		return r.taken(name)
	}
	if r.ranges(body) {
		return r.errorf(name, "%v cannot name a term that holds a bound variable", name)
	}
	if len(params) == 0 && body.Op() != model.OpIndividual && r.model.Check(model.Query{Term: body}) != nil {
		return r.errorf(name, "%v cannot name a term that holds a parameter", name)
	}
	f := model.Function{Name: name.text, Params: params, Body: body}
	r.defined = append(r.defined, name.text)
	if r.role.defines {
		r.model.Define(f)
	} else {
		r.local[name.text] = &f
	}
	return nil
}

// sorted reads a term that must have the given sort.
func (r *reader) sorted(sort model.Sort, what string) (*model.Term, error) {
	before := r.scanner
	t, err := r.term()
	if err == nil && t.Sort() != sort {
		return nil, r.errorf(before.peek(), "%s must be %v, but is %v", what, r.sortName(sort), r.sortName(t.Sort()))
	}
	return t, err
}

func (r *reader) assert(name token) error {
	if r.role.asserts == Weight {
		return r.weight(name)
	}
	t, err := r.sorted(model.Bool, "an assertion")
	switch {
	case err != nil:
		return err
	case r.role.asserts == Support:
		r.model.Assert(t)
		return nil
	case len(r.asserted) == 0:
		r.assertedAt = len(r.queries)
		r.queries = append(r.queries, model.Query{Pos: r.file.At(r.start)})
	}
	r.asserted = append(r.asserted, t)
	return nil
}

func (r *reader) weight(name token) error {
	switch {
	case r.role.asserts == Query:
		return r.errorf(name, "a query file cannot set the weight")
	case r.model.Weight() != nil:
		return r.errorf(name, "the model has a weight already; write one weight, as a product")
	}
	t, err := r.sorted(model.Real, "the weight")
	if err == nil {
		r.model.SetWeight(t)
	}
	return err
}

func (r *reader) query(name token, sort model.Sort) (err error) {
	q := model.Query{Pos: r.file.At(r.start)}
	r.labelled = binding{}
	if q.Term, err = r.sorted(sort, "the term of "+name.text); err != nil {
		return err
	}
	if r.labelled.term == q.Term {
		q.Name = r.labelled.name
	}
	for named := false; r.peek().kind != closing; {
		switch tok := r.next(); {
		case tok.is(":given") && q.Given == nil:
			if q.Given, err = r.sorted(model.Bool, "the evidence"); err != nil {
				return err
			}
		case tok.is(":named") && !named:
			label := r.next()
			if label.kind != word && label.kind != quotedName && label.kind != stringToken || label.isKeyword() {
				return r.unexpected(label, "a name")
			}
			q.Name, named = label.text, true
		case tok.is(":given"), tok.is(":named"):
			return r.errorf(tok, "%v may stand only once in a command", tok)
		default:
			return r.unexpected(tok, ":given, :named or )")
		}
	}
	r.queries = append(r.queries, q)
	return nil
}
