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
	saved  place // set only in a decoded position, whose file has no text
}

// IsValid reports whether p is a position.
func (p Pos) IsValid() bool { return p.file != nil }

func (p Pos) place() place {
	if p.saved.line != 0 {
		return p.saved
	}
	return p.file.locate(int(p.offset))
}

// String returns "file:line:column", or "" for no position.
func (p Pos) String() string {
	if !p.IsValid() {
		return ""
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
	at := p.place()
	w.Uint(int(at.line))
	w.Uint(int(at.column))
	w.String(filepath.Base(p.file.Name))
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
