// Package store frames the payload of a compiled model, and writes files so
// that a failure leaves no half of one behind. It does not look into the payload.
//
// A frame is a header and then the payload. Numbers are little-endian.
//
//	offset  size  field
//	     0     8  magic: 89 'X' 'S' 'D' 'D' 0D 0A 1A
//	     8     4  format version
//	    12     8  length of the payload
//	    20     4  CRC-32C of the payload
//	    24     4  CRC-32C of the 24 bytes above
//
// Every version keeps this header. Its own checksum tells a changed version or
// length from a newer or a shortened file.
package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

// Version is the format that Frame writes, and the newest that Read accepts.
const Version = wire.Newest

// magic cannot begin a UTF-8 text, and does not survive a conversion of line ends.
const magic = "\x89XSDD\r\n\x1a"

const (
	versionAt    = 8
	lengthAt     = 12
	payloadSumAt = 20
	headerSumAt  = 24
	headerSize   = 28
)

// The errors of Read about a frame wrap one of these.
var (
	ErrNotCompiled = errors.New("not a compiled model")
	ErrTruncated   = errors.New("the compiled model is truncated")
	ErrDamaged     = errors.New("the compiled model is damaged")
	ErrNewer       = errors.New("the compiled model was written by a newer version of xsdd")
)

func checksum(b []byte) uint32 { return crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli)) }

// Frame returns the contents of a file that holds the payload.
func Frame(payload []byte) []byte {
	data := append(make([]byte, 0, headerSize+len(payload)), magic...)
	data = binary.LittleEndian.AppendUint32(data, Version)
	data = binary.LittleEndian.AppendUint64(data, uint64(len(payload)))
	data = binary.LittleEndian.AppendUint32(data, checksum(payload))
	data = binary.LittleEndian.AppendUint32(data, checksum(data))
	return append(data, payload...)
}

// IsCompiled reports whether data is meant as a frame, sound or not: it starts
// with the magic, is cut inside it, or has one byte of it changed. Empty data is not.
func IsCompiled(data []byte) bool {
	if len(data) < len(magic) {
		return len(data) > 0 && string(data) == magic[:len(data)]
	}
	changed := 0
	for i := range len(magic) {
		if data[i] != magic[i] {
			changed++
		}
	}
	return changed <= 1
}

// Unframe is Read for a frame in memory.
func Unframe(data []byte) (payload []byte, version int, err error) {
	return Read(bytes.NewReader(data), int64(len(data)))
}
