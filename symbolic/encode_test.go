package symbolic_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/symbolic"
)

type encoder interface{ Encode(*wire.Writer) }

func encoded(value encoder) []byte {
	var w wire.Writer
	value.Encode(&w)
	return w.Buf
}

// roundTrip checks that value comes back whole, and that every prefix of its encoding is refused.
func roundTrip[T encoder](t *testing.T, value T, decode func(*wire.Reader) T) {
	t.Helper()
	data := encoded(value)
	r := wire.NewReader(data)
	if back := decode(r); r.End() != nil || !bytes.Equal(encoded(back), data) {
		t.Fatalf("%v comes back as %v, %v", value, back, r.Err())
	}
	for n := range data {
		r := wire.NewReader(data[:n])
		if decode(r); !errors.Is(r.End(), wire.ErrMalformed) {
			t.Fatalf("%d of the %d bytes of %v are accepted", n, len(data), value)
		}
	}
}

func TestEncodings(t *testing.T) {
	r := seeded()
	for range 150 {
		roundTrip(t, r.rat(), symbolic.DecodeRat)
		roundTrip(t, r.rat().Float(80), symbolic.DecodeFloat)
		roundTrip(t, symbolic.NewDense(r.coefs()...), symbolic.DecodeDense)
		roundTrip(t, r.linear(), func(r *wire.Reader) symbolic.Linear { return symbolic.DecodeLinear(r, vars) })
		roundTrip(t, r.poly(), func(r *wire.Reader) symbolic.Poly { return symbolic.DecodePoly(r, vars) })
	}
}

func TestDecodersRefuseUnknownVariables(t *testing.T) {
	linear, poly := wire.NewReader(encoded(symbolic.Variable(vars))), wire.NewReader(encoded(symbolic.Variable(vars).Poly()))
	symbolic.DecodeLinear(linear, vars)
	symbolic.DecodePoly(poly, vars)
	if linear.Err() == nil || poly.Err() == nil {
		t.Errorf("got %v and %v, want two faults", linear.Err(), poly.Err())
	}
}
