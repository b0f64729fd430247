package value

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

func parsed(t *testing.T, text string) *big.Rat {
	t.Helper()
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is no number", text)
	}
	return r
}

// Each value is built around a known fraction, which its printed form and its printed error must cover.
func TestPrintedErrorsCoverTheTruth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		scale := symbolic.Int(10).Pow(random.IntN(700))
		if trial%2 == 0 {
			scale = scale.Inv()
		}
		truth := symbolic.Frac(random.Int64N(2e12)-1e12, 1+random.Int64N(1e12)).Mul(scale)
		slip := truth.Mul(symbolic.FromFloat((2*random.Float64() - 1) * math.Pow10(-random.IntN(25))))
		v := Near(truth.Add(slip).Float(Prec).Widen(slip.Float(Prec)))
		switch trial % 3 {
		case 1:
			v.size = v.float.Abs()
		case 2: // a variance far under the rounding of the digits
			v.variance = truth.Mul(symbolic.FromFloat(1e-14)).Float(Prec).Pow(2)
		}
		text, computed := v.ErrorBound()
		allowed := big.NewRat(1, 1)
		if !computed {
			text, _ = v.StandardError()
			allowed.SetInt64(Sigmas)
		}
		miss := new(big.Rat).Sub(parsed(t, v.String()), truth.Big())
		if miss.Abs(miss).Cmp(allowed.Mul(allowed, parsed(t, text))) > 0 || computed == v.IsSampled() {
			t.Fatalf("%v with the error %s is not %v", v, text, Of(truth))
		}
		if x := math.Abs(v.Float64()); 1e-300 < x && x < 1e300 && miss.Abs(miss.Sub(miss.SetFloat64(v.Float64()), truth.Big())).Cmp(allowed) > 0 {
			t.Fatalf("the float64 %v with the error %s is not %v", v.Float64(), text, Of(truth))
		}
	}
}

func TestErrorsAreRoundedUp(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 1.201e-13: "1.3e-13", 9.95e-5: "0.0001", 0.0312: "0.032", 47.2: "48", 3.01e300: "3.1e+300"} {
		if got := RoundedUp(x); got != want {
			t.Errorf("%g gives %s, want %s", x, got, want)
		}
	}
	// 2^-10^12 is 1.044…e-301029995664, by logarithms.
	if got := roundedUp(float(1).Shift(-1e12), 2); got != "1.1e-301029995664" {
		t.Errorf("got %s", got)
	}
}

func TestOnlyWhatIsWithinItsErrorSettlesAtZero(t *testing.T) {
	cancelled := Numeric(3e-16, 1e-14, 1).Settled()
	if bound, _ := cancelled.ErrorBound(); cancelled.String() != "0" || bound != "1.1e-14" || cancelled.IsZero() || cancelled.RelativeError() > NumericAim {
		t.Errorf("got %v within %s", cancelled, bound)
	}
	for _, v := range []Value{Numeric(1e-9, 1e-14, 1), Numeric(0.5, 1, 0.5)} {
		if v.Settled().String() != v.String() {
			t.Errorf("%v settles at %v", v, v.Settled())
		}
	}
}

func TestProbabilitiesStayInRange(t *testing.T) {
	for _, c := range []struct {
		v           Value
		want, bound string
	}{
		{Numeric(1+0x1p-30, 0x1p-29, 1), "1", "2.8e-9"},
		{Numeric(-0x1p-30, 0x1p-29, 1), "0", "2.8e-9"},
		{Numeric(1.5, 0x1p-29, 1.5), "1.5", "1.9e-9"}, // a signed weight can give that
		{Numeric(0.5, 1, 1), "0.5", "1.1"},
	} {
		got := c.v.AsProbability()
		if bound, _ := got.ErrorBound(); got.String() != c.want || bound != c.bound {
			t.Errorf("%v gives %v within %s, want %s within %s", c.v, got, bound, c.want, c.bound)
		}
	}
}

func TestFractionsAreNeededOnlyWhereTheyHelp(t *testing.T) {
	rounded := func(err float64) Value { return Near(float(1).Widen(float(err))) }
	for i, c := range []struct {
		v         Value
		tolerance float64
		want      bool
	}{
		{rounded(1e-13), 0, false}, {rounded(1e-11), 0, true}, {rounded(1e-11), 1e-6, false}, {rounded(1e-13), 1e-14, true},
		{rounded(2), 10, true}, {rounded(1e-20), 1e-30, true}, {Numeric(1, 1e-3, 1), 0, false}, {Estimated(1, 1), 0, false}, {Value{}, 1e-30, false},
	} {
		if got := c.v.NeedsFractions(c.tolerance); got != c.want {
			t.Errorf("case %d: got %v", i, got)
		}
	}
}
