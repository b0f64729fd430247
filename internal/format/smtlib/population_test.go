package smtlib_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

const people = "(declare-sort Person 0) (domain-size Person 1e9) (declare-const ann Person) " +
	"(declare-fun h (Person) Real) (declare-fun knows (Person Person) Bool)\n"

func TestPopulationsAndAttributes(t *testing.T) {
	m := read(t, people+"(declare-sort Pet) (declare-fun bob () Person) (declare-fun owns (Person Pet) Bool) (domain-size Person 1000000000)")
	person, pet, owns := m.Populations()[0], m.Populations()[1], m.Attributes()[2]
	if person.Size != 1e9 || !slices.Equal(person.Named, []string{"ann", "bob"}) || pet.Size != -1 || pet.Pos.String() != "m:2:15" {
		t.Errorf("the populations are %+v", m.Populations())
	}
	if owns.Sort != model.Bool || !slices.Equal(owns.Params, []model.Sort{person.Sort, pet.Sort}) || len(m.Vars()) != 0 {
		t.Errorf("owns is %+v, and the variables are %v", owns, m.Vars())
	}
}

// The expected terms follow from the comments on model.Exists and model.Eq.
func TestBinders(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"(assert (forall ((p Person) (q Person)) (knows q p)))", "(forall p0 (forall p1 (knows p1 p0)))"},
		{"(assert (exists ((p Person)) (knows p ann)))", "(not (forall p0 (not (knows p0 ann))))"},
		{"(weight (product ((p Person)) (ite (= p ann) 2 (h p))))", "weight (product p0 (ite (same p0 ann) 2 (h p0)))"},
		{"(assert (forall ((p Person)) (distinct p ann)))", "(forall p0 (not (same p0 ann)))"},
		{"(assert (forall ((p Person)) (and (forall ((p Person)) (knows p p)) (knows p p))))", "(forall p0 (and (forall p1 (knows p1 p1)) (knows p0 p0)))"},
		{"(assert (and (forall ((ann Person)) (knows ann ann)) (knows ann ann)))", "(and (forall p0 (knows p0 p0)) (knows ann ann))"},
		{"(define-fun known ((p Person)) Bool (forall ((q Person)) (knows q p))) (assert (forall ((q Person)) (known q)))", "(forall p0 (forall p1 (knows p1 p0)))"},
		{"(assert (forall ((p Person)) (< (h p) (! (h ann) :named top)))) (expect top)", "(forall p0 (< (h p0) (h ann))); ? (h ann)"},
	} {
		if m := read(t, people+c.text); describe(m, m.Queries()) != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.text, describe(m, m.Queries()), c.want)
		}
	}
}

// The reason why a model cannot be lifted points at these.
func TestFirstOrderTermsHavePositions(t *testing.T) {
	m := read(t, people+"(assert (exists ((p Person))\n(< (abs (h p)) 1)))")
	forall := m.Support()[0].Args()[0]
	less := forall.Args()[1].Args()[0]
	abs := less.Args()[0]
	if got, want := fmt.Sprint(forall.Pos(), less.Pos(), abs.Args()[0].Pos(), abs.Args()[1].Pos()), "m:2:9 m:3:1 m:3:4 m:3:9"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFirstOrderErrors(t *testing.T) {
	var sorts strings.Builder
	for i := range 29 {
		fmt.Fprintf(&sorts, "(declare-sort S%d 0)", i)
	}
	checkFaults(t, people, []fault{
		{"(declare-sort Person 0)", "2:15", "the sort Person is already declared"},
		{"(declare-sort Int 0)", "2:15", "already declared"},
		{"(declare-sort List 1)", "2:20", "a sort cannot have parameters"},
		{sorts.String() + "\n(declare-sort Last 0)", "3:15", "limit of 30"},
		{"(domain-size Person 2)", "2:21", "Person has the size 1000000000 already"},
		{"(domain-size Person 2.5)", "2:21", "a whole number"},
		{"(domain-size Persn 2)", "2:14", "did you mean Person?"},
		{"(declare-fun f (Real) Real)", "2:17", "not supported"},
		{"(declare-fun mother (Person) Person)", "2:14", "must give Bool or Real"},
		{"(declare-fun h (Person) Real)", "2:14", "already declared, at m:1:90"},
		{"(assert (forall ((x Real)) (< x 1)))", "2:21", "expected a population"},
		{"(assert (forall () true))", "2:18", "expected a variable"},
		{"(assert (forall ((p Person)) p))", "2:30", "must be Bool, but is Person"},
		{"(weight (product ((p Person)) true))", "2:31", "must be Real, but is Bool"},
		{"(assert (= ann 1))", "2:16", "must be Person, but is Real"},
		{"(assert (< (h 1) 1))", "2:15", "must be Person, but is Real"},
		{"(weight (h (ite true ann ann)))", "2:12", "cannot be individuals"},
		{"(weight (h anne))", "2:12", "did you mean ann?"},
		{"(assert (exists ((p Person) (p Person)) true))", "2:9", "p is bound twice"},
		{"(assert (forall ((p Person)) true)) (expect (h p))", "2:48", "p is not declared"},
		{"(assert (forall ((p Person)) (! (< (h p) 1) :named n)))", "2:52", "holds a bound variable"},
	})
}

func TestQueryFilesRepeatPopulations(t *testing.T) {
	m := read(t, people)
	before := encode(m)
	if queries, err := smtlib.ReadQueries(m, file(people+"(expect (h ann))")); err != nil || describe(m, queries) != "? (h ann)" {
		t.Errorf("got %s, %v", describe(m, queries), err)
	}
	for _, f := range []fault{
		{"(declare-sort Pet 0)", "1:15", "cannot add one"},
		{"(domain-size Person 3)", "1:21", "cannot change the size"},
		{"(declare-const bob Person)", "1:16", "cannot add one"},
		{"(declare-fun g (Person) Real)", "1:14", "cannot add one"},
		{"(declare-fun h (Person) Bool)", "1:14", "other sorts"},
		{"(declare-fun knows (Person) Bool)", "1:14", "other sorts"},
	} {
		_, err := smtlib.ReadQueries(m, file(f.text))
		f.check(t, err)
	}
	_, err := smtlib.ReadTerm(m, file("ann"))
	fault{"ann", "1:1", "must be Bool or Real, but is Person"}.check(t, err)
	if m.Err() != nil || !bytes.Equal(before, encode(m)) {
		t.Errorf("the model has changed: %v", m.Err())
	}
}
