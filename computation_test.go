package xsdd_test

import (
	"bytes"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/model"
)

func parsed(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := xsdd.Parse("model.smt2", text)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestSpellingsOfAComputationAgree(t *testing.T) {
	for _, c := range family.Computations() {
		want := fractions(t, parsed(t, c.Generate(12, c.Spellings[0])))
		for _, spelling := range c.Spellings[1:] {
			if got := fractions(t, parsed(t, c.Generate(12, spelling))); got != want {
				t.Errorf("%s as %s: got %s, want %s", c.Name, spelling, got, want)
			}
		}
	}
}

// numbered returns a format for each number from 1 to n, in which %[1]d is that number and %[2]d the one before.
func numbered(n int, format string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, format+"%.0[3]s ", i, i-1, "")
	}
	return text.String()
}

// uniforms declares x1 … xn between two numbers.
func uniforms(n int, low, high string) string {
	return numbered(n, "(declare-const x%[1]d Real)") + "(weight (* " + numbered(n, "(uniform x%[1]d "+low+" "+high+")") + "))"
}

// Each value is a closed form. Substitution would finish none of these models.
func TestComputationsWithKnownValues(t *testing.T) {
	const walk = "(define-fun w0 () Real 0)"
	all, free := numbered(40, "x%[1]d"), numbered(20, "(declare-const x%[1]d Real)")
	lindley := walk + numbered(12, "(define-fun w%[1]d () Real (max 0 (+ w%[2]d x%[1]d)))")
	for name, test := range map[string]struct{ text, want string }{
		"largest":  {uniforms(40, "0", "1") + "(expect (max " + all + "))", "40/41 1 "},
		"range":    {uniforms(40, "0", "1") + "(expect (- (max " + all + ") (min " + all + ")))", "39/41 1 "},
		"square":   {uniforms(40, "0", "1") + "(define-fun m () Real (max " + all + ")) (expect (* m m))", "20/21 1 "},
		"observed": {uniforms(40, "0", "1") + "(expect x1 :given (= (max " + all + ") 0.5))", "41/160 1 "},
		"weighted": {numbered(40, "(declare-const x%[1]d Real) (assert (<= 0 x%[1]d 1))") + "(weight (min " + all + "))", "1/41 "},
		"tiny":     {uniforms(40, "0", "1e-30") + "(expect (* 1e30 (max " + all + ")))", "40/41 1 "},
		"far":      {uniforms(40, "1e18", "1000000000000000001") + "(expect (- (min " + all + ") 1e18))", "1/41 1 "},
		// Sparre Andersen: a symmetric walk stays below its start with probability C(2n, n)/4^n.
		"idle":          {uniforms(12, "(- 1)", "1") + lindley + "(query (= w12 0))", "676039/4194304 1 "},
		"never busy":    {uniforms(12, "(- 1)", "1") + lindley + "(query (<= (max " + numbered(12, "w%[1]d") + ") 0))", "1/4096 1 "},
		"idle again":    {uniforms(12, "(- 1)", "1") + lindley + "(query (= w12 0) :given (= w10 0))", "3/8 1 "},
		"cross":         {free + "(assert (<= (+ " + numbered(20, "(abs x%[1]d)") + ") 1))", "4/9280784638125 "},
		"count":         {uniforms(30, "0", "1") + "(query (= (+ " + numbered(30, "(ite (< x%[1]d 0.5) 1 0)") + ") 15))", "9694845/67108864 1 "},
		"hidden bounds": {free + numbered(19, "(assert (<= 0 x%[1]d 1))") + "(assert (<= 0 x20)) (weight (- (max " + numbered(20, "x%[1]d") + ") x20))", "19/42 "},
	} {
		t.Run(name, func(t *testing.T) {
			if got := fractions(t, parsed(t, test.text)); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
		})
	}
}

func TestADivergentComputationNamesADeclaredVariable(t *testing.T) {
	text := numbered(20, "(declare-const x%[1]d Real)") + "(declare-const y Real) (assert (<= y 0)) (assert (<= (+ (max y 0) " + numbered(20, "(abs x%[1]d)") + ") 1))"
	if _, err := xsdd.Compile(t.Context(), parsed(t, text), xsdd.Options{}); err == nil || !strings.Contains(err.Error(), "y is unbounded") {
		t.Errorf("got %v", err)
	}
}

func TestDerivedVariablesDoNotShow(t *testing.T) {
	text := uniforms(12, "(- 1)", "1") + "(declare-const w0 Real) (assert (= w0 0))" +
		numbered(12, "(declare-const w%[1]d Real) (assert (= w%[1]d (max 0 (+ w%[2]d x%[1]d))))") + "(assert (<= 1 w12 2))"
	var file bytes.Buffer
	if err := compile(t, text).Write(t.Context(), &file, xsdd.Options{}); err != nil {
		t.Fatal(err)
	}
	c, err := xsdd.ReadCompiled("model.xsdd", &file)
	if err != nil {
		t.Fatal(err)
	}
	if info := c.Info(); info.Reals != 25 || info.Defined != 13 || len(info.Parts) != 1 || info.Parts[0].Variables != 12 {
		t.Errorf("got %+v", info)
	}
	err = c.Sample(t.Context(), 20, 1, nil, xsdd.Options{}, func(row []float64) error {
		wait := 0.0
		for _, x := range row[:12] {
			wait = max(0, wait+x)
		}
		if last := row[len(row)-1]; len(row) != 25 || last < 1 || last > 2 || max(last-wait, wait-last) > 1e-12 {
			t.Errorf("the row %v does not end in its wait of %v, between 1 and 2", row, wait)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestLongChainsOfDefinitions(t *testing.T) {
	const n = 20_000
	head := "(declare-const w0 Real) (assert (<= 0 w0 1))"
	for _, step := range []string{"w%[2]d", "(max w%[2]d 0.25)"} {
		text := head + numbered(n, "(declare-const w%[1]d Real) (assert (= w%[1]d "+step+"))") + fmt.Sprintf("(query (< w%d 0.5))", n)
		if got := fractions(t, parsed(t, text)); got != "1/2 1 " {
			t.Errorf("%s: got %s", step, got)
		}
	}
}

// BenchmarkComputations times each spelling of each computation at each size, with the reading.
func BenchmarkComputations(b *testing.B) {
	for _, c := range family.Computations() {
		for _, n := range c.Sizes {
			for _, spelling := range c.Spellings {
				b.Run(fmt.Sprintf("%s/%d/%s", c.Name, n, spelling), func(b *testing.B) {
					text := c.Generate(n, spelling)
					for b.Loop() {
						fractions(b, parsed(b, text))
					}
				})
			}
		}
	}
}

// With y = 1 - x, what is cut off is the simplex, on which a product of k of the y has the integral 1/(n+k)!.
func TestAMonomialWeightIsTakenFactorByFactor(t *testing.T) {
	const n = 40
	want := big.NewRat(1, 1<<n)
	for k := range int64(n + 1) {
		term := new(big.Rat).SetFrac(new(big.Int).Binomial(n, k), new(big.Int).MulRange(1, n+k))
		want.Add(want, term.Mul(term, big.NewRat(k%2*2-1, 1)))
	}
	text := each(n, "(declare-const x# Real) (assert (<= 0 x# 1))") + "(weight (* " + each(n, " x#") + ")) (assert (<= (+ " + each(n, " x#") + ") 39))"
	for _, engine := range []string{"auto", "fxsdd"} {
		if got, _ := answered(t, text, xsdd.Options{Engine: engine, Exact: true}, false).WMI.Exact(); got == nil || got.Cmp(want) != 0 {
			t.Errorf("%s gives %v, want %v", engine, got, want)
		}
	}
}
