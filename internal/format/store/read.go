package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
)

// Read reads a frame from r and returns its payload and its format version. The size
// is the number of bytes in r, or negative if that is unknown.
//
// The header is checked first, and memory is taken only for bytes that are
// there. There is no limit on the size, so whatever was saved can be opened.
func Read(r io.Reader, size int64) (payload []byte, version int, err error) {
	header, err := readHeader(r)
	if err != nil {
		return nil, 0, err
	}
	if payload, err = readPayload(r, binary.LittleEndian.Uint64(header[lengthAt:]), size-headerSize); err != nil {
		return nil, 0, err
	}
	if binary.LittleEndian.Uint32(header[payloadSumAt:]) != checksum(payload) {
		return nil, 0, fmt.Errorf("%w: its content does not match its checksum", ErrDamaged)
	}
	return payload, int(binary.LittleEndian.Uint32(header[versionAt:])), nil
}

func readHeader(r io.Reader) ([]byte, error) {
	header, err := io.ReadAll(io.LimitReader(r, headerSize))
	switch {
	case err != nil:
		return nil, err
	case !IsCompiled(header):
		return nil, ErrNotCompiled
	case len(header) < headerSize:
		return nil, fmt.Errorf("%w: it ends inside its header", ErrTruncated)
	case binary.LittleEndian.Uint32(header[headerSumAt:]) != checksum(header[:headerSumAt]):
		return nil, headerFault(header, r)
	}
	return header, checkVersion(binary.LittleEndian.Uint32(header[versionAt:]))
}

func checkVersion(format uint32) error {
	switch {
	case format > Version:
		return fmt.Errorf("%w: its format version is %d, and this program reads up to %d", ErrNewer, format, Version)
	case format == 0:
		return fmt.Errorf("%w: there is no format version 0", ErrDamaged)
	}
	return nil
}

// readPayload reads the rest of r, which must have the given length. It is known to have size bytes unless that is negative.
func readPayload(r io.Reader, length uint64, size int64) ([]byte, error) {
	var payload bytes.Buffer
	if size >= 0 {
		if err := checkLength(length, size); err != nil {
			return nil, err
		}
		payload.Grow(int(size) + bytes.MinRead)
	}
	read, err := payload.ReadFrom(io.LimitReader(r, int64(min(length, math.MaxInt64))))
	if err != nil {
		return nil, err
	}
	excess, err := io.Copy(io.Discard, r)
	if err != nil {
		return nil, err
	}
	return payload.Bytes(), checkLength(length, read+excess)
}

func checkLength(length uint64, size int64) error {
	switch {
	case length > uint64(size):
		return fmt.Errorf("%w: only %d of its %d bytes of content are there", ErrTruncated, size, length)
	case length < uint64(size):
		return falseLength(length, size)
	}
	return nil
}

// headerFault describes a header that fails its checksum. If the rest is intact, the fault may be in the length.
func headerFault(header []byte, rest io.Reader) error {
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	size, err := io.Copy(sum, rest)
	if err != nil {
		return err
	}
	length := binary.LittleEndian.Uint64(header[lengthAt:])
	if length != uint64(size) && sum.Sum32() == binary.LittleEndian.Uint32(header[payloadSumAt:]) {
		return falseLength(length, size)
	}
	return fmt.Errorf("%w: its header does not match its checksum", ErrDamaged)
}

func falseLength(length uint64, size int64) error {
	return fmt.Errorf("%w: its header gives a length of %d bytes, but %d follow", ErrDamaged, length, size)
}

// HoldsCompiled reports whether path is a regular file that is meant as a frame.
func HoldsCompiled(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	head, err := io.ReadAll(io.LimitReader(f, int64(len(magic))))
	return err == nil && IsCompiled(head)
}
