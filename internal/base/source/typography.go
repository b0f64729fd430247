package source

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Blank returns the length of the white-space character that starts text, or 0.
// Beside Unicode's spaces, it counts the invisible marks that pasting and
// joining files leave behind, and the end-of-file mark of DOS.
func Blank(text string) int {
	switch r, size := utf8.DecodeRuneInString(text); {
	case unicode.IsSpace(r), r == '\u200b', r == '\u2060', r == '\ufeff', r == '\u200e', r == '\u200f', r == '\x1a':
		return size
	default:
		return 0
	}
}

// SkipBlanks returns the offset of the first character from offset on that is not white space.
func SkipBlanks(text string, offset int) int {
	for n := Blank(text[offset:]); n > 0; n = Blank(text[offset:]) {
		offset += n
	}
	return offset
}

// Plain returns the ASCII hyphen for a typographic minus sign or dash, and any other rune as it is.
func Plain(r rune) rune {
	if r == '\u2212' || '\u2010' <= r && r <= '\u2014' || r == '\ufe63' || r == '\uff0d' {
		return '-'
	}
	return r
}

// GroupSpace returns the length of the space at offset if it seems to separate
// thousands, and otherwise 0. Such a space is not ASCII, stands between a digit
// and exactly three more, and is either narrow or followed by a zero.
func GroupSpace(text string, offset int) int {
	r, size := utf8.DecodeRuneInString(text[offset:])
	if offset == 0 || !isDigit(text[offset-1]) || r < utf8.RuneSelf || !unicode.IsSpace(r) {
		return 0
	}
	group := text[offset+size:]
	if len(group)-len(strings.TrimLeft(group, "0123456789")) == 3 && (r == '\u202f' || r == '\u2009' || group[0] == '0') {
		return size
	}
	return 0
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
