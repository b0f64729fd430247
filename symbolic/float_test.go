package symbolic_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/symbolic"
)

// encloses reports whether x lies in the ball that the encoding of f spells out.
func encloses(f symbolic.Float, x symbolic.Rat) bool {
	r := wire.NewReader(encoded(f))
	mid, rad := symbolic.FromBig(r.Big(new(big.Int)), big.NewInt(1)), symbolic.FromBig(r.Big(new(big.Int)), big.NewInt(1))
	if exp := int(r.Int()); exp < 0 {
		x = x.Mul(symbolic.Int(2).Pow(-exp))
	} else {
		x = x.Quo(symbolic.Int(2).Pow(exp))
	}
	return x.Sub(mid).Abs().Cmp(rad) <= 0
}

func TestFloatEnclosesTheExactValue(t *testing.T) {
	type pair struct {
		symbolic.Float
		exact symbolic.Rat
	}
	r := seeded()
	for range 1500 {
		var pool []pair
		for range 3 {
			x := r.rat()
			f := x.Float(64 << r.IntN(2))
			if !encloses(f, x) || f.RelativeError() > 0x1p-58 {
				t.Fatalf("%v is rounded to %s, with error %g", x, f.Text(40), f.RelativeError())
			}
			pool = append(pool, pair{f, x})
		}
		for range 6 {
			a, b, op := pool[r.IntN(len(pool))], pool[r.IntN(len(pool))], r.IntN(7)
			c := pair{a.Abs().Shift(-3), a.exact.Abs().Quo(symbolic.Int(8))}
			switch op {
			case 0:
				c = pair{a.Add(b.Float), a.exact.Add(b.exact)}
			case 1:
				c = pair{a.Add(b.Neg()), a.exact.Sub(b.exact)}
			case 2:
				c = pair{a.Mul(b.Float), a.exact.Mul(b.exact)}
			case 3:
				if q, ok := a.Quo(b.Float); ok {
					c = pair{q, a.exact.Quo(b.exact)}
				}
			case 4:
				n := r.IntN(4)
				c = pair{a.Pow(int64(n)), a.exact.Pow(n)}
			case 5:
				c = pair{a.Widen(b.Float), a.exact.Sub(b.exact)}
			}
			if !encloses(c.Float, c.exact) || c.Sign() != 0 && c.Sign() != c.exact.Sign() {
				t.Fatalf("operation %d on %v and %v gives %s, which misses %v", op, a.exact, b.exact, c.Text(40), c.exact)
			}
			pool = append(pool, c)
		}
	}
}

func TestFloatText(t *testing.T) {
	float := func(num, den int64) symbolic.Float { return symbolic.Frac(num, den).Float(128) }
	for want, f := range map[string]symbolic.Float{
		"0":                 {},
		"1.4":               float(7, 5),
		"-0.666666666667":   float(-2, 3),
		"1200":              float(1200, 1),
		"1":                 float(1e15-1, 1e15),
		"0.00001":           float(1, 1e5),
		"1e-6":              float(1, 1e6),
		"1e+12":             float(1e12, 1),
		"5.07e-564":         float(507, 1).Mul(float(1, 10).Pow(566)),
		"1.5e+100000000000": float(3, 2).Mul(float(10, 1).Pow(1e11)),
	} {
		if got := f.Text(12); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFloatPrintsItsValue(t *testing.T) {
	r := seeded()
	for range 1000 {
		x := r.rat()
		f := x.Float(128)
		printed, ok := new(big.Rat).SetString(f.Text(15))
		if !ok || fromBig(printed).Sub(x).Abs().Cmp(x.Abs().Mul(symbolic.Frac(501, 1e17))) > 0 {
			t.Fatalf("%v prints as %s", x, f.Text(15))
		}
		if want, _ := x.Big().Float64(); math.Abs(f.Float64()-want) > math.Abs(want)*0x1p-49 {
			t.Fatalf("Float64 of %v = %g", x, f.Float64())
		}
	}
}
