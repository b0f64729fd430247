package query_test

import (
	"errors"
	"flag"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/internal/value"
)

var seeds = flag.Uint64("seeds", 3, "how often to sample each model whose standard errors are checked")

func sampling(tolerance float64, seed uint64) solver.Options {
	return solver.Options{Engine: sampler.Engine, Precision: solver.Precision{Tolerance: tolerance, Seed: seed}}
}

// deviations returns how many standard errors v is from the truth. A value of another kind is 0 or infinitely many away.
func deviations(v value.Value, truth *big.Rat) float64 {
	text, isSampled := v.StandardError()
	if !isSampled && holds(v, truth) {
		return 0
	}
	miss, _ := new(big.Rat).SetString(v.String())
	err, ok := new(big.Rat).SetString(text)
	if !ok {
		return math.Inf(1)
	}
	z, _ := miss.Quo(miss.Sub(miss, truth), err).Float64()
	return math.Abs(z)
}

// With -seeds 200 -v it prints the counts that docs/sampler.md gives.
func TestStandardErrorsHold(t *testing.T) {
	const tolerance = 0.03
	for _, c := range references(t, "estimates.smt2") {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			own := compiled(t, parse(t, c.text), sampling(tolerance, 0))
			for i, q := range own.Model().Queries() {
				var near uint64
				var worst float64
				for seed := range *seeds {
					o := sampling(tolerance, seed)
					o.Threads = 1
					r, err := own.Ask(t.Context(), o, own.Model().Queries()[i:i+1], nil)
					if err != nil || len(r.Warnings) > 0 || r.Engine() != sampler.Engine {
						t.Fatal(seed, q.Pos, r.Answers, err, r.Warnings)
					}
					z := deviations(r.Answers[0], c.want[i])
					if worst = max(worst, z); z <= 2 {
						near++
					} else if !(z <= value.Sigmas) {
						t.Errorf("seed %d gives\n%s%.1f standard errors from %s", seed, printed(r), z, c.want[i].FloatString(30))
					}
				}
				t.Logf("%d of %d within two standard errors; the worst is %.1f", near, *seeds, worst)
			}
		})
	}
}

// With the first seed, a fit ends just short of the edge of the rare cost. With the second, the searches miss it.
func TestAFarModeIsNotLost(t *testing.T) {
	for _, c := range references(t, "estimates.smt2") {
		if c.name != "a rare and ruinous cost" {
			continue
		}
		for _, seed := range []uint64{9, 100} {
			if r := solved(t, c.text, sampling(0.03, seed)); len(r.Warnings) > 0 || !(deviations(r.Answers[0], c.want[0]) <= 3) {
				t.Errorf("seed %d gives\n%swith warnings %v", seed, printed(r), r.Warnings)
			}
		}
		return
	}
	t.Error("the model is missing")
}

func TestEstimatesAtExtremeScales(t *testing.T) {
	xy := declareReals("x y")
	for text, want := range map[string]string{
		xy + "(weight (* (exponential x 1e-150) (exponential y 1e150))) (query (> (* x y) 400))":                     "3.3988527819444156e-17", // 40 K₁(40)
		xy + "(weight (* (normal x 1e12 1e-3) (normal y 1e12 1e-3))) (expect (* (- x y) (- x y)))":                   "2e-6",
		xy + "(weight (* (lognormal x 0 2) (lognormal y 1 0.1))) (query (< (* x y y) 1e-9))":                         "6.180272220310911e-30",
		xy + "(weight (* (uniform x 0 1e200) (uniform y 0 1e200))) (expect (* x y))":                                 "2.5e399",
		xy + "(assert (and (< -1e-10 x 1e-10) (< -1e4 y 1e4) (< (+ (* x x 1e20) (* y y 1e-8)) 1))) (expect (* y y))": "2.5e7",
	} {
		truth, _ := new(big.Rat).SetString(want)
		if r := solved(t, text, sampling(0.02, 0)); len(r.Warnings) > 0 || !(deviations(r.Answers[0], truth) <= value.Sigmas) {
			t.Errorf("%s: got %s with warnings %v, want %s", text, printed(r), r.Warnings, want)
		}
	}
}

func TestEstimatesDependOnTheSeedAlone(t *testing.T) {
	for _, c := range references(t, "estimates.smt2") {
		if !slices.Contains([]string{"a ball in a cube", "a product of normals", "a hidden chain"}, c.name) {
			continue
		}
		one, other := sampling(0.03, 7), sampling(0.03, 8)
		one.Threads = 1
		want := printed(solved(t, c.text, one))
		if got := printed(solved(t, c.text, sampling(0.03, 7))); got != want {
			t.Errorf("%s: one thread gives\n%sand all give\n%s", c.name, want, got)
		} else if printed(solved(t, c.text, other)) == want {
			t.Errorf("%s: the seed changes nothing", c.name)
		}
	}
}

func TestTheSamplerSaysWhatItCannotTell(t *testing.T) {
	x, xy := declareReals("x"), declareReals("x y")
	for text, want := range map[string]string{
		x + "(weight (cauchy x 0 1)) (expect x)":                                        "the tails of x are too heavy",
		x + "(weight (pareto x 1 0.9)) (expect x)":                                      "the tails of x are too heavy",
		x + "(weight (pareto x 1 0.1)) (expect x)":                                      "past the range of floating point",
		x + "(weight (lognormal x 0 30)) (expect x)":                                    "past the range of floating point",
		xy + "(weight (normal x 0 1))":                                                  "diverges: y",
		xy + "(assert (and (> x 0) (> y 0) (< (* x y) 1)))":                             "diverges",
		xy + "(weight (* (normal y 2 1)\n(gamma x y 1)))":                               ":2:1: the shape of gamma must be positive",
		x + "(weight (normal x 0 1))\n(expect (log x))":                                 ":2:9: the argument of log must be positive",
		xy + "(assert (and (<= 0 x 1) (<= 0 y 1) (> (* x x y y) (+ (* x x) (* y y)))))": "may have none",
		x + "(weight (uniform x 0 1)) (query (< x 0.5) :given (= x 2))":                 "the evidence has weight zero",
		xy + "(assert (= x y)) (assert (= y (+ x 1))) (weight (exp x))":                 "cycle",
		x + "(weight (normal x 0 1)) (query (< x 0) :given (= (* x x) 2))":              "piecewise-linear",
	} {
		o := sampling(0.01, 0)
		c, err := query.Compile(t.Context(), parse(t, text), o)
		var r query.Result
		if err == nil {
			r, err = c.Ask(t.Context(), o, c.Model().Queries(), nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v; want %q", text, printed(r), err, want)
		}
	}
}

func TestAnEventThatNoDrawMeetsGetsABound(t *testing.T) {
	r := solved(t, declareReals("x y")+"(weight (* (normal x 0 1) (normal y 0 1))) (query (< (+ (* x x) (* y y)) (* x y)))", sampling(0.01, 0))
	if got := r.Answers[0]; got.IsZero() || deviations(got, new(big.Rat)) > 2 || got.Float64() > 1e-3 || len(r.Warnings) == 0 {
		t.Errorf("got %s with warnings %v", printed(r), r.Warnings)
	}
}

// The product of two uniforms has the distribution function x - x log x.
func TestTheSamplerGivesMarginalsAndDraws(t *testing.T) {
	m := parse(t, declareReals("x y")+"(declare-const b Bool) (weight (* (uniform x 0 1) (uniform y 0 1) (bernoulli b 0.25)))")
	o := precision(solver.Precision{Tolerance: 1e-3})
	c := compiled(t, m, o)
	d, err := c.Marginal(t.Context(), o, term(t, m, "(ite b 0.3 (* x y))"), nil)
	if err != nil {
		t.Fatal(err)
	}
	near := func(what string, v value.Value, want float64) {
		if !v.IsSampled() || deviations(v, new(big.Rat).SetFloat64(want)) > value.Sigmas || v.RelativeError() > 0.02 {
			t.Errorf("%s is %v ± %g of it, want %v", what, v, v.RelativeError(), want)
		}
	}
	near("the mean", d.Mean, 0.075+0.75/4)
	near("the variance", d.Variance, 0.25*0.09+0.75/9-0.2625*0.2625)
	if points := d.PointMasses(); len(points) != 1 || points[0].At.String() != "3/10" {
		t.Fatalf("the point masses are %v", points)
	}
	near("the mass", d.PointMasses()[0].Mass, 0.25)
	quantile, _ := d.Bracketed(0.75 * (0.1 - 0.1*math.Log(0.1)))
	near("a quantile", quantile, 0.1)
	if got, want := d.Density(0.6), -0.75*math.Log(0.6); math.Abs(got/want-1) > 0.05 {
		t.Errorf("the density is %v, want %v", got, want)
	}

	for given, isExact := range map[string]bool{"(> (+ (* x x) (* y y)) 1)": true, "(> (+ (* x x) (* y y)) 1.999)": false} {
		var warnings []error
		o.Warn = func(err error) { warnings = append(warnings, err) }
		rows, err := draw(t, c, o, 300, term(t, m, given))
		above := 0
		for _, row := range rows {
			if row[0]*row[0]+row[1]*row[1] <= 1 || !isExact && row[0] < 0.999 {
				t.Fatalf("%v is not within %s", row, given)
			} else if row[0] > row[1] {
				above++
			}
		}
		if err != nil || above < 110 || above > 190 || isExact != (len(warnings) == 0) {
			t.Errorf("given %s: %v, with x above y in %d of 300, and warnings %v", given, err, above, warnings)
		}
	}
}

func TestDrawsRaceUnderATolerance(t *testing.T) {
	m := parse(t, family.Network(2, 24, 24)+"(query (> x0 0) :given (> prediction 0))")
	o := precision(solver.Precision{Tolerance: 0.01})
	c := compiled(t, m, o)
	truth, err := c.Ask(t.Context(), solver.Options{}, m.Queries(), nil)
	if err != nil {
		t.Fatal(err)
	}
	const n = 4000
	rows, err := draw(t, c, o, n, term(t, m, "(> prediction 0)"))
	share, want := 0.0, truth.Answers[0].Float64()
	for _, row := range rows {
		if row[0] > 0 {
			share += 1.0 / n
		}
	}
	if err != nil || len(rows) != n || math.Abs(share-want) > 0.03 || math.Abs(want-0.5) < 0.06 {
		t.Errorf("%v, with a share of %v in %d rows, want %v", err, share, len(rows), want)
	}
}

// Each event is possible, and less likely than the least float64. The sampler may decline, or give a bound.
func TestATailThatUnderflowsIsNeitherZeroNorTheLeastFloat(t *testing.T) {
	for _, c := range [][2]string{
		{"normal x 0 1", "(< x -50)"}, {"normal x 0 1", "(< 1 x 1.00000000000000000000001)"}, {"gumbel x 0 1", "(< x -8)"},
		{"exponential x 1", "(> x 1000)"}, {"exponential x 1", "(< x 1e-400)"}, {"gamma x 2 1", "(> x 1000)"},
	} {
		own := compiled(t, parse(t, "(declare-const x Real) (weight ("+c[0]+")) (query "+c[1]+")"), sampling(0.01, 0))
		r, err := own.Ask(t.Context(), sampling(0.01, 0), own.Model().Queries(), nil)
		if err != nil && !errors.Is(err, sampler.ErrUnsure) || err == nil && (r.Answers[0].RelativeError() < 0.2 || r.Answers[0].IsZero()) {
			t.Errorf("%v gives %v (error: %v)", c, r.Answers, err)
		}
	}
}

func TestAnIntervalTooShortForAFloatKeepsItsLength(t *testing.T) {
	own := compiled(t, parse(t, "(declare-const x Real) (weight (uniform x 0 1)) (query (< 1e-400 x 2e-400))"), sampling(0.01, 0))
	r, err := own.Ask(t.Context(), sampling(0.01, 0), own.Model().Queries(), nil)
	if want, _ := new(big.Rat).SetString("1e-400"); err != nil || deviations(r.Answers[0], want) > value.Sigmas {
		t.Errorf("got %v (error: %v)", r.Answers, err)
	}
}
