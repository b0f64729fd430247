package symbolic_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

// random draws the values of the property tests from a fixed seed.
type random struct{ *rand.Rand }

func seeded() random { return random{rand.New(rand.NewPCG(1, 2))} }

// bits returns an integer of either sign and at most n bits.
func (r random) bits(n int) *big.Int {
	data := make([]byte, n/8+1)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	z := new(big.Int).SetBytes(data)
	if z.Rsh(z, uint(8*len(data)-n)); r.IntN(2) == 0 {
		z.Neg(z)
	}
	return z
}

// integer favours the sizes at which a sum or a product leaves 63 bits.
func (r random) integer() *big.Int {
	size := []int{0, 2, 5, 31, 32, 62, 63, 64, 130}[r.IntN(9)]
	z := r.bits(size)
	if r.IntN(2) == 0 {
		z.Lsh(big.NewInt(int64(z.Sign())), uint(size))
		z.Add(z, big.NewInt(r.Int64N(3)-1))
	}
	return z
}

func (r random) rat() symbolic.Rat {
	if den := r.integer(); den.Sign() != 0 && r.IntN(4) > 0 {
		return symbolic.FromBig(r.integer(), den)
	}
	return symbolic.FromBig(r.integer(), big.NewInt(1))
}

// coef is usually small, so that terms cancel.
func (r random) coef() symbolic.Rat {
	if r.IntN(8) == 0 {
		return r.rat()
	}
	return symbolic.Frac(r.Int64N(7)-3, r.Int64N(3)+1)
}

func fromBig(x *big.Rat) symbolic.Rat { return symbolic.FromBig(x.Num(), x.Denom()) }

func same(t *testing.T, what string, got, want symbolic.Rat) {
	t.Helper()
	if got.String() != want.String() || !got.Equal(want) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func TestRatAgreesWithBigRat(t *testing.T) {
	r := seeded()
	for range 10_000 {
		a, b := r.rat(), r.rat()
		x, y := a.Big(), b.Big()
		check := func(op string, got symbolic.Rat, want *big.Rat) {
			if got.String() != want.RatString() || !got.Equal(fromBig(want)) {
				t.Fatalf("%s of %v and %v = %v, want %v", op, a, b, got, want)
			}
		}
		check("Add", a.Add(b), new(big.Rat).Add(x, y))
		check("Sub", a.Sub(b), new(big.Rat).Sub(x, y))
		check("Mul", a.Mul(b), new(big.Rat).Mul(x, y))
		check("Add and Sub", a.Add(b).Sub(b), x)
		check("Neg", a.Neg(), new(big.Rat).Neg(x))
		check("Abs", a.Abs(), new(big.Rat).Abs(x))
		check("Pow", a.Pow(3), new(big.Rat).Mul(x, new(big.Rat).Mul(x, x)))
		check("Num over Den", a.Num().Quo(a.Den()), x)
		if !b.IsZero() {
			check("Quo", a.Quo(b), new(big.Rat).Quo(x, y))
			check("Inv", b.Inv(), new(big.Rat).Inv(y))
		}
		gcd := new(big.Int).GCD(nil, nil, new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(y.Num(), x.Denom()))
		check("GCD", a.GCD(b), new(big.Rat).SetFrac(gcd, new(big.Int).Mul(x.Denom(), y.Denom())))
		if a.Cmp(b) != x.Cmp(y) || a.Equal(b) != (x.Cmp(y) == 0) || a.Sign() != x.Sign() || a.IsOne() != (x.RatString() == "1") {
			t.Fatalf("%v and %v compare wrongly", a, b)
		}
		if want, _ := x.Float64(); math.Abs(a.Float64()-want) > math.Abs(want)*0x1p-49 {
			t.Fatalf("Float64 of %v = %v, want %v", a, a.Float64(), want)
		}
		if n, ok := a.Int64(); ok && !symbolic.Int(n).Equal(a) || !ok && x.IsInt() && x.Num().BitLen() < 64 {
			t.Fatalf("Int64 of %v = %v, %v", a, n, ok)
		}
	}
}

func TestRatConstructors(t *testing.T) {
	for want, got := range map[string]symbolic.Rat{
		"0":                      {},
		"-3/2":                   symbolic.Frac(6, -4),
		"9223372036854775808":    symbolic.Frac(math.MinInt64, -1),
		"-1/9223372036854775808": symbolic.Frac(1, math.MinInt64),
		"-3/8":                   symbolic.FromFloat(-0.375),
		"1":                      symbolic.Int(0).Pow(0),
	} {
		if got.String() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
