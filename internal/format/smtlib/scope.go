package smtlib

import (
	"strconv"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

// commandKind says what becomes of a command in a level that is popped later.
type commandKind uint8

const (
	control     commandKind = iota // it is read all the same
	declaration                    // it is passed over, unless declarations are global
	statement                      // it is passed over
	question                       // it is an error, as its answer would be lost
)

// scopes holds what push, pop and exit have done. A model cannot take a command back, so the
// reader looks ahead, and never reads into the model what will be popped.
type scopes struct {
	depth       int
	pops        map[int]int // for the offset of a push, that of the last pop of one of its levels; nil before the first push
	poppedUntil int
	global      bool // :global-declarations is set
	exited      bool // exit has been passed, and nothing that counts since
}

// inScope reads a command after its name, unless a pop will undo it.
func (r *reader) inScope(c command, name token) error {
	switch popped := r.start < r.poppedUntil; {
	case c.kind == control:
		return c.read(r, name)
	case popped && c.kind == question:
		return r.errorf(name, "a later pop would drop this %v; ask it outside of push and pop, with its conditions as :given", name)
	case r.exited && r.role.changes:
		r.exited = false
		source.DoubtsOf(r.model).Add(r.errorf(name, "this command and the later ones count, though they follow (exit); z3 would stop there"))
	}
	if r.start < r.poppedUntil && (c.kind == statement || !r.global) {
		return r.ignore(name)
	}
	return c.read(r, name)
}

func (r *reader) exit(name token) error {
	r.exited = true
	return r.ignore(name)
}

func (r *reader) setOption(name token) error {
	if s := r.scanner; s.next().is(":global-declarations") {
		r.global = s.next().is("true")
	}
	return r.ignore(name)
}

// levels reads the argument of push or pop, which is 1 if it is left out.
func (s *scanner) levels() (n int, ok bool) {
	if s.peek().kind == closing {
		return 1, true
	}
	tok := s.next()
	count, err := strconv.ParseUint(tok.text, 10, 20)
	return int(count), err == nil && tok.kind == word
}

func (r *reader) levels() (int, error) {
	tok := r.peek()
	n, ok := r.scanner.levels()
	if !ok {
		return 0, r.unexpected(tok, "a number of levels, up to a million")
	}
	return n, nil
}

func (r *reader) pushLevels(token) error {
	if r.pops == nil {
		r.pops = matchPops(scanner{r.text, r.start})
	}
	n, err := r.levels()
	r.depth, r.poppedUntil = r.depth+n, max(r.poppedUntil, r.pops[r.start])
	return err
}

func (r *reader) popLevels(name token) error {
	n, err := r.levels()
	if r.depth -= n; r.depth < 0 {
		return r.errorf(name, "this pops more levels than were pushed")
	}
	return err
}

// matchPops returns scopes.pops for the commands from s on. It leaves faults to the reading proper.
func matchPops(s scanner) map[int]int {
	type push struct{ offset, levels int }
	var open []push
	pops := map[int]int{}
	for first := s.next(); first.kind == opening; first = s.next() {
		ahead := s
		switch name := ahead.next(); {
		case name.is("push"):
			if n, _ := ahead.levels(); n > 0 {
				open = append(open, push{first.offset, n})
			}
		case name.is("pop"):
			for n, _ := ahead.levels(); n > 0 && len(open) > 0; {
				last := &open[len(open)-1]
				pops[last.offset] = first.offset
				if n, last.levels = n-last.levels, last.levels-n; last.levels <= 0 {
					open = open[:len(open)-1]
				}
			}
		}
		s.skipList()
	}
	return pops
}
