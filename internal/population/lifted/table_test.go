package lifted_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := load.Bytes("m", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// term returns nil for no text.
func term(t *testing.T, m *model.Model, text string) *model.Term {
	t.Helper()
	if text == "" {
		return nil
	}
	term, err := load.Term(m, "e", text)
	if err != nil {
		t.Fatal(err)
	}
	return term
}

// solve is a lifted.Solver that compiles each integral afresh. It needs constant
// bounds on each real that is not defined, and no evidence on a variable with a point mass.
func solve(m *model.Model, given *model.Term, times, kept []*model.Term) (results []xadd.Function, box axis.Box) {
	l := lower.New(nil, m)
	whole := l.Problem().Simplified(nil)
	var observed []*problem.Weight // a mass that ties each kept real to a variable after the model's own
	for i, x := range kept {
		box = append(box, whole.Box[x.Var()])
		observed = append(observed, problem.Dirac(symbolic.Variable(len(whole.Box)+i).Sub(symbolic.Variable(x.Var()))))
	}
	likelihood := slices.Collect(l.Evidence(given).Likelihoods(nil))[0]
	for _, t := range times {
		f := integrate(whole.Times(likelihood).Times(l.Weight(t)).Simplified(nil), observed)
		for i := range kept {
			f = xadd.NewSpace(nil, nil).Substitute(f, len(whole.Box)+i, symbolic.Variable(i))
		}
		results = append(results, f)
	}
	return results, box
}

func integrate(p problem.Problem, factors []*problem.Weight) xadd.Function {
	if p.Empty() {
		return xadd.Function{}
	}
	e := factorize.Evaluator[xadd.Function]{Algebra: xadd.NewSpace(nil, p.Box)}
	if len(p.Over) == 0 {
		return e.Weight(p.Weight)
	}
	return factorize.New[xadd.Function](compile.Compile(nil, p, nil), nil).Times(factors...).Total(e)
}

// groundIntegral returns that of a model with no population, times a term and given evidence. Both may be nil.
func groundIntegral(m *model.Model, times, given *model.Term) symbolic.Rat {
	if times == nil {
		times = model.True()
	}
	results, _ := solve(m, given, []*model.Term{times}, nil)
	return results[0].Number()
}

func tableOf(t *testing.T, text string) *lifted.Table {
	t.Helper()
	return lifted.NewTable(nil, solve, read(t, text), nil, nil)
}

func exactTotal(t *testing.T, table *lifted.Table, sizes ...int64) symbolic.Rat {
	t.Helper()
	total, exact := table.Total(nil, sizes, true).Exact()
	if !exact {
		t.Fatalf("the total at the sizes %v is not exact", sizes)
	}
	return total
}

func TestTablesAgreeWithGrounding(t *testing.T) {
	for seed := range uint64(3 * generate.FirstOrderCycle) {
		text := generate.FirstOrder(seed, 1+int(seed)/generate.FirstOrderCycle).Text()
		m := read(t, text)
		var sizes []int64
		for _, p := range m.Populations() {
			sizes = append(sizes, p.Size)
		}
		g := lifted.NewGrounder(nil, m, sizes)
		ground := g.Ground()
		for i, q := range append([]model.Query{{}}, m.Queries()...) {
			got := exactTotal(t, lifted.NewTable(nil, solve, m, q.Term, q.Given), sizes...)
			if want := groundIntegral(ground, g.Term(q.Term), g.Term(q.Given)); !got.Equal(want) {
				t.Errorf("query %d: got %v, and by grounding %v, for\n%s", i, got, want, text)
			}
		}
	}
}

// Four heights lie in [0, 2] with the weight h. By hand, each has the integral 2, of which 1/2 lies below 1.
func TestTermsAndEvidence(t *testing.T) {
	m := read(t, `(declare-sort P 0) (declare-const ann P) (declare-fun h (P) Real)
		(assert (forall ((p P)) (<= 0 (h p) 2))) (weight (product ((p P)) (h p)))`)
	const allShort = "(forall ((p P)) (< (h p) 1))"
	for _, c := range []struct{ times, given, want string }{
		{"", "", "16"},
		{"(< (h ann) 1)", "", "4"},
		{"(h ann)", "", "64/3"}, // 8/3 · 2³
		{allShort, "", "1/16"},
		{"(not " + allShort + ")", "", "255/16"},
		{"(product ((p P)) (h p))", "", "4096/81"},
		{"(h ann)", allShort, "1/24"}, // 1/3 · (1/2)³
		{"", "(= (h ann) 1/2)", "4"},
		{allShort, "(= (h ann) 1/2)", "1/16"},
		{"(forall ((p P)) (= (h p) 1))", "", "0"}, // in a query, an equality is no definition
	} {
		if got := exactTotal(t, lifted.NewTable(nil, solve, m, term(t, m, c.times), term(t, m, c.given)), 4); got.String() != c.want {
			t.Errorf("%q given %q: got %v, want %s", c.times, c.given, got, c.want)
		}
	}
}

func TestCellsThatPairsCannotTellApartAreMerged(t *testing.T) {
	const header = "(declare-sort P 0) (declare-const s Bool) (declare-fun a (P) Bool) (declare-fun b (P) Bool) (declare-fun r (P P) Bool)"
	for _, c := range []struct {
		why, text     string
		worlds, cells int
	}{
		{"independent individuals", "(weight (product ((p P)) (ite (a p) 2 3)))", 1, 1},
		{"pairs see a", "(assert (forall ((p P) (q P)) (=> (a p) (r p q) (a q))))", 1, 2},
		{"pairs see a and b, which cannot both hold", "(assert (forall ((p P) (q P)) (or (not (a p)) (not (b q)))))", 1, 3},
		{"pairs see a, but weigh the same", "(assert (forall ((p P) (q P)) (= (r p q) (a p))))", 1, 1},
		{"individuals see s", "(assert (forall ((p P)) (or s (a p))))", 2, 2},
		{"which must hold", "(assert s) (assert (forall ((p P)) (or s (a p))))", 1, 1},
	} {
		if worlds, cells := tableOf(t, header+c.text).Size(); worlds != c.worlds || cells != c.cells {
			t.Errorf("%s: got %d worlds and %d cells, want %d and %d", c.why, worlds, cells, c.worlds, c.cells)
		}
	}
}

// The cases break the rules of the fragment in docs/lifted.md, one by one.
func TestNotLiftable(t *testing.T) {
	const header = "(declare-sort P 0) (declare-const x Real) (declare-fun h (P) Real) (declare-fun a (P) Bool) (declare-fun r (P P) Bool)\n"
	// steps returns a sum of eleven terms, with a threshold in each.
	steps := func(format string) (sum string) {
		for i := range 11 {
			sum += fmt.Sprintf(format, i)
		}
		return "(+ " + sum + ")"
	}
	for _, c := range []struct{ text, at, why string }{
		{"(declare-fun between (P P P) Bool)", "2:14", "more than two parameters"},
		{"(assert (forall ((p P) (q P))\n(forall ((s P)) (=> (r p q) (r q s)))))", "3:1", "more than two variables"},
		{"(assert (forall ((p P) (q P))\n(exists ((s P)) (and (r p s) (r s q)))))", "3:1", "more than two variables"},
		{"(assert (< 2\n(product ((p P)) (ite (a p) 2 1))))", "3:1", "inside a comparison"},
		{"(assert (forall ((p P) (q P))\n(=> (r p q) (< (h p) (h q)))))", "3:13", "tied to another individual"},
		{"(weight\n(product ((p P) (q P)) (h q)))", "3:1", "tied to another individual"},
		{"(assert\n(forall ((p P)) (=> (a p) (= x (h p)))))", "3:1", "an equality gives a value"},
		{"(weight (product ((p P) (q P)) " + steps("\n(ite (< (h p) %d) 1 2)") + "))", "13:6", "more than 10 conditions"},
		{"(weight (product ((p P)) (* (h p) " + steps("\n(ite (< x %d) (h p) 2)") + ")))", "2:9", "more than 10 conditions"},
		{"(weight\n(product ((p P)) (pow (pow (product ((q P)) (ite (r p q) 2 1)) 200) 200)))", "3:1", "too many"},
	} {
		err := work.Catch(func() { tableOf(t, header+c.text) })
		first, _, _ := strings.Cut(fmt.Sprint(err), "\n")
		if _, refused := errors.AsType[lifted.NotLiftable](err); !refused || !strings.HasPrefix(first, "m:"+c.at+": ") || !strings.Contains(first, c.why) {
			t.Errorf("%s:\n got %s\nwant %q at %s", c.text, first, c.why, c.at)
		}
	}
}

func encode(table *lifted.Table) []byte {
	var w wire.Writer
	table.Encode(&w)
	return w.Buf
}

func decode(data []byte, m *model.Model) (table *lifted.Table, err error) {
	err = work.Catch(func() {
		r := wire.NewReader(data)
		table = lifted.DecodeTable(r, m)
		work.Abandon(r.End())
	})
	return table, err
}

func TestTablesSurviveEncoding(t *testing.T) {
	for _, c := range counts {
		again, err := decode(encode(tableOf(t, c.text)), read(t, c.text))
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got, want := exactTotal(t, again, 5), c.count(5); !got.Equal(want) {
			t.Errorf("%s: got %v, want %v", c.name, got, want)
		}
	}
}

func TestDecodeRefusesDamage(t *testing.T) {
	m, data := read(t, smokers), encode(tableOf(t, smokers))
	for n := range data {
		if _, err := decode(data[:n], m); !errors.Is(err, wire.ErrMalformed) {
			t.Errorf("%d of %d bytes: got %v", n, len(data), err)
		}
	}
	if _, err := decode(data, model.New()); !errors.Is(err, wire.ErrMalformed) {
		t.Errorf("a cell of a population that the model lacks: got %v", err)
	}
}
