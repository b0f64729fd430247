package query_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

func precision(p solver.Precision) solver.Options { return solver.Options{Precision: p} }

// printed returns the values of a result with their errors.
func printed(r query.Result) (text string) {
	for _, v := range append([]value.Value{r.WMI}, r.Answers...) {
		bound, _ := v.ErrorBound()
		noise, _ := v.StandardError()
		text += fmt.Sprintln(v, bound, noise)
	}
	return text
}

func TestResultsDependOnNoEarlierCall(t *testing.T) {
	cube := declareReals("x y z") + "(assert (and (<= 0 x 1) (<= 0 y 1) (<= 0 z 1) (or (< (+ x y z) 1) (> (- x y z) 0.1)))) (weight (+ x (* y z))) (query (< x 0.5))"
	for _, c := range []struct {
		engine, text string
		calls        []solver.Precision
	}{
		{"auto", denseOrthant + "(assert positive) (expect e :given (< a 1))",
			[]solver.Precision{{Tolerance: 1e-2}, {Tolerance: 1e-2, Seed: 1}, {Tolerance: 3e-4}}},
		{"xsdd-sample", cube, []solver.Precision{{}, {Seed: 1}, {Samples: 512}, {Samples: 512, Seed: 1}}},
	} {
		shared := compiled(t, parse(t, c.text), solver.Options{Engine: c.engine, Precision: c.calls[0]})
		seen := map[string]bool{}
		for _, p := range c.calls {
			want := printed(solved(t, c.text, solver.Options{Engine: c.engine, Precision: p}))
			if seen[want] {
				t.Errorf("%s: %+v changes nothing", c.engine, p)
			}
			seen[want] = true
			for _, from := range []*query.Compiled{shared, reopened(t, shared, solver.Options{})} {
				got, err := from.Ask(t.Context(), precision(p), from.Model().Queries(), nil)
				if err != nil || printed(got) != want {
					t.Errorf("%s with %+v: got %v\n%swant\n%s", c.engine, p, err, printed(got), want)
				}
			}
		}
	}
}

// covers reports whether the printed form of v is within its printed error of a fraction.
func covers(v value.Value, truth *big.Rat) bool {
	if exact, ok := v.Exact(); ok {
		return exact.Big().Cmp(truth) == 0
	}
	text, _ := v.ErrorBound()
	bound, ok := new(big.Rat).SetString(text)
	miss, _ := new(big.Rat).SetString(v.String())
	return ok && miss.Abs(miss.Sub(miss, truth)).Cmp(bound) <= 0
}

func TestComputedValuesAreWithinTheirErrors(t *testing.T) {
	t.Parallel()
	computed := 0
	for _, text := range smallModels(60) {
		if !hasMass(t, compiled(t, parse(t, text), solver.Options{})) {
			continue
		}
		got, want := solved(t, text, solver.Options{Engine: "sae"}), solved(t, text, exactly)
		wanted := slices.Concat(want.Answers, []value.Value{want.WMI})
		for i, v := range append(got.Answers, got.WMI) {
			truth, _ := wanted[i].Exact()
			if !covers(v, truth.Big()) || v.RelativeError() > value.PolynomialAim {
				t.Fatalf("got\n%swant\n%s%s", printed(got), printed(want), text)
			} else if _, exact := v.Exact(); !exact {
				computed++
			}
		}
	}
	if computed < 20 {
		t.Errorf("only %d values were not exact", computed)
	}
}

func TestATightToleranceGetsFractions(t *testing.T) {
	text := square + "(assert (< (+ x (* 3 y)) 2)) (weight (pow (+ x y) 3))"
	loose := solved(t, text, solver.Options{Engine: "sae"})
	tight := solved(t, text, solver.Options{Engine: "sae", Precision: solver.Precision{Tolerance: 1e-25}})
	if _, exact := loose.WMI.Exact(); exact || len(loose.Warnings) > 0 {
		t.Errorf("by default got %s and %v", printed(loose), loose.Warnings)
	}
	if _, exact := tight.WMI.Exact(); !exact || len(tight.Warnings) > 0 {
		t.Errorf("got %s and %v", printed(tight), tight.Warnings)
	}
}

func TestTheEngineIncludesThoseOfTheQueries(t *testing.T) {
	box := declareReals("x y z w") + "(assert (and (<= 0 x 1) (<= 0 y 1) (<= 0 z 1) (<= 0 w 1)))"
	const people = "(declare-sort P 0) (domain-size P 2) (declare-fun h (P) Real) (assert (forall ((p P)) (<= 0 (h p) 1)))"
	for text, want := range map[string]string{
		box + "(query (< x y))": "fxsdd",
		box + "(query (< (+ (* 0.123456789 x) (* 0.987654321 y) (* 0.555555557 z) w) 1))": "fxsdd+sae",
		people + "(query (forall ((p P)) (< (h p) 0.5)))":                                 "lifted",
		people + "(query (forall ((p P) (q P)) (< (h p) (+ (h q) 0.5))))":                 "fxsdd",
	} {
		if got := solved(t, text, solver.Options{}).Engine(); got != want {
			t.Errorf("got %s, want %s\n%s", got, want, text)
		}
	}
}

// A solver that cannot take a question must pass it on. Each value is an integral by hand.
func TestQuestionsThatNeedAnotherSolver(t *testing.T) {
	const ann = "(declare-sort P 0) (domain-size P 2) (declare-const ann P) (declare-fun h (P) Real) (declare-const s Real) (assert (<= 0 s 1))"
	for text, want := range map[string]float64{
		declareReals("x") + "(assert (= x 1)) (expect (exp x))":                    math.E,
		square + "(expect (* x (exp 2)))":                                          math.Exp(2) / 2,
		ann + "(assert (forall ((p P)) (<= 0 (h p) 2))) (expect (exp (h ann)))":    (math.Exp(2) - 1) / 2,
		ann + "(assert (forall ((p P)) (<= 0 (h p) s))) (expect (exp s))":          3 * (math.E - 2), // s has the density 3s²
		declareReals("x") + "(weight (normal x 1e5 1)) (expect (pow (- x 1e5) 2))": 1,
	} {
		got := solved(t, text, solver.Options{}).Answers[0]
		if !covers(got, new(big.Rat).SetFloat64(want)) {
			t.Errorf("got %v, want %v\n%s", got, want, text)
		}
	}
}

func TestQuantilesAreWithinTheirErrors(t *testing.T) {
	x := declareReals("x")
	for _, c := range []struct {
		text        string
		level, want float64
		within      float64 // 0 for exact
	}{
		{x + "(assert (<= 0 x 1)) (weight x)", 0.5, math.Sqrt(0.5), 1e-11},
		{x + "(assert (<= 1e-30 x 2e-30)) (weight x)", 0.25, math.Sqrt(1.75) * 1e-30, 1e-41},
		{x + "(assert (<= -1 x 1))", 0.5, 0, 0},
		{x + "(assert (or (<= 0 x 1) (<= 10 x 29)))", 0.05, 1, 0}, // the distribution function rests at 1/20
		{x + "(weight (normal x 3 2))", 0.975, 3 + 2*1.959963984540054, 1e-5},
		{x + "(weight (exponential x 1e-9))", 0.5, 1e9 * math.Ln2, 1e3},
		{x + "(weight (normal x 0 1))", 0.5, 0, 1e-6},
	} {
		m := parse(t, c.text)
		d, err := compiled(t, m, solver.Options{}).Marginal(t.Context(), solver.Options{}, m.Lookup("x"), nil)
		if err != nil {
			t.Fatal(err)
		}
		got, err := d.Bracketed(c.level)
		text, _ := got.ErrorBound()
		bound, _ := strconv.ParseFloat(text, 64)
		if err != nil || bound > c.within || math.Abs(got.Float64()-c.want) > bound {
			t.Errorf("got %v within %s (%v), want %v within %v\n%s", got, text, err, c.want, c.within, c.text)
		}
	}
}
