package load

import (
	"strings"
	"testing"
)

const people = "(declare-sort Person 0) (domain-size Person 1e9) (declare-const ann Person) (declare-fun h (Person) Real)\n"

func TestFirstOrderErrors(t *testing.T) {
	for text, want := range map[string]string{
		"(declare-sort Person 0)":                                 "2:15: the sort Person is already declared",
		"(declare-sort List 1)":                                   "a sort cannot have parameters",
		"(domain-size Person 2)":                                  "Person has the size 1000000000 already",
		"(domain-size Person 2.5)":                                "a whole number",
		"(domain-size Persn 2)":                                   "did you mean Person?",
		"(declare-fun f (Real) Real)":                             "not supported",
		"(declare-fun mother (Person) Person)":                    "must give Bool or Real",
		"(assert (forall ((x Real)) (< x 1)))":                    "2:21: expected a population",
		"(assert (forall () true))":                               "expected a variable",
		"(assert (forall ((p Person)) p))":                        "must be Bool, but is Person",
		"(assert (= ann 1))":                                      "must be Person, but is Real",
		"(assert (< (h 1) 1))":                                    "must be Person, but is Real",
		"(assert (exists ((p Person) (p Person)) true))":          "p is bound twice",
		"(assert (forall ((p Person)) true)) (expect (h p))":      "p is not declared",
		"(assert (forall ((p Person)) (! (< (h p) 1) :named n)))": "holds a bound variable",
		"(define-fun-rec f ((x Real)) Real (f x))":                "recursion is not supported",
		"(define-funs-rec ((f () Real) (g () Real)) ((+ g 1) f))": "recursion is not supported",
		"(define-funs-rec ((f () Real) (g () Real)) (1))":         "a body for each function",
	} {
		if _, err := Bytes("m", []byte(people+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestQueryFilesRepeatPopulations(t *testing.T) {
	m, err := Bytes("m", []byte(people))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Queries(m, "q", []byte(people+"(query (exists ((p Person)) (and (distinct p ann) (< (h p) 1))))")); err != nil {
		t.Error(err)
	}
	for _, text := range []string{
		"(declare-sort Pet 0)", "(domain-size Person 3)", "(declare-const bob Person)",
		"(declare-fun g (Person) Real)", "(declare-fun h (Person) Bool)",
	} {
		if _, err := Queries(m, "q", []byte(text)); err == nil || m.Err() != nil {
			t.Errorf("%s: got %v, and the model has %v", text, err, m.Err())
		}
	}
}

func TestRecursiveFormsWithoutRecursion(t *testing.T) {
	m, err := Bytes("m", []byte(`(define-funs-rec ((f ((x Real)) Real) (g ((x Real)) Real)) ((+ 1 ((_ g 0) x)) (* 2 x)))
		(define-fun-rec k ((x Real)) Real (f x)) (weight (k 3))`))
	if err != nil {
		t.Fatal(err)
	}
	if got := m.Weight().Number().String(); got != "7" {
		t.Errorf("got %s, want 7", got)
	}
}
