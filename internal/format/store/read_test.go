package store

import (
	"bytes"
	"errors"
	"testing"
)

func TestClaimedSizesAreNotAllocated(t *testing.T) {
	if _, _, err := Read(bytes.NewReader(Frame([]byte("payload"))), 1<<60); !errors.Is(err, ErrDamaged) {
		t.Errorf("a file far longer than its header says: %v", err)
	}
}

func TestStreamOfUnknownSize(t *testing.T) {
	data := Frame([]byte("payload"))
	for _, c := range []struct {
		data []byte
		want error
	}{{data, nil}, {data[:len(data)-1], ErrTruncated}, {append(bytes.Clone(data), 0), ErrDamaged}} {
		if _, _, err := Read(bytes.NewReader(c.data), -1); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
}
