package lifted

import (
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

// randomCounting returns a sum over one or two populations, whose pairs may weigh zero or less. Most have a window.
func randomCounting(random *rand.Rand) counting[symbolic.Rat] {
	shapes := []counting[symbolic.Rat]{
		{sizes: []int64{60}, populations: []int{0, 0}},
		{sizes: []int64{16}, populations: []int{0, 0, 0}},
		{sizes: []int64{8}, populations: []int{0, 0, 0, 0}},
		{sizes: []int64{12, 9}, populations: []int{0, 0, 1, 1}},
		{sizes: []int64{7, 20}, populations: []int{0, 1, 1}},
	}
	c := shapes[random.IntN(len(shapes))]
	numbers := []symbolic.Rat{{}, symbolic.Int(1), symbolic.Int(1), symbolic.Int(-1), symbolic.Int(2), symbolic.Int(-3), symbolic.Frac(1, 2), symbolic.Frac(4, 3)}
	for i := range c.populations {
		c.weights, c.pairs = append(c.weights, numbers[1+random.IntN(len(numbers)-1)]), append(c.pairs, make([]symbolic.Rat, len(c.populations)))
		for j := range i + 1 {
			c.pairs[i][j] = numbers[random.IntN(len(numbers))]
			c.pairs[j][i] = c.pairs[i][j]
		}
	}
	if c.window = everything; random.IntN(4) > 0 {
		for range c.populations {
			c.tallies = append(c.tallies, tally{random.Int64N(4), random.Int64N(2)})
		}
		for j := range 1 + random.IntN(2) {
			if c.window.lo[j] = random.Int64N(c.sizes[0]); random.IntN(2) == 0 {
				c.window.hi[j] = c.window.lo[j] + random.Int64N(4)
			}
		}
	}
	return c
}

// At the lower precision, terms are skipped from 2^-10 of the largest on, so the bound rests on those.
func TestApproximateSumsCoverTheExactOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		c := randomCounting(random)
		want := c.exactly(nil, fractions).Float(1024)
		for _, prec := range []int{130, 192} {
			if got := approximate(nil, c, prec); got.Add(want.Neg()).Sign() != 0 {
				t.Errorf("%+v at %d bits: got %s with the relative error %g, want %s", c, prec, got.Text(30), got.RelativeError(), want.Text(30))
			}
		}
	}
}

func TestStirlingsFormulaHoldsTheFactorial(t *testing.T) {
	for n, swept := range factorials(nil, []int64{leastForStirling, 100_000}, 2*firstPrec) {
		if n >= leastForStirling && (stirling(n).Add(swept.Neg()).Sign() != 0 || stirling(n).RelativeError() > 1e-32) {
			t.Errorf("%d! is %s, but the formula gives %s within %g", n, swept.Text(40), stirling(n).Text(40), stirling(n).RelativeError())
		}
	}
}
