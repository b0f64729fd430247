package load

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

const zinc = "var float: x; var float: y; var bool: a; var bool: b;\n"

// The expected terms are worked out from each language's grammar and table of precedence.
var dialects = []struct{ text, want string }{
	{zinc + `constraint a \/ b /\ not a -> b <-> a`, "(iff (=> (or a (and b (not a))) b) a)"},
	{zinc + `constraint a -> b -> a; constraint a <- b xor a \/ b;`, "(=> (=> a b) a); (=> (or (xor b a) b) a)"},
	{zinc + "weight: x - y - 1 + 2 * x^2 / 4;", "weight (+ (+ x (* -1 y) -1) (* (* 2 (pow x 2)) 1/4))"},
	{zinc + "weight : if a then 1 elseif b then x else -y endif;", "weight (ite a 1 (ite b x (* -1 y)))"},
	{zinc + "query (x != 1) /* c */; query: 'a' == b; solve satisfy;", "? (not (= x 1)); ? (iff a b)"},
	{"% c\nint: n; n = 2; var -1.5..n: x; var float: z = x; weight: pow(x, n)", "(<= -3/2 x); (<= x 2); (= z x); weight (pow x 2)"},
	{zinc + "constraint\u00a0a −> x < −1e−1;", "(=> a (< x -1/10))"},
	{header + "(assert\u00a0(<\u202f(− x) –1e−1))\u200b", "(< (* -1 x) -1/10)"},
	{header + "(assert ((_ at-most 1) a a)) (assert and)", "(<= (+ (ite a 1 0) (ite a 1 0)) 1); true"},
	{header + "(define-sort R () Real) (push 2) (assert a) (pop) (assert ((as < Bool) (as x R) 1))", "(< x 1)"},
	{header + "(assert ((_ pbge 2 3) a))", "(<= 2 (ite a 3 0))"},
	{"\u00a0" + `{"domain": [["x", "real", [−.5,` + "\u00a0" + `null]]], "formula": "(<` + "\u00a0" + `(var real x) (const real −1))"}`, "(<= -1/2 x); (< x -1)"},
	{`{"domain": [["is f(a)", "bool", null]], "formula": "(var bool is f(a))"}`, "is f(a)"},
	{`{"synthetic_problem": {"problem": {"domain": "[[\"a\", \"bool\"]]", "theory": "(var bool a)"}}}`, "a"},
	{"\ufeffc\r\np\u00a0cnf 2 1\r\nc p weight −1 2.5e–1 0\r\n1\t−2 0\r\n\x1a", "(or x1 (not x2)); weight (ite x1 3/4 1/4)"},
	{"p cnf 2 1\nw 1 0.25\nw 2 -1\n0\n%\n0", "false; weight (ite x1 1/4 3/4)"},
	{"c weights 2 3\nc ind 1 0\np cnf 1 0", "weight (ite x1 2 3)"},
	{"\ufeffH–representation\rbegin\r1\u00a03 real\r1e−1 1 −2\rend", "(<= -1/10 (+ x1 (* -2 x2)))"},
	{"\x1b[1;32mnonnegative\x1b[0m\nbegin\n0 2 integer\nend", "(<= 0 x1)"},

	// Each of these starts like, or holds a part of, another format.
	{"set\nbegin\n1 2 integer\n0 1\nend", "(<= 0 x1)"},
	{"% name: p;\nbegin\n***** 2 integer\n0 1\nend", "(<= 0 x1)"},
	{"c 3\nbegin\n1 2 integer\n0 1\nend", "(<= 0 x1)"},
	{"c begin 1 2 integer\ncomment\np cnf 1 1\n1 0", "(or x1)"},
	{"var bool:\nbegin\n; constraint\nbegin", "begin"},
	{"constraint true /*\nbegin\n1 2 integer\np cnf 1 1\n*/", "true"},
	{"(set-info :source |\nbegin\n1 2 integer\np cnf 1 1\n|) (assert true)", "true"},
}

func TestDialects(t *testing.T) {
	for _, c := range dialects {
		m := mustRead(t, c.text)
		if got := describe(m, m.Queries()); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestMessagesNameTheCause(t *testing.T) {
	for _, c := range []struct{ text, at, word string }{
		{domain + `"formula": "(const real 0,5)"}`, "2:25", "decimal comma"},
		{domain + `"formula": "(var bool a)", "weight": ""}`, "2:38", `did you mean "weights"?`},
		{domain + `"domain": []}`, "2:1", "twice"},
		{`{"domain": [["x", "real", [0, 1e999999999999]]], "formula": ""}`, "1:31", "limit"},
		{domain + `}`, "2:1", "no comma"},
		{"// saved\n{}", "1:1", "comment"},
		{"```json\n{}", "1:1", "fence"},
		{"% nothing", "1:1", "empty"},
		{"var 0,5..1,5: x;", "1:6", "decimal comma"},
		{"float: p; weight: p;", "1:19", "no value"},
		{zinc + "weight: 0,5;", "2:10", "decimal comma"},
		{zinc + "weight: max(x,0.5,0.7);", "2:18", "too many arguments for max"},
		{zinc + "weight: min(x,1,0.7);", "2:16", "too many arguments for min"},
		{zinc + "weight: max(x,0,5);", "2:16", "decimal comma"},
		{zinc + "weight: max(x,1,000.5);", "2:16", "thousands"},
		{zinc + "weight: 1e999999999999;", "2:9", "limit"},
		{zinc + "constriant a;", "2:1", "did you mean constraint?"},
		{zinc + "constraint (a;", "2:12", "never closed"},
		{zinc + "constraint 0 < x < 1;", "2:18", "chain"},
		{zinc + "constraint x<-1;", "2:13", "implication"},
		{zinc + "weight: +a;", "2:9", "Bool"},
		{zinc + "weight: -x^2;", "2:9", "ambiguous"},
		{zinc + "weight: if a then 1 endif;", "2:21", "else"},
		{zinc + "float: p = x;", "2:10", "variable"},
		{zinc + "/* open", "2:1", "never closed"},
	} {
		_, err := Bytes("m", []byte(c.text))
		first, _, _ := strings.Cut(fmt.Sprint(err), "\n")
		if !strings.HasPrefix(first, "m:"+c.at+": ") || !strings.Contains(first, c.word) {
			t.Errorf("%s:\n got %v\nwant %q at %s", c.text, err, c.word, c.at)
		}
	}
}

func TestDoubtfulTextIsWarnedOf(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{zinc + `constraint a \/ b /\ a xor b;`, `m:2:24: a \/ b xor c is read as (a \/ b) xor c`},
		{zinc + `constraint a -> b <- a;`, "m:2:19: a -> b <- c is read as (a -> b) <- c"},
		{zinc + `constraint a xor b \/ a; constraint a <- b -> a; constraint (a \/ b) xor a; constraint a \/ (b xor a);`, ""},
		{header + "(exit) (check-sat) (assert a) (assert a)", "m:2:21: this command and the later ones count"},
		{header + "(assert a) (exit) (check-sat) (exit)", ""},
	} {
		warnings := *source.DoubtsOf(mustRead(t, c.text))
		if len(warnings) != min(1, len(c.want)) || c.want != "" && !strings.HasPrefix(warnings[0].Error(), c.want) {
			t.Errorf("%s:\n got %v\nwant %q", c.text, warnings, c.want)
		}
	}
}

func TestDeepNestingInOtherFormats(t *testing.T) {
	const depth = 1_000_000
	closing := strings.Repeat(")", depth)
	mustRead(t, zinc+"constraint "+strings.Repeat("not (", depth)+"a"+closing)
	mustRead(t, domain+`"formula": "`+strings.Repeat("(~ ", depth)+"(var bool a)"+closing+`"}`)
}
