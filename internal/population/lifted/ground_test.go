package lifted_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/model"
)

func TestGroundVariablesHaveTheNamesOfTheirIndividuals(t *testing.T) {
	m := read(t, `(declare-sort P 0) (declare-sort Pet 0) (declare-const ann P)
(declare-fun h (P) Real) (declare-fun owns (P Pet) Bool)
(declare-const s Bool) (declare-const |h(ann)| Real)`)
	for _, c := range []struct {
		sizes []int64
		want  string
	}{
		{[]int64{1, 0}, "s h(ann) h(ann)'"},
		{[]int64{2, 2}, "s h(ann) h(ann)' h(P#2) owns(ann,Pet#1) owns(ann,Pet#2) owns(P#2,Pet#1) owns(P#2,Pet#2)"},
	} {
		var names []string
		vars := lifted.NewGrounder(nil, m, c.sizes).Model.Vars()
		for _, v := range vars {
			names = append(names, v.Name)
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("at the sizes %v:\n got %s\nwant %s", c.sizes, got, c.want)
		}
		if h := vars[2]; h.Sort != model.Real || h.Pos.String() != "m:2:14" {
			t.Errorf("h of ann is %+v, want a real at the declaration of h", h)
		}
	}
}

func TestGroundingsHaveTheKnownCounts(t *testing.T) {
	for _, c := range counts {
		for n := c.least; n <= 2; n++ {
			ground := lifted.NewGrounder(nil, read(t, c.text), []int64{n}).Ground()
			compiled, err := query.Compile(t.Context(), ground, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			r, err := compiled.Ask(t.Context(), solver.Options{}, nil, nil)
			if got, _ := r.WMI.Exact(); err != nil || !got.Equal(c.count(n)) {
				t.Errorf("%s at size %d: got %v (error: %v), want %v", c.name, n, got, err, c.count(n))
			}
		}
	}
}

// Grounding has no fragment: 5 of the 2^9 relations on three individuals are equivalences, as 5 is the third Bell number.
func TestGroundingTakesThreeVariables(t *testing.T) {
	m := read(t, `(declare-sort P 0) (declare-fun r (P P) Bool)
		(assert (forall ((p P) (q P) (s P)) (and (r p p) (=> (r p q) (r p s) (r q s)))))`)
	if got := oracle.Integral(lifted.NewGrounder(nil, m, []int64{3}).Ground(), nil, 1).RatString(); got != "5" {
		t.Errorf("got %s, want 5", got)
	}
}

func TestEqualGroundTermsAreOnePointer(t *testing.T) {
	m := read(t, "(declare-sort P 0) (declare-const ann P) (declare-fun h (P) Real)")
	g := lifted.NewGrounder(nil, m, []int64{2})
	all, ann := g.Term(term(t, m, "(forall ((p P)) (< (h p) 1))")), g.Term(term(t, m, "(< (h ann) 1)"))
	if each := all.Args(); len(each) != 2 || each[0] != ann || each[1] == ann || ann == g.Term(term(t, m, "(< (h ann) 2)")) {
		t.Error("only the first of the two conjuncts should be the term about ann")
	}
	if g.Term(nil) != nil {
		t.Error("nil has a grounding")
	}
}

func TestReuseGroundsTermsForAnEarlierGrounding(t *testing.T) {
	m, sizes := read(t, "(declare-sort P 0) (declare-const s Bool) (declare-fun a (P) Bool)"), []int64{3}
	ground, later := lifted.NewGrounder(nil, m, sizes).Ground(), lifted.NewGrounder(nil, m, sizes)
	later.Reuse(ground)
	query := later.Term(term(t, m, "(and s (exists ((p P)) (a p)))"))
	if err := ground.Check(model.Query{Term: query}); err != nil {
		t.Fatal(err)
	}
	if got := oracle.Integral(ground, query, 1).RatString(); got != "7" {
		t.Errorf("got %s, want 2³ - 1", got)
	}
}

func TestGroundingLimits(t *testing.T) {
	for _, c := range []struct {
		text     string
		size     int64
		tooLarge bool
	}{
		{"(declare-const s Bool) (declare-fun a (P) Bool)", 20_000, false},
		{"(declare-fun a (P) Bool)", 20_001, true},
		{"(declare-fun r (P P) Bool)", lifted.MaxSize, true},
		{"(assert (forall ((p P)) (= p p)))", 2_000_001, true},
	} {
		m := read(t, "(declare-sort P 0)"+c.text)
		err := work.Catch(func() { lifted.NewGrounder(nil, m, []int64{c.size}).Ground() })
		if errors.Is(err, lifted.TooLarge{}) != c.tooLarge || (err != nil) != c.tooLarge || c.tooLarge && !strings.Contains(err.Error(), "20000 variables") {
			t.Errorf("%s at size %d: got %v", c.text, c.size, err)
		}
	}
}

func TestFaultsOfAGroundTermHaveItsPosition(t *testing.T) {
	m := read(t, "(declare-sort P 0) (declare-fun h (P) Real)\n(weight (product ((p P)) (pow (h p) 6000)))")
	err := work.Catch(func() { lifted.NewGrounder(nil, m, []int64{2}).Ground() })
	if want := "m:2:9: once it is grounded, the degree is past the limit"; !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
