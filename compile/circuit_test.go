package compile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// header declares three Booleans, and four reals in [0, 2].
const header = `(declare-const a Bool) (declare-const b Bool) (declare-const c Bool)
	(declare-const w Real) (declare-const x Real) (declare-const y Real) (declare-const z Real)
	(assert (and (<= 0 w 2) (<= 0 x 2) (<= 0 y 2) (<= 0 z 2)))`

// shapes has a model for each way in which a weight becomes labels, and constraints become gates.
var shapes = []struct{ name, commands string }{
	{"only a box", ""},
	{"thresholds on one axis", "(assert (or (< x 1/2) (<= 1 x 3/2))) (weight (ite (<= x 1) x (ite (< x 3/2) 2 y)))"},
	{"parity", "(assert (xor a (< x y) (<= y z)))"},
	{"a guard over several leaves", "(weight (ite (or a (< x y)) z 3))"},
	{"a label on other reals than its guard", "(weight (ite (< x y) (* z w) 1))"},
	{"a branch that is zero", "(weight (ite a (ite b 0 x) 2))"},
	{"a table of two Booleans", "(weight (* x (ite a (ite b 0.8 0.1) (- 1 (ite b 0.8 0.1)))))"},
	{"a table of three, with both signs", "(weight (+ (ite (xor a c) 7 -2) (ite (and b (not c)) 1/3 5)))"},
	{"a table that ignores one Boolean", "(weight (+ (ite a (ite b 1 2) 3) (ite a (ite b 2 1) 5)))"},
	{"a table with a zero", "(weight (ite a (ite b 1 0.1) (- 1 (ite b 1 0.1))))"},
	{"a sum of pieces", "(weight (+ (ite a x 1) (ite b y -1) z))"},
	{"a sum under a guard", "(weight (ite c (+ (ite a x 1) (abs (- y 1))) 5))"},
	{"a wide polynomial", "(weight (+ (* 2 w x) x (* x x) y (* y z) -1))"},
	{"a wide monomial", "(weight (ite a (* 3 w x y z) 1))"},
	{"a wide power", "(weight (pow (+ w x y z) 2))"},
	{"a power of pieces", "(weight (pow (+ (ite a x 1) (ite b 2 y)) 3))"},
	{"a high degree under one guard", "(weight (ite a (* (pow (+ x 1) 20) (ite b x 2) (pow (+ x 2) 20)) 1))"},
	{"a shared weight", "(weight (let ((s x)) " + strings.Repeat("(let ((s (ite (xor a (< x y)) (+ s 1) (* s (ite b 2 3))))) (let ((s (ite c (+ s y) (- s)))) ", 6) + "s" + strings.Repeat(")", 14)},
	{"at most one of four, and a fifth that excludes two", `(define-const d Bool (< x 1)) (define-const e Bool (< y z))
		(assert (not (or (and a b) (and a c) (and a d) (and b c) (and b d) (and c d) (and e a) (and e b))))`},
	{"equalities", "(assert (or (= x 1) (= x y) a))"},
}

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := load.Bytes("m", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// simplified returns the problem of a model, with any open side of its box closed where generated models end.
func simplified(m *model.Model) problem.Problem {
	return lower.New(nil, m).Problem().Simplified(nil).Clipped(nil, symbolic.Int(generate.Bound)).Simplified(nil)
}

// eachCircuit runs a subtest on the circuit of each shape, and of some generated models.
func eachCircuit(t *testing.T, test func(t *testing.T, p problem.Problem, c *compile.Circuit)) {
	run := func(name, text string) {
		if p := simplified(read(t, text)); !p.Empty() {
			t.Run(name, func(t *testing.T) { test(t, p, compile.Compile(nil, p, nil)) })
		}
	}
	for _, s := range shapes {
		run(s.name, header+s.commands)
	}
	for seed := range uint64(60) {
		run(fmt.Sprint("seed ", seed), generate.Model(seed, generate.Config{Reals: 5, Bools: 3, Atoms: 6, Degree: 3, Signed: true}).Text())
	}
}

type point []symbolic.Rat

func (x point) at(v int) symbolic.Rat { return x[v] }

// randomPoint returns a point of a grid in the box. On a coarse grid, many lie on a boundary.
func randomPoint(random *rand.Rand, box axis.Box, steps int64) point {
	x := make(point, len(box))
	for v, side := range box {
		for inside := false; !inside; inside = side.Has(x[v]) {
			x[v] = side.Lo.At.Add(side.Length().Mul(symbolic.Frac(random.Int64N(steps+1), steps)))
		}
	}
	return x
}

func integrand(p problem.Problem, x point) symbolic.Rat {
	return numeric.AtPoint(nil, x.at)(problem.Mul(problem.Indicator(p.Support), p.Weight))
}

// fold returns the value of every gate, by node, given that of each value of each leaf.
func fold(c *compile.Circuit, leaf func(node, value int) symbolic.Rat) [][]symbolic.Rat {
	values := make([][]symbolic.Rat, len(c.Nodes))
	for v, n := range c.Nodes {
		for _, gate := range n.Gates {
			var sum symbolic.Rat
			for _, e := range gate {
				if !n.IsLeaf() {
					sum = sum.Add(values[n.Left][e.Left].Mul(values[n.Right][e.Right]))
					continue
				}
				for value := e.Left; value < e.Right; value++ {
					sum = sum.Add(leaf(v, int(value)))
				}
			}
			values[v] = append(values[v], sum)
		}
	}
	return values
}

// evaluate returns the circuit at a point, summed over the leaves that have no axis.
func evaluate(c *compile.Circuit, x point) symbolic.Rat {
	if len(c.Nodes) == 0 {
		return symbolic.Rat{}
	}
	label := numeric.AtPoint(nil, x.at)
	values := fold(c, func(v, value int) symbolic.Rat {
		if n := &c.Nodes[v]; n.Axis == nil || axis.Piece(n.Cuts, value).Has(n.Axis.Eval(x.at)) {
			return label(n.Labels[value])
		}
		return symbolic.Rat{}
	})
	return c.Scale.Mul(values[len(values)-1][0])
}

func TestCircuitIsSupportTimesWeight(t *testing.T) {
	eachCircuit(t, func(t *testing.T, p problem.Problem, c *compile.Circuit) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 50 {
			x := randomPoint(random, p.Box, 4)
			if got, want := evaluate(c, x), integrand(p, x); !got.Equal(want) {
				t.Fatalf("at %v: got %v, want %v", x, got, want)
			}
		}
	})
}

// Every element pairs gates of the two children. So every path meets every
// leaf once if the nodes form a tree, and every variable is met if a leaf lists it.
func TestCircuitIsSmooth(t *testing.T) {
	eachCircuit(t, func(t *testing.T, p problem.Problem, c *compile.Circuit) {
		if len(c.Nodes) == 0 {
			return
		}
		var vars []int
		parents, axes := make([]int, len(c.Nodes)), map[string]bool{}
		for v, n := range c.Nodes {
			if !n.IsLeaf() {
				if max(n.Left, n.Right) >= v {
					t.Fatalf("node %d stands before a child", v)
				}
				parents[n.Left]++
				parents[n.Right]++
				continue
			}
			var held []int
			if n.Axis != nil {
				if axes[n.Axis.Key] {
					t.Errorf("leaf %d repeats an axis", v)
				}
				held, axes[n.Axis.Key] = n.Axis.Vars(), true
			}
			for _, w := range n.Labels {
				held = axis.Union(held, w.Vars())
			}
			if !slices.IsSorted(n.Vars) || !slices.Equal(axis.Union(held, n.Vars), n.Vars) {
				t.Errorf("leaf %d lists %v, but holds %v", v, n.Vars, held)
			}
			vars = axis.Union(vars, n.Vars)
		}
		root := len(c.Nodes) - 1
		if !slices.Equal(parents, append(slices.Repeat([]int{1}, root), 0)) || len(c.Nodes[root].Gates) != 1 {
			t.Errorf("the nodes have %v parents, and the root has %d gates", parents, len(c.Nodes[root].Gates))
		}
		if !slices.Equal(vars, p.Over) {
			t.Errorf("the leaves list %v, want %v", vars, p.Over)
		}
	})
}

// With one value for each leaf and no labels, a gate counts its products that hold.
func TestProductsOfAGateExcludeEachOther(t *testing.T) {
	eachCircuit(t, func(t *testing.T, _ problem.Problem, c *compile.Circuit) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 30 {
			chosen := make([]int, len(c.Nodes))
			for v, n := range c.Nodes {
				chosen[v] = random.IntN(max(1, len(n.Labels)))
			}
			counts := fold(c, func(v, value int) symbolic.Rat {
				if value == chosen[v] {
					return symbolic.Int(1)
				}
				return symbolic.Rat{}
			})
			if most := slices.MaxFunc(append(slices.Concat(counts...), symbolic.Rat{}), symbolic.Rat.Cmp); most.Cmp(symbolic.Int(1)) > 0 {
				t.Fatalf("%v products of one gate hold at the values %v", most, chosen)
			}
		}
	})
}

func TestRunsAreTheLongestWithOneLabel(t *testing.T) {
	eachCircuit(t, func(t *testing.T, _ problem.Problem, c *compile.Circuit) {
		for v, n := range c.Nodes {
			if !n.IsLeaf() {
				continue
			}
			for _, gate := range n.Gates {
				for i, run := range gate {
					label := n.Labels[run.Left]
					if slices.ContainsFunc(n.Labels[run.Left:run.Right], func(w *problem.Weight) bool { return w.ID != label.ID }) {
						t.Errorf("the run %v of leaf %d has several labels", run, v)
					}
					if i > 0 && gate[i-1].Right == run.Left && n.Labels[run.Left-1].ID == label.ID {
						t.Errorf("the run %v of leaf %d continues the one before", run, v)
					}
				}
			}
		}
	})
}

func TestEmptySupportHasNoNodes(t *testing.T) {
	c := compile.Compile(nil, simplified(read(t, header+"(assert (and (xor a b) (xor b c) (xor a c)))")), nil)
	if gates, elements := c.Size(); len(c.Nodes) != 0 || gates != 0 || elements != 0 {
		t.Errorf("got %d nodes, %d gates and %d elements", len(c.Nodes), gates, elements)
	}
}

// By hand: the root is a·¬b + ¬a·b, and each leaf has a gate of one run for each value.
func TestSize(t *testing.T) {
	c := compile.Compile(nil, simplified(read(t, "(declare-const a Bool) (declare-const b Bool) (assert (xor a b))")), nil)
	if gates, elements := c.Size(); gates != 1+2+2 || elements != 2+2+2 {
		t.Errorf("got %d gates and %d elements, want 5 and 6", gates, elements)
	}
}

func TestTableOfTwoBooleansTakesOneLeaf(t *testing.T) {
	c := compile.Compile(nil, simplified(read(t, "(declare-const a Bool) (declare-const b Bool) (weight (ite a (ite b 0.8 0.1) (- 1 (ite b 0.8 0.1))))")), nil)
	if leaves := (len(c.Nodes) + 1) / 2; leaves != 3 {
		t.Errorf("got %d leaves, want one for each Boolean and one for the table", leaves)
	}
}

// Each of these has an SDD of constant width, so four times the variables
// should take four times the elements. A square would take sixteen times.
func TestSizesStayLinear(t *testing.T) {
	// repeated declares x0 … x(n-1) and b0 … b(n-1), and puts a term for each neighbouring pair into a command.
	repeated := func(command, term string) func(int) string {
		return func(n int) string {
			var declarations, terms strings.Builder
			for i := range n {
				fmt.Fprintf(&declarations, "(declare-const x%d Real) (declare-const b%[1]d Bool) (assert (<= 0 x%[1]d 1))", i)
				fmt.Fprintf(&terms, term, i, (i+1)%n)
			}
			return declarations.String() + fmt.Sprintf(command, &terms)
		}
	}
	generators := map[string]func(int) string{
		"a ring of clauses": repeated("(assert (and %s))", "(or b%[1]d b%[2]d (< x%[1]d x%[2]d))"),
		"a product of sums": repeated("(weight (* %s))", "(+ (ite b%d 1 2) x%d)"),
		"a sum of products": repeated("(weight (+ %s))", "(* x%d x%d)"),
	}
	for _, f := range family.All() {
		if slices.Contains([]string{"path", "star", "snow", "xor", "mutex", "dual", "click"}, f.Name) {
			generators[f.Name] = f.Generate
		}
	}
	for name, text := range generators {
		_, small := compile.Compile(nil, simplified(read(t, text(16))), nil).Size()
		_, large := compile.Compile(nil, simplified(read(t, text(64))), nil).Size()
		if small == 0 || large > 5*small {
			t.Errorf("%s: %d elements at size 16, and %d at size 64", name, small, large)
		}
	}
}
