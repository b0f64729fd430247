package minizinc

import (
	"maps"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// items read an item from its first word up to its semicolon.
var items = map[string]func(*reader) error{
	"var":        (*reader).declare,
	"par":        (*reader).declare,
	"float":      (*reader).declare,
	"int":        (*reader).declare,
	"bool":       (*reader).declare,
	"constraint": (*reader).constraint,
	"weight":     (*reader).weight,
	"query":      (*reader).query,
	"solve":      (*reader).solve,
	"include":    (*reader).unsupported,
	"array":      (*reader).unsupported,
	"set":        (*reader).unsupported,
	"enum":       (*reader).unsupported,
	"string":     (*reader).unsupported,
	"function":   (*reader).unsupported,
	"predicate":  (*reader).unsupported,
	"output":     (*reader).unsupported,
}

func (r *reader) item() error {
	first, ahead := r.token, r.scanner
	switch {
	case first.kind != word && first.kind != quotedName:
		return r.unexpected("a declaration, constraint, weight or query")
	case ahead.next().is("="):
		d := r.names[first.text]
		if d == nil {
			return r.undeclared(first)
		}
		r.advance()
		return r.assign(first, d)
	case items[first.text] == nil:
		return r.errorf(first.offset, "%v does not start an item%s", first, source.Suggest(first.text, maps.Keys(items)))
	}
	return items[first.text](r)
}

func (r *reader) unsupported() error {
	return r.errorf(r.token.offset, "%v is not supported; only scalar declarations, constraint, weight and query are", r.token)
}

func (r *reader) solve() error {
	if r.advance(); !r.take("satisfy") {
		return r.errorf(r.token.offset, "only solve satisfy is accepted: nothing is optimised")
	}
	return nil
}

func (r *reader) constraint() error {
	r.advance()
	value, err := r.sorted(model.Bool, "a constraint")
	if err == nil {
		r.model.Assert(value.term)
	}
	return err
}

func (r *reader) weight() error {
	if first := r.advance(); r.model.Weight() != nil {
		return r.errorf(first.offset, "the model has a weight already; write one weight, as a product")
	}
	r.take(":")
	value, err := r.sorted(model.Real, "the weight")
	if err == nil {
		r.model.SetWeight(value.term)
	}
	return err
}

func (r *reader) query() error {
	first := r.advance()
	r.take(":")
	value, err := r.sorted(model.Bool, "a query")
	if err == nil {
		r.model.Ask(model.Query{Term: value.term, Pos: r.file.At(first.offset)})
	}
	return err
}

// sorted reads an expression that must have the given sort.
func (r *reader) sorted(sort model.Sort, what string) (operand, error) {
	start := r.token.offset
	value, err := r.expression()
	if err == nil && value.term.Sort() != sort {
		if r.token.is(",") || r.token.is("in") {
			return value, r.unexpected(";")
		}
		err = r.errorf(start, "%s must be %v, but is %v", what, sort, value.term.Sort())
	}
	return value, err
}
