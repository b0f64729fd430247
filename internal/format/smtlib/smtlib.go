// Package smtlib reads SMT-LIB 2 over Real and Bool, with the added commands
// weight, query and expect, and with finite populations. It builds terms in one
// pass, with no syntax tree, and every error is a *source.Error.
package smtlib

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// Part is what the assertions of a file state.
type Part uint8

// The parts of a model that is spread over several files.
const (
	Support Part = iota
	Weight       // the one assertion is a real term
	Query        // the assertions together form one query
)

// role is what a file may do to the model.
type role struct {
	asserts  Part
	changes  bool // may change the model at all
	declares bool // may add variables
	repeats  bool // may declare a variable again
	defines  bool // its definitions become the model's
}

// Read reads a whole model.
func Read(file *source.File) (*model.Model, error) {
	m := model.New()
	if err := readInto(m, file, role{asserts: Support, changes: true, declares: true, defines: true}); err != nil {
		return nil, err
	}
	return m, nil
}

// ReadPart adds one file of several to m. The file may repeat declarations,
// and may add variables if declares is set.
func ReadPart(m *model.Model, file *source.File, part Part, declares bool) error {
	return readInto(m, file, role{asserts: part, changes: true, declares: declares, repeats: true, defines: part == Support})
}

func readInto(m *model.Model, file *source.File, role role) error {
	queries, err := newReader(m, file, role).script()
	if err != nil {
		return err
	}
	for _, q := range queries {
		m.Ask(q)
	}
	return m.Err()
}

// ReadQueries reads a query file about m, which it does not change.
func ReadQueries(m *model.Model, file *source.File) ([]model.Query, error) {
	return newReader(m, file, role{asserts: Query, repeats: true}).script()
}

// ReadTerm reads a file that is one term over m, which it does not change.
func ReadTerm(m *model.Model, file *source.File) (*model.Term, error) {
	r := newReader(m, file, role{asserts: Query})
	first := r.peek()
	if first.kind == endOfText {
		return nil, r.errorf(first, "the term is empty")
	}
	t, err := r.term()
	if err != nil {
		return nil, r.rootCause(first.offset, err)
	}
	if t.Sort().IsPopulation() {
		return nil, r.errorf(first, "the term must be Bool or Real, but is %s", r.sortName(t.Sort()))
	}
	if err := r.expect(endOfText, "nothing after the term"); err != nil {
		return nil, err
	}
	return t, nil
}

type reader struct {
	scanner
	scopes
	file  *source.File
	model *model.Model
	role  role
	start int // of the current command

	queries    []model.Query
	asserted   []*model.Term // the conjuncts of queries[assertedAt]
	assertedAt int

	frames   []frame
	args     []*model.Term
	bindings []binding
	bound    map[string]*model.Term     // the bindings in force
	local    map[string]*model.Function // definitions that the model does not keep
	defined  []string                   // the names that this file defines
	pending  map[string]int             // the functions of the define-funs-rec at hand, by their place
	ranging  []*model.Term              // the variables of the open binders, outermost first
	aliases  map[string]token           // the sorts that the names of define-sort stand for
	numbers  map[string]*model.Term
	labelled binding // the last term with a :named annotation
	expander model.Expander

	inequalities map[inequality]*model.Term
}

func newReader(m *model.Model, file *source.File, role role) *reader {
	return &reader{
		scanner: scanner{text: file.Text},
		file:    file,
		model:   m,
		role:    role,
		bound:   map[string]*model.Term{},
		local:   map[string]*model.Function{},
		aliases: map[string]token{},
		numbers: map[string]*model.Term{},

		inequalities: map[inequality]*model.Term{},
	}
}

// script reads every command, and returns the queries.
func (r *reader) script() ([]model.Query, error) {
	if r.peek().kind == endOfText {
		return nil, r.file.At(0).Errorf("the file is empty: it holds no command")
	}
	for r.skipBlanks(); r.offset < len(r.text); r.skipBlanks() {
		r.start = r.offset
		if err := r.command(); err != nil {
			return nil, r.rootCause(r.start, err)
		}
	}
	if len(r.asserted) > 0 {
		r.queries[r.assertedAt].Term = conjunction(r.asserted)
	}
	return r.queries, nil
}

// rootCause returns err, which arose in the list at start, unless that list
// never closes. Then it has swallowed what follows, and err is only a symptom.
func (r *reader) rootCause(start int, err error) error {
	s := scanner{r.text, start}
	first := s.next()
	if first.kind != opening || len(r.frames) >= limits.Nesting {
		return err
	}
	switch last := s.skipList(); last.kind {
	case unterminated:
		return r.unexpected(last, "")
	case endOfText:
		return r.errorf(first, "this parenthesis is never closed")
	default:
		return err
	}
}

func (r *reader) errorf(at token, format string, args ...any) error {
	return r.file.At(at.offset).Errorf(format, args...)
}

func (r *reader) unexpected(found token, want string) error {
	if found.kind == unterminated {
		return r.errorf(found, "this %v is never closed", found)
	}
	return r.errorf(found, "expected %s, but found %v", want, found)
}

func (r *reader) expect(kind tokenKind, want string) error {
	if tok := r.next(); tok.kind != kind {
		return r.unexpected(tok, want)
	}
	return nil
}

// name reads a name that is being introduced.
func (r *reader) name() (token, error) {
	tok := r.next()
	if tok.kind == word && !tok.isKeyword() {
		if _, err := ParseNumber(tok.text); errors.Is(err, ErrNotNumber) {
			return tok, nil
		}
	} else if tok.kind == quotedName {
		return tok, nil
	}
	return tok, r.unexpected(tok, "a name")
}
