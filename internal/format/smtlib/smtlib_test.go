package smtlib_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// header takes one line, so the text of a case starts at 2:1.
const header = "(declare-const x Real) (declare-fun y () Real) (declare-const a Bool) (declare-const b Bool) (declare-const c Bool)\n"

func file(text string) *source.File { return source.NewFile("m", []byte(text)) }

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := smtlib.Read(file(text))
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

// printer writes terms of a model. It calls bound variables p0, p1, … as it meets them.
type printer struct {
	*model.Model
	bound map[*model.Term]int
}

func (p printer) term(t *model.Term) string {
	var head string
	switch t.Op() {
	case model.OpNumber:
		return t.Number().String()
	case model.OpVar:
		return p.Vars()[t.Var()].Name
	case model.OpIndividual:
		return p.Populations()[p.Population(t.Sort())].Named[t.Var()]
	case model.OpBound:
		if _, met := p.bound[t]; !met {
			p.bound[t] = len(p.bound)
		}
		return fmt.Sprint("p", p.bound[t])
	case model.OpApply:
		head = p.Attributes()[t.Var()].Name
	default:
		head = map[model.Op]string{
			model.OpNot: "not", model.OpAnd: "and", model.OpIte: "ite", model.OpLt: "<", model.OpLe: "<=",
			model.OpAdd: "+", model.OpMul: "*", model.OpSame: "same", model.OpForall: "forall", model.OpProduct: "product",
		}[t.Op()]
	}
	for _, arg := range t.Args() {
		head += " " + p.term(arg)
	}
	return "(" + head + ")"
}

// describe lists the support and the weight of m, and some queries.
func describe(m *model.Model, queries []model.Query) string {
	var parts []string
	p := printer{m, map[*model.Term]int{}}
	for _, t := range m.Support() {
		parts = append(parts, p.term(t))
	}
	if m.Weight() != nil {
		parts = append(parts, "weight "+p.term(m.Weight()))
	}
	for _, q := range queries {
		if parts = append(parts, q.Name+"? "+p.term(q.Term)); q.Given != nil {
			parts = append(parts, "given "+p.term(q.Given))
		}
	}
	return strings.Join(parts, "; ")
}

// fault is faulty text, with the line and column of its error and some words of the message.
type fault struct{ text, at, words string }

func (f fault) check(t *testing.T, err error) {
	t.Helper()
	first, _, _ := strings.Cut(fmt.Sprint(err), "\n")
	if _, placed := errors.AsType[*source.Error](err); !placed || !strings.HasPrefix(first, "m:"+f.at+": ") || !strings.Contains(first, f.words) {
		t.Errorf("%.200s:\n got %s\nwant %q at %s", f.text, first, f.words, f.at)
	}
}

func checkFaults(t *testing.T, header string, faults []fault) {
	t.Helper()
	for _, f := range faults {
		_, err := smtlib.Read(file(header + f.text))
		f.check(t, err)
	}
}

// The expected models follow from the table of commands in docs/language.md.
func TestCommands(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"(assert a) (weight x) (assert (< x y))", "a; (< x y); weight x"},
		{"(query a :given b :named p) (expect x :named |the mean| :given c)", "p? a; given b; the mean? x; given c"},
		{`(query (! a :named p)) (query (not (! b :named q))) (query p :named "r")`, "p? a; ? (not b); r? a"},
		{"(set-logic QF_LRA) (set-option :k (1 (2))) (echo \")\") (assert a) (check-sat) (get-value (x)) (exit)", "a"},
		{"; (assert a)\n(assert ; )\n b)", "b"},
		{"(declare-const |p;(q) 1| Bool) (assert |p;(q) 1|) (assert |a|)", "p;(q) 1; a"},
		{"(declare-const |1| Real) (declare-const 2nd Real) (weight (+ |1| 2nd 1/2))", "weight (+ 1 2nd 1/2)"},
	} {
		if m := read(t, header+c.text); describe(m, m.Queries()) != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.text, describe(m, m.Queries()), c.want)
		}
	}
}

func TestVariablesQueriesAndEqualitiesHavePositions(t *testing.T) {
	m := read(t, header+"(assert\n  (= x y))\n (query a)")
	if got, want := fmt.Sprint(m.Vars()[1].Pos, m.Support()[0].Pos(), m.Queries()[0].Pos), "m:1:37 m:3:3 m:4:2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestErrors(t *testing.T) {
	checkFaults(t, "", []fault{{"; nothing\n", "1:1", "empty"}})
	checkFaults(t, header, []fault{
		// The cause is reported, and not what the open list has swallowed.
		{"(assert (<= 0 x 1)\n(weight x)", "2:1", "never closed"},
		{"(assert |a)", "2:9", "never closed"},
		{`(echo "a)`, "2:7", "never closed"},
		{"(assert a))", "2:11", "expected a command"},
		{"((assert a))", "2:2", "the name of a command"},
		{"(assert a b)", "2:11", "the ) of assert"},
		{"(assert)", "2:8", "expected a term"},
		{`(assert "a")`, "2:9", "found a string"},

		{"(declare-const x Real)", "2:16", "already declared, at m:1:16"},
		{"(declare-const 1.5 Real)", "2:16", "expected a name"},
		{"(declare-const n (Array Real Real))", "2:18", "the sort Real, Int or Bool"},
		{"(define-const x Real 1)", "2:15", "already declared"},
		{"(define-const k Real 1) (define-const k Real 1)", "2:39", "already defined"},
		{"(define-const k Bool 1)", "2:22", "must be Bool, but is Real"},
		{"(define-fun f (p Real) Real p)", "2:16", "as (name sort)"},
		{"(define-fun f ((p Real) (p Real)) Real p)", "2:13", "p is bound twice"},
		{"(define-fun f ((p Real)) Real (! p :named n))", "2:43", "holds a parameter"},
		{"(weight x) (weight y)", "2:13", "has a weight already"},
		{"(query a :given b :given c)", "2:19", "only once"},
		{"(query a :named :given b)", "2:17", "expected a name"},
		{"(query a b)", "2:10", ":given, :named or )"},

		{"(assert x)", "2:9", "must be Bool, but is Real"},
		{"(expect a)", "2:9", "must be Real, but is Bool"},
		{"(query a :given x)", "2:17", "the evidence must be Bool"},
		{"(assert (< x a))", "2:14", "must be Real, but is Bool"},
		{"(assert (< x\n\t(let ((p a)) p)))", "3:2", "must be Real, but is Bool"},
		{"(assert (= x a))", "2:9", "Bool"},
		{"(assert (not a a))", "2:9", "takes 1 argument, but has 2"},
		{"(assert (< x))", "2:9", "at least 2 arguments"},
		{"(assert (a))", "2:10", "cannot be applied"},
		{"(assert ())", "2:10", "expected an operator"},
		{"(assert (let (p a) p))", "2:15", "as (name term)"},
		{"(assert (let ((p a) (p b)) p))", "2:9", "p is bound twice"},
		{"(assert (and (let ((p a)) p) p))", "2:30", "p is not declared"},
		{"(assert (! a b))", "2:14", "an attribute"},
		{"(assert ((_ pble 1 2 3) a))", "2:9", "takes 2 arguments"},
		{"(assert ((_ at-most k) a))", "2:21", "not a number"},
		{"(assert ((_ extract 1) a))", "2:13", "at-most"},

		{"(weight 1/0)", "2:9", "zero"},
		{"(weight (normal x 0 0))", "2:9", "positive"},

		{"(define-fun f ((p Real)) Real (gamma x p 1)) (weight (f -2))", "2:54", "in this use of f: the shape of gamma must be positive, but is -2"},
		{"(weight (beta x 1))", "2:9", "beta"},
		{"(weight (uniform x 2 1))", "2:9", "the width of uniform"},
		{"(define-fun f ((p Real)) Real p)\n(weight (f a))", "3:12", "must be Real, but is Bool"},
		{"(define-fun f ((p Real)) Real p)\n(weight (f x y))", "3:9", "takes 1 argument"},
		{"(define-fun f ((p Real)) Real p)\n(weight f)", "3:9", "needs arguments"},
		{"(define-fun f ((p Real)) Real p)\n(weight p)", "3:9", "p is not declared"},
		{"(define-fun-rec f ((p Real)) Real (f p))", "2:36", "recursion is not supported"},
		{"(define-funs-rec ((f () Real) (g () Real)) ((+ g 1) f))", "2:53", "recursion is not supported"},
		{"(define-funs-rec ((f () Real) (g () Real)) (1))", "2:46", "a body for each function"},
	})
}

func TestSuggestions(t *testing.T) {
	checkFaults(t, header, []fault{
		{"(asert a)", "2:2", "did you mean assert?"},
		{"(assert (nto a))", "2:10", "did you mean not?"},
		{"(assert ture)", "2:9", "did you mean true?"},
		{"(weight X)", "2:9", "did you mean x?"},
		{"(declare-const z real)", "2:18", "did you mean Real?"},
		{"(weight (let ((speed x)) sped))", "2:26", "did you mean speed?"},
		{"(define-fun square ((p Real)) Real p)\n(weight (sqare x))", "3:10", "did you mean square?"},
		{"(weight -x)", "2:9", "a negation is written (- x)"},
		{"(weight 0,5)", "2:9", "decimal comma"},
		{"(weight (+ 1, 2))", "2:12", "ends in a comma"},
		{"(weight 1_000)", "2:9", "thousands"},
		{"(weight (+ x 1\u202f500))", "2:14", "thousands"},
	})
	if _, err := smtlib.Read(file(header + "(weight altitude)")); err == nil || strings.Contains(err.Error(), "did you mean") {
		t.Errorf("no name is near, but got %v", err)
	}
}

func TestLimits(t *testing.T) {
	read(t, header+"(weight (+ (pow x 10000) 1e100000))")
	checkFaults(t, header, []fault{
		{"(weight (pow x 10001))", "2:9", "limit of 10000"},
		{"(weight (* (pow x 6000) (pow y 6000)))", "2:9", "limit of 10000"},
		{"(weight 1e100001)", "2:9", "limit of 100000"},
		{"(weight (pow 1e1000 1000))", "2:9", "limit of 1048576 bits"},
		{"(assert (distinct" + strings.Repeat(" x", limits.Distinct+1) + "))", "2:9", "limit of 1000 arguments"},
		{"(weight\n" + strings.Repeat("(-", limits.Nesting) + "\n(- x", "4:1", "limit of 2100000"},
	})
}

// Unfolded, the weight would have 2^200 nodes.
func TestDoublingChainsStayShared(t *testing.T) {
	text := header + "(define-fun f0 ((p Real)) Real p)"
	for i := range 100 {
		text += fmt.Sprintf("(define-fun f%d ((p Real)) Real (+ (f%d (* 2 p)) (f%d (* 2 p))))", i+1, i, i)
	}
	text += "(weight (let ((s (f100 x))) " + strings.Repeat("(let ((s (+ s s))) ", 100) + "s" + strings.Repeat(")", 102)
	if size := len(encode(read(t, text))); size > 100_000 {
		t.Errorf("the encoding takes %d bytes", size)
	}
}

const withFunction = header + "(define-fun low ((p Real)) Bool (< p 1))"

func TestQueryFiles(t *testing.T) {
	m := read(t, withFunction)
	before := encode(m)
	for _, c := range []struct{ why, text, want string }{
		{"the model's definitions", "(query (low y) :given a)", "? (< y 1); given a"},
		{"repeated declarations", header + "(expect y)", "? y"},
		{"assertions form one query, where the first stands", "(expect x) (assert a) (expect y) (assert b)", "? x; ? (and a b); ? y"},
		{"its own definitions", "(define-const d Bool (not a)) (query d)", "? (not a)"},
		{"which hide the model's", "(define-fun low ((p Real)) Bool (< p 0)) (query (low x))", "? (< x 0)"},
	} {
		if queries, err := smtlib.ReadQueries(m, file(c.text)); err != nil || describe(m, queries) != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.why, describe(m, queries), err, c.want)
		}
	}
	for _, f := range []fault{
		{"(declare-const z Real)", "1:16", "cannot add one"},
		{"(declare-const x Bool)", "1:16", "declared Bool here, but is Real in the model"},
		{"(define-const x Real 1)", "1:15", "already declared"},
		{"(weight x)", "1:2", "cannot set the weight"},
		{"(query d)", "1:8", "not declared"},
	} {
		_, err := smtlib.ReadQueries(m, file(f.text))
		f.check(t, err)
	}
	if !bytes.Equal(before, encode(m)) {
		t.Error("the model has changed")
	}
}

func TestSingleTerms(t *testing.T) {
	m := read(t, withFunction)
	before := encode(m)
	for text, want := range map[string]string{"x": "? x", "(! (low y) :named n) ; why": "? (< y 1)", "-.5": "? -1/2"} {
		term, err := smtlib.ReadTerm(m, file(text))
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(m, []model.Query{{Term: term}}); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, f := range []fault{{"", "1:1", "empty"}, {"a a", "1:3", "nothing after"}, {"(low x", "1:1", "never closed"}, {"n", "1:1", "not declared"}} {
		_, err := smtlib.ReadTerm(m, file(f.text))
		f.check(t, err)
	}
	if !bytes.Equal(before, encode(m)) {
		t.Error("the model has changed")
	}
}

// pySMT gives its definitions the same names in every file that it writes.
func TestPartsShareVariablesAndTheDefinitionsOfTheSupport(t *testing.T) {
	m := model.New()
	for part, text := range []string{
		smtlib.Support: "(declare-const x Real) (define-const top Real 2) (assert (< x top))",
		smtlib.Weight:  "(declare-const x Real) (declare-const a Bool) (define-const d Real x) (assert (ite a d top))",
		smtlib.Query:   "(define-const d Bool (not a)) (assert d)",
	} {
		if err := smtlib.ReadPart(m, file(text), smtlib.Part(part), true); err != nil {
			t.Fatal(err)
		}
	}
	if got, want := describe(m, m.Queries()), "(< x 2); weight (ite a x 2); ? (not a)"; got != want || m.Function("d") != nil {
		t.Errorf("got %s and the function %v, want %s and none", got, m.Function("d"), want)
	}
	f := fault{"(declare-const y Real)", "1:16", "cannot add one"}
	f.check(t, smtlib.ReadPart(m, file(f.text), smtlib.Support, false))
}
