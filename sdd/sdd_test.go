package sdd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// world is a manager over a random vtree, with every assignment listed.
type world struct {
	*Manager
	t           *testing.T
	rng         *rand.Rand
	domains     []int           // by leaf; the leaves are 0 … len-1
	assignments [][]int         // the last variable changes fastest
	byTable     map[string]Node // the functions met so far
	pool        []function
}

// function is a node with its truth table, which is computed without the manager.
type function struct {
	node  Node
	table []byte
}

func newWorld(t *testing.T, rng *rand.Rand, domains []int) *world {
	w := &world{t: t, rng: rng, domains: domains, assignments: [][]int{nil}, byTable: map[string]Node{}}
	var vtree Vtree
	var roots []int
	for _, size := range domains {
		roots = append(roots, vtree.Leaf(size))
		var longer [][]int
		for _, a := range w.assignments {
			for value := range size {
				longer = append(longer, append(slices.Clone(a), value))
			}
		}
		w.assignments = longer
	}
	for len(roots) > 1 {
		rng.Shuffle(len(roots), func(i, j int) { roots[i], roots[j] = roots[j], roots[i] })
		roots = append(roots[2:], vtree.Join(roots[0], roots[1]))
	}
	w.Manager = NewManager(&vtree)
	return w
}

func (w *world) holds(n Node, assignment []int) bool {
	if n <= True {
		return n == True
	}
	for _, e := range w.Elements(n) {
		if w.holds(e.Prime, assignment) {
			return w.holds(e.Sub, assignment)
		}
	}
	return w.Has(n, assignment[w.VtreeOf(n)])
}

// expect checks the meaning of n and that it is canonical, and adds it to the pool.
func (w *world) expect(what string, n Node, want func(row int) bool) function {
	f := function{n, make([]byte, len(w.assignments))}
	for row, a := range w.assignments {
		if w.holds(n, a) != want(row) {
			w.t.Fatalf("%s is wrong at %v", what, a)
		}
		if want(row) {
			f.table[row] = 1
		}
	}
	if twin, ok := w.byTable[string(f.table)]; ok && twin != n {
		w.t.Fatalf("%s gave node %d for the function of node %d", what, n, twin)
	}
	w.byTable[string(f.table)] = n
	w.pool = append(w.pool, f)
	return f
}

func (w *world) randomLiteral() {
	leaf := w.rng.IntN(len(w.domains))
	lo := w.rng.IntN(w.domains[leaf])
	hi := lo + 1 + w.rng.IntN(w.domains[leaf])
	w.expect("Literal", w.Literal(leaf, lo, hi), func(row int) bool {
		return lo <= w.assignments[row][leaf] && w.assignments[row][leaf] < hi
	})
}

func (w *world) randomOperations() {
	var fs []function
	var nodes []Node
	for range 3 + w.rng.IntN(4) {
		f := w.pool[w.rng.IntN(len(w.pool))]
		fs, nodes = append(fs, f), append(nodes, f.node)
	}
	count := func(k, row int) (n int) {
		for _, f := range fs[:k] {
			n += int(f.table[row])
		}
		return n
	}
	op := Op(w.rng.IntN(3))
	folded := func(k int) func(int) bool {
		return func(row int) bool {
			n := count(k, row)
			return [...]bool{And: n == k, Or: n > 0, Xor: n%2 == 1}[op]
		}
	}
	k := w.rng.IntN(len(fs) + 1)
	w.expect("Apply", w.Apply(op, nodes[0], nodes[1]), folded(2))
	w.expect("Fold", w.Fold(op, nodes[:k]), folded(k))
	w.expect("AtMostOne", w.AtMostOne(nodes[:k]), func(row int) bool { return count(k, row) <= 1 })
	w.expect("Not", w.Not(nodes[2]), func(row int) bool { return fs[2].table[row] == 0 })
	w.expect("Ite", w.Ite(nodes[0], nodes[1], nodes[2]), func(row int) bool { return fs[2-fs[0].table[row]].table[row] == 1 })

	leaf, stride := w.rng.IntN(len(w.domains)), 1
	value := w.rng.IntN(w.domains[leaf])
	for _, size := range w.domains[leaf+1:] {
		stride *= size
	}
	w.expect("Condition", w.Condition(nodes[0], leaf, value), func(row int) bool {
		return fs[0].table[row+(value-w.assignments[row][leaf])*stride] == 1
	})
}

func TestAgainstTruthTables(t *testing.T) {
	shapes := [][]int{{2}, {1, 2, 3}, {2, 2, 2, 2, 2, 2, 2}, {3, 2, 4, 2, 3}, {130, 2, 2}, {64, 9}, {20, 20}}
	for seed := range 20 * len(shapes) {
		w := newWorld(t, rand.New(rand.NewPCG(1, uint64(seed))), shapes[seed%len(shapes)])
		for range 30 {
			w.randomLiteral()
			w.randomLiteral()
			w.randomOperations()
		}
		if err := w.Verify(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestWidePartitions(t *testing.T) {
	for seed := range uint64(8) {
		w := newWorld(t, rand.New(rand.NewPCG(3, seed)), []int{70, 70})
		// band is y ≤ x/step: a decision with many primes, whichever variable is on the left.
		band := func(x, y, step int) function {
			var cases []Node
			for lo := 0; lo < 70; lo += step {
				cases = append(cases, w.Apply(And, w.Literal(x, lo, lo+step), w.Literal(y, 0, lo/step+1)))
			}
			return w.expect("Fold", w.Fold(Or, cases), func(row int) bool {
				return w.assignments[row][y] <= w.assignments[row][x]/step
			})
		}
		f, g := band(0, 1, 2), band(1, 0, 3)
		for op := range Xor + 1 {
			w.expect("Apply", w.Apply(op, f.node, g.node), func(row int) bool {
				return op.bitwise(uint64(f.table[row]), uint64(g.table[row])) == 1
			})
		}
		if err := w.Verify(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestLowestCommonAncestor(t *testing.T) {
	for seed := range uint64(10) {
		vtree := newWorld(t, rand.New(rand.NewPCG(2, seed)), slices.Repeat([]int{1}, 60)).vtree
		for u := range int32(len(vtree)) {
			for v := range int32(len(vtree)) {
				a, b := u, v
				for a != b { // a parent's number is greater than its children's
					a, b = vtree[min(a, b)].parent, max(a, b)
				}
				if got := vtree.lca(u, v); got != a {
					t.Fatalf("lca(%d, %d) = %d, want %d", u, v, got, a)
				}
			}
		}
	}
}

// chain returns a manager over a linear vtree, and its Booleans from the deepest up.
func chain(n int, leftLinear bool) (*Manager, []Node) {
	var vtree Vtree
	for range n {
		vtree.Leaf(2)
	}
	for leaf, root := 1, 0; leaf < n; leaf++ {
		if leftLinear {
			root = vtree.Join(root, leaf)
		} else {
			root = vtree.Join(leaf, root)
		}
	}
	m, xs := NewManager(&vtree), make([]Node, n)
	for leaf := range xs {
		xs[leaf] = m.Literal(leaf, 1, 2)
	}
	return m, xs
}

func windows(m *Manager, xs []Node, width int) Node {
	var clauses []Node
	for i := width; i <= len(xs); i++ {
		clauses = append(clauses, m.Fold(Or, xs[i-width:i]))
	}
	slices.Reverse(clauses)
	return m.Fold(And, clauses)
}

func TestChainsTakeLinearWork(t *testing.T) {
	builders := map[string]func(*Manager, []Node) Node{
		"pairs":       func(m *Manager, xs []Node) Node { return windows(m, xs, 2) },
		"triples":     func(m *Manager, xs []Node) Node { return windows(m, xs, 3) },
		"parity":      func(m *Manager, xs []Node) Node { return m.Fold(Xor, xs) },
		"at most one": (*Manager).AtMostOne,
	}
	for name, build := range builders {
		for _, leftLinear := range []bool{false, true} {
			const n, stepsPerLevel = 5_000, 100
			m, xs := chain(n, leftLinear)
			steps := 0
			m.Step = func(k int) {
				if steps += k; steps > n*stepsPerLevel {
					panic(name + " takes too many steps")
				}
			}
			f := build(m, xs)
			if m.Ite(xs[0], m.Condition(f, 0, 1), m.Condition(f, 0, 0)) != f {
				t.Errorf("%s differs from its Shannon expansion", name)
			}
		}
	}
}

func TestAbandonedWorkLeavesManagerUsable(t *testing.T) {
	m, xs := chain(200, true)
	m.Step = func(int) { panic("stop") }
	for range 5 {
		if !panics(func() { windows(m, xs, 3) }) {
			t.Fatal("Step was not called")
		}
	}
	m.Step = nil
	fresh, ys := chain(200, true)
	if got, want := m.Size(windows(m, xs, 3)), fresh.Size(windows(fresh, ys, 3)); got != want {
		t.Errorf("size %d, want %d", got, want)
	}
	if err := m.Verify(); err != nil {
		t.Error(err)
	}
}

func TestMalformedVtrees(t *testing.T) {
	for name, build := range map[string]func(*Vtree){
		"empty domain": func(v *Vtree) { v.Leaf(0) },
		"two parents":  func(v *Vtree) { v.Join(0, v.Join(v.Leaf(2), v.Leaf(2))) },
		"two roots":    func(v *Vtree) { v.Leaf(2); v.Leaf(2); NewManager(v) },
	} {
		if !panics(func() { build(new(Vtree)) }) {
			t.Errorf("%s was accepted", name)
		}
	}
}

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func BenchmarkChain(b *testing.B) {
	for _, c := range []struct {
		name       string
		n          int
		leftLinear bool
	}{{"tiny", 4, false}, {"right", 100_000, false}, {"left", 100_000, true}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				m, xs := chain(c.n, c.leftLinear)
				steps := 0
				m.Step = func(n int) { steps += n }
				windows(m, xs, 3)
				b.ReportMetric(float64(steps), "steps/op")
			}
		})
	}
}
