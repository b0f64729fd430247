package query_test

import (
	"math/big"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

// reference is a model with the answers to its queries, to 22 digits.
type reference struct {
	name, text string
	want       []*big.Rat
}

func references(t testing.TB, name string) (list []reference) {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(string(data), "\n")
	answer := regexp.MustCompile(`\) ; (\S+)`)
	for text := range strings.SplitSeq(rest, "\n\n") {
		own := reference{text: text}
		own.name, _, _ = strings.Cut(strings.TrimPrefix(text, "; "), "\n")
		for _, found := range answer.FindAllStringSubmatch(text, -1) {
			want, _ := new(big.Rat).SetString(found[1])
			own.want = append(own.want, want)
		}
		list = append(list, own)
	}
	return list
}

// holds reports whether v is within its error of a rounded truth.
func holds(v value.Value, truth *big.Rat) bool {
	exact, isExact := v.Exact()
	if !isExact {
		return covers(v, truth)
	}
	miss, rounding := new(big.Rat).Sub(exact.Big(), truth), new(big.Rat).SetFloat64(1e-20)
	return miss.Abs(miss).Cmp(rounding.Abs(rounding.Mul(rounding, truth))) <= 0
}

func TestReferenceValuesAreWithinTheErrors(t *testing.T) {
	for _, c := range references(t, "references.smt2") {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			var o solver.Options
			fresh := compiled(t, parse(t, c.text), o)
			for _, from := range []*query.Compiled{fresh, reopened(t, fresh, o)} {
				r, err := from.Ask(t.Context(), o, from.Model().Queries(), nil)
				if err != nil || len(r.Warnings) > 0 || len(r.Answers) != len(c.want) {
					t.Fatal(r.Answers, err, r.Warnings)
				}
				for i, got := range r.Answers {
					if !holds(got, c.want[i]) {
						t.Errorf("answer %d should be %s, among\n%s", i+1, new(big.Float).SetRat(c.want[i]).Text('g', 20), printed(r))
					}
				}
			}
		})
	}
}

func TestQuestionsWithNoValueSayWhy(t *testing.T) {
	x, xy := declareReals("x"), declareReals("x y")
	for text, want := range map[string]string{
		x + "(weight (cauchy x 0 1)) (expect x)":                                                       "no mean, since its integral diverges: the tails of x are too heavy",
		x + "(weight (pareto x 1 1)) (expect x)":                                                       "the tails of x are too heavy",
		x + "(weight (student-t x 2 0 1)) (expect (* x x))":                                            "the tails of x are too heavy",
		x + "(weight (uniform x 0 1)) (expect (/ 1 x))":                                                "no mean, since its integral diverges: it grows too fast near some value of x",
		xy + "(weight (* (gamma x 0.4 1) (gamma y 2.5 1))) (expect (exp (max (+ x y) 1)))":             "no mean, since its integral diverges",
		xy + "(weight (* (lognormal x 0 1) (lognormal y 0 1))) (expect (exp (/ (max (+ x y) 1) 100)))": "no mean, since its integral diverges",
		xy + "(weight (* (cauchy x 0 1) (lognormal y 0 4))) (expect (max (+ x y) 1))":                  "no mean, since its integral diverges",
		x + "(assert (<= 0 x 1)) (weight (/ 1 x))":                                                     "grows too fast near some value of x",
		xy + "(assert (<= -1 y 1))\n(weight (uniform x 0 y))":                                          ":2:9: the width of uniform, high less low, must be positive",
		xy + "(weight (* (normal y 0 1)\n(gamma x y 1)))":                                              ":2:1: the shape of gamma must be positive",
		x + "(weight (normal x 0 1))\n(expect (log x))":                                                ":2:9: ",
		"(declare-const k Int)" + x + "(weight (* (uniform x 0 2)\n(binomial k 5 x)))":                 ":2:1: the probability of binomial must be at most 1",
	} {
		c, err := query.Compile(t.Context(), parse(t, text), solver.Options{})
		if err == nil {
			_, err = c.Ask(t.Context(), solver.Options{}, c.Model().Queries(), nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
