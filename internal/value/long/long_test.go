package long

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

func TestFloatsErrByLessThanTheyPromise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	exact := func(x Float) *big.Float {
		f := new(big.Float).SetPrec(1000).SetUint64(x.mant)
		if f.SetMantExp(f, int(x.exp)); x.negative {
			f.Neg(f)
		}
		return f
	}
	some := func() Float {
		mant := []uint64{0, 1, math.MaxUint64, random.Uint64(), random.Uint64()}[random.IntN(5)]
		return Float{mant | 1<<63, random.Int32N(1 + random.Int32N(140)), random.IntN(2) == 0}
	}
	abs := func(f *big.Float) *big.Float { return new(big.Float).Abs(f) }
	for range 50_000 {
		a, b := some(), some()
		x, y := exact(a), exact(b)
		check := func(got Float, want, size *big.Float) {
			gap := abs(new(big.Float).Sub(exact(got), want))
			if gap.SetMantExp(gap, 63).Cmp(size) >= 0 || got.mant != 0 && got.mant < 1<<63 {
				t.Fatalf("%v and %v give %v", a, b, got)
			}
		}
		product := new(big.Float).Mul(x, y)
		check(a.Mul(b), product, abs(product))
		check(a.Add(b), new(big.Float).Add(x, y), new(big.Float).Add(abs(x), abs(y)))
		fraction := symbolic.Frac(random.Int64()-1<<62, 1+random.Int64N(1<<random.IntN(62))).Pow(1 + random.IntN(4))
		quotient := new(big.Float).SetPrec(1000).SetRat(fraction.Big())
		check(Of(fraction), quotient, abs(quotient))
	}
}
