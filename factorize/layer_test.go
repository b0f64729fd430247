package factorize_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

func TestTimesAgreesWithCompilingAfresh(t *testing.T) {
	eachModel(t, 60, generate.Config{Reals: 4, Bools: 2, Atoms: 3, Degree: 1, Signed: true, Equalities: true}, func(t *testing.T, f *fixture) {
		base, layered := f.pass(), f.pass()
		before := f.total(base)
		var factors []*problem.Weight
		for _, q := range f.model.Queries() {
			w := f.lowerer.Weight(q.Term)
			if len(w.Vars()) == 0 {
				continue
			}
			factors, layered = append(factors, w), layered.Times(w)
			want := "0"
			if p := f.problem.Times(problem.Mul(factors...)).Simplified(nil); !p.Empty() {
				afresh := factorize.New[xadd.Function](compile.Compile(nil, p, nil), nil)
				want = afresh.Total(evaluator{Algebra: xadd.NewSpace(nil, p.Box)}).Number().String()
			}
			if together, inTurn := f.total(base.Times(factors...)), f.total(layered); together != want || inTurn != want {
				t.Errorf("%d factors give %s together and %s in turn, want %s", len(factors), together, inTurn, want)
			}
		}
		if after := f.total(base); after != before {
			t.Errorf("the base has changed from %s to %s", before, after)
		}
	})
}

// Of n sorted uniform draws, counted from 1, the i-th has the mean i/(n+1), and
// its product with a later j-th has the mean i(j+1)/((n+1)(n+2)).
func TestFactorsOnEveryPairOfAChain(t *testing.T) {
	const n = 7
	f := compiled(t, chain(n))
	p := f.pass()
	for i := range int64(n) {
		for j := i; j < n; j++ {
			a, b := f.factor(fmt.Sprint("x", i)), f.factor(fmt.Sprint("x", j))
			want := symbolic.Frac((i+1)*(j+2), (n+1)*(n+2)).Mul(chainVolume(n)).String()
			for how, q := range map[string]*pass{"as one factor": p.Times(problem.Mul(a, b)), "as two": p.Times(a, b), "in turn": p.Times(a).Times(b)} {
				if got := f.total(q); got != want {
					t.Errorf("x%d·x%d %s: got %s, want %s", i, j, how, got, want)
				}
			}
			f.checkMessages(p.Times(a).Times(b), want)
			if got := p.Local([]int{int(i), int(j)}); got != (j-i <= 1) {
				t.Errorf("a factor in x%d and x%d is local: got %v", i, j, got)
			}
		}
	}
}

// With k counted from 1, the mean of a product of sorted draws has a factor
// (k+r)/(n+1+r) for each, where r is the number of those before it.
func TestDistantFactorsThatShareAVariable(t *testing.T) {
	const n = 9
	f := compiled(t, chain(n))
	p, near, far := f.pass(), f.factor("(* x0 x2)"), f.factor("(* x0 x8)")
	want := symbolic.Frac(1*2*5*12, 10*11*12*13).Mul(chainVolume(n)).String()
	for i, q := range []*pass{p.Times(near, far), p.Times(far, near), p.Times(near).Times(far), p.Times(far).Times(near)} {
		if got := f.total(q); got != want {
			t.Errorf("order %d: got %s, want %s", i, got, want)
		}
	}
}

func TestLocalFactorRecomputesOnlyItsPath(t *testing.T) {
	const n = 16
	f := compiled(t, chain(n))
	p := f.pass()
	allMessages(p, f.exact)
	for x := range n {
		q := p.Times(f.factor(fmt.Sprint("x", x)))
		// The total needs only the messages around the factor, which the base has.
		count, e := f.counting(nil)
		if q.Total(e); count.calls != 1 {
			t.Errorf("the total times x%d takes %d integrals, want 1", x, count.calls)
		}
		// The message of the root needs those on the way up from the home of x.
		var want []int
		for v, above := 0, -1; v < len(p.Nodes); v++ {
			if node := p.Nodes[v]; slices.Contains(p.Inside(v), x) || above >= 0 && (node.Left == above || node.Right == above) {
				want, above = append(want, p.Inside(v)...), v
			}
		}
		count, e = f.counting(nil)
		q.Message(e, factorize.Edge{Node: len(p.Nodes) - 1})
		if got := slices.Sorted(maps.Keys(count.byVar)); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("the root times x%d integrates %v again, want %v", x, got, want)
		}
	}
}

// The middle one of three sorted uniform draws has the density 6y(1-y), and the volume is 1/6.
func TestTotalIsAFunctionOfVariablesOutsideTheCircuit(t *testing.T) {
	f := compiled(t, chain(3))
	const y = 3
	density := f.pass().Times(problem.Dirac(symbolic.Variable(y).Sub(symbolic.Variable(1)))).Total(f.exact)
	for at, want := range map[int64]string{-1: "0", 1: "3/16", 2: "1/4", 5: "0"} {
		if got := f.space.Fix(density, map[int]symbolic.Rat{y: symbolic.Frac(at, 4)}).Number().String(); got != want {
			t.Errorf("at %d/4: got %s, want %s", at, got, want)
		}
	}
}
