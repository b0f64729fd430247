package series

import (
	"errors"
	"math"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

func ofLog(log float64) Number {
	twos := math.Floor(log * math.Log2E)
	return Scaled(math.Exp(log-twos*math.Ln2), 1e-15*(1+math.Abs(log)), int64(twos))
}

func plain(x float64) Number { return Scaled(x, 1e-15, 0) }

func bell(n int64, centre, width float64) float64 {
	return math.Exp(-math.Pow((float64(n)-centre)/width, 2) / 2)
}

func TestSums(t *testing.T) {
	root := math.Sqrt(2 * math.Pi)
	for name, c := range map[string]struct {
		Series
		want float64
	}{
		"squares to 1e9":  {Series{From: 1, To: 1e9, Term: func(n int64) Number { return plain(float64(n) * float64(n)) }}, 1e9 * (1e9 + 1) * (2e9 + 1) / 6},
		"zeta of 2":       {Series{From: 1, To: Limit, Term: func(n int64) Number { return plain(math.Pow(float64(n), -2)) }}, math.Pi * math.Pi / 6},
		"zeta of 1.1":     {Series{From: 1, To: Limit, Term: func(n int64) Number { return plain(math.Pow(float64(n), -1.1)) }}, 10.584448464950801},
		"slow geometric":  {Series{From: 0, To: Limit, Term: func(n int64) Number { return ofLog(float64(n) * math.Log1p(-1e-9)) }}, 1e9},
		"an unmarked top": {Series{From: -Limit, To: Limit, Term: func(n int64) Number { return ofLog(-math.Pow(float64(n)+1e7, 2) / 50) }}, 5 * root},
		"two far peaks": {Series{Outline: Outline{Marks: []int64{3, 1e12}}, From: -Limit, To: Limit, Term: func(n int64) Number {
			return plain(bell(n, 0, 3) + bell(n, 1e12, 1e4))
		}}, (3 + 1e4) * root},
		"a mark where all underflows": {Series{Outline: Outline{Marks: []int64{4e16}}, From: 0, To: Limit, Term: func(n int64) Number {
			return Scaled(1, 0, -min(n, 2*MaxTwos))
		}}, 2},
		"every seventh": {Series{Outline: Outline{Grain: 7}, From: 0, To: Limit, Term: func(n int64) Number {
			if n%7 != 3 {
				return Number{}
			}
			return ofLog(-float64(n) / 1e6)
		}}, math.Exp(-3e-6) / -math.Expm1(-7e-6)},
		"an undeclared period": {Series{From: 0, To: 1<<16 - 1, Term: func(n int64) Number { return plain(float64(1 + n%2)) }}, 3 << 15},
	} {
		c.Depth, c.MaxTerms = 40, 1<<20
		sum := c.Sum(nil)
		got, err := math.Ldexp(sum.Value, int(sum.Twos)), math.Ldexp(sum.Err, int(sum.Twos))
		if math.Abs(got-c.want) > err+4e-16*c.want || err > 1e-9*c.want {
			t.Errorf("%s: got %.17g ± %g, want %.17g", name, got, err, c.want)
		}
	}
}

func TestDivergentSums(t *testing.T) {
	for _, power := range []float64{-1, 0, 2} {
		s := Series{From: 1, To: Limit, Depth: 40, MaxTerms: 1 << 20, Term: func(n int64) Number { return plain(math.Pow(float64(n), power)) }}
		if sum := s.Sum(nil); !sum.IsInfinite() {
			t.Errorf("power %v: got %v", power, sum)
		}
	}
}

func TestAnIrregularSumMustBeShort(t *testing.T) {
	s := Series{Outline: Outline{Grain: Irregular}, From: 1, To: Limit, Depth: 40, MaxTerms: 1 << 20, Term: func(int64) Number { return One }}
	if err := work.Catch(func() { s.Sum(nil) }); !errors.Is(err, ErrTooMany) {
		t.Errorf("got %v", err)
	}
}
