package smtlib

import (
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

type frameKind uint8

const (
	application frameKind = iota
	letBindings
	letBody
	annotation
	qualified
	binderBody
)

// frame is a list that has opened and not yet closed. Frames stand on a stack
// of their own, since terms nest deeper than calls can.
type frame struct {
	kind     frameKind
	offset   int32
	base     int32 // where its part of reader.args, or in a let or a binder of reader.bindings, starts
	sortAt   int32 // where the sort of ((as f sort) …) stands, or 0
	name     string
	operator *Operator
	function *model.Function
}

// binding is a name of a let or a parameter. While it is in force, term holds what it hides.
type binding struct {
	name string
	term *model.Term
}

// term reads one term.
func (r *reader) term() (*model.Term, error) {
	for {
		t, offset, err := r.advance()
		for err == nil && t != nil {
			if len(r.frames) == 0 {
				return t, nil
			}
			t, offset, err = r.deliver(t, offset)
		}
		if err != nil {
			return nil, err
		}
	}
}

// advance reads a token, and returns the term that it completes, if any, and where that began.
func (r *reader) advance() (*model.Term, int, error) {
	tok := r.next()
	switch {
	case tok.kind == opening:
		return nil, 0, r.open(tok)
	case tok.kind == closing && len(r.frames) > 0 && r.top().kind == application:
		return r.apply()
	case tok.kind == quotedName, tok.kind == word && !tok.isKeyword():
		t, err := r.leaf(tok)
		return t, tok.offset, err
	}
	return nil, 0, r.unexpected(tok, "a term")
}

func (r *reader) top() *frame { return &r.frames[len(r.frames)-1] }

func (r *reader) pop() frame {
	f := *r.top()
	r.frames = r.frames[:len(r.frames)-1]
	return f
}

func (r *reader) open(paren token) error {
	if len(r.frames) >= limits.Nesting {
		return r.errorf(paren, "the nesting is past the limit of %d", limits.Nesting)
	}
	head, f := r.next(), frame{offset: int32(paren.offset), base: int32(len(r.args))}
	if head.kind == opening {
		if name, found := r.indexedFunction(); found {
			head = name
		} else if name, sortAt := r.qualifiedFunction(); sortAt > 0 {
			head, f.sortAt = name, int32(sortAt)
		}
	}
	f.name = head.text
	switch {
	case head.is("let"):
		f.kind, f.base = letBindings, int32(len(r.bindings))
		r.frames = append(r.frames, f)
		if err := r.expect(opening, "a list of bindings"); err != nil {
			return err
		}
		return r.nextBinding()
	case r.isBinder(head):
		return r.openBinder(f)
	case head.is("!"):
		f.kind = annotation
	case r.isQualifier(head):
		f.kind = qualified
	case head.kind == opening && r.peek().is("_"):
		var err error
		if f.name, f.operator, err = r.indexed(); err != nil {
			return err
		}
	case head.kind != word && head.kind != quotedName:
		return r.unexpected(head, "an operator")
	case r.lookup(head.text) != nil:
		return r.errorf(head, "%v is declared without parameters, so it cannot be applied", head)
	default:
		if f.function = r.function(head.text); f.function == nil {
			if f.operator = operators[head.text]; f.operator == nil {
				return r.unknownOperator(head)
			}
		}
	}
	r.frames = append(r.frames, f)
	return nil
}

func (r *reader) unknownOperator(head token) error {
	if err := r.recursion(head); err != nil {
		return err
	}
	_, err := LookupOperator(head.text, slices.Values(r.defined), slices.Values(append(r.memberNames(), "let", "forall", "exists", "product", "sum")))
	return r.errorf(head, "%w", err)
}

// deliver hands a term that began at offset to the innermost frame, and
// returns the frame's own term if that completes it.
func (r *reader) deliver(t *model.Term, offset int) (*model.Term, int, error) {
	switch f := r.top(); f.kind {
	case application:
		if want := f.sortOf(r.args[f.base:], t); want != mixed && want != t.Sort() {
			return nil, 0, r.file.At(offset).Errorf("this argument of %s must be %v, but is %v",
				source.Shorten(f.name), r.sortName(want), r.sortName(t.Sort()))
		}
		r.args = append(r.args, t)
		return nil, 0, nil
	case letBindings:
		r.bindings[len(r.bindings)-1].term = t
		if err := r.expect(closing, "the ) of the binding"); err != nil {
			return nil, 0, err
		}
		return nil, 0, r.nextBinding()
	case binderBody:
		return r.closeBinder(t, offset)
	case qualified:
		return t, int(r.pop().offset), r.qualify(t)
	case letBody:
		r.unbind(int(f.base))
		return t, int(r.pop().offset), r.expect(closing, "the ) of the let")
	default:
		return t, int(r.pop().offset), r.attributes(t)
	}
}

// sortOf returns the sort that an application requires of the argument t, which follows those before.
func (f *frame) sortOf(before []*model.Term, t *model.Term) model.Sort {
	switch i := len(before); {
	case f.operator != nil && f.operator.sort == mixed:
		if f.name == "ite" || f.name == "if" {
			if i == 0 && t.Sort().IsPopulation() {
				return model.Bool
			}
			before = before[min(i, 1):]
		}
		// The model reports other misfits, but a term does not know the name of its population.
		if len(before) > 0 && (t.Sort().IsPopulation() || before[0].Sort().IsPopulation()) {
			return before[0].Sort()
		}
	case f.operator != nil:
		return f.operator.sort
	case i < len(f.function.Params):
		return f.function.Params[i]
	}
	return mixed
}

// inequality is an operator on two reals that have no arguments.
type inequality struct {
	operator    *Operator
	left, right *model.Term
}

// operate applies the operator of f. The simplest inequalities are built once, since clauses repeat them.
func (r *reader) operate(f frame, pos source.Pos, args []*model.Term) (*model.Term, error) {
	const most = 1 << 16
	if len(args) != 2 || f.name[0] != '<' && f.name[0] != '>' || len(args[0].Args())+len(args[1].Args()) > 0 {
		return f.operator.Apply(f.name, pos, args)
	}
	key := inequality{f.operator, args[0], args[1]}
	if t := r.inequalities[key]; t != nil {
		return t, nil
	}
	t, err := f.operator.Apply(f.name, pos, args)
	if err == nil && !t.FirstOrder() && len(r.inequalities) < most {
		r.inequalities[key] = t
	}
	return t, err
}

func (r *reader) apply() (t *model.Term, offset int, err error) {
	f := r.pop()
	pos, args := r.file.At(int(f.offset)), r.args[f.base:]
	r.args = r.args[:f.base]
	if f.operator != nil {
		t, err = r.operate(f, pos, args)
	} else if t = r.expander.Apply(f.function, args...); t.Err() != nil {
		err = pos.Errorf("in this use of %s: %w", source.Shorten(f.name), t.Err())
	} else if t.Op() == model.OpApply {
		t = t.At(pos)
	}
	if err == nil && f.sortAt > 0 {
		err = r.qualifyAt(int(f.sortAt), t)
	}
	return t, int(f.offset), err
}

// nextBinding reads up to the term of a let's next binding, or else up to its body.
func (r *reader) nextBinding() error {
	switch tok := r.next(); tok.kind {
	case opening:
		name, err := r.name()
		r.bindings = append(r.bindings, binding{name: name.text})
		return err
	case closing:
		f := r.top()
		f.kind = letBody
		return r.bind(int(f.base), r.file.At(int(f.offset)))
	default:
		return r.unexpected(tok, "a binding, as (name term)")
	}
}

// bind puts the bindings from base on in force, all at once.
func (r *reader) bind(base int, pos source.Pos) error {
	group := r.bindings[base:]
	if len(group) > 1 {
		seen := make(map[string]bool, len(group))
		for _, b := range group {
			if seen[b.name] {
				return pos.Errorf("%s is bound twice", source.Shorten(b.name))
			}
			seen[b.name] = true
		}
	}
	for i, b := range group {
		group[i].term, r.bound[b.name] = r.bound[b.name], b.term
	}
	return nil
}

func (r *reader) unbind(base int) {
	for _, b := range r.bindings[base:] {
		if b.term == nil {
			delete(r.bound, b.name)
		} else {
			r.bound[b.name] = b.term
		}
	}
	r.bindings = r.bindings[:base]
}

// attributes reads the rest of (! t ...). Only :named has a meaning: it defines a name for t.
func (r *reader) attributes(t *model.Term) error {
	for tok := r.next(); tok.kind != closing; tok = r.next() {
		switch {
		case tok.is(":named"):
			name, err := r.name()
			if err == nil {
				err = r.define(name, nil, t)
			}
			if err != nil {
				return err
			}
			r.labelled = binding{name.text, t}
		case !tok.isKeyword():
			return r.unexpected(tok, "an attribute such as :named")
		default:
			if value := r.peek(); value.kind != closing && !value.isKeyword() && r.next().kind == opening {
				r.skipList()
			}
		}
	}
	return nil
}

func (r *reader) leaf(tok token) (*model.Term, error) {
	if tok.kind == word && tok.text[0] <= '9' {
		if t := r.numbers[tok.text]; t != nil {
			return t, nil
		}
		value, err := ParseNumber(tok.text)
		if err == nil {
			t := model.Number(value)
			if err = t.Err(); err == nil {
				r.remember(tok.text, t)
				return t, nil
			}
		}
		if !errors.Is(err, ErrNotNumber) {
			return nil, r.errorf(tok, "%w", err)
		}
	}
	switch t := r.lookup(tok.text); {
	case t != nil:
		return t, nil
	case tok.text == "true":
		return model.True(), nil
	case tok.text == "false":
		return model.False(), nil
	case r.function(tok.text) != nil:
		return nil, r.errorf(tok, "%v needs arguments, as in (%v ...)", tok, tok)
	case (tok.is("and") || tok.is("or")) && r.peek().kind == closing: // as z3 prints them without arguments
		return operators[tok.text].Apply(tok.text, r.file.At(tok.offset), nil)
	case len(tok.text) > 1 && tok.text[0] == '-' && r.lookup(tok.text[1:]) != nil:
		return nil, r.errorf(tok, "%v is not declared; a negation is written (- %s)", tok, source.Shorten(tok.text[1:]))
	}
	return nil, r.undeclared(tok)
}

// remember shares the term of a short number. Long ones seldom recur.
func (r *reader) remember(text string, t *model.Term) {
	const short = 5
	if len(text) <= short {
		r.numbers[text] = t
	}
}

// lookup returns what a name without arguments stands for, or nil.
func (r *reader) lookup(name string) *model.Term {
	if t := r.bound[name]; t != nil {
		return t
	}
	switch f := r.local[name]; {
	case f == nil:
		return r.model.Lookup(name)
	case len(f.Params) == 0:
		return f.Body
	}
	return nil
}

func (r *reader) function(name string) *model.Function {
	if f := r.local[name]; f != nil {
		return f
	}
	return r.model.Function(name)
}
