// Package wire holds the primitives from which each package encodes its own
// values. Integers are varints, and everything of variable size carries its length.
package wire

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
)

// ID is the fingerprint of an encoding: the first half of its SHA-256 digest.
// Values with the same ID are taken to be the same value.
type ID [16]byte

// ErrMalformed is wrapped by every fault of a Reader.
var ErrMalformed = errors.New("the compiled file is damaged")

// Writer appends values to Buf.
type Writer struct{ Buf []byte }

// Uint writes a number that is not negative.
func (w *Writer) Uint(n int) { w.Buf = binary.AppendUvarint(w.Buf, uint64(n)) }

// Int writes a signed number.
func (w *Writer) Int(n int64) { w.Buf = binary.AppendVarint(w.Buf, n) }

// Bool writes one byte.
func (w *Writer) Bool(b bool) {
	if b {
		w.Uint(1)
	} else {
		w.Uint(0)
	}
}

// Bytes writes b after its length.
func (w *Writer) Bytes(b []byte) { w.Uint(len(b)); w.Buf = append(w.Buf, b...) }

// String writes s after its length.
func (w *Writer) String(s string) { w.Uint(len(s)); w.Buf = append(w.Buf, s...) }

// Big writes the signed length of n, and then its bytes, most significant first.
func (w *Writer) Big(n *big.Int) {
	size := (n.BitLen() + 7) / 8
	w.Int(int64(size * n.Sign()))
	w.Buf = append(w.Buf, make([]byte, size)...)
	n.FillBytes(w.Buf[len(w.Buf)-size:])
}

// ID returns the fingerprint of what has been written.
func (w *Writer) ID() ID {
	sum := sha256.Sum256(w.Buf)
	return ID(sum[:16])
}

// Reader reads what a Writer wrote. After the first fault every read returns
// zero, so a decoder checks Err once, and before it relies on what it read.
type Reader struct {
	Format int // the version of the file that the bytes come from; 0 for the newest

	buf []byte
	err error
}

// Newest is the version of the format that is written.
const Newest = 3

// Predates reports whether the bytes come from a file that is older than a version.
func (r *Reader) Predates(version int) bool { return r.Format != 0 && r.Format < version }

// NewReader reads from b, which must not change afterwards.
func NewReader(b []byte) *Reader { return &Reader{buf: b} }

// Err returns the first fault.
func (r *Reader) Err() error { return r.err }

// Fail records a fault that the decoder found.
func (r *Reader) Fail(what string) {
	if r.err == nil {
		r.err, r.buf = fmt.Errorf("%w: %s", ErrMalformed, what), nil
	}
}

// End records a fault if bytes are left over, and returns the first fault.
func (r *Reader) End() error {
	if len(r.buf) > 0 {
		r.Fail("bytes follow the last value")
	}
	return r.err
}

// Below reads a number written by Uint, which must be less than limit.
func (r *Reader) Below(limit int) int {
	n, size := binary.Uvarint(r.buf)
	if size <= 0 || limit <= 0 || n >= uint64(limit) {
		r.Fail("a length or an index is out of range")
		return 0
	}
	r.buf = r.buf[size:]
	return int(n)
}

// Count reads the length of a list whose items take at least a byte each, so
// a false length cannot cause a large allocation.
func (r *Reader) Count() int { return r.Below(max(len(r.buf), 1)) }

// Int reads a signed number.
func (r *Reader) Int() int64 {
	n, size := binary.Varint(r.buf)
	if size <= 0 {
		r.Fail("a number is cut short")
		return 0
	}
	r.buf = r.buf[size:]
	return n
}

// Bool reads one byte.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Bytes reads a byte string without copying it.
func (r *Reader) Bytes() []byte { return r.take(int64(r.Count())) }

// String reads a string.
func (r *Reader) String() string { return string(r.Bytes()) }

// Big reads an integer into z.
func (r *Reader) Big(z *big.Int) *big.Int {
	size := r.Int()
	z.SetBytes(r.take(max(size, -size)))
	if size < 0 {
		z.Neg(z)
	}
	return z
}

func (r *Reader) take(n int64) []byte {
	if n < 0 || n > int64(len(r.buf)) {
		r.Fail("a length is out of range")
		return nil
	}
	b := r.buf[:n:n]
	r.buf = r.buf[n:]
	return b
}
