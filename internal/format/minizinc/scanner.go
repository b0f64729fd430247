package minizinc

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	word
	quotedName // '...'
	number
	mark         // an operator or punctuation
	unterminated // a comment or a quoted name that lacks its end
)

type token struct {
	kind   tokenKind
	offset int
	text   string // without quotes, and with plain minus signs
}

func (t token) is(text string) bool { return t.kind != quotedName && t.text == text }

// String describes the token in a message.
func (t token) String() string {
	if t.kind == endOfText {
		return "the end of the text"
	}
	return source.Shorten(t.text)
}

// longMarks are the marks of several characters, each before its prefixes.
var longMarks = []string{"<->", "->", "<-", "<=", ">=", "==", "!=", `/\`, `\/`, "..", "::"}

// scanner splits text into tokens.
type scanner struct {
	text   string
	offset int
}

func (s *scanner) next() token {
	s.skipBlanks()
	start, rest := s.offset, s.text[s.offset:]
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{endOfText, start, ""}
	case first == '\'':
		if name, _, closed := strings.Cut(rest[1:], "'"); closed && !strings.Contains(name, "\n") {
			s.offset += len(name) + len("''")
			return token{quotedName, start, name}
		}
		fallthrough
	case strings.HasPrefix(rest, "/*"):
		s.offset = len(s.text)
		return token{unterminated, start, ""}
	case isDigit(rest[0]), first == '.' && digits(rest, 1) > 1:
		s.offset += numberLength(rest)
		return token{number, start, strings.Map(source.Plain, s.text[start:s.offset])}
	case unicode.IsLetter(first), first == '_':
		s.offset = len(s.text) - len(strings.TrimLeftFunc(rest, inWord))
		return token{word, start, s.text[start:s.offset]}
	}
	for _, m := range longMarks {
		if n := prefixLength(rest, m); n > 0 {
			s.offset += n
			return token{mark, start, m}
		}
	}
	s.offset += utf8.RuneLen(first)
	return token{mark, start, strings.Map(source.Plain, s.text[start:s.offset])}
}

// skipBlanks passes white space and comments. It stops at a comment that is never closed.
func (s *scanner) skipBlanks() {
	for {
		s.offset = source.SkipBlanks(s.text, s.offset)
		var after string
		if rest := s.text[s.offset:]; strings.HasPrefix(rest, "%") {
			_, after, _ = strings.Cut(rest, "\n")
		} else if body, found := strings.CutPrefix(rest, "/*"); !found {
			return
		} else if _, after, found = strings.Cut(body, "*/"); !found {
			return
		}
		s.offset = len(s.text) - len(after)
	}
}

// prefixLength returns how many bytes at the start of text spell prefix, with any minus sign, or 0.
func prefixLength(text, prefix string) int {
	n := 0
	for _, want := range prefix {
		r, size := utf8.DecodeRuneInString(text[n:])
		if source.Plain(r) != want {
			return 0
		}
		n += size
	}
	return n
}

// numberLength measures the number that starts text. The dots of a range are no part of it.
func numberLength(text string) int {
	n := digits(text, 0)
	for source.GroupSpace(text, n) > 0 {
		n = digits(text, n+source.GroupSpace(text, n))
	}
	if strings.HasPrefix(text[n:], ".") && !strings.HasPrefix(text[n:], "..") {
		n = digits(text, n+1)
	}
	if n < len(text) && (text[n] == 'e' || text[n] == 'E') {
		start := n + 1 + prefixLength(text[n+1:], "-") + prefixLength(text[n+1:], "+")
		if end := digits(text, start); end > start {
			return end
		}
	}
	return n
}

// digits returns the end of the run of digits at offset.
func digits(text string, offset int) int {
	for offset < len(text) && isDigit(text[offset]) {
		offset++
	}
	return offset
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func inWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
