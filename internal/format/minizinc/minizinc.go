// Package minizinc reads pywmi's dialect of MiniZinc: scalar variables and
// parameters, constraints, a weight and queries. It builds terms in one pass,
// so a name is declared before it is used. Every error is a *source.Error.
package minizinc

import (
	"maps"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// Recognize reports whether file starts with a comment of MiniZinc, or with a
// word that starts an item or is a misspelling of one.
func Recognize(file *source.File) bool {
	text := file.Text[source.SkipBlanks(file.Text, 0):]
	if strings.HasPrefix(text, "%") || strings.HasPrefix(text, "/*") {
		return true
	}
	first := (&scanner{text: text}).next()
	return first.kind == word && (items[first.text] != nil || source.Nearest(first.text, maps.Keys(items)) != "")
}

// Read reads a model. The ranges of its variables become part of the support.
func Read(file *source.File) (*model.Model, error) {
	r := reader{scanner: scanner{text: file.Text}, file: file, model: model.New(), names: map[string]*declaration{}}
	if r.advance(); r.token.kind == endOfText {
		return nil, file.At(0).Errorf("the file is empty: it holds no item")
	}
	for r.token.kind != endOfText {
		if err := r.item(); err != nil {
			return nil, err
		}
		if !r.take(";") && r.token.kind != endOfText {
			return nil, r.unexpected("an operator or ;")
		}
	}
	return r.model, r.model.Err()
}

type reader struct {
	scanner
	token token // the next one to be used
	last  token // the one before it
	file  *source.File
	model *model.Model
	names map[string]*declaration

	frames   []frame
	operands []operand
	args     []*model.Term // scratch space of apply
}

// advance passes the token at hand, and returns it.
func (r *reader) advance() token {
	r.last, r.token = r.token, r.next()
	return r.last
}

// mayBeInNumber reports whether the comma at hand joins a whole number and what could be its fraction or its next thousand.
func (r *reader) mayBeInNumber() bool {
	at := r.token.offset
	end := digits(r.text, at+1)
	if r.last.kind != number || digits(r.text, r.last.offset) != at || end == at+1 {
		return false
	}
	const group = len(",000")
	return end-at == group || !strings.HasPrefix(r.text[end:], ".")
}

func (r *reader) take(text string) bool {
	found := r.token.is(text)
	if found {
		r.advance()
	}
	return found
}

func (r *reader) errorf(offset int, format string, args ...any) error {
	return r.file.At(offset).Errorf(format, args...)
}

// unexpected explains why the token at hand cannot stand where want should.
func (r *reader) unexpected(want string) error {
	at := r.token.offset
	switch {
	case r.token.kind == unterminated:
		return r.errorf(at, "this comment or quoted name is never closed")
	case r.token.is(",") && r.last.kind == number && isDigit(r.text[at-1]) && digits(r.text, at+1) > at+1:
		return r.errorf(at, "this is a decimal comma or a separator of thousands; write a decimal point and no separators")
	case r.token.is("div"), r.token.is("mod"), r.token.is("in"), r.token.is("["), r.token.is("{"), r.token.is("::"):
		return r.errorf(at, "%v is not supported: there are no integer operators, sets, arrays or annotations", r.token)
	}
	return r.errorf(at, "expected %s, but found %v", want, r.token)
}
