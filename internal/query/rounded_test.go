package query_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// chain returns n reals between two bounds, with a factor for each neighbouring pair a and b.
func chain(n int, lo, hi, factor string) string {
	var text, factors strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "(declare-const x%d Real) (assert (<= %s x%[1]d %[3]s))\n", i, lo, hi)
		if i > 0 {
			fmt.Fprintf(&factors, " (let ((a x%d) (b x%d)) %s)", i-1, i, factor)
		}
	}
	return text.String() + "(weight (*" + factors.String() + "))"
}

func TestLargeMessagesAreRoundedWithinTheirErrors(t *testing.T) {
	questions := [][2]string{
		{"(<= 0.31 x7 0.62)", ""}, {"(< x0 x1)", "(> x20 0.77)"}, {"(* x5 x30)", ""}, {"(> x9 0.5)", "(= x8 0.3)"},
		{"(< x8 0.5)", "(= x8 0.3)"}, {"(< x1 0.000000001)", ""}, {"(< x4 x5)", ""}, {"(> x9 2)", ""},
	}
	for name, text := range map[string]string{
		"snow":  familyModel(t, "snow", 40),
		"star":  familyModel(t, "star", 40),
		"bands": chain(36, "0", "1", "(ite (<= (- a 0.5) b (+ a 0.5)) (+ b 1) 0)"),
		"mixed": chain(36, "0", "1", "(ite (<= (+ a b) 1) (+ 1 (* a b)) 0.001)"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := parse(t, text)
			fresh := compiled(t, m, solver.Options{})
			for _, c := range []*query.Compiled{fresh, reopened(t, fresh, solver.Options{})} {
				for _, q := range questions {
					asked, given := term(t, c.Model(), q[0]), term(t, c.Model(), q[1])
					got, err := c.Ask(t.Context(), solver.Options{}, []model.Query{{Term: asked}}, given)
					if err != nil {
						t.Fatal(err)
					}
					want, isExact := ask(t, c, asked, given).Exact()
					if _, isFraction := got.WMI.Exact(); isFraction && given == nil || !isExact {
						t.Errorf("%v: the total is a fraction: %v; the exact answer is one: %v", q, isFraction, isExact)
					}
					if answer := got.Answers[0]; !covers(answer, want.Big()) || answer.RelativeError() > 1e-15 {
						t.Errorf("%v is %v, want %v", q, answer, want.Float64())
					}
				}
			}
		})
	}
}

// The messages are xⁿ/n!, far below the range of float64.
func TestAThousandOrderedReals(t *testing.T) {
	got := solved(t, chain(1000, "0", "1", "(ite (< a b) 1 0)")+"(expect x99)", solver.Options{})
	if want := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).MulRange(1, 1000)); !covers(got.WMI, want) || !covers(got.Answers[0], big.NewRat(100, 1001)) {
		t.Errorf("the volume is %v and the mean %v", got.WMI, got.Answers[0])
	}
}

func TestFractionsTakeOverWhereRoundedMessagesCancel(t *testing.T) {
	text := chain(36, "1000000", "1000001", "(ite (< a b) (^ (- b a) 2) 0)")
	text = strings.ReplaceAll(text, "(< a b)", "(< a b (+ a 0.5))")
	got, want := solved(t, text, solver.Options{}), solved(t, text, exactly)
	if truth, _ := want.WMI.Exact(); !covers(got.WMI, truth.Big()) || got.WMI.RelativeError() > 1e-12 {
		t.Errorf("got %v, want %v", got.WMI, want.WMI)
	}
}

// The degrees stay at 1, but each step adds 17 digits to every fraction.
func TestALongChainOfLongDecimalsIsRounded(t *testing.T) {
	const steps, stay, start = 1200, "0.81234567890123457", "0.12345678901234567"
	var text, factors strings.Builder
	for i := range steps {
		fmt.Fprintf(&text, "(declare-const b%d Bool) (declare-const x%[1]d Real) (assert (<= 0 x%[1]d 1))\n", i)
		fmt.Fprintf(&factors, " (ite b%d (* 2 x%[1]d) 1)", i)
		if i > 0 {
			fmt.Fprintf(&factors, " (let ((p (ite b%d %s %s))) (ite b%d p (- 1 p)))", i-1, stay, start, i)
		}
	}
	got := solved(t, fmt.Sprintf("%s(weight (*%s)) (query b%d)", &text, &factors, steps-1), solver.Options{})
	// The chain has long forgotten its start, to 1e-190.
	in, _ := new(big.Rat).SetString(start)
	out, _ := new(big.Rat).SetString(stay)
	out.Sub(big.NewRat(1, 1), out)
	want := in.Quo(in, out.Add(out, in))
	if _, isExact := got.Answers[0].Exact(); isExact || !covers(got.Answers[0], want) || got.Answers[0].RelativeError() > 1e-15 {
		t.Errorf("got %v, want %v and no fraction", got.Answers[0], want.FloatString(20))
	}
}
