package lifted_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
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

// lift returns the integral of m times a term, given evidence, with one size for all its populations.
func lift(t *testing.T, m *model.Model, size int64, times, given *model.Term) (integral *lifted.Integral, err error) {
	err = solver.Serve(t.Context(), solver.Options{Precision: solver.Precision{Exact: true}}, nil, func(r solver.Request) error {
		integral = lifted.NewLifter(r, plan.New(plan.Auto), m, slices.Repeat([]int64{size}, len(m.Populations()))).Integral(times, given)
		return nil
	})
	return integral, err
}

func tableOf(t *testing.T, text string) *lifted.Table {
	t.Helper()
	integral, err := lift(t, read(t, text), 9, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return integral.Table()
}

func exactTotal(t *testing.T, table *lifted.Table, sizes ...int64) symbolic.Rat {
	t.Helper()
	total, exact := table.Total(nil, sizes, true).Exact()
	if !exact {
		t.Fatalf("the total at the sizes %v is not exact", sizes)
	}
	return total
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
		{"", "(forall ((p P)) (= (h p) 1/2))", "1/16"},
		{"(sum ((p P)) (h p))", "", "256/3"},                      // 4 · 64/3
		{"(= 1 (sum ((p P)) (ite (< (h p) 1) 1 0)))", "", "27/4"}, // 4 · 1/2 · (3/2)³
	} {
		integral, err := lift(t, m, 4, term(t, m, c.times), term(t, m, c.given))
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := integral.Total().Exact(); got.String() != c.want {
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
		{"(assert (< 2\n(sum ((p P)) (h p))))", "3:1", "choices between numbers"},
		{"(assert (forall ((p P)) (< 2\n(sum ((q P)) (ite (r p q) 1 0)))))", "3:1", "bound around it"},
		{"(weight\n(product ((p P)) (pow (pow (product ((q P)) (ite (r p q) 2 1)) 200) 200)))", "3:1", "too many"},
	} {
		_, err := lift(t, read(t, header+c.text), 9, nil, nil)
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
