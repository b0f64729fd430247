package gauss

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// orthant returns a Gaussian with correlation r in every pair, on the positive orthant, and its integral.
// Sheppard's formula gives the probability in two and three dimensions, and 1/(dim+1) is that for r = 1/2.
func orthant(s Space, dim int, r symbolic.Rat, shift symbolic.Rat) (Function, []int, float64) {
	one, n := symbolic.Int(1), symbolic.Int(int64(dim))
	f := s.Poly(symbolic.Constant(one))
	var vars []int
	var sum, squares symbolic.Poly
	for v := range dim {
		x := symbolic.Linear{Terms: symbolic.Variable(v).Terms, Const: shift}
		vars, sum, squares = append(vars, v), sum.Add(x.Poly()), squares.Add(x.Poly().Mul(x.Poly()))
		f = s.Mul(f, s.Indicator(axis.Constrain(x, axis.Above(axis.Cut{Side: axis.After}))))
	}
	largest := one.Add(n.Sub(one).Mul(r)) // eigenvalue
	exponent := squares.Add(sum.Mul(sum).Scale(r.Quo(largest).Neg())).Scale(symbolic.Frac(-1, 2).Quo(one.Sub(r)))
	probability := 1 / float64(dim+1)
	if dim <= 3 {
		probability = math.Exp2(float64(-dim)) * (1 + float64(dim*(dim-1))*math.Asin(r.Float64())/math.Pi)
	}
	return s.Mul(f, s.Exp(exponent, dim)), vars, probability * math.Sqrt(largest.Float64()*math.Pow(1-r.Float64(), float64(dim-1)))
}

// With 32 replicates the deviations follow Student's t: 68% within one standard error, and 95% within two.
func TestStandardErrorsAreHonest(t *testing.T) {
	const trials = 300
	random := rand.New(rand.NewPCG(3, 4))
	var within [5]int
	for trial := range trials {
		s := Space{Seed: uint64(trial), Tolerance: 1e-2}
		dim, r := 2+trial%5, symbolic.Frac(1, 2)
		if dim <= 3 {
			r = symbolic.Frac(int64(2*random.IntN(600)-399), 1000)
		}
		f, vars, want := orthant(s, dim, r, symbolic.Int(int64(trial)))
		got, err := s.Integrate(f, vars).Number()
		if err != nil {
			t.Fatal(err)
		}
		for sigmas := range within {
			if math.Abs(got.Float64()/want-1) <= float64(sigmas)*got.RelativeNoise() {
				within[sigmas]++
			}
		}
	}
	if within[1] < trials*58/100 || within[1] > trials*78/100 || within[2] < trials*90/100 || within[4] < trials-2 {
		t.Errorf("of %d, %v are within 1, 2, 3 and 4 standard errors", trials, within[1:])
	}
}
