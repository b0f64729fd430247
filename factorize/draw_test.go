package factorize_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

func (f *fixture) drawer(p *pass) *factorize.Drawer[xadd.Function] {
	return factorize.NewDrawer(p, f.exact, f.space)
}

func valueAt(w *problem.Weight, point map[int]symbolic.Rat) symbolic.Rat {
	return numeric.AtPoint(nil, func(v int) symbolic.Rat { return point[v] })(w)
}

// The probabilities are by hand. A frequency may be off by four standard errors, and one of 0 or 1 not at all.
func TestDrawsFitKnownDistributions(t *testing.T) {
	const draws = 1000
	const square = "(declare-const x Real) (declare-const y Real) (assert (and (<= 0 x 1) (<= 0 y 1)))"
	for _, c := range []struct {
		name, text, given string
		events            map[string]float64
	}{
		{"independent reals", square + "(weight (* x y y))", "", map[string]float64{
			"(< x 1/2)": 1. / 4, "(< y 1/2)": 1. / 8, "(and (> x 1/2) (> y 1/2))": 21. / 32,
		}},
		{"a triangle", square + "(assert (< (+ x y) 1))", "", map[string]float64{
			"(< (+ x y) 1)": 1, "(< x 1/2)": 3. / 4, "(< y 1/2)": 3. / 4, "(< (+ x y) 1/2)": 1. / 4,
		}},
		// The number of the four draws that lie below 1/2 is binomial.
		{"sorted draws", chain(4), "", map[string]float64{
			"(<= x0 x1 x2 x3)": 1, "(< x0 1/2)": 15. / 16, "(< x1 1/2 x2)": 6. / 16, "(< x3 1/2)": 1. / 16,
		}},
		// The range of four draws is below r with probability 4r³ - 3r⁴.
		{"evidence on distant variables", chain(4), "(< (- x3 x0) 1/2)", map[string]float64{
			"(< (- x3 x0) 1/2)": 1, "(< x3 1/2)": 1. / 5, "(> x0 1/2)": 1. / 5, "(< (- x3 x0) 1/4)": 13. / 80,
		}},
		// Where a holds the weight is x + y, with the integral 1, and elsewhere 2 - x, with 3/2.
		{"a sum with a negative term", square + "(declare-const a Bool) (weight (+ (ite a y 2) (* x (ite a 1 -1))))", "", map[string]float64{
			"a": 2. / 5, "(and a (< x 1/2))": 3. / 20, "(and (not a) (< x 1/2))": 7. / 20,
		}},
		// Any three of the four Booleans are independent and fair.
		{"parity", "(declare-const a Bool) (declare-const b Bool) (declare-const c Bool) (declare-const d Bool) (assert (xor a b c d))", "", map[string]float64{
			"(xor a b c d)": 1, "(and a b c)": 1. / 8, "(and b c d)": 1. / 8,
		}},
		{"a point mass", square + "(declare-const a Bool) (assert (=> a (= x y))) (weight (ite a 3 1))", "", map[string]float64{
			"(= x y)": 3. / 4, "(= a (= x y))": 1, "(< x y)": 1. / 8,
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := compiled(t, c.text)
			p := f.pass()
			if c.given != "" {
				p = p.Times(f.factor(c.given))
			}
			d, random := f.drawer(p), rand.New(rand.NewPCG(1, 2))
			points := make([]map[int]symbolic.Rat, draws)
			for i := range points {
				points[i] = d.Draw(random.Float64)
			}
			for event, want := range c.events {
				w, hits := f.factor(event), 0.0
				for _, point := range points {
					hits += valueAt(w, point).Float64()
				}
				if got := hits / draws; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/draws) {
					t.Errorf("%s has the frequency %v, want %v", event, got, want)
				}
			}
		})
	}
}

func TestDrawsHaveEveryVariableAndLieInTheSupport(t *testing.T) {
	eachModel(t, 40, generate.Config{Reals: 3, Bools: 2, Atoms: 3, Degree: 2, Equalities: true}, func(t *testing.T, f *fixture) {
		p := f.pass()
		if f.total(p) == "0" {
			return
		}
		d, random := f.drawer(p), rand.New(rand.NewPCG(1, 2))
		for range 5 {
			point := d.Draw(random.Float64)
			outside := slices.ContainsFunc(f.problem.Over, func(v int) bool { x, drawn := point[v]; return !drawn || !f.problem.Box[v].Has(x) })
			if outside || valueAt(problem.Mul(problem.Indicator(f.problem.Support), f.problem.Weight), point).Sign() <= 0 {
				t.Fatalf("%v has no weight", point)
			}
		}
	})
}

func TestDrawDependsOnlyOnItsRandomNumbers(t *testing.T) {
	f := compiled(t, chain(6))
	want := f.drawer(f.pass()).Draw(rand.New(rand.NewPCG(1, 2)).Float64)
	shared := f.drawer(f.pass())
	var draws sync.WaitGroup
	for range 4 {
		draws.Go(func() {
			if got := shared.Draw(rand.New(rand.NewPCG(1, 2)).Float64); !maps.EqualFunc(got, want, symbolic.Rat.Equal) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
	draws.Wait()
}
