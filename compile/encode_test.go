package compile_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

func encode(c *compile.Circuit) []byte {
	var w wire.Writer
	c.Encode(problem.NewEncoder(&w))
	return w.Buf
}

func decode(data []byte, vars int) (*compile.Circuit, error) {
	r := wire.NewReader(data)
	c := compile.Decode(problem.NewDecoder(r, vars))
	return c, r.End()
}

func TestCircuitsSurviveEncoding(t *testing.T) {
	eachCircuit(t, func(t *testing.T, p problem.Problem, c *compile.Circuit) {
		data := encode(c)
		again, err := decode(data, len(p.Box))
		if err != nil || !bytes.Equal(encode(again), data) {
			t.Fatalf("decoding changed the circuit: %v", err)
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range 5 {
			if x := randomPoint(random, p.Box, 4); !evaluate(again, x).Equal(integrand(p, x)) {
				t.Errorf("at %v: got %v, want %v", x, evaluate(again, x), integrand(p, x))
			}
		}
		if !bytes.Equal(encode(compile.Compile(nil, p, nil)), data) {
			t.Error("compiling again gives another circuit")
		}
	})
}

func TestDecodeRefusesADamagedTree(t *testing.T) {
	// Two leaves with two values and two gates each, and then their root.
	p := simplified(read(t, "(declare-const a Bool) (declare-const b Bool) (assert (xor a b))"))
	const notATree, outOfRange = "not a tree", "range"
	for _, c := range []struct {
		why    string
		damage func(c *compile.Circuit)
		want   string
	}{
		{"one child twice", func(c *compile.Circuit) { c.Nodes[2].Right = c.Nodes[2].Left }, notATree},
		{"two roots", func(c *compile.Circuit) { c.Nodes = append(c.Nodes, c.Nodes[2]) }, notATree},
		{"no root", func(c *compile.Circuit) { c.Nodes = c.Nodes[:2]; c.Nodes[1].Gates = c.Nodes[1].Gates[:1] }, notATree},
		{"a child with two parents", func(c *compile.Circuit) {
			c.Nodes = append(c.Nodes, compile.Node{Left: 0, Right: 2, Gates: [][]compile.Element{{{}}}})
		}, notATree},
		{"a root with no gate", func(c *compile.Circuit) { c.Nodes[2].Gates = nil }, notATree},
		{"its own child", func(c *compile.Circuit) { c.Nodes[2].Left = 2 }, outOfRange},
		{"a left gate that is not there", func(c *compile.Circuit) { c.Nodes[2].Gates[0][0].Left = 2 }, outOfRange},
		{"a right gate that is not there", func(c *compile.Circuit) { c.Nodes[2].Gates[0][0].Right = 2 }, outOfRange},
		{"a run past the last value", func(c *compile.Circuit) { c.Nodes[0].Gates[0][0].Right = 3 }, outOfRange},
		{"an empty run", func(c *compile.Circuit) { c.Nodes[0].Gates[0][0] = compile.Element{Left: 1, Right: 1} }, "empty"},
		{"a variable that is not there", func(c *compile.Circuit) { c.Nodes[0].Vars = []int{2} }, outOfRange},
		{"a short box", func(c *compile.Circuit) { c.Box = c.Box[:1] }, "wrong size"},
	} {
		circuit := compile.Compile(nil, p, nil)
		c.damage(circuit)
		if _, err := decode(encode(circuit), len(p.Box)); !errors.Is(err, wire.ErrMalformed) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.why, err, c.want)
		}
	}
}

func TestDecodeRefusesEveryPrefix(t *testing.T) {
	p := simplified(read(t, header+"(assert (or a (< x y))) (weight (+ (ite b x 1) z))"))
	data := encode(compile.Compile(nil, p, nil))
	for n := range data {
		if _, err := decode(data[:n], len(p.Box)); !errors.Is(err, wire.ErrMalformed) {
			t.Errorf("%d of %d bytes: got %v", n, len(data), err)
		}
	}
}
