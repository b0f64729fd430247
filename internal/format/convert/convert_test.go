package convert_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/model"
)

type writer func(*model.Model) ([]byte, error)

const box = "(declare-const x Real) (declare-const y Real) (declare-const a Bool) (declare-const b Bool) (assert (<= 0 x 2)) (assert (<= 0 y 3))\n"

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := xsdd.Parse("model", text)
	if err != nil {
		t.Fatalf("%v\nin %.2000s", err, text)
	}
	return m
}

func written(t *testing.T, write writer, m *model.Model) string {
	t.Helper()
	text, err := write(m)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// solve returns the exact WMI and answers of a text, or "refused".
func solve(t *testing.T, text string) string {
	t.Helper()
	m, opts := parse(t, text), xsdd.Options{Exact: true}
	c, err := xsdd.Compile(t.Context(), m, opts)
	if err != nil {
		return "refused"
	}
	r, err := c.Ask(t.Context(), m.Queries(), nil, opts)
	if err != nil {
		return "refused"
	}
	wmi, _ := r.WMI.Exact()
	values := []string{wmi.String()}
	for _, a := range r.Answers {
		value, _ := a.Value.Exact()
		values = append(values, a.Name, value.String())
	}
	return strings.Join(values, " ")
}

// roundTrip checks that text keeps its values, and returns them.
func roundTrip(t *testing.T, write writer, text string) string {
	t.Helper()
	converted := written(t, write, parse(t, text))
	got, want := solve(t, converted), solve(t, text)
	if got != want {
		t.Errorf("got %s from\n%s\nwant %s from\n%s", got, converted, want, text)
	}
	return want
}

func TestGeneratedModels(t *testing.T) {
	for seed := range uint64(150) {
		c := generate.Model(seed, generate.Config{Reals: 3, Bools: 2, Atoms: 3, Degree: 2, Signed: true, Equalities: seed%3 > 0})
		roundTrip(t, convert.SMTLIB, c.Text())
		c.Expectations = nil
		roundTrip(t, convert.Density, c.Text())
	}
}

func TestMeaningIsKept(t *testing.T) {
	for _, text := range []string{
		"(check-sat)",
		box + "(assert (=> a (and b (= x 1))))",
		box + "(assert (=> (= y 1) (= x 1)))",
		box + "(assert (or a (= x 1))) (query (= x 1))",
		box + "(assert (or (= x 1)))",
		box + "(assert (ite a (= x y) (< x 1)))",
		box + "(assert (= (and a b (< y 1) (< y 2)) (= x 1)))",
		box + "(assert (xor a b (< y 1) (= x 1)))",
		box + "(assert (xor (= x 1)))",
		box + "(assert (= y (/ x 3))) (weight (- (pow y 3) 0.125 1e-30))",
		box + "(declare-const pow Bool) (weight (^ x 2))",
		box + "(declare-const ^ Bool) (weight (pow x 2))",
		box + "(define-fun w () Real (pow x 2)) (declare-const pow Bool) (declare-const ^ Bool) (weight w)",
		box + "(declare-const t!1 Bool) (declare-const p!2 Bool) (weight (let ((s (+ x y))) (* s s)))",
		box + `(declare-const |-1| Bool) (declare-const |let| Bool) (declare-const |é";| Bool) (query (and |-1| |let| |é";|))`,
	} {
		for _, write := range []writer{convert.SMTLIB, convert.Density, convert.Wmpy} {
			if roundTrip(t, write, text) == "refused" {
				t.Errorf("cannot solve %s", text)
			}
		}
	}
	roundTrip(t, convert.SMTLIB, box+`(declare-const |a (b)| Bool) (expect x :given (and |a (b)| (= y 1)) :named "x|y") (query a :named |1 2|)`)
}

// pywmi and wmpy take every Boolean constant for true, and read a real one as Python's float does.
func TestJSONHoldsWhatTheOtherReadersKnow(t *testing.T) {
	const text = "(declare-const x Real) (declare-const a Bool) (assert (<= (/ (- 1) 3) x (/ 2 3))) (assert (or a false)) (weight (/ 1 7))"
	const bounds = "[-0.33333333333333337,0.6666666666666667]"
	for want, write := range map[string]writer{
		`"var_domains":{"x":` + bounds + "}":                        convert.Density,
		`"domain": [["x","real",` + bounds + `],["a","bool",null]]`: convert.Wmpy,
	} {
		got := written(t, write, parse(t, text))
		if !strings.Contains(got, want) || strings.Contains(got, "False") || strings.Contains(got, "/") || solve(t, got) != "1/7" {
			t.Errorf("got %s, with the value %s", got, solve(t, got))
		}
	}
}

func TestCaveats(t *testing.T) {
	for _, c := range []struct{ format, text, want string }{
		{"json", "(assert (= y (* 2 x)))", "model:2:9: an equality defines y here, but has volume 0 in pywmi"},
		{"wmpy", "(assert (=> a (= x 1)))", "model:2:15: an equality gives x a point mass here"},
		{"json", "(assert (not (= x 1))) (query (= x y))", ""},
		{"smt2", "(assert (= y (* 2 x)))", ""},
	} {
		got := convert.Caveats(t.Context(), parse(t, box+c.text), c.format)
		if len(got) != min(1, len(c.want)) || c.want != "" && !strings.HasPrefix(got[0].Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.text, got, c.want)
		}
	}
}

func TestDefinitionsAreKept(t *testing.T) {
	text := box + `(define-fun s () Real (+ x y))
		(define-fun f ((u Real) (n Real)) Real (let ((v (+ u s))) (/ (* v (pow v n)) n)))
		(define-fun g ((u Real) (n Real) (c Bool)) Real (ite c (f u n) (f n 2)))
		(define-fun h ((c Bool)) Real s)`
	const queries = "(expect (g x 3 a)) (query (< (h b) s))"
	if got, want := solve(t, written(t, convert.SMTLIB, parse(t, text))+queries), solve(t, text+queries); got != want || got == "refused" {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSharingIsKept(t *testing.T) {
	m := model.New()
	closed, open := m.Real("x"), model.Param(0, model.Real)
	for range 200 {
		closed, open = model.Add(closed, closed), model.Add(open, open)
	}
	m.SetWeight(closed)
	m.Define(model.Function{Name: "f", Params: []model.Sort{model.Real}, Body: open})
	text := written(t, convert.SMTLIB, m)
	if parse(t, text); len(text) > 20_000 {
		t.Errorf("wrote %d bytes", len(text))
	}
	if _, err := convert.Density(m); err == nil || !strings.Contains(err.Error(), "cannot share") {
		t.Errorf("got %v", err)
	}

	chain := box + "(define-fun f0 ((u Real)) Real (+ u x))"
	for i := range 200 {
		chain += fmt.Sprintf("(define-fun f%d ((u Real)) Real (+ (f%d u) (f%[2]d u)))", i+1, i)
	}
	if text := written(t, convert.SMTLIB, parse(t, chain)); len(text) > 2*len(chain) {
		t.Errorf("wrote %d bytes for %d", len(text), len(chain))
	}
}

func TestDeepTerm(t *testing.T) {
	m := model.New()
	deep := m.Bool("a")
	for range 100_000 {
		deep = model.Not(deep)
	}
	m.Assert(deep)
	parse(t, written(t, convert.SMTLIB, m))
	parse(t, written(t, convert.Density, m))
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		write      writer
		text, want string
	}{
		{convert.Density, box + "(expect x)", "model:2:1: density JSON cannot express an expectation"},
		{convert.Density, box + "(query a :given b)", ":given"},
		{convert.Density, box + "(query a :named n)", "name of a query"},
		{convert.Density, "(declare-const |a b| Bool)", `the name "a b"`},
		{convert.Density, "(declare-const |f(1)| Bool)", `the name "f(1)"`},
		{convert.SMTLIB, `{"domain": [["a|b", "bool"]], "formula": "(const bool True)"}`, `the name "a|b"`},
		{convert.SMTLIB, `{"domain": [["not", "bool"]], "formula": "(~ (var bool not))"}`, "the name not"},
		{convert.SMTLIB, "(weight (* 1e90000 1e90000))", "digits"},
	} {
		if _, err := c.write(parse(t, c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.text, err, c.want)
		}
	}
}
