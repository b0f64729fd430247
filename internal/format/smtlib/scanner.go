package smtlib

import (
	"strings"
	"unicode/utf8"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	opening
	closing
	word         // a number, a keyword or a plain name
	quotedName   // |...|
	stringToken  // "..."
	unterminated // a quoted name or a string that lacks its end
)

type token struct {
	kind   tokenKind
	offset int
	text   string // without quotes
}

func (t token) is(text string) bool { return t.kind == word && t.text == text }

func (t token) isKeyword() bool { return t.kind == word && t.text[0] == ':' }

// String describes the token in a message.
func (t token) String() string {
	switch t.kind {
	case endOfText:
		return "the end of the text"
	case stringToken:
		return "a string"
	case quotedName:
		return "|" + source.Shorten(t.text) + "|"
	default:
		return source.Shorten(t.text)
	}
}

// scanner splits text into tokens. A copy of it can look ahead.
type scanner struct {
	text   string
	offset int
}

func (s *scanner) next() token {
	s.skipBlanks()
	start := s.offset
	if start == len(s.text) {
		return token{endOfText, start, ""}
	}
	end := start + 1
	var kind tokenKind
	switch s.text[start] {
	case '(':
		kind = opening
	case ')':
		kind = closing
	case '|':
		return s.quoted(quotedName)
	case '"':
		return s.quoted(stringToken)
	default:
		return s.word()
	}
	s.offset = end
	return token{kind, start, s.text[start:end]}
}

// word scans a word, and gives its typographic minus signs their plain form.
func (s *scanner) word() token {
	start, ascii := s.offset, true
	for s.offset < len(s.text) && !endsWord(s.text[s.offset]) {
		if s.text[s.offset] >= utf8.RuneSelf {
			if source.Blank(s.text[s.offset:]) > 0 && source.GroupSpace(s.text, s.offset) == 0 {
				break
			}
			ascii = false
		}
		s.offset++
	}
	text := s.text[start:s.offset]
	if !ascii {
		text = strings.Map(source.Plain, text)
	}
	return token{word, start, text}
}

func (s scanner) peek() token { return s.next() }

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' || c == '\x1a' }

func endsWord(c byte) bool {
	return isBlank(c) || c == '(' || c == ')' || c == ';' || c == '|' || c == '"'
}

func (s *scanner) skipBlanks() {
	for comment := false; s.offset < len(s.text); s.offset++ {
		c := s.text[s.offset]
		if comment = c == ';' || comment && c != '\n'; comment || isBlank(c) {
			continue
		}
		if c < utf8.RuneSelf {
			return
		}
		n := source.Blank(s.text[s.offset:])
		if n == 0 {
			return
		}
		s.offset += n - 1
	}
}

// quoted scans up to the next quote like the one at hand. Inside a string, "" is a quote.
func (s *scanner) quoted(kind tokenKind) token {
	start := s.offset
	for {
		n := strings.IndexByte(s.text[s.offset+1:], s.text[start])
		if n < 0 {
			s.offset = len(s.text)
			return token{unterminated, start, s.text[start : start+1]}
		}
		s.offset += n + 2
		if kind != stringToken || !strings.HasPrefix(s.text[s.offset:], `"`) {
			return token{kind, start, s.text[start+1 : s.offset-1]}
		}
	}
}

// skipList passes the rest of a list and returns its closing parenthesis, or what ended the text first.
func (s *scanner) skipList() token {
	for depth := 1; ; {
		switch t := s.next(); t.kind {
		case opening:
			depth++
		case closing:
			if depth--; depth == 0 {
				return t
			}
		case endOfText, unterminated:
			return t
		default:
		}
	}
}
