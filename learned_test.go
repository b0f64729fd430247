package xsdd_test

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/family"
)

const positive = "(query (> prediction 0))"

// answered returns the result of a model's own queries, which it asks of its compiled file if that is to be saved.
func answered(tb testing.TB, text string, o xsdd.Options, isSaved bool) xsdd.Result {
	tb.Helper()
	c, err := xsdd.Compile(tb.Context(), parsed(tb, text), o)
	var file bytes.Buffer
	if err == nil && isSaved {
		if err = c.Write(tb.Context(), &file, o); err == nil {
			c, err = xsdd.ReadCompiled("model.xsdd", &file)
		}
	}
	if err != nil {
		tb.Fatal(err)
	}
	result, err := c.Ask(tb.Context(), c.Model().Queries(), nil, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// each repeats a text with the numbers from 1 to n in the place of #.
func each(n int, text string) string { return numbered(n, strings.ReplaceAll(text, "#", "%[1]d")) }

// binomial returns the chance of from to to successes in n trials.
func binomial(n, from, to int64, p *big.Rat) *big.Rat {
	sum, q := new(big.Rat), new(big.Rat).Sub(big.NewRat(1, 1), p)
	for k := from; k <= to; k++ {
		term := new(big.Rat).SetInt(new(big.Int).Binomial(n, k))
		for i := range n {
			term.Mul(term, []*big.Rat{q, p}[min(1, max(0, k-i))])
		}
		sum.Add(sum, term)
	}
	return sum
}

// voters defines a sum of n trees. Each has three inputs of its own, and is worth a leaf with a chance of 3/8.
func voters(n int, leaf string) string {
	return each(n, "(declare-const a# Real) (declare-const b# Real) (declare-const c# Real) (assert (and (<= 0 a# 1) (<= 0 b# 1) (<= 0 c# 1)))") +
		"(define-fun votes () Real (+ " + each(n, fmt.Sprintf("(ite (< a# 0.5) (ite (< b# 0.5) %[1]s 0) (ite (< c# 0.25) %[1]s 0))", leaf)) + "))"
}

// polygon defines a sum of hinges that is zero just inside the polygon under the tangents to a parabola at 0 to n.
func polygon(n int) string {
	text := fmt.Sprintf("(declare-const x Real) (declare-const y Real) (assert (<= 0 x %d)) (assert (<= -1 y %d)) (define-fun excess () Real (+", n, n*n)
	for k := range n + 1 {
		text += fmt.Sprintf(" (max 0 (- (* %d x) %d y))", 2*k, k*k)
	}
	return text + "))"
}

func TestSpecialistsGiveClosedForms(t *testing.T) {
	p, ratio := big.NewRat(3, 8), func(a, b *big.Rat) *big.Rat { return a.Quo(a, b) }
	const thin = " (ite (< a1 0.5) 1e-70 0)" // which leaves no fixed precision for the ties
	for name, c := range map[string]struct {
		engine, text string
		want         *big.Rat
	}{
		"a tie counts":         {"forest", voters(20, "0.1") + "(query (>= votes 0.8))", binomial(20, 8, 20, p)},
		"a tie does not count": {"forest", voters(20, "0.1") + "(query (> votes 0.8))", binomial(20, 9, 20, p)},
		"a window":             {"forest", voters(20, "-1/3") + "(query (<= -3 votes -2))", binomial(20, 6, 9, p)},
		"one total":            {"forest", voters(20, "7") + "(query (= votes 49))", binomial(20, 7, 7, p)},
		"a far tail":           {"forest", voters(20, "1e300") + "(query (> votes 19.5e300))", binomial(20, 20, 20, p)},
		"evidence":             {"forest", voters(20, "1") + "(query (> votes 9) :given (> votes 6))", ratio(binomial(20, 10, 20, p), binomial(20, 7, 20, p))},
		"a support":            {"forest", voters(20, "1") + "(assert (> votes 6)) (query (> votes 9))", ratio(binomial(20, 10, 20, p), binomial(20, 7, 20, p))},
		"rounded scores":       {"forest", voters(20, "1") + "(query (> (+ votes" + thin + ") 7.5))", binomial(20, 8, 20, p)},
		// The first tree has a chance of 1/2 where the thin one is positive, and then 6 of the other 7 are enough.
		"rounded ties": {"forest", voters(8, "1") + "(query (> (+ votes" + thin + ") 7))", new(big.Rat).Add(
			new(big.Rat).Mul(big.NewRat(5, 8), binomial(7, 7, 7, p)), new(big.Rat).Mul(big.NewRat(1, 4), binomial(7, 6, 6, p)))},
		// That of a binomial: np(1-p) + (np)².
		"a second moment": {"forest", voters(20, "1") + "(expect (* votes votes))", big.NewRat(975, 16)},
		// The area is 2n³/3 above the parabola, and n/12 between that and the tangents.
		"few facets":  {"network", polygon(20) + "(query (<= excess 0))", big.NewRat(8*20*20+1, 12*(20*20+1))},
		"many facets": {"network", polygon(70) + "(query (<= excess 0))", big.NewRat(8*70*70+1, 12*(70*70+1))},
		// Each of the 15 distances has the mean 1/3.
		"six inputs": {"network", uniforms(6, "0", "1") + "(expect (+ " + distances(6) + "))", big.NewRat(5, 1)},
		// The planes all meet in one line. The sum is twice the range, whose square has the mean 3/10.
		"one axis": {"network", uniforms(3, "1e15", "1000000000000001") + "(expect (pow (+ " + distances(3) + ") 2))", big.NewRat(6, 5)},
	} {
		t.Run(name, func(t *testing.T) {
			exact, _ := answered(t, c.text, xsdd.Options{Engine: c.engine, Exact: true}, true).Answers[0].Value.Exact()
			if exact == nil || exact.Cmp(c.want) != 0 {
				t.Errorf("the fraction is %v, want %v", exact, c.want)
			}
			checkNear(t, answered(t, c.text, xsdd.Options{Engine: c.engine}, false).Answers[0].Value, new(big.Float).SetPrec(200).SetRat(c.want).Text('e', 40))
		})
	}
}

func distances(n int) (text string) {
	for i := 1; i <= n; i++ {
		for k := 1; k < i; k++ {
			text += fmt.Sprintf(" (abs (- x%d x%d))", i, k)
		}
	}
	return text
}

func TestForestsKeepTheDigitsOfFarTails(t *testing.T) {
	text := each(6, "(declare-const x# Real)") + "(weight (* " + each(6, "(normal x# 0 1)") + "))" +
		"(query (> (+ " + each(6, "(ite (< x# 30) (ite (< x# 0) 0 0.1) (ite (< x# 31) 1 0))") + ") 5.5))"
	got := answered(t, text, xsdd.Options{Engine: "forest"}, false).Answers[0].Value
	// The tail of a normal from 30 to 31, to the sixth power, is past the range of float64.
	cell := big.NewFloat((math.Erfc(30/math.Sqrt2) - math.Erfc(31/math.Sqrt2)) / 2)
	ratio, _, _ := big.ParseFloat(got.String(), 10, 64, big.ToNearestEven)
	for range 6 {
		ratio.Quo(ratio, cell)
	}
	if r, _ := ratio.Float64(); math.Abs(r-1) > 1e-10 {
		t.Errorf("%v is %v times the closed form", got, r)
	}
}

// Each result is checked by the second opinion, and must be the same on any number of cores and from a file.
func TestAutoTurnsToSpecialists(t *testing.T) {
	forest, network := family.Forest(9, 3, 8, false), family.Network(2, 20, 20)
	for name, c := range map[string]struct{ engine, text string }{
		"a forest":            {"forest", forest + positive + "(query (< -0.2 prediction 0.3)) (expect prediction)"},
		"normal inputs":       {"forest", family.Forest(8, 3, 8, true) + positive + "(expect x0 :given (> prediction 0))"},
		"an asserted forest":  {"forest", forest + "(assert (> prediction 0)) (query (> x0 0))"},
		"a network":           {"network", network + positive + "(expect prediction)"},
		"four inputs":         {"network", family.Network(4, 5, 5, 6) + "(expect prediction)"},
		"an observed input":   {"network", family.Network(3, 20, 20) + "(expect prediction :given (= x1 0.3))"},
		"an asserted network": {"network", network + "(assert (> (+ prediction x0) 0)) (expect (* x0 x1 x1))"},
	} {
		t.Run(name, func(t *testing.T) {
			want := answered(t, c.text, xsdd.Options{Threads: 1, Verify: true}, false)
			if !strings.Contains(want.Engine, c.engine) {
				t.Errorf("the engine is %s, want %s", want.Engine, c.engine)
			}
			for i, got := range answered(t, c.text, xsdd.Options{Threads: 4}, true).Answers {
				if got.Value.String() != want.Answers[i].Value.String() {
					t.Errorf("answer %d is %v, and on one core %v", i+1, got.Value, want.Answers[i].Value)
				}
			}
		})
	}
}

func TestOtherEnginesServeTheModelOfASpecialist(t *testing.T) {
	c, m := marginalOf(t, family.Network(1, 12)+"(assert (> (+ prediction (* 3 x0)) 0)) (expect x0)", "x0")
	result, err := c.Ask(t.Context(), c.Model().Queries(), nil, xsdd.Options{Exact: true})
	if err != nil || result.Answers[0].Value.String() != m.Mean().String() {
		t.Errorf("the mean is %v, %v; that of the marginal is %v", result.Answers, err, m.Mean())
	}
}

func TestLargeLearnedModelsAreSampled(t *testing.T) {
	for name, text := range map[string]string{
		"a forest":      family.Forest(30, 5, 20, true),
		"a network":     family.Network(6, 30, 30),
		"normal inputs": strings.NewReplacer("uniform", "normal", " -1 1)", " 0 1)").Replace(family.Network(2, 20, 20)),
	} {
		result := answered(t, mirrored(text)+"(query (> prediction mirror-prediction))", xsdd.Options{Samples: 1 << 14}, false)
		if got := result.Answers[0].Value.Float64(); math.Abs(got-0.5) > 0.02 || !strings.Contains(result.Engine, "sampler") {
			t.Errorf("%s: %v by %s, want 1/2 by the sampler", name, got, result.Engine)
		}
	}
}

// mirrored returns a model with each of its definitions again, of the negated inputs. Either prediction is then as often the greater.
func mirrored(text string) string {
	_, definitions, _ := strings.Cut(text, "(define-fun")
	again := regexp.MustCompile(`\bx\d+`).ReplaceAllString("(define-fun"+definitions, "(- $0)")
	return text + regexp.MustCompile(`\b(h\d|prediction)`).ReplaceAllString(again, "mirror-$0")
}

// The sampler walks the trees, in whichever way they are written.
func TestSampledForestsAgreeWithComputedOnes(t *testing.T) {
	trees := func(format string) string {
		return "(+ " + each(6, strings.NewReplacer("A", "(ite (<= x1 0.#) (ite (> x2 0.5) 0.1 0.3) (ite (not (< x# 0.4)) 0.2 (ite (< x3 0.7) 0 0.3)))",
			"B", "(ite (<= x1 0.#) (ite (> x2 0.5) 0.2 0.3) 0.1)").Replace(format)) + ")"
	}
	for name, query := range map[string]string{
		"ties":        "(query (>= " + trees("A") + " 1.2))",
		"a tie at 0":  "(query (= " + trees("(* (- 3.5 #) A)") + " 0))",
		"votes":       "(query (> " + trees("(ite (> A 0.1) 1 0)") + " 3))",
		"classes":     "(query (> " + trees("(ite (>= A B) 1 0)") + " 3))",
		"two scores":  "(query (> " + trees("A") + trees("B") + "))",
		"far from 0":  "(query (> " + trees("(ite (< x# 0.5) (ite (< x1 0.#) 1e15 1000000000000001) (ite (or (< x2 0.3) (< x3 0.3)) 1e15 (ite (< x4 0.5) 1e15 1000000000000002)))") + " 6000000000000002))",
		"and an edge": "(expect (+ x1 " + trees("(* A 3)") + "))",
	} {
		text := uniforms(6, "0", "1") + query
		got, want := answered(t, text, xsdd.Options{Engine: "sampler", Tolerance: 5e-3}, false), answered(t, text, xsdd.Options{}, false)
		if a, b := got.Answers[0].Value.Float64(), want.Answers[0].Value.Float64(); !(math.Abs(a/b-1) < 5*5e-3) {
			t.Errorf("%s: %v, want %v", name, a, b)
		}
	}
}

// BenchmarkLearned times reading a model and one probability.
func BenchmarkLearned(b *testing.B) {
	for _, c := range []struct {
		name, text string
		tolerance  float64
	}{
		{"forest/10x3", family.Forest(10, 3, 13, true), 0},
		{"forest/15x3", family.Forest(15, 3, 13, true), 0},
		{"forest/100x3-sampled", family.Forest(100, 3, 13, true), 1e-3},
		{"forest/100x8-sampled", family.Forest(100, 8, 30, true), 1e-3},
		{"network/2-32-32", family.Network(2, 32, 32), 0},
		{"network/2-64-64-64", family.Network(2, 64, 64, 64), 0},
		{"network/3-32-32", family.Network(3, 32, 32), 0},
		{"network/5-10-10", family.Network(5, 10, 10), 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				answered(b, c.text+positive, xsdd.Options{Tolerance: c.tolerance}, false)
			}
		})
	}
}
