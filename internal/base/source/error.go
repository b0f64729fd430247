package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// window is how many bytes of a line are shown on each side of a position.
const window = 80

// Error is a fault in the input.
type Error struct {
	Pos Pos
	Err error
}

// Errorf returns an *Error at p. The format is that of fmt.Errorf.
func (p Pos) Errorf(format string, args ...any) error {
	return &Error{Pos: p, Err: fmt.Errorf(format, args...)}
}

// Unwrap returns the fault without its position.
func (e *Error) Unwrap() error { return e.Err }

// Error returns "file:line:column: what", and then the line and a caret if the text is at hand.
func (e *Error) Error() string {
	if !e.Pos.IsValid() {
		return e.Err.Error()
	}
	message := e.Pos.String() + ": " + strings.Map(printable, e.Err.Error())
	before, after := e.Pos.excerpt()
	if before+after == "" {
		return message
	}
	return message + "\n" + before + after + "\n" + blanks(before) + "^"
}

// excerpt returns the parts of the line on each side of p.
func (p Pos) excerpt() (before, after string) {
	before, after = p.file.Text[:p.offset], p.file.Text[p.offset:]
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	if len(before) > window {
		before = "..." + strings.ToValidUTF8(before[len(before)-window:], "")
	}
	return strings.Map(printable, before), strings.Map(printable, Shorten(after))
}

// Shorten cuts a piece of input to a length that suits a message.
func Shorten(text string) string {
	if len(text) <= window {
		return text
	}
	return strings.ToValidUTF8(text[:window], "") + "..."
}

// printable keeps control characters in the input from reaching a terminal.
func printable(r rune) rune {
	if r != '\t' && unicode.IsControl(r) {
		return utf8.RuneError
	}
	return r
}

// blanks returns white space as wide as text is on a terminal.
func blanks(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			b.WriteByte('\t')
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			b.WriteString("  ")
		case !unicode.Is(unicode.Mn, r):
			b.WriteByte(' ')
		}
	}
	return b.String()
}
