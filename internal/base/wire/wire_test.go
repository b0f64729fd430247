package wire_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

func TestValuesComeBackAndPrefixesAreRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		index, signed := random.IntN(1<<random.IntN(31)), int64(random.Uint64())>>random.IntN(64)
		truth, text := random.IntN(2) == 0, strings.Repeat("é", random.IntN(80))
		wide := new(big.Int).Lsh(big.NewInt(signed), random.UintN(100))
		var w wire.Writer
		w.Uint(index)
		w.Int(signed)
		w.Bool(truth)
		w.Big(wide)
		w.Bytes([]byte(text))
		w.String(text)
		read := func(r *wire.Reader) bool {
			return r.Below(index+1) == index && r.Int() == signed && r.Bool() == truth &&
				r.Big(new(big.Int)).Cmp(wide) == 0 && string(r.Bytes()) == text && r.String() == text
		}
		if r := wire.NewReader(w.Buf); !read(r) || r.End() != nil {
			t.Fatalf("%x is read wrongly: %v", w.Buf, r.Err())
		}
		for n := range w.Buf {
			r := wire.NewReader(w.Buf[:n])
			if read(r); !errors.Is(r.Err(), wire.ErrMalformed) {
				t.Fatalf("%d bytes of %x are accepted", n, w.Buf)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	var least wire.Writer
	least.Int(math.MinInt64)
	for name, c := range map[string]struct {
		data []byte
		read func(*wire.Reader)
	}{
		"an index at its limit":     {[]byte{3}, func(r *wire.Reader) { r.Below(3) }},
		"an index into nothing":     {[]byte{0}, func(r *wire.Reader) { r.Below(0) }},
		"a Boolean of 2":            {[]byte{2}, func(r *wire.Reader) { r.Bool() }},
		"more items than bytes":     {[]byte{3, 0, 0}, func(r *wire.Reader) { r.Count() }},
		"a length with no opposite": {least.Buf, func(r *wire.Reader) { r.Big(new(big.Int)) }},
		"bytes left over":           {[]byte{0, 0}, func(r *wire.Reader) { r.Int() }},
	} {
		r := wire.NewReader(c.data)
		c.read(r)
		first := r.End()
		if !errors.Is(first, wire.ErrMalformed) {
			t.Errorf("%s: got %v", name, first)
		}
		if r.Int() != 0 || r.String() != "" || !errors.Is(r.Err(), first) {
			t.Errorf("%s: reading goes on after the fault", name)
		}
	}
}

func TestIDFollowsTheBytes(t *testing.T) {
	id := func(a, b string) wire.ID {
		var w wire.Writer
		w.String(a)
		w.String(b)
		return w.ID()
	}
	if first, again, other := id("ab", "c"), id("ab", "c"), id("a", "bc"); first != again || first == other {
		t.Errorf("got %x, %x and %x; want only the first two equal", first, again, other)
	}
}
