package convert_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
)

const people = "(declare-sort |a person| 0) (domain-size |a person| 2) (declare-const ann |a person|)" +
	"(declare-fun a (|a person|) Bool) (declare-fun r (|a person| |a person|) Bool)\n"

func TestFirstOrderModels(t *testing.T) {
	for seed := range uint64(2 * generate.FirstOrderCycle) {
		roundTrip(t, convert.SMTLIB, generate.FirstOrder(seed, 2).Text())
	}
	if _, err := convert.Density(parse(t, people)); err == nil || !strings.Contains(err.Error(), "cannot express a population") {
		t.Errorf("got %v, want a refusal of the population", err)
	}
}

func TestSharingRespectsBinders(t *testing.T) {
	for _, text := range []string{
		"(assert (forall ((p P)) (let ((u (not (a p)))) (or u (exists ((q P)) (let ((v (xor u (r p q)))) (and v (or v (a q)))))))))",
		"(define-fun f ((p P) (c Bool)) Bool (exists ((q P)) (let ((u (or c (r p q))) (v (not c))) (and u (xor u v) v))))" +
			"(query (f ann (f ann (a ann)))) (query (forall ((p P)) (f p (a p))))",
		"(define-fun all ((c Bool)) Bool (forall ((q P)) (xor c (a q)))) (query (all (all (a ann))))",
		"(define-const boss P ann) (weight (product ((p P)) (let ((w (ite (= p boss) 2 3))) (* w w))))",
	} {
		if roundTrip(t, convert.SMTLIB, people+strings.ReplaceAll(text, "P", "|a person|")) == "refused" {
			t.Errorf("refused: %s", text)
		}
	}
	const steps = 60
	text := people + "(assert (forall ((p |a person|)) (let ((u0 (a p))) "
	for i := range steps {
		text += fmt.Sprintf("(let ((u%d (or u%d u%[2]d))) ", i+1, i)
	}
	text += fmt.Sprint("u", steps, strings.Repeat(")", steps+3))
	if got := written(t, convert.SMTLIB, parse(t, text)); len(got) > 3*len(text) {
		t.Errorf("%d bytes became %d", len(text), len(got))
	}
}
