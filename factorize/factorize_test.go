package factorize_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

type (
	pass      = factorize.Pass[xadd.Function]
	evaluator = factorize.Evaluator[xadd.Function]
)

// fixture is a model with its circuit, over exact piecewise polynomials.
type fixture struct {
	t       *testing.T
	model   *model.Model
	lowerer *lower.Lowerer
	problem problem.Problem
	circuit *compile.Circuit // nil if there is nothing to compile
	space   xadd.Space
	exact   evaluator
}

func compiled(t *testing.T, text string) *fixture {
	t.Helper()
	m, err := load.Bytes("m", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	f := &fixture{t: t, model: m, lowerer: lower.New(nil, m)}
	f.problem = f.lowerer.Problem().Simplified(nil).Clipped(nil, symbolic.Int(generate.Bound)).Simplified(nil)
	if !f.problem.Empty() && len(f.problem.Over) > 0 {
		f.circuit, f.space = compile.Compile(nil, f.problem, nil), xadd.NewSpace(nil, f.problem.Box)
		f.exact = evaluator{Algebra: f.space}
	}
	return f
}

// eachModel runs a subtest on each of some generated models.
func eachModel(t *testing.T, count uint64, c generate.Config, test func(t *testing.T, f *fixture)) {
	for seed := range count {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			if f := compiled(t, generate.Model(seed, c).Text()); f.circuit != nil {
				test(t, f)
			}
		})
	}
}

func (f *fixture) pass() *pass { return factorize.New[xadd.Function](f.circuit, nil) }

func (f *fixture) total(p *pass) string { return p.Total(f.exact).Number().String() }

// factor lowers a term over the model.
func (f *fixture) factor(text string) *problem.Weight {
	f.t.Helper()
	term, err := load.Term(f.model, "e", text)
	if err != nil {
		f.t.Fatal(err)
	}
	return f.lowerer.Weight(term)
}

// chain returns the model 0 ≤ x0 ≤ x1 ≤ … ≤ 1 of n reals. Its volume is 1/n!,
// and xk is distributed as the (k+1)-th smallest of n uniform draws.
func chain(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "(declare-const x%d Real) (assert (<= 0 x%[1]d 1))\n", i)
		if i > 0 {
			fmt.Fprintf(&text, "(assert (<= x%d x%d))\n", i-1, i)
		}
	}
	return text.String()
}

func chainVolume(n int64) symbolic.Rat {
	volume := symbolic.Int(1)
	for k := range n {
		volume = volume.Mul(symbolic.Frac(1, k+1))
	}
	return volume
}

// counter is an algebra that records what it integrates.
type counter struct {
	xadd.Space
	mutex sync.Mutex
	calls int         // those with a variable
	byVar map[int]int // how many of them had each
}

func (f *fixture) counting(job *work.Job) (*counter, evaluator) {
	c := &counter{Space: f.space, byVar: map[int]int{}}
	return c, evaluator{Algebra: c, Job: job}
}

func (c *counter) Integrate(f xadd.Function, vars []int) xadd.Function {
	c.mutex.Lock()
	c.calls += min(1, len(vars))
	for _, x := range vars {
		c.byVar[x]++
	}
	c.mutex.Unlock()
	return c.Space.Integrate(f, vars)
}

// allMessages returns the messages of every edge, in both directions.
func allMessages(p *pass, e evaluator) map[factorize.Edge][]xadd.Function {
	messages := map[factorize.Edge][]xadd.Function{}
	for v := range p.Nodes {
		for _, edge := range []factorize.Edge{{Node: v}, {Node: v, Down: true}} {
			messages[edge] = p.Message(e, edge)
		}
	}
	return messages
}

// checkMessages checks that the messages up and down give the same integral at every node.
func (f *fixture) checkMessages(p *pass, want string) {
	f.t.Helper()
	below := make([][]int, len(p.Nodes)) // the variables that are integrated in each subtree
	for v, node := range p.Nodes {
		if below[v] = p.Inside(v); !node.IsLeaf() {
			below[v] = slices.Concat(below[v], below[node.Left], below[node.Right])
		}
		up, down := p.Message(f.exact, factorize.Edge{Node: v}), p.Message(f.exact, factorize.Edge{Node: v, Down: true})
		var sum xadd.Function
		for g := range node.Gates {
			sum = f.space.Sum(sum, f.space.Mul(up[g], down[g]))
		}
		// What is left is a function of the variables that the subtree shares with the rest.
		shared := slices.DeleteFunc(held(p, v), func(x int) bool { return slices.Contains(below[v], x) })
		if got := f.space.Integrate(sum, shared).Number().String(); got != want {
			f.t.Errorf("at node %d: got %s, want %s", v, got, want)
		}
	}
}

// held returns the variables of the leaves under v.
func held(p *pass, v int) []int {
	node := p.Nodes[v]
	if node.IsLeaf() {
		return slices.Clone(node.Vars)
	}
	return slices.Compact(slices.Sorted(slices.Values(append(held(p, node.Left), held(p, node.Right)...))))
}

func TestTotalAgreesWithBruteForce(t *testing.T) {
	for _, c := range []struct {
		name   string
		count  uint64
		config generate.Config
	}{
		{"three reals", 8, generate.Config{Reals: 3, Bools: 1, Atoms: 2, Degree: 1}},
		{"point masses", 40, generate.Config{Reals: 2, Bools: 3, Atoms: 4, Degree: 3, Signed: true, Equalities: true}},
	} {
		t.Run(c.name, func(t *testing.T) {
			eachModel(t, c.count, c.config, func(t *testing.T, f *fixture) {
				if got, want := f.total(f.pass()), oracle.Integral(f.model, nil, generate.Bound).RatString(); got != want {
					t.Errorf("got %s, want %s", got, want)
				}
			})
		})
	}
}

func TestEmptyCircuit(t *testing.T) {
	f := compiled(t, "(declare-const a Bool) (declare-const b Bool) (declare-const c Bool) (assert (and (xor a b) (xor b c) (xor a c)))")
	p := f.pass()
	if f.total(p) != "0" || f.total(p.Times(f.factor("a"))) != "0" || !p.Local([]int{0, 1}) || p.Width() != 0 || p.Homes() != nil {
		t.Errorf("got the total %s, the width %d and the homes %v", f.total(p), p.Width(), p.Homes())
	}
}

func TestMessagesUpAndDownAgreeAtEveryNode(t *testing.T) {
	eachModel(t, 40, generate.Config{Reals: 4, Bools: 2, Atoms: 4, Degree: 2, Signed: true, Equalities: true}, func(_ *testing.T, f *fixture) {
		f.checkMessages(f.pass(), f.total(f.pass()))
	})
}

func TestEachVariableIsIntegratedOnceForEachGateOfItsHome(t *testing.T) {
	eachModel(t, 40, generate.Config{Reals: 4, Bools: 3, Atoms: 4, Degree: 1}, func(t *testing.T, f *fixture) {
		p, want := f.pass(), map[int]int{}
		if len(p.Nodes) == 0 {
			return
		}
		for _, v := range p.Homes() {
			for _, x := range p.Inside(v) {
				if _, twice := want[x]; twice {
					t.Errorf("variable %d has two homes", x)
				}
				want[x] = len(p.Nodes[v].Gates)
				// No lower node could integrate it.
				if node := p.Nodes[v]; !node.IsLeaf() && (!slices.Contains(held(p, node.Left), x) || !slices.Contains(held(p, node.Right), x)) {
					t.Errorf("variable %d is at home at node %d, but only one child holds it", x, v)
				}
			}
		}
		count, e := f.counting(nil)
		p.Total(e)
		p.Total(e)
		if !maps.Equal(count.byVar, want) || !slices.Equal(slices.Sorted(maps.Keys(want)), f.problem.Over) {
			t.Errorf("the integrals by variable are %v, want %v, over %v", count.byVar, want, f.problem.Over)
		}
	})
}

func TestConcurrentCallersShareOneIntegralForEachRealOfAChain(t *testing.T) {
	const n = 30
	f := compiled(t, chain(n))
	p := f.pass()
	err := work.Run(t.Context(), 4, func(job *work.Job) {
		count, e := f.counting(job)
		job.Each(8, func(int) {
			if got := p.Total(e).Number(); !got.Equal(chainVolume(n)) {
				t.Errorf("got %v, want 1/%d!", got, n)
			}
		})
		if len(count.byVar) != n || slices.Max(slices.Collect(maps.Values(count.byVar))) != 1 || job.Integrals() != count.calls {
			t.Errorf("the integrals by variable are %v, and the job has counted %d of %d calls", count.byVar, job.Integrals(), count.calls)
		}
	})
	if err != nil || p.Width() != 2 {
		t.Errorf("got %v and the width %d, want 2", err, p.Width())
	}
}

func TestHomesComeNearestToTheRootFirst(t *testing.T) {
	p := compiled(t, chain(12)).pass()
	depth := make([]int, len(p.Nodes))
	for v, node := range slices.Backward(p.Nodes) {
		if !node.IsLeaf() {
			depth[node.Left], depth[node.Right] = depth[v]+1, depth[v]+1
		}
	}
	if !slices.IsSortedFunc(p.Homes(), func(u, v int) int { return depth[u] - depth[v] }) {
		t.Errorf("got %v, where the depths are %v", p.Homes(), depth)
	}
}

func TestLoader(t *testing.T) {
	const n = 9
	f := compiled(t, chain(n))
	stored, root := allMessages(f.pass(), f.exact), factorize.Edge{Node: len(f.circuit.Nodes) - 1}
	for _, c := range []struct {
		why       string
		has       func(factorize.Edge) bool
		asked     int // edges
		integrals int // variables
	}{
		{"everything is stored", func(factorize.Edge) bool { return true }, 1, 0},
		{"all but the root", func(e factorize.Edge) bool { return e != root }, 3, len(f.pass().Inside(root.Node))},
		{"nothing", func(factorize.Edge) bool { return false }, len(f.circuit.Nodes), n},
	} {
		asked := 0
		p := factorize.New(f.circuit, func(_ evaluator, edge factorize.Edge) []xadd.Function {
			if asked++; c.has(edge) {
				return stored[edge]
			}
			return nil
		})
		count, e := f.counting(nil)
		for range 2 {
			if got := p.Total(e).Number(); !got.Equal(chainVolume(n)) || asked != c.asked || len(count.byVar) != c.integrals {
				t.Errorf("%s: got %v, from %d edges and %d integrals; want 1/%d!, from %d and %d", c.why, got, asked, len(count.byVar), n, c.asked, c.integrals)
			}
		}
		// Stored messages do not stand in for those that a factor changes. The means are 1/(n+1) and n/(n+1).
		if got, want := f.total(p.Times(f.factor("(+ x0 x8)"))), chainVolume(n).String(); got != want {
			t.Errorf("%s, times a factor: got %s, want %s", c.why, got, want)
		}
	}
}

func TestAbandonedPassCanBeAskedAgain(t *testing.T) {
	f, unreadable := compiled(t, chain(5)), errors.New("unreadable")
	fault := unreadable
	p := factorize.New(f.circuit, func(_ evaluator, edge factorize.Edge) []xadd.Function {
		if edge.Node == 0 {
			work.Abandon(fault)
		}
		return nil
	})
	if err := work.Catch(func() { f.total(p) }); !errors.Is(err, unreadable) {
		t.Fatalf("got %v, want the loader's error", err)
	}
	if fault = nil; f.total(p) != "1/120" {
		t.Errorf("got %s, want 1/5!", f.total(p))
	}
}
