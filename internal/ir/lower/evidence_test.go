package lower_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
)

// likelihoods lists the integral of m times each weight that the evidence may stand for.
func likelihoods(m *model.Model, evidence *model.Term) string {
	l := lower.New(nil, m)
	p := l.Problem()
	var integrals []string
	for w := range l.Evidence(evidence).Likelihoods(nil) {
		integrals = append(integrals, integral(p.Times(w)))
	}
	return strings.Join(integrals, " ")
}

// The weight is x on [0, 4] × [0, 3], so by hand the density of x is 3x, and that of y is 8.
func TestEvidenceOnADensity(t *testing.T) {
	m := script(t, "x y z", "(assert (and (<= 0 x 4) (<= 0 y 3) (= z (+ x y)))) (weight x)")
	for _, c := range []struct{ why, given, want string }{
		{"an inequality", "(< x 2)", "6"},
		{"an observation", "(= x 2)", "6"},
		{"the density of 2x is half that of x", "(= (* 2 x) 2)", "3/2"},
		{"beside an inequality", "(and (= x 2) (< y 1))", "2"},
		{"two observations", "(and (= x 2) (= y 1))", "2"},
		{"of a defined variable", "(= z 1)", "1/2"},
		{"a repeat adds nothing", "(and (= x 2) (= (* 3 x) 6))", "6"},
		{"nor does a consequence", "(and (= z 3) (= y 1) (= x 2))", "2"},
		{"a contradiction", "(and (= z 3) (= y 1) (= x 1))", "0"},
		{"an identity", "(= z (+ y x))", "24"},
		{"one of two readings", "(or (= x 2) (= x 3))", "15"},
		{"a kink has no mass, and two densities", "(= (abs (- x 2)) 1)", "0 12"},
		{"a flat piece is a mass", "(= (ite (< x 2) 3 x) 3)", "6 9"},
	} {
		if got := likelihoods(m, term(t, m, c.given)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.why, got, c.want)
		}
	}
	if got := likelihoods(m, nil); got != "24" {
		t.Errorf("no evidence: got %s, want 24", got)
	}
	if got := likelihoods(m, model.And(term(t, m, "(= x 2)"), term(t, m, "(and (< y 1) (= x 2))"))); got != "2" {
		t.Errorf("several terms: got %s, want 2", got)
	}
}

// Each of x and y has a density of 1. Besides, x has a mass of 5 at 0, for a
// total of 8, and y has one of 7, for a total of 9.
func TestLikelihoodsWithFewerDeltasComeFirst(t *testing.T) {
	m := script(t, "a b x y", `(assert (ite a (= x 0) (<= -1 x 2))) (assert (ite b (= y 0) (<= -1 y 1)))
		(weight (* (ite a 5 1) (ite b 7 1)))`)
	for given, want := range map[string]string{
		"(= x 0)":                 "45 9",
		"(= x 1)":                 "0 9",
		"(and (= x 0) (= x 0))":   "45 9",
		"(and (= x 0) b)":         "35 7",
		"(and (= x 0) (= y 0))":   "35 12 1", // both masses; either one; neither
		"(and (= x 0) (= y 1/2))": "0 5 1",
	} {
		if got := likelihoods(m, term(t, m, given)); got != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
}

func TestEqualitiesInDoubtAreLimited(t *testing.T) {
	m := script(t, "a x y", "(assert (=> a (= x 0)))")
	l := lower.New(nil, m)
	l.Problem()
	for _, c := range []struct {
		name    string
		count   int
		refused bool
	}{{"x", 12, false}, {"x", 13, true}, {"y", 13, false}} {
		var terms []*model.Term
		for i := range c.count {
			terms = append(terms, model.Eq(m.Lookup(c.name), model.Int(int64(i))))
		}
		err := work.Catch(func() {
			for range l.Evidence(model.And(terms...)).Likelihoods(nil) {
				break // a caller stops at the first that is not zero
			}
		})
		if (err != nil) != c.refused || c.refused && !strings.Contains(fmt.Sprint(err), "limit of 12") {
			t.Errorf("%d equalities on %s: got %v", c.count, c.name, err)
		}
	}
}
