package query_test

import (
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

const stop = `(declare-const x Real) (declare-const y Real) (declare-const stopped Bool)
	(assert (<= 0 y 1)) (assert (ite stopped (= x 0) (<= 0 x 3)))`

// Each value follows from the interface's rules for equalities.
func TestEvidence(t *testing.T) {
	for _, test := range []struct{ model, query, given, want string }{
		{square + "(weight (+ x y))", "(<= y 0.5)", "(= x 0.25)", "1/3"},
		{square, "x", "(= (+ x y) 0.5)", "1/4"},
		{square, "y", "(and (= x 0.25) (= (* 2 x) 0.5) (= y x))", "1/4"},
		{square + "(weight (ite (< x 0.5) y 1))", "y", "(= x 0.5)", "1/2"},
		{square + "(weight (ite (<= x 0.5) y 1))", "y", "(= x 0.5)", "2/3"},
		{square, "(< x 0.25)", "(= x 0.25)", "0"},
		{square, "(= x 0.25)", "(= x 0.25)", "1"},
		{square, "(= x 0.25)", "(= (max x y) 0.25)", "1/2"},
		{stop, "stopped", "(= x 0)", "1"},
		{stop, "stopped", "(= x 1)", "0"},
		{stop, "stopped", "(and (= x 0) (= y 0.5))", "1"},
		{stop, "stopped", "(= x (+ y 1))", "0"},
		{stop, "stopped", "(= (+ x y) 0.5)", "2/3"},
		{stop, "(< x 0)", "", "0"},
		{stop, "(<= x 0)", "", "1/4"},
	} {
		c := compiled(t, parse(t, test.model), solver.Options{})
		if got := fraction(ask(t, c, term(t, c.Model(), test.query), term(t, c.Model(), test.given))); got != test.want {
			t.Errorf("%s given %s is %s, want %s\n%s", test.query, test.given, got, test.want, test.model)
		}
	}
}

func TestRefusals(t *testing.T) {
	const reals = "(declare-const x Real) (declare-const y Real) (declare-const a Bool)\n"
	for _, test := range []struct{ model, want string }{
		{reals + "(assert (<= (- 1) x 1)) (weight x)", "y is unbounded"}, // though the inner integral is 0
		{reals + "(assert (<= 0 y 1)) (weight (ite a 1 (- 1)))", "x is unbounded"},
		{reals + "(assert (<= (- 1) (- x y) 1))", "is unbounded"},
		{reals + "(assert (= x (+ y 1)))\n(assert (= y x))", "cycle"},
		{reals + "(assert (= x (+ x 1)))", "cycle"},
		{reals + "(assert (=> a (= x y)))\n(assert (=> a (= y (* 2 x))))", "cycle"},
		{reals + "(assert (= x y))\n(assert (= x 1))", "model.smt2:2:9"},
	} {
		if _, err := query.Compile(t.Context(), parse(t, test.model), solver.Options{}); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q\n%s", err, test.want, test.model)
		}
	}
}

func TestEqualitiesOfMeasureZeroWarn(t *testing.T) {
	for text, want := range map[string]int{
		square + "(assert (or (= x 0) (= x 1)))":           2,
		square + "(assert (or (= x 0) (> x 0.5)))":         1,
		square + "(assert (distinct x y))":                 0,
		square + "(weight (ite (= (max x y) x) 1 2))":      0,
		stop + "(weight (ite (= x 0) 1 2))":                0,
		stop + "(weight (ite (= x 1) 1 2))":                1,
		square + "(declare-const z Real) (assert (= z x))": 0,
	} {
		if got := compiled(t, parse(t, text), solver.Options{}).Warnings(); len(got) != want {
			t.Errorf("got %v, want %d warnings\n%s", got, want, text)
		}
	}
}

// Stored messages must give what solving the support and the query afresh gives.
func TestStoredMessagesAgreeWithSolvingAfresh(t *testing.T) {
	t.Parallel()
	o := exactly
	for _, f := range family.All() {
		text := f.Generate(4)
		c := reopened(t, compiled(t, parse(t, text), o), o)
		var names []any
		var middles []any
		for _, v := range c.Model().Vars() {
			if v.Sort == model.Real {
				names, middles = append(names, v.Name), append(middles, fmt.Sprintf("%.2f", ask(t, c, v.Term, nil).Float64()))
			}
		}
		last := len(names) - 1
		first, far := fmt.Sprintf("(<= %s %s)", names[0], middles[0]), fmt.Sprintf("(>= %s %s)", names[last], middles[last])
		oblique := fmt.Sprintf("(<= (- %s %s) (- %s %s))", names[1], names[2], middles[1], middles[2])
		total := func(formula string) value.Value {
			result, err := compiled(t, parse(t, text+"(assert "+formula+")"), o).Ask(t.Context(), o, nil, nil)
			if err != nil {
				t.Fatal(err)
			}
			return result.WMI
		}
		for _, test := range [][2]string{{first, far}, {"(xor " + first + far + ")", "true"}, {oblique, first}, {far, "(or " + first + oblique + ")"}} {
			want, _ := total("(and " + test[0] + test[1] + ")").Quo(total(test[1]))
			if got := ask(t, c, term(t, c.Model(), test[0]), term(t, c.Model(), test[1])); fraction(got) != fraction(want) {
				t.Errorf("%s: %s given %s is %v, and afresh %v", f.Name, test[0], test[1], got, want)
			}
		}
	}
}

var evidenceSeeds = flag.Uint64("evidence-seeds", 40, "the number of models on which engines are compared under evidence")

// Layered messages, and regions solved afresh on the evidence, share little but the lowering.
func TestEnginesAgreeUnderEvidence(t *testing.T) {
	t.Parallel()
	for seed := range *evidenceSeeds {
		c := generate.Model(seed, generate.Config{Reals: 4, Bools: 2, Atoms: 5, Degree: 2, Signed: seed%2 == 0, Equalities: true})
		m := parse(t, c.Text())
		var reals []*model.Term
		for _, v := range m.Vars() {
			if v.Sort == model.Real {
				reals = append(reals, v.Term)
			}
		}
		if len(reals) == 0 || len(m.Queries()) == 0 {
			continue
		}
		first, last, at := reals[0], reals[len(reals)-1], model.Div(model.Int(int64(seed%5)-1), model.Int(2))
		engines := []*query.Compiled{compiled(t, m, solver.Options{Engine: "fxsdd"}), compiled(t, m, solver.Options{Engine: "sae"})}
		for i, given := range []*model.Term{
			model.Eq(first, at), model.Eq(model.Add(first, last), at), model.Or(model.Lt(first, at), model.Lt(at, last)),
			model.And(model.Eq(first, at), model.Eq(last, model.Int(0))),
		} {
			var got [2]string
			for k, e := range engines {
				result, err := e.Ask(t.Context(), exactly, m.Queries(), given)
				if errors.Is(err, work.ErrFault) {
					t.Fatalf("seed %d, evidence %d: %v\n%s", seed, i, err, c.Text())
				}
				if got[k] = fmt.Sprint(err != nil); err == nil {
					for _, answer := range result.Answers {
						got[k] += " " + fraction(answer)
					}
				}
			}
			if got[0] != got[1] {
				t.Fatalf("seed %d, evidence %d: fxsdd gives %s, and sae %s\n%s", seed, i, got[0], got[1], c.Text())
			}
		}
	}
}
