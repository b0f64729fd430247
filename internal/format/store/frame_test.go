package store

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestRoundTrip(t *testing.T) {
	for _, want := range []string{"", "payload"} {
		got, version, err := Unframe(Frame([]byte(want)))
		if string(got) != want || version != Version || err != nil {
			t.Errorf("got %q, %d, %v, want %q", got, version, err, want)
		}
	}
}

func TestEveryCutAndEveryChangedByte(t *testing.T) {
	data := Frame([]byte("payload"))
	for i := range data {
		if _, _, err := Unframe(data[:i]); i > 0 && !errors.Is(err, ErrTruncated) {
			t.Errorf("cut at %d: %v", i, err)
		}
		for bit := range 8 {
			changed := slices.Clone(data)
			changed[i] ^= 1 << bit
			if _, _, err := Unframe(changed); !errors.Is(err, ErrDamaged) {
				t.Errorf("bit %d of byte %d changed: %v", bit, i, err)
			}
		}
	}
}

func TestMessages(t *testing.T) {
	with := func(at int, value byte) []byte {
		data := Frame([]byte("payload"))
		data[at] = value
		return data
	}
	resealed := func(data []byte) []byte {
		binary.LittleEndian.PutUint32(data[headerSumAt:], checksum(data[:headerSumAt]))
		return data
	}
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "not a compiled model"},
		{[]byte("(assert true)"), "not a compiled model"},
		{with(headerSize, 0), "content does not match its checksum"},
		{with(lengthAt, 200), "length of 200 bytes, but 7 follow"},
		{append(Frame(nil), '\n'), "length of 0 bytes, but 1 follow"},
		{resealed(with(lengthAt+7, 0xff)), "truncated"},
		{resealed(with(versionAt, 200)), "newer version of xsdd: its format version is 200"},
		{resealed(with(versionAt, 0)), "no format version 0"},
	} {
		if _, _, err := Unframe(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
