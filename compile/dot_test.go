package compile_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

var (
	dotNode = regexp.MustCompile(`^  (n\d+) \[shape=\w+, label="((?:[^"\\]|\\.)*)"\];$`)
	dotEdge = regexp.MustCompile(`^  (n\d+) -> (n\d+);$`)
)

// drawn reads the drawing of a circuit back as an expression, with the children of each node sorted.
func drawn(t *testing.T, p problem.Problem, c *compile.Circuit) string {
	t.Helper()
	boolean := make([]bool, p.Vars.Len())
	for v := range boolean {
		boolean[v] = p.Vars.IsBoolean(v)
	}
	text := string(c.Dot(func(v int) string { return p.Vars.At(v).Name }, boolean))
	lines := strings.Split(strings.TrimSpace(text), "\n")
	if lines[0] != "digraph xsdd {" || lines[len(lines)-1] != "}" {
		t.Fatalf("not a graph:\n%s", text)
	}
	var root string
	labels, children := map[string]string{}, map[string][]string{}
	for _, line := range lines[2 : len(lines)-1] {
		if node := dotNode.FindStringSubmatch(line); node != nil {
			root, labels[node[1]] = node[1], node[2]
		} else if edge := dotEdge.FindStringSubmatch(line); edge != nil {
			children[edge[1]] = append(children[edge[1]], edge[2])
		} else {
			t.Fatalf("neither a node nor an edge: %s", line)
		}
	}
	var expression func(node string) string
	expression = func(node string) string {
		var args []string
		for _, child := range children[node] {
			args = append(args, expression(child))
		}
		if slices.Sort(args); args == nil {
			return labels[node]
		}
		return labels[node] + "[" + strings.Join(args, ", ") + "]"
	}
	return expression(root)
}

// The drawings are worked out by hand.
func TestDot(t *testing.T) {
	for _, c := range []struct{ why, commands, want string }{
		{"gates that only smooth are left out", "(weight 3)", "× 3"},
		{"an empty support", "(assert (and (xor a b) (xor b c) (xor a c)))", "false"},
		{"a decision", "(assert (xor a b))", "× 1[∨[∧[a, ¬b], ∧[b, ¬a]]]"},
		{"strictness", "(assert (or (< x 1/2) (and (< 1 x) (<= x 3/2))))", "× 1[∨[1 < x ≤ 3/2, x < 1/2]]"},
		{"an axis of two reals", "(assert (<= (* 2 y) (* 2 x)))", "× 1[0 ≤ x - y]"},
		{"labels", "(weight (ite a (+ x 1) 1))", `× 1[∨[a\n× (1 + x), ¬a]]`},
		{"names stay text", "(declare-const |\"p\\q\"&\n| Bool) (assert (xor a |\"p\\q\"&\n|))", `× 1[∨[∧[\"p\\q\"&amp; , ¬a], ∧[a, ¬\"p\\q\"&amp; ]]]`},
	} {
		p := simplified(read(t, header+c.commands))
		if got := drawn(t, p, compile.Compile(nil, p, nil)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.why, got, c.want)
		}
	}
}

func TestDotUndoesAChangeOfBasis(t *testing.T) {
	p, basis := simplified(read(t, header+"(assert (or a (< (+ w x y z) 3))) (weight (ite b (+ x 5) 1))")).Narrowed(nil)
	if basis == nil {
		t.Fatal("the basis has not changed")
	}
	c := compile.Compile(nil, p, basis)
	decoded, err := decode(encode(c), len(p.Box))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []*compile.Circuit{c, decoded} {
		if got := drawn(t, p, c); !strings.Contains(got, "w + x + y + z < 3") || !strings.Contains(got, "× (5 + x)") {
			t.Errorf("the drawing lacks the model's own atom or label: %s", got)
		}
	}
}
