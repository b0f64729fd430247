// Package words splits text into lines, and those into words between white
// space, for the formats that are tables of numbers.
package words

import (
	"strings"
	"unicode/utf8"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

// Scanner passes through a file. A copy of it looks ahead without moving the original.
type Scanner struct {
	file   *source.File
	offset int
}

// Scan returns a scanner at the start of file's first line.
func Scan(file *source.File) Scanner { return Scanner{file: file} }

// NextLine passes the rest of the line, and reports whether another follows.
func (s *Scanner) NextLine() bool {
	_, after, found := strings.Cut(s.file.Text[s.offset:], "\n")
	s.offset = len(s.file.Text) - len(after)
	return found
}

// Next passes a word of the line and returns it. At the end of the line the word is empty.
func (s *Scanner) Next() Word {
	text := s.file.Text
	for n := blank(text[s.offset:]); n > 0 && text[s.offset] != '\n'; n = blank(text[s.offset:]) {
		s.offset += n
	}
	start := s.offset
	for s.offset < len(text) && (blank(text[s.offset:]) == 0 || source.GroupSpace(text, s.offset) > 0) {
		_, size := utf8.DecodeRuneInString(text[s.offset:])
		s.offset += size
	}
	return Word{Text: strings.Map(source.Plain, text[start:s.offset]), Pos: s.file.At(start)}
}

// blank is source.Blank, and counts a terminal's colour code too. Otherwise
// a coloured keyword would pass for prose, and be ignored.
func blank(text string) int {
	if code, found := strings.CutPrefix(text, "\x1b["); found {
		if rest, ends := strings.CutPrefix(strings.TrimLeft(code, "0123456789;"), "m"); ends {
			return len(text) - len(rest)
		}
	}
	return source.Blank(text)
}

// Peek returns what Next would.
func (s Scanner) Peek() Word { return s.Next() }

// Offset returns how many bytes have been passed.
func (s Scanner) Offset() int { return s.offset }
