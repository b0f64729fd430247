// Package source holds input text, positions in it, and errors that point at them.
package source

import (
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// File is a named text, in UTF-8 with "\n" line ends. It is safe for concurrent use.
type File struct {
	Name string
	Text string

	index sync.Once
	marks []place // the place of every markSpacing-th byte
}

// place is a line and a column in characters, both counted from 1.
type place struct{ line, column int32 }

// markSpacing bounds the scan that locates an offset, however long its line is.
const markSpacing = 256

// NewFile decodes data, which is UTF-8 with or without a byte-order mark,
// UTF-16 with one, or else Windows-1252.
func NewFile(name string, data []byte) *File {
	text := string(data)
	switch {
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"):
		text = decode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
	default:
		if text = strings.TrimPrefix(text, "\ufeff"); !utf8.ValidString(text) {
			text = decode(charmap.Windows1252, text)
		}
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return &File{Name: name, Text: strings.ReplaceAll(text, "\r", "\n")}
}

func decode(e encoding.Encoding, text string) string {
	decoded, _ := e.NewDecoder().String(text) // what cannot be decoded becomes U+FFFD, not an error
	return decoded
}

// At returns the position of a byte offset into Text.
func (f *File) At(offset int) Pos {
	return Pos{file: f, offset: int32(max(0, min(offset, len(f.Text))))}
}

func (f *File) locate(offset int) place {
	f.index.Do(func() {
		f.marks = append(f.marks, place{1, 1})
		for i := 0; i+markSpacing <= len(f.Text); i += markSpacing {
			f.marks = append(f.marks, f.marks[len(f.marks)-1].after(f.Text[i:i+markSpacing]))
		}
	})
	return f.marks[offset/markSpacing].after(f.Text[offset-offset%markSpacing : offset])
}

func (p place) after(text string) place {
	for i := range len(text) {
		if text[i] == '\n' {
			p = place{p.line + 1, 1}
		} else if utf8.RuneStart(text[i]) {
			p.column++
		}
	}
	return p
}
