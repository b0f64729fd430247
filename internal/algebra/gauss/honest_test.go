package gauss

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// problemWithClosedForm returns independent Gaussians and exponentials, each on an
// interval of its own, with their integral. It hides them under a shear of determinant 1.
func problemWithClosedForm(s Space, random *rand.Rand, dim int) (Function, []int, float64) {
	number := func(spread int) symbolic.Rat { return symbolic.Frac(int64(random.IntN(8*spread+1)-4*spread), 4) }
	f, want := s.Poly(symbolic.Constant(symbolic.Int(1))), 1.0
	var vars []int
	for v := range dim {
		y := symbolic.Variable(v)
		for _, u := range vars {
			y = y.AddScaled(symbolic.Variable(u), number(1))
		}
		vars = append(vars, v)
		lo := number(2)
		within := axis.Closed(lo, lo.Add(symbolic.Frac(int64(1+random.IntN(12)), 4)))
		if random.IntN(2) == 0 {
			within.Hi = axis.Line().Hi
		}
		from, to := toFloat(within.Lo), toFloat(within.Hi)
		exponent := y.Poly().Scale(symbolic.Int(-1))
		if random.IntN(4) == 0 {
			want *= math.Exp(-from) - math.Exp(-to)
		} else {
			exponent, want = exponent.Mul(y.Poly()), want*math.SqrtPi/2*(math.Erfc(from)-math.Erfc(to))
		}
		f = s.Mul(f, s.Mul(s.Exp(exponent, 0), s.Indicator(axis.Constrain(y, within))))
	}
	return f, vars, want
}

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

func TestQuadratureIsWithinItsError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		var s Space
		f, vars, want := problemWithClosedForm(s, random, 2+trial%2)
		if trial%3 != 0 {
			f, vars, want = orthant(s, 2+trial%2, symbolic.Frac(int64(random.IntN(1490)-490), 1000), symbolic.Int(int64(random.IntN(2000)-1000)))
		}
		got, err := s.Integrate(f, vars).Number()
		if err != nil {
			t.Fatal(err)
		}
		if miss := math.Abs(got.Float64()/want - 1); miss > got.RelativeError()+1e-13 || got.RelativeError() > 1e-9 {
			t.Errorf("trial %d: %v is off by %g, and claims %g", trial, got, miss, got.RelativeError())
		}
	}
}

// With 32 replicates the deviations follow Student's t: 68% within one standard error, and 95% within two.
func TestStandardErrorsAreHonest(t *testing.T) {
	const trials = 300
	random := rand.New(rand.NewPCG(3, 4))
	var within [5]int
	for trial := range trials {
		s := Space{Seed: uint64(trial), Tolerance: 1e-2, sampleFrom: 2}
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
