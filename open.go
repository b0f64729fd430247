package xsdd

import (
	"fmt"
	"io"
	"os"

	"github.com/xsdd-go/xsdd/internal/format/store"
	"github.com/xsdd-go/xsdd/internal/query"
)

// IsCompiled reports whether a file that starts with head is meant as a
// compiled model, sound or not. It needs 8 bytes, or all of a shorter file.
func IsCompiled(head []byte) bool { return store.IsCompiled(head) }

// Open reads a file that [Compiled.Save] wrote, without compiling again. A file
// that is truncated, damaged or in a newer format is refused.
func Open(path string) (*Compiled, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return ReadCompiled(path, f)
	}
	return readCompiled(path, f, info.Size())
}

// ReadCompiled is like [Open], and reads r to its end. Messages call it name.
func ReadCompiled(name string, r io.Reader) (*Compiled, error) { return readCompiled(name, r, -1) }

func readCompiled(name string, r io.Reader, size int64) (*Compiled, error) {
	payload, version, err := store.Read(r, size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	inner, err := query.Decode(payload, version)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Compiled{inner}, nil
}
