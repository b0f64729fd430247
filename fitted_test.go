package xsdd_test

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/xsdd-go/xsdd"
)

func reals(names string) string {
	return "(declare-const " + strings.Join(strings.Fields(names), " Real) (declare-const ") + " Real) "
}

// checkNear checks that a value is within its own error of a decimal with 16 digits or more, and that the error is small.
func checkNear(t *testing.T, v xsdd.Value, want string) {
	t.Helper()
	parse := func(text string) *big.Float {
		f, _, err := big.ParseFloat(text, 10, 200, big.ToNearestEven)
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	truth, stated := parse(want), new(big.Float)
	if bound, computed := v.ErrorBound(); computed {
		stated = parse(bound)
	}
	miss := new(big.Float).Sub(parse(v.String()), truth)
	relative := func(x *big.Float) float64 { f, _ := new(big.Float).Quo(x, truth).Float64(); return math.Abs(f) }
	if relative(miss) > relative(stated)+1e-15 || relative(stated) > 1e-9 {
		t.Errorf("got %v within %.2g, want %s", v, stated, want)
	}
}

// The values are closed forms, evaluated with mpmath.
func TestHazardsOfFloatingPoint(t *testing.T) {
	for name, test := range map[string]struct{ text, want string }{
		"narrow rate":     {reals("r x") + "(assert (<= 1 r 100)) (weight (* (normal r 5 0.05) (exponential x r))) (query (> r 5))", "0.5"},
		"far variance":    {reals("a b c") + "(weight (* (normal a 1e9 1) (uniform b 1e9 1000000001) (exponential (- c 1e9) 2))) (expect (pow (- (+ a b c) 3000000001) 2))", "1.3333333333333333"},
		"short delay":     {reals("t d") + "(weight (* (normal t 20 2) (exponential d 1e18))) (query (< (+ t d) 21))", "0.6914624612740131"},
		"thin layer":      {reals("u d") + "(weight (* (uniform u 0 1) (exponential d 1e18))) (query (< (+ u d) 1e-18))", "3.678794411714423e-19"},
		"far tail":        {reals("a b c d") + "(weight (* (exponential a 1) (exponential b 1) (exponential c 1) (exponential d 1))) (query (> (+ a b c d) 200))", "1.8731514627189255e-81"},
		"far evidence":    {reals("x") + "(declare-const b Bool) (weight (* (ite b 1 3) (normal x 0 1e-15))) (query b :given (= x 1))", "0.25"},
		"time stamp":      {reals("t") + "(weight (normal t 1.7e9 30)) (query (> t 1700000030))", "0.15865525393145705"},
		"observations":    {reals("r") + numbered(200, "(declare-const x%[1]d Real)") + "(assert (> r 0)) (weight (* (exponential r 1) " + numbered(200, "(exponential x%[1]d r)") + ")) (expect r :given (and " + numbered(200, "(= x%[1]d 0.5)") + "))", "1.9900990099009901"},
		"no variable":     {reals("x") + "(assert (= x 1)) (weight (exp x)) (expect (exp x))", "2.718281828459045"},
		"outlier":         {reals("x y z") + "(weight (* (exponential x 1) (normal y x 1) (uniform (- z y) 0 1))) (expect x :given (= z 500))", "498.4180232931307"},
		"cut far out":     {reals("x") + "(weight (normal x 0 1e-6)) (expect (- x 1) :given (> x 1))", "9.99999999998e-13"},
		"faint but wide":  {reals("x y") + "(weight (* (+ (normal x 0 1) (* 1e-60 (normal x 0 100))) (uniform (- y x) 0 1))) (query (> y 40))", "3.464220513012494e-61"},
		"count and reals": {reals("x y") + "(declare-const k Int) (assert (<= 0 x 1)) (assert (<= 0 y 1)) (weight (geometric k 3/4)) (expect (+ 2 k x y))", "3.3333333333333333"},
		"population":      {"(declare-sort P 0) (domain-size P 2) (declare-const ann P) (declare-fun h (P) Real) (assert (forall ((p P)) (<= 0 (h p) 2))) (expect (exp (h ann)))", "3.194528049465325"},
		"hidden guard": {"(declare-sort P 0) (domain-size P 2) (declare-const ann P) (declare-fun h (P) Real) (assert (forall ((p P)) (<= 0 (h p) 2)))" +
			"(assert (=> (forall ((q P)) (> (h q) 0.5)) (= (h ann) 1))) (query (> (h ann) 0.5))", "0.42857142857142857"},
	} {
		t.Run(name, func(t *testing.T) {
			fresh := compile(t, test.text)
			var file bytes.Buffer
			if err := fresh.Write(t.Context(), &file, xsdd.Options{}); err != nil {
				t.Fatal(err)
			}
			opened, err := xsdd.ReadCompiled("model.xsdd", &file)
			if err != nil {
				t.Fatal(err)
			}
			for _, c := range []*xsdd.Compiled{fresh, opened} {
				r, err := c.Ask(t.Context(), c.Model().Queries(), nil, xsdd.Options{Verify: !strings.Contains(test.text, "declare-sort")})
				if err != nil || len(r.Warnings) > 0 {
					t.Fatal(err, r.Warnings)
				}
				checkNear(t, r.Answers[0].Value, test.want)
			}
		})
	}
}

func marginalOf(t *testing.T, text, name string) (*xsdd.Compiled, *xsdd.Marginal) {
	t.Helper()
	c := compile(t, text)
	m, err := c.Marginal(t.Context(), c.Model().Lookup(name), nil, xsdd.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c, m
}

func TestMarginalOfAMixtureOfUnequalWidths(t *testing.T) {
	_, m := marginalOf(t, reals("x")+"(weight (+ (* 0.999 (normal x 0 1)) (* 0.001 (normal x 0 1e6))))", "x")
	if got := m.Quantile(0.05); math.Abs(got+1.649236952) > 1e-8 {
		t.Errorf("the quantile is %v", got)
	}
	for x := -1e7; x < -1e-3; x *= 0.9 {
		if density := m.Density(x); !(density > 0) {
			t.Fatalf("the density at %v is %v", x, density)
		}
	}
}

func TestOnlyTheMeanIsInfinite(t *testing.T) {
	c, m := marginalOf(t, reals("r x")+"(assert (<= 0 r 1)) (weight (exponential x r))", "x")
	if mean, above := m.Mean(), 1-m.CDF(10); !math.IsInf(mean.Float64(), 1) || mean.String() != "inf" || math.Abs(above+math.Expm1(-10)/10) > 1e-11 {
		t.Errorf("the mean is %v, and %v lies above 10", mean, above)
	}
	const rows = 2000
	above := 0
	err := c.Sample(t.Context(), rows, 1, nil, xsdd.Options{}, func(row []float64) error {
		if row[1] > 10 {
			above++
		}
		return nil
	})
	if err != nil || above < rows/10-55 || above > rows/10+55 {
		t.Errorf("%d of %d draws are above 10: %v", above, rows, err)
	}
}

func TestDrawsOfAVeryUnequalMixtureDoNotRepeat(t *testing.T) {
	const rows = 1000
	c, seen, narrow := compile(t, reals("x")+"(weight (+ (normal x 0 1e-12) (normal x 0 1e6)))"), map[float64]bool{}, 0
	err := c.Sample(t.Context(), rows, 1, nil, xsdd.Options{}, func(row []float64) error {
		if seen[row[0]] = true; math.Abs(row[0]) < 1e-11 {
			narrow++
		}
		return nil
	})
	if err != nil || len(seen) != rows || narrow < 430 || narrow > 570 {
		t.Errorf("%d distinct draws, %d of them narrow: %v", len(seen), narrow, err)
	}
}

func TestABadParameterThroughAFunction(t *testing.T) {
	for _, density := range []string{"(normal x 0 p)", "(exponential x p)", "(uniform x 0 p)"} {
		if _, err := xsdd.Parse("m.smt2", reals("x")+"(define-fun f ((p Real)) Real "+density+") (weight (f -1))"); err == nil || !strings.Contains(err.Error(), "must be positive") {
			t.Errorf("%s: got %v", density, err)
		}
	}
}

// BenchmarkChains times fitted messages along chains of two lengths, and reports the time for each step.
func BenchmarkChains(b *testing.B) {
	for name, generate := range map[string]func(n int) string{
		"walk": func(n int) string {
			return "(define-fun s0 () Real 0)" + numbered(n, "(declare-const x%[1]d Real) (define-fun s%[1]d () Real (+ s%[2]d x%[1]d))") +
				"(weight (* " + numbered(n, "(normal x%[1]d 0 0.7)") + ")) (query (and " + numbered(n, "(> s%[1]d 0)") + "))"
		},
		"chart": func(n int) string {
			return "(define-fun x0 () Real 0)" + numbered(n, "(declare-const x%[1]d Real)") +
				"(weight (* " + numbered(n, "(normal x%[1]d (* 0.55 x%[2]d) 1)") + ")) (query (and " + numbered(n, "(<= -3.8 x%[1]d 3.8)") + "))"
		},
		"queue": func(n int) string {
			return "(define-fun w0 () Real 0)" + numbered(n, "(declare-const s%[1]d Real) (declare-const a%[1]d Real) (define-fun w%[1]d () Real (max 0 (- (+ w%[2]d s%[1]d) a%[1]d)))") +
				"(weight (* " + numbered(n, "(exponential s%[1]d 1) (exponential a%[1]d 0.64)") + fmt.Sprintf(")) (expect w%d)", n)
		},
		"stack": func(n int) string {
			return numbered(n, "(declare-const x%[1]d Real)") + "(weight (* " + numbered(n, "(uniform x%[1]d 0 1.%[1]d7)") + ")) (query (< (+ " + numbered(n, "x%[1]d") + fmt.Sprintf(") %d))", n*3/4)
		},
	} {
		for _, n := range []int{250, 2500} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				text := generate(n)
				for b.Loop() {
					solveWithin(b, parsed(b, text), xsdd.Options{}, 2*time.Minute)
				}
				b.ReportMetric(float64(b.Elapsed().Milliseconds())/float64(b.N*n), "ms/step")
			})
		}
	}
}
