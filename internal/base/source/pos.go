package source

import (
	"fmt"
	"math"
	"path/filepath"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

// Pos is a position in a file. The zero value is no position.
type Pos struct {
	file   *File
	offset int32
	saved  place // set only if the file has no text; a label has column 0
}

// Label returns a position that reads as the given text, for a term that stands in no file.
func Label(text string) Pos { return Pos{file: &File{Name: text}, saved: place{line: 1}} }

func (p Pos) isLabel() bool { return p.saved == place{line: 1} }

// WithoutFolder returns p as a compiled file keeps it: with no text, and without the folder of its file.
func WithoutFolder(p Pos) Pos {
	if !p.IsValid() || p.isLabel() {
		return p
	}
	return Pos{file: &File{Name: filepath.Base(p.file.Name)}, saved: p.place()}
}

// IsValid reports whether p is a position.
func (p Pos) IsValid() bool { return p.file != nil }

func (p Pos) place() place {
	if p.saved.line != 0 {
		return p.saved
	}
	return p.file.locate(int(p.offset))
}

// String returns "file:line:column", a label, or "" for no position.
func (p Pos) String() string {
	if !p.IsValid() {
		return ""
	} else if p.isLabel() {
		return p.file.Name
	}
	at := p.place()
	return fmt.Sprintf("%s:%d:%d", p.file.Name, at.line, at.column)
}

// Encode writes the line, the column and the file's name without its directory.
func (p Pos) Encode(w *wire.Writer) {
	if !p.IsValid() {
		w.Uint(0)
		return
	}
	p = WithoutFolder(p)
	w.Uint(int(p.saved.line))
	w.Uint(int(p.saved.column))
	w.String(p.file.Name)
}

// DecodePos reads what Pos.Encode wrote.
func DecodePos(r *wire.Reader) Pos {
	line := int32(r.Below(math.MaxInt32))
	if line == 0 {
		return Pos{}
	}
	column := int32(r.Below(math.MaxInt32))
	return Pos{saved: place{line, column}, file: &File{Name: r.String()}}
}
