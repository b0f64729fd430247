package query_test

import (
	"fmt"
	"strings"
	"testing"
)

const deepHead = square + "(declare-const a Bool) (declare-const b Bool)"

// nestedLets binds t0 to first and each further t to step, in which %[1]s is the one before.
func nestedLets(n int, first, step string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "(let ((t0 %s)) ", first)
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "(let ((t%d %s)) ", i, fmt.Sprintf(step+"%.0[2]s", fmt.Sprint("t", i-1), fmt.Sprint(i)))
	}
	return text.String() + fmt.Sprint("t", n) + strings.Repeat(")", n+1)
}

// doubling defines f0 as first and each further f as step, in which %[1]s is the one before.
func doubling(n int, sort, first, step string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "(define-fun f0 () %s %s)", sort, first)
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "(define-fun f%d () %s %s)", i, sort, fmt.Sprintf(step, fmt.Sprint("f", i-1)))
	}
	return text.String()
}

// Each model has two free Booleans and the unit square, so weight 1 gives 4.
func TestDeepAndSharedTerms(t *testing.T) {
	const n = 20_000 // past the depth at which a recursion changes its stack
	for name, test := range map[string]struct{ text, want string }{
		"sum":         {"(weight " + nestedLets(n, "x", "(+ %[1]s 1)") + ")", fmt.Sprint(4*n + 2)},
		"negation":    {"(assert " + nestedLets(n, "(< x 0.25)", "(not %[1]s)") + ")", "1"},
		"conjunction": {"(assert " + nestedLets(n, "a", "(and %[1]s (< x (/ 1 %[2]s)))") + ")", fmt.Sprintf("1/%d", n/2)},
		"disjunction": {"(assert " + nestedLets(n, "a", "(or %[1]s (< x (/ %[2]s "+fmt.Sprint(2*n)+")))") + ")", "3"},
		"alternation": {"(assert " + nestedLets(n, "(< x 0.5)", "(or a (and b %[1]s))") + ")", "5/2"},
		"choice":      {"(weight " + nestedLets(n, "x", "(ite a (+ %[1]s 1) 1)") + ")", fmt.Sprint(2*n + 3)},
		"mean":        {doubling(200, "Real", "(ite a x y)", "(/ (+ %[1]s %[1]s) 2)") + "(weight f200)", "2"},
		"branches":    {doubling(200, "Real", "x", "(ite a (+ %[1]s 1) (- %[1]s 1))") + "(weight f200)", "2"},
		"maximum":     {doubling(200, "Real", "x", "(max %[1]s (- %[1]s 1))") + "(weight f200)", "2"},
		"absolute":    {doubling(200, "Real", "(- x 0.5)", "(abs %[1]s)") + "(weight f200)", "1"},
		"compared":    {doubling(200, "Real", "x", "(ite a (+ %[1]s 1) (- %[1]s 1))") + "(assert (< f200 200.5))", "3"},
		"formula":     {doubling(200, "Bool", "(< x y)", "(or (and a %[1]s) (and (not a) %[1]s))") + "(assert f200)", "2"},
		"asked":       {doubling(200, "Bool", "(< x y)", "(or (and a %[1]s) (and b %[1]s))") + "(query f200) (query (or f200 (< x 0)))", "4"},
		"expected":    {doubling(200, "Real", "x", "(ite (< y 0.5) (+ %[1]s 1) (- %[1]s 1))") + "(expect f200)", "4"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := fraction(solved(t, deepHead+test.text, exactly).WMI); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
		})
	}
}
