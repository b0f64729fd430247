package xsdd

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/xsdd-go/xsdd/internal/engine"
	"github.com/xsdd-go/xsdd/internal/store"
)

// headBytes is how much of a file decides whether it is a compiled model.
const headBytes = 8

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
	return readCompiled(path, f, int(info.Size()))
}

// ReadCompiled is like [Open], and reads r to its end. Messages call it name.
func ReadCompiled(name string, r io.Reader) (*Compiled, error) { return readCompiled(name, r, 0) }

func readCompiled(name string, r io.Reader, expected int) (*Compiled, error) {
	payload, err := readPayload(r, expected)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	inner, err := engine.Decode(payload)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Compiled{inner}, nil
}

// readPayload has no size limit, so that whatever was saved can be opened.
// Anything else is refused by its first bytes.
func readPayload(r io.Reader, expected int) ([]byte, error) {
	head, err := readHead(r)
	if err != nil {
		return nil, err
	}
	if !IsCompiled(head) {
		return nil, store.ErrNotCompiled
	}
	data := bytes.NewBuffer(head)
	data.Grow(max(expected, 0) + bytes.MinRead)
	if _, err := data.ReadFrom(r); err != nil {
		return nil, err
	}
	payload, _, err := store.Unframe(data.Bytes())
	return payload, err
}

func readHead(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, headBytes)) }

// holdsCompiled reports whether path is a regular file that is a compiled model.
func holdsCompiled(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	head, err := readHead(f)
	return err == nil && IsCompiled(head)
}
