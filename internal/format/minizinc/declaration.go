package minizinc

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// declaration is a variable or a parameter. A parameter has no term until it is assigned.
type declaration struct {
	operand
	sort     model.Sort
	offset   int
	assigned bool
}

// reserved are the words that mean something else in an expression.
var reserved = []string{"true", "false", "not", "xor", "if", "then", "elseif", "else", "endif", "var", "par", "constraint"}

// declare reads "var type: name" or "type: name", and a value if one follows.
func (r *reader) declare() error {
	d := &declaration{}
	if d.varies = r.take("var"); !d.varies {
		r.take("par")
	}
	lower, upper, err := r.typeOf(d)
	switch {
	case err != nil:
		return err
	case !r.take(":"):
		return r.unexpected(":")
	case r.token.kind != quotedName && (r.token.kind != word || slices.Contains(reserved, r.token.text)):
		return r.unexpected("a name")
	}
	name := r.advance()
	if known := r.names[name.text]; known != nil {
		return r.errorf(name.offset, "%v is already declared, at %v", name, r.file.At(known.offset))
	}
	r.names[name.text], d.offset = d, name.offset
	if d.varies {
		sort := d.sort
		if d.whole {
			sort = model.Integer
		}
		if d.term = r.model.Declare(name.text, sort, r.file.At(name.offset)); d.term.Err() != nil {
			return r.errorf(name.offset, "%w", d.term.Err())
		}
	}
	if lower != nil {
		r.model.Assert(model.Le(lower, d.term))
		r.model.Assert(model.Le(d.term, upper))
	}
	if r.token.is("=") {
		return r.assign(name, d)
	}
	return nil
}

// typeOf reads a type into d, and returns its bounds if it is a range.
func (r *reader) typeOf(d *declaration) (lower, upper *model.Term, err error) {
	d.sort = model.Real
	start := r.token
	switch ahead := r.scanner; {
	case r.take("bool"):
		d.sort = model.Bool
		return nil, nil, nil
	case r.take("float"), r.take("int"):
		d.whole = start.is("int")
		return nil, nil, nil
	case !d.varies, start.kind == word && ahead.next().is(":"):
		hint := source.Suggest(start.text, slices.Values([]string{"float", "bool", "int"}))
		return nil, nil, r.errorf(start.offset, "expected float, bool, int or a variable's range, but found %v%s", start, hint)
	}
	var ends [2]operand
	for i := range ends {
		if i == 1 && !r.take("..") {
			return nil, nil, r.unexpected("the .. of a range")
		}
		at := r.token.offset
		if ends[i], err = r.sorted(model.Real, "a bound"); err != nil {
			return nil, nil, err
		}
		if ends[i].varies {
			return nil, nil, r.errorf(at, "the bounds of a range must be constant; write this one as a constraint")
		}
	}
	d.whole = ends[0].whole && ends[1].whole
	return ends[0].term, ends[1].term, nil
}

// assign reads "= value". It defines a variable by an equality in the support.
func (r *reader) assign(name token, d *declaration) error {
	pos := r.file.At(r.advance().offset)
	value, err := r.sorted(d.sort, "the value of "+name.String())
	switch {
	case err != nil:
		return err
	case d.assigned:
		return r.errorf(name.offset, "%v has a value already", name)
	case d.varies:
		definition := model.Eq(d.term, value.term).At(pos)
		if definition.Err() != nil {
			return pos.Errorf("%w", definition.Err())
		}
		r.model.Assert(definition)
	case value.varies:
		return pos.Errorf("the value of the parameter %v depends on a variable; declare it with var", name)
	case d.whole && !value.whole:
		return pos.Errorf("%v is an int, but its value is a float", name)
	default:
		d.term = value.term
		r.model.Define(model.Function{Name: name.text, Body: d.term})
		if err := r.model.Err(); err != nil {
			return r.errorf(name.offset, "%w", err)
		}
	}
	d.assigned = true
	return nil
}

func (r *reader) undeclared(name token) error {
	return r.errorf(name.offset, "%v is not declared before this use%s",
		name, source.Suggest(name.text, maps.Keys(r.names), slices.Values(reserved)))
}
