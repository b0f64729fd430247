package query_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// normalCDF is Φ, from the standard library's erfc.
func normalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

func normalPDF(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) }

func declareReals(names string) (text string) {
	for name := range strings.FieldsSeq(names) {
		text += "(declare-const " + name + " Real)"
	}
	return text
}

// gaussianWalk is a random walk x1 … xn with standard normal steps.
func gaussianWalk(n int) string {
	names, factors := "x1", "(normal x1 0 1)"
	for i := 2; i <= n; i++ {
		names += fmt.Sprintf(" x%d", i)
		factors += fmt.Sprintf(" (normal x%d x%d 1)", i, i-1)
	}
	return declareReals(names) + "(weight (* " + factors + "))"
}

// gaussianCase is a model with its WMI and then its answers.
type gaussianCase struct {
	name, text string
	want       []float64
}

func gaussianCases() []gaussianCase {
	x, xy := declareReals("x"), declareReals("x y")
	cases := []gaussianCase{
		// By parts: ∫ x²e^-x = -(x² + 2x + 2)e^-x, and ∫ x²φ = Φ - xφ.
		{"polynomial times exponential", x + "(assert (<= 1 x 3)) (weight (* x x (exp (- x))))", []float64{5*math.Exp(-1) - 17*math.Exp(-3)}},
		{"polynomial times Gaussian", x + "(assert (<= -1 x 2)) (weight (* x x (normal x 0 1)))",
			[]float64{normalCDF(2) - 2*normalPDF(2) - normalCDF(-1) - normalPDF(1)}},
		{"gamma function", x + "(assert (> x 0)) (weight (* (pow x 5) (exp (- x)))) (expect x)", []float64{120, 6}},
		// 2·x1 + x2 - x3 is 2, 0 and -1 times the three steps.
		{"linear form", gaussianWalk(3) + "(query (< (- (+ (* 2 x1) x2) x3) 1))", []float64{1, normalCDF(1 / math.Sqrt(5))}},
		// The precision matrix has determinant 3. Sheppard's formula is 1/4 + asin(ρ)/2π, here with ρ = 1/2.
		{"orthant in 2 dimensions", xy + "(weight (exp (- (* x y) (* x x) (* y y)))) (query (and (> x 0) (> y 0)))",
			[]float64{2 * math.Pi / math.Sqrt(3), 1.0 / 3}},
		// Sparre Andersen: a symmetric walk stays positive for n steps with probability C(2n, n)/4^n.
		{"orthant in 3 dimensions", gaussianWalk(3) + "(query (and (> x1 0) (> x2 0) (> x3 0)))", []float64{1, 5.0 / 16}},
		{"mixture as a sum", x + "(weight (+ (* 0.3 (normal x -2 1)) (* 0.7 (normal x 3 2)))) (query (< x 0)) (expect x)",
			[]float64{1, 0.3*normalCDF(2) + 0.7*normalCDF(-1.5), 1.5}},
		// Bayes' rule, with the densities at the point.
		{"mixture given a point", x + "(declare-const b Bool) (weight (ite b (* 0.3 (normal x -2 1)) (* 0.7 (normal x 3 2)))) (query b :given (= x 0))",
			[]float64{1, 0.3 * normalPDF(2) / (0.3*normalPDF(2) + 0.35*normalPDF(1.5))}},
		// y has mean 3 and variance 4·4 + 9, and covariance 8 with x.
		{"dependent mean", xy + "(weight (* (normal x 1 2) (normal y (+ 1 (* 2 x)) 3))) (query (< y 8)) (expect (* x y)) (expect x :given (= y 8))",
			[]float64{1, normalCDF(1), 8 + 3, 1 + 8.0/25*5}},
		// P(y < 0) = ∫ Φ(-x) over [0, 1], and ∫ Φ = xΦ + φ.
		{"uniform mean", xy + "(weight (* (uniform x 0 1) (normal y x 1))) (query (< y 0))", []float64{1, normalPDF(0) + normalCDF(-1) - normalPDF(1)}},
		{"chain of 50", gaussianWalk(50) + "(query (> x50 5)) (expect (* x50 x50))", []float64{1, normalCDF(-5 / math.Sqrt(50)), 50}},
		// Given the rate y, P(x > 1) = e^-y and E(x) = 1/y.
		{"variable rate", xy + "(weight (* (uniform y 1 2) (exponential x y))) (query (> x 1)) (expect x)", []float64{1, math.Exp(-1) - math.Exp(-2), math.Ln2}},
		{"exponential", x + "(weight (exponential x 2)) (query (> x 3) :given (> x 1)) (expect x)", []float64{1, math.Exp(-4), 0.5}},
		{"uniform", x + "(weight (uniform x 1 5)) (query (> x 2)) (expect x)", []float64{1, 0.75, 3}},
	}
	for _, z := range []float64{8, 12, 20, 30} {
		// The mean of a tail is the inverse of Mills' ratio. 3x + 4y has standard deviation 5.
		text := xy + fmt.Sprintf("(weight (* (normal x 0 1) (normal y 0 1))) (query (> x %v)) (query (< (+ (* 3 x) (* 4 y)) %v)) (expect x :given (> x %[1]v))", z, -5*z)
		cases = append(cases, gaussianCase{fmt.Sprint("tail at ", z), text, []float64{1, normalCDF(-z), normalCDF(-z), normalPDF(z) / normalCDF(-z)}})
	}
	return cases
}

func TestExponentialWeightsAgreeWithClosedForms(t *testing.T) {
	for _, c := range gaussianCases() {
		t.Run(c.name, func(t *testing.T) {
			var o solver.Options
			fresh := compiled(t, parse(t, c.text), o)
			for _, from := range []*query.Compiled{fresh, reopened(t, fresh, o)} {
				r, err := from.Ask(t.Context(), o, from.Model().Queries(), nil)
				if err != nil || len(r.Warnings) > 0 {
					t.Fatal(err, r.Warnings)
				}
				for i, got := range append([]value.Value{r.WMI}, r.Answers...) {
					if !(math.Abs(got.Float64()/c.want[i]-1) <= 1e-10) || got.IsSampled() {
						t.Errorf("value %d is %v, want %v without sampling", i, got, c.want[i])
					}
				}
			}
		})
	}
}

// denseOrthant has five Gaussians, each of which is tied to all the others. SciPy gives 0.0423236 as the chance that all are positive.
const denseOrthant = `(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const d Real) (declare-const e Real)
	(weight (exp (- (+ (* 6 (+ (* a a) (* b b) (* c c) (* d d) (* e e))) (* a b) (* -2 a c) (* 3 a d) (* -1 a e)
		(* -3 b c) (* -1 b d) (* 2 b e) (* -2 c d) (* -4 c e) (* d e)))))
	(define-fun positive () Bool (and (> a 0) (> b 0) (> c 0) (> d 0) (> e 0)))`

func TestDenseGaussiansAreSampled(t *testing.T) {
	r := solved(t, denseOrthant+"(query positive)", solver.Options{})
	if got := r.Answers[0]; !got.IsSampled() || math.Abs(got.Float64()/0.0423236-1) > 5e-4 || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0].Error(), "a, b, c, d and e") {
		t.Errorf("got %v with warnings %v, want a sampled 0.0423236", got, r.Warnings)
	}
}

func TestMarginalOfAGaussian(t *testing.T) {
	m := parse(t, gaussianWalk(4)) // x4 has standard deviation 2
	d, err := compiled(t, m, solver.Options{}).Marginal(t.Context(), solver.Options{}, term(t, m, "(+ x4 3)"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if pieces, exact := d.Pieces(); exact || pieces != nil || math.Abs(d.Mean.Float64()-3) > 1e-10 || math.Abs(d.Variance.Float64()-4) > 1e-10 {
		t.Errorf("got exact %v, %d pieces, mean %v and variance %v", exact, len(pieces), d.Mean, d.Variance)
	}
	for z := -3.0; z <= 3; z += 0.25 {
		x := 3 + 2*z
		if math.Abs(d.CDF(x)-normalCDF(z)) > 5e-8 || math.Abs(d.Density(x)-normalPDF(z)/2) > 1e-6 || math.Abs(d.Near(normalCDF(z)).Float64()-x) > 1e-4 {
			t.Errorf("at %v the CDF is %v, the density %v and the quantile %v", x, d.CDF(x), d.Density(x), d.Near(normalCDF(z)).Float64())
		}
	}
}

func TestGaussianSamplesFit(t *testing.T) {
	const n = 400
	m := parse(t, gaussianWalk(2))
	rows, err := draw(t, compiled(t, m, solver.Options{}), solver.Options{}, n, term(t, m, "(> x1 1)"))
	if err != nil {
		t.Fatal(err)
	}
	for name, cdf := range map[string]func(row []float64) float64{
		"the truncated start": func(row []float64) float64 { return 1 - normalCDF(-row[0])/normalCDF(-1) },
		"the step":            func(row []float64) float64 { return normalCDF(row[1] - row[0]) },
	} {
		var levels []float64
		for _, row := range rows {
			levels = append(levels, cdf(row))
		}
		slices.Sort(levels)
		distance := 0.0
		for i, u := range levels {
			distance = max(distance, u-float64(i)/n, float64(i+1)/n-u)
		}
		// Kolmogorov's statistic passes 1.95 with probability 0.001.
		if distance*math.Sqrt(n) > 1.95 {
			t.Errorf("%s is at a distance of %v from its distribution", name, distance)
		}
	}
}

func TestExponentialWeightsThatAreRefused(t *testing.T) {
	xy := declareReals("x y")
	for _, c := range []struct {
		text, want string
		options    solver.Options
	}{
		{xy + "(weight (* (normal x 0 1) (exp (- y))))", "diverges: y", solver.Options{}},
		{xy + "(assert (> x 0)) (weight (* (exp (* x x)) (normal y 0 1)))", "diverges: x", solver.Options{}},
		{xy + "(weight (normal x 0 1))", "diverges: y", solver.Options{}},
		{gaussianWalk(1), "has exp, another function", exactly},
		{gaussianWalk(1), "pa cannot integrate", solver.Options{Engine: "pa"}},
	} {
		if _, err := query.Compile(t.Context(), parse(t, c.text), c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestAMissedToleranceWarns(t *testing.T) {
	r := solved(t, gaussianWalk(1)+"(query (> x1 1))", solver.Options{Precision: solver.Precision{Tolerance: 1e-30}})
	if !strings.Contains(fmt.Sprint(r.Warnings), "answer 1 misses the tolerance of 1e-30") {
		t.Errorf("got the warnings %v", r.Warnings)
	}
}

// With a rate uniform on (0, 1] the density integrates to 1, and the mean is ∫ dy/y.
func TestARateThatReachesZero(t *testing.T) {
	c := compiled(t, parse(t, "(declare-const x Real) (declare-const y Real) (weight (* (uniform y 0 1) (exponential x y)))"), solver.Options{})
	mean := func(text string) (query.Result, error) {
		return c.Ask(t.Context(), solver.Options{}, []model.Query{{Term: term(t, c.Model(), text)}}, nil)
	}
	if r, err := mean("(* x y)"); err != nil || r.Answers[0].String() != "1" {
		t.Errorf("x·y has mean %v (%v), want 1", r.Answers, err)
	}
	if r, err := mean("x"); err == nil || !strings.Contains(err.Error(), "tails of x are too heavy") {
		t.Errorf("x has mean %v (%v), want none", r.Answers, err)
	}
}
