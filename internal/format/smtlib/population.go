package smtlib

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// population returns the population that tok names, if there is one.
func (r *reader) population(tok token) (model.Population, bool) {
	for _, p := range r.model.Populations() {
		if p.Name == tok.text && (tok.kind == word || tok.kind == quotedName) {
			return p, true
		}
	}
	return model.Population{}, false
}

// sortName names a sort in a message.
func (r *reader) sortName(sort model.Sort) string { return source.Shorten(r.model.SortName(sort)) }

// readPopulation reads the name of a population.
func (r *reader) readPopulation() (model.Population, error) {
	tok := r.unaliased(r.next())
	p, found := r.population(tok)
	if !found {
		return p, r.errorf(tok, "expected a population, which declare-sort declares, but found %v%s",
			tok, source.Suggest(tok.text, slices.Values(r.populationNames())))
	}
	return p, nil
}

func (r *reader) populationNames() (names []string) {
	for _, p := range r.model.Populations() {
		names = append(names, p.Name)
	}
	return names
}

func (r *reader) declareSort(token) error {
	name, err := r.name()
	if err != nil {
		return err
	}
	if r.peek().kind != closing {
		if arity := r.next(); !arity.is("0") {
			return r.unexpected(arity, "0, since a sort cannot have parameters")
		}
	}
	switch _, known := r.population(name); {
	case known && r.role.repeats:
		return nil
	case !r.role.declares:
		return r.errorf(name, "%v is not a sort of the model, and this file cannot add one", name)
	case name.text == "Int", r.unaliased(name) != name:
		return r.errorf(name, "the sort %v is already declared", name)
	}
	r.model.DeclarePopulation(name.text, r.file.At(name.offset))
	return r.accepted(name)
}

// accepted returns the model's refusal, if any, of what was declared as name.
func (r *reader) accepted(name token) error {
	if err := r.model.Err(); err != nil {
		return r.errorf(name, "%w", err)
	}
	return nil
}

func (r *reader) domainSize(token) error {
	p, err := r.readPopulation()
	if err != nil {
		return err
	}
	tok := r.next()
	if tok.kind != word {
		return r.unexpected(tok, "a size")
	}
	switch n, err := ParseSize(tok.text); {
	case err != nil:
		return r.errorf(tok, "%w", err)
	case n == p.Size:
	case !r.role.declares:
		return r.errorf(tok, "this file cannot change the size of %s", r.sortName(p.Sort))
	case p.Size >= 0:
		return r.errorf(tok, "%s has the size %d already", r.sortName(p.Sort), p.Size)
	default:
		r.model.SetSize(p.Sort, n)
	}
	return nil
}

// domain reads the parenthesised populations of a declare-fun.
func (r *reader) domain() (params []model.Sort, err error) {
	if err := r.expect(opening, "()"); err != nil {
		return nil, err
	}
	for tok := r.peek(); tok.kind != closing; tok = r.peek() {
		if isBuiltIn(r.unaliased(tok)) {
			return nil, r.errorf(tok, "declared functions with arguments of sort %v are not supported; only those of populations are", tok)
		}
		p, err := r.readPopulation()
		if err != nil {
			return nil, err
		}
		params = append(params, p.Sort)
	}
	r.next()
	return params, nil
}

func (r *reader) declareAttribute(name token, params []model.Sort, sort model.Sort) error {
	attributes := r.model.Attributes()
	known := -1
	if r.model.Function(name.text) != nil {
		known = slices.IndexFunc(attributes, func(a model.Attribute) bool { return a.Name == name.text })
	}
	switch {
	case sort.IsPopulation():
		return r.errorf(name, "%v must give Bool or Real; a function to %s is not supported", name, r.sortName(sort))
	case known >= 0 && !r.role.repeats:
		return r.errorf(name, "%v is already declared, at %v", name, attributes[known].Pos)
	case known >= 0 && (attributes[known].Sort != sort || !slices.Equal(attributes[known].Params, params)):
		return r.errorf(name, "%v is declared with other sorts here than in the model", name)
	case known >= 0:
		return nil
	case r.model.Lookup(name.text) != nil || r.function(name.text) != nil:
		return r.taken(name)
	case !r.role.declares:
		return r.errorf(name, "%v is not a function of the model, and this file cannot add one", name)
	}
	r.model.DeclareAttribute(model.Attribute{Name: name.text, Params: params, Sort: sort, Pos: r.file.At(name.offset)})
	return r.accepted(name)
}

// memberNames lists the attributes and the named individuals.
func (r *reader) memberNames() (names []string) {
	for _, a := range r.model.Attributes() {
		names = append(names, a.Name)
	}
	for _, p := range r.model.Populations() {
		names = append(names, p.Named...)
	}
	return names
}
