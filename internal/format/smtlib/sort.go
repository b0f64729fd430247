package smtlib

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// unaliased returns tok with the name of the sort that it stands for, if define-sort gave it one.
func (r *reader) unaliased(tok token) token {
	if meant, found := r.aliases[tok.text]; found && (tok.kind == word || tok.kind == quotedName) {
		tok.kind, tok.text = meant.kind, meant.text
	}
	return tok
}

func isBuiltIn(sort token) bool { return sort.is("Real") || sort.is("Bool") || sort.is("Int") }

// sort reads a sort. A defined Int is only a value, so it passes for a Real.
func (r *reader) sort(variable bool) (model.Sort, error) {
	tok := r.unaliased(r.next())
	switch p, declared := r.population(tok); {
	case declared:
		return p.Sort, nil
	case tok.is("Bool"):
		return model.Bool, nil
	case tok.is("Real"), tok.is("Int") && !variable:
		return model.Real, nil
	case tok.is("Int"):
		return model.Integer, nil
	default:
		if hint := source.Suggest(tok.text, slices.Values(append(r.populationNames(), "Real", "Int", "Bool")), maps.Keys(r.aliases)); hint != "" {
			return 0, r.errorf(tok, "%v is not a sort%s", tok, hint)
		}
		return 0, r.unexpected(tok, "the sort Real, Int or Bool, or one that declare-sort declares")
	}
}

// defineSort gives a sort another name, within this file.
func (r *reader) defineSort(token) error {
	name, err := r.name()
	if err != nil {
		return err
	}
	if _, declared := r.population(name); declared || isBuiltIn(name) || r.unaliased(name) != name {
		return r.errorf(name, "the sort %v is already declared", name)
	}
	for _, kind := range []tokenKind{opening, closing} {
		if err := r.expect(kind, "(), since a sort cannot have parameters"); err != nil {
			return err
		}
	}
	meant := r.unaliased(r.peek())
	if _, err := r.sort(true); err != nil {
		return err
	}
	r.aliases[name.text] = meant
	return nil
}

// isQualifier reports whether head opens (as name sort). A model may have taken the word for a name.
func (r *reader) isQualifier(head token) bool {
	return head.is("as") && r.lookup(head.text) == nil && r.function(head.text) == nil
}

// qualify reads the rest of (as t sort), and checks the sort.
func (r *reader) qualify(t *model.Term) error {
	tok := r.peek()
	sort, err := r.sort(false)
	if err != nil {
		return err
	}
	if t.Sort() != sort {
		return r.errorf(tok, "the term is %v, not %v", r.sortName(t.Sort()), tok)
	}
	return r.expect(closing, "the ) of as")
}

// qualifiedFunction passes (as f sort), after its parenthesis, and returns f and where the sort stands, or 0 if there is none such.
func (r *reader) qualifiedFunction() (name token, sortAt int) {
	s := r.scanner
	if !r.isQualifier(s.next()) {
		return name, 0
	}
	name, sortAt = s.next(), s.offset
	if s.next(); s.next().kind != closing {
		return name, 0
	}
	r.scanner = s
	return name, sortAt
}

// qualifyAt is qualify for a sort that has been passed.
func (r *reader) qualifyAt(sortAt int, t *model.Term) error {
	defer func(offset int) { r.offset = offset }(r.offset)
	r.offset = sortAt
	return r.qualify(t)
}
