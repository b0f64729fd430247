package load

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/model"
)

const header = "(declare-const x Real) (declare-fun y () Real) (declare-const a Bool)\n"

const domain = `{"domain": [["x", "real", [0, 2]], ["a", "bool", null]],` + "\n"

func show(m *model.Model, t *model.Term) string {
	switch t.Op() {
	case model.OpNumber:
		return t.Number().String()
	case model.OpVar:
		return m.Vars()[t.Var()].Name
	default:
	}
	text := strings.Fields("? ? true false ? param not and or xor => iff ite <= < = + * pow")[t.Op()]
	if len(t.Args()) == 0 {
		return text
	}
	for _, a := range t.Args() {
		text += " " + show(m, a)
	}
	return "(" + text + ")"
}

// describe lists the support, the weight and the queries.
func describe(m *model.Model, queries []model.Query) string {
	var parts []string
	for _, t := range m.Support() {
		parts = append(parts, show(m, t))
	}
	if m.Weight() != nil {
		parts = append(parts, "weight "+show(m, m.Weight()))
	}
	for _, q := range queries {
		if parts = append(parts, q.Name+"? "+show(m, q.Term)); q.Given != nil {
			parts = append(parts, "given "+show(m, q.Given))
		}
	}
	return strings.Join(parts, "; ")
}

func mustRead(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := Bytes("m", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func encode(m *model.Model) []byte {
	var w wire.Writer
	m.Encode(&w)
	return w.Buf
}

// The expected terms are worked out from the SMT-LIB standard and the constructors' comments.
var models = []struct{ text, want string }{
	{header + "(assert (>= 1 x 0))", "(and (<= x 1) (<= 0 x))"},
	{header + "(assert (=> a (= a true) (distinct x y)))", "(=> a (=> (iff a true) (not (= x y))))"},
	{header + "(assert (and true (and a)))", "(and true (and a))"},
	{header + "(weight (+ x -1 .5 2. 1e-3 1/4 (/ 1 3)))", "weight (+ x -1 1/2 2 1/1000 1/4 1/3)"},
	{header + "(weight (- (^ x 2.0) (abs y)))", "weight (+ (pow x 2) (* -1 (ite (<= 0 y) y (* -1 y))))"},
	{header + "(assert (and (let ((x y) (y x)) (< x y)) (< x y)))", "(and (< y x) (< x y))"},
	{header + "(define-fun f ((p Real) (n Real)) Real (/ (pow p n) n)) (weight (f x 3))", "weight (* (pow x 3) 1/3)"},
	{header + "(define-fun min ((p Real)) Real p) (weight (min |x|))", "weight x"},
	{header + "(assert (! a :weight (1 2) :named n)) (query n)", "a; ? a"},
	{header + "(set-info :s \"a \"\")\") ; (\n(expect x :named e :given a) (exit)", "e? x; given a"},
	{
		domain + `"formula": "(| (const bool False) (~ (var bool \u0061)))", "weights": "(^ (var real x) (const real 2))",
		"queries": ["(= (var real x) (const real 1/2))"]}`,
		"(<= 0 x); (<= x 2); (or false (not a)); weight (pow x 2); ? (= x 1/2)",
	},
	{
		`{"domain": {"variables": ["x"], "var_types": {"x": "real"}, "var_domains": {"x": [1e-1, Infinity]}},
		"formula": "(const bool True)"}`,
		"(<= 1/10 x); true",
	},
}

func TestModelsReadAndSurviveEncoding(t *testing.T) {
	for _, c := range models {
		m := mustRead(t, c.text)
		r := wire.NewReader(encode(m))
		again := model.Decode(r)
		if r.End() != nil || !bytes.Equal(encode(again), encode(m)) {
			t.Errorf("%s: decoding changed the model: %v", c.text, r.Err())
		}
		if got := describe(again, again.Queries()); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, at, word string }{
		{"; nothing\n", "1:1", "empty"},
		{domain + `"formula": "(&\t(var bool b))"}`, "2:27", "b is not declared"},
		{domain + `"formula": "(& (var bool a)"}`, "2:13", "never closed"},
		{domain + `"formula": 1 2}`, "2:14", "JSON"},
		{domain + `"weights": null}`, "1:1", "formula"},
	} {
		_, err := Bytes("m", []byte(c.text))
		first, _, _ := strings.Cut(fmt.Sprint(err), "\n")
		if !strings.HasPrefix(first, "m:"+c.at+": ") || !strings.Contains(first, c.word) {
			t.Errorf("%s:\n got %v\nwant %q at %s", c.text, err, c.word, c.at)
		}
	}
}

func TestQueriesAreSMTLIBWhateverTheModel(t *testing.T) {
	m := mustRead(t, domain+`"formula": "(var bool a)"}`)
	queries, err := Queries(m, "q", []byte("(expect x)"))
	if err != nil {
		t.Fatal(err)
	}
	if queries[0].Given, err = Term(m, "-e", "(< x 1)"); err != nil {
		t.Fatal(err)
	}
	if got, want := describe(m, queries), "(<= 0 x); (<= x 2); a; ? x; given (< x 1)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestModelsInSeveralFiles(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"domain.json":   `{"variables": ["x"], "var_types": {"x": "real"}, "var_domains": {"x": [0, null]}}`,
		"support.smt2":  "(declare-fun x () Real) (assert (< x 3))",
		"weight.smt2":   "(assert x)",
		"query_10.smt2": "(assert (< x 10))",
		"query_2.smt2":  "(assert (< x 2))",
		"t.support":     "(declare-fun x () Real) (assert (< x 1))",
		"t.weights":     "(declare-fun x () Real) (declare-fun a () Bool) (assert (ite a x 1))",
		"t.query":       "(declare-fun b () Bool) (assert b)",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{
		".":         "(<= 0 x); (< x 3); weight x; ? (< x 2); ? (< x 10)",
		"t.support": "(< x 1); weight (ite a x 1); ? b",
		"t":         "(< x 1); weight (ite a x 1); ? b",
	} {
		m, err := Path(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(m, m.Queries()); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 1_000_000
	m := mustRead(t, header+"(assert "+strings.Repeat("(let ((a (not a))) ", depth)+"a"+strings.Repeat(")", depth+1))
	if err := model.Decode(wire.NewReader(encode(m))).Err(); err != nil {
		t.Error(err)
	}
}
