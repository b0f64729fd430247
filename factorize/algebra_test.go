package factorize_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// atPoint is an algebra of the values that functions have at one point. It does not integrate.
type atPoint struct {
	factorize.Algebra[float64]
	point []float64
}

func (a atPoint) at(v int) symbolic.Rat { return symbolic.FromFloat(a.point[v]) }

func (a atPoint) Poly(p symbolic.Poly) float64 { return p.Eval(a.at).Float64() }

func (a atPoint) Indicator(c axis.Constraint) float64 { return bit(c.Has(c.Axis.Eval(a.at))) }

func (a atPoint) Mul(f, g float64) float64 { return f * g }

func (a atPoint) Sum(terms ...float64) (sum float64) {
	for _, f := range terms {
		sum += f
	}
	return sum
}

func (a atPoint) Exp(p symbolic.Poly, roots int) float64 {
	return math.Exp(a.Poly(p)) / math.Pow(2*math.Pi, float64(roots)/2)
}

func bit(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func TestWeightsInAnotherAlgebra(t *testing.T) {
	f := compiled(t, "(declare-const x Real) (declare-const y Real)")
	random := rand.New(rand.NewPCG(1, 2))
	for text, want := range map[string]func(x, y float64) float64{
		"(pow (+ x y) 2)":                func(x, y float64) float64 { return (x + y) * (x + y) },
		"(* 3 (pow (+ (abs x) y) 3) y)":  func(x, y float64) float64 { return 3 * math.Pow(math.Abs(x)+y, 3) * y },
		"(or (< x 0) (<= y 0) (< x y))":  func(x, y float64) float64 { return bit(x < 0 || y <= 0 || x < y) },
		"(xor (< x 0) (<= y 0) (< x y))": func(x, y float64) float64 { return bit((x < 0) != (y <= 0) != (x < y)) },
		"(+ (exp (* x y)) (normal x y 2))": func(x, y float64) float64 {
			return math.Exp(x*y) + math.Exp(-(x-y)*(x-y)/8)/math.Sqrt(8*math.Pi)
		},
	} {
		for range 50 {
			x, y := float64(random.IntN(7)-3)/2, float64(random.IntN(7)-3)/2
			e := factorize.Evaluator[float64]{Algebra: atPoint{point: []float64{x, y}}}
			if got := e.Weight(f.factor(text)); math.Abs(got-want(x, y)) > 1e-12 {
				t.Fatalf("%s at (%v, %v): got %v, want %v", text, x, y, got, want(x, y))
			}
		}
	}
}
