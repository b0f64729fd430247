package lower_test

import (
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
)

// The values are substituted by hand.
func TestDefinitions(t *testing.T) {
	for _, c := range []struct{ why, commands, defined, term, value string }{
		{"the left side first", "(assert (= x y))", "x", "x", "y"},
		{"else the right", "(assert (= (+ x 1) y))", "y", "(* 2 y)", "(+ (* 2 x) 2)"},
		{"inside conjunctions", "(assert (and a (and (= x 3) (< y 1))))", "x", "(< x y)", "(< 3 y)"},
		{"piecewise", "(assert (= x (ite a y 0)))", "x", "x", "(ite a y 0)"},
		{"in any order", "(assert (= x (+ y 1))) (assert (= y (* 2 z)))", "x y", "x", "(+ (* 2 z) 1)"},
		{"in a chain", "(assert (= x y z))", "x y", "(+ x y)", "(* 2 z)"},
		{"repeated", "(assert (= x (+ y y))) (assert (= (* 2 y) x))", "x", "x", "(* 2 y)"},
		{"not of a variable by its name", "(assert (= x x))", "", "x", "x"},
		{"not without a bare variable", "(assert (= (* 2 x) (+ y 1)))", "", "x", "x"},
		{"not under a guard", "(assert (=> a (= x 1)))", "", "x", "x"},
	} {
		m, plain := script(t, "a x y z", c.commands), script(t, "a x y z", "")
		l := lower.New(nil, m)
		p := l.Problem()
		defined := names(p.Vars, func(v int) bool { return p.Vars.At(v).Origin == variable.Defined })
		left := names(p.Vars, func(v int) bool { return !slices.Contains(p.Over, v) })
		if defined != c.defined || left != c.defined {
			t.Errorf("%s: %q are defined and %q are not integrated, want %q", c.why, defined, left, c.defined)
		}
		if l.Weight(term(t, m, c.term)).ID != lower.New(nil, plain).Weight(term(t, plain, c.value)).ID {
			t.Errorf("%s: %s is not %s", c.why, c.term, c.value)
		}
	}
}

func TestRepeatsAndCyclesGiveBothPositions(t *testing.T) {
	for _, c := range []struct{ commands, want string }{
		{"(assert (= x 1))\n(assert (= x y))", "m:3:9: x is defined twice: here, and differently at m:2:9"},
		{"(assert (= x (+ x 1)))", "m:2:9: this equality defines x by itself, which is a cycle"},
		{"(assert (= x (ite (< x 0) 1 2)))", "m:2:9: this equality defines x by itself, which is a cycle"},
		{
			"(assert (= x (+ y 1)))\n(assert (= y (* 2 x)))",
			"m:3:9: these definitions form a cycle: y is defined here from x, whose definition at m:2:9 needs y",
		},
		{
			"(assert (= x y))\n(assert (= y z))\n(assert (= z x))",
			"m:4:9: these definitions form a cycle: z is defined here from x, whose definition at m:2:9 needs z",
		},
		{
			"(assert (=> a (= x y)))\n(assert (=> b (= y x)))",
			"m:3:15: these definitions form a cycle: y is defined here from x, whose definition at m:2:15 needs y",
		},
	} {
		if got := failure(script(t, "a b x y z", c.commands)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.commands, got, c.want)
		}
	}
}

// The integrals are by hand. Each real lies in [0, 3], and a mass counts 1 where the range would count 3.
func TestPointMasses(t *testing.T) {
	for _, c := range []struct{ why, vars, commands, marked, want string }{
		{"the conclusion of =>", "a x", "(assert (=> a (= x 1)))", "x", "4"},
		{"the first branch", "a x", "(assert (ite a (= x 1) (< x 2)))", "x", "3"},
		{"both branches", "a x", "(assert (ite a (= x 1) (= 2 x))) (weight (ite a x (* 10 x)))", "x", "21"},
		{"an or, where the rest fails", "a b x", "(assert (or a (= x 1) b))", "x", "10"},
		{"guards add up on the way down", "a b x", "(assert (=> a (and (< x 2) (=> b (= x 1)))))", "x", "9"}, // 1 + 2 + 3 + 3
		{"one term under two guards", "a b x", "(assert (let ((e (= x 1))) (and (=> a e) (=> b e))))", "x", "6"},
		{"equal values make one mass", "a b x", "(assert (=> a (= x 1))) (assert (=> b (= x 1)))", "x", "6"},
		{"different values give nothing", "a b x", "(assert (=> a (= x 1))) (assert (=> b (= x 2)))", "x", "5"},
		{"a mass outside the range", "a x", "(assert (=> a (= x 4)))", "x", "3"},
		{"a guard on another real", "x y", "(assert (=> (< y 1) (= x 1)))", "x", "7"},             // 1 + 2·3
		{"a value that varies", "a x y", "(assert (=> a (= x (* 2 y))))", "x y", "21/2"},          // y ≤ 3/2, and 9
		{"a value in pieces", "a x y", "(assert (=> a (= x (max y 2)))) (weight x)", "x y", "20"}, // 4 + 5/2, and 27/2
		{"a cycle under guards that exclude each other", "a x y", "(assert (ite a (= x y) (= y x)))", "x y", "6"},

		{"none if the guard holds the variable", "x", "(assert (=> (< x 1) (= x 0)))", "", "2"},
		{"none if the value holds the variable", "a x", "(assert (=> a (= x (- 2 x))))", "", "3"},
		{"none on a defined variable", "a x y", "(assert (= x y)) (assert (=> a (= x 1)))", "", "3"},
		{"none in an or of two equalities", "a x", "(assert (or a (= x 1) (= x 2)))", "", "3"},
		{"none in a premise", "a x", "(assert (=> (= x 1) a))", "", "6"},
		{"none under xor", "a x", "(assert (xor a (= x 1)))", "", "3"},
		{"none in the weight", "x", "(weight (ite (= x 1) 5 1))", "", "3"},
	} {
		m := script(t, c.vars, c.commands)
		for _, name := range []string{"x", "y"} {
			if m.Lookup(name) != nil {
				m.Assert(term(t, m, "(<= 0 "+name+" 3)"))
			}
		}
		p := lower.New(nil, m).Problem()
		if got, marked := integral(p), names(p.Vars, p.Vars.HasPointMass); got != c.want || marked != c.marked {
			t.Errorf("%s: got %s with masses on %q, want %s with masses on %q", c.why, got, marked, c.want, c.marked)
		}
	}
}

// There is a mass of 1 at 1, and a density of 1 on [0, 3].
func TestStrictnessCountsOnAPointMass(t *testing.T) {
	m := script(t, "a x", "(assert (ite a (= x 1) (<= 0 x 3)))")
	l := lower.New(nil, m)
	p := l.Problem()
	for query, want := range map[string]string{
		"(< x 1)": "1", "(<= x 1)": "2", "(> x 1)": "2", "(>= x 1)": "3", "(< (- x) -1)": "2",
		"(= x 1)": "1", "(distinct x 1)": "3", "(= x 2)": "0",
	} {
		if got := integral(p.Times(problem.Indicator(l.Formula(term(t, m, query))))); got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
}
