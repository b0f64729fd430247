package smtlib_test

import (
	"testing"

	"github.com/xsdd-go/xsdd/internal/testing/readtest"
)

const line = "(declare-const x Real) (assert (<= 0 x 8))\n"

func TestPushAndPop(t *testing.T) {
	for _, c := range [][2]string{
		{"(push) (assert (< x 1))", "1"},
		{"(push 1) (assert (< x 1)) (check-sat) (pop 1) (assert (< x 5))", "5"},
		{"(push) (assert (< x 6)) (push) (assert (< x 1)) (pop) (assert (> x 2))", "4"},
		{"(push) (assert (< x 6)) (push) (assert (< x 1)) (pop 2)", "8"},
		{"(push 2) (assert (< x 1)) (pop) (assert (< x 3))", "3"},
		{"(push 2) (assert (< x 1)) (pop) (assert (< x 3)) (pop) (assert (< x 7))", "7"},
		{"(push 0) (assert (< x 2)) (pop 0) (push) (weight 5) (pop) (weight 3)", "6"},
		{"(push) (declare-const y Real) (define-const c Real 1) (pop) (declare-const y Bool) (define-const c Real 2) (weight c)", "32"},
		{"(set-option :global-declarations true) (push) (declare-const y Bool) (assert y) (pop)", "16"},
		{`(push) (echo "(pop)") ; (pop)` + "\n(assert (< x 1))", "1"},
	} {
		readtest.WMI(t, line+c[0], c[1])
	}
	readtest.Refused(t, line+"(push) (pop 2)", "2:9", "more levels than were pushed")
	readtest.Refused(t, line+"(push -1)", "2:7", "number of levels")
	readtest.Refused(t, line+"(push) (expect x) (pop)", "2:9", "would drop this expect")
	readtest.Refused(t, line+"(push) (declare-const y Bool) (pop) (assert y)", "2:45", "not declared")
	readtest.Refused(t, line+"(push) (assert (< x 1) (pop)", "2:8", "never closed")
}

func TestNamesOfSortsAndQualifiedTerms(t *testing.T) {
	for _, c := range [][2]string{
		{"(define-sort N () Int) (define-sort M () N) (declare-const k M) (assert (<= 1 k 3))", "24"},
		{"(declare-sort P 0) (define-sort Q () P) (domain-size Q 2) (declare-fun s (Q) Bool) (assert (exists ((p Q)) (s p)))", "24"},
		{"(define-sort R () Real) (define-fun f ((u R)) R (* 2 u)) (assert (< ((as f R) (as x Real)) (as 3 Int)))", "3/2"},
		{"(define-fun as ((u Real) (v Real)) Bool (< u v)) (assert (as x 2))", "2"},
		{"(define-funs-rec ((f ((g Real)) Real) (g ((u Real)) Real)) ((+ g 1) (f u))) (assert (< (g x) 3))", "2"},
	} {
		readtest.WMI(t, line+c[0], c[1])
	}
	readtest.Refused(t, line+"(assert (as x Bool))", "2:15", "is Real, not Bool")
	readtest.Refused(t, line+"(assert ((as < Real) x 1))", "2:16", "is Bool, not Real")
	readtest.Refused(t, line+"(define-sort S (T) T)", "2:17", "cannot have parameters")
	readtest.Refused(t, line+"(define-sort Real () Bool)", "2:14", "already declared")
	readtest.Refused(t, line+"(define-sort S () Bool) (declare-sort S 0)", "2:39", "already declared")
}

// Each text is in the form that its tool prints for one model: 0 ≤ x ≤ 2, −1/2 ≤ y ≤ 1, and b or x + y ≤ 1/3.
func TestWhatOtherToolsPrint(t *testing.T) {
	const declarations = "(declare-fun x () Real) (declare-fun y () Real) (declare-fun b () Bool)\n"
	for tool, text := range map[string]string{
		"z3 5.5, after a check": declarations + `(assert (>= x 0.0)) (assert (<= x 2.0)) (assert (>= y (- (/ 1.0 2.0)))) (assert (<= y 1.0))
			(assert (or b (>= (/ 1.0 3.0) (+ x y))))
			(model-add b () Bool false) (model-add z3name!0 () Real 0.0) (model-del k!1) (model-add x () Real (/ 7.0 4.0))`,
		"cvc5 1.4": declarations + `(assert (and (>= x 0.0) (<= x 2.0) (>= y (/ (- 1) 2)) (<= y 1.0)
			(let ((_let_1 (+ x y))) (or b (>= (/ 1 3) _let_1) (< _let_1 (- 3.0))))))`,
		"pySMT 0.9.6": "(set-logic QF_LRA)" + declarations + `(assert (let ((.def_0 (+ x y))) (let ((.def_1 (<= .def_0 (/ 1 3))))
			(let ((.def_2 (and (<= 0.0 x) (<= x 2.0) (<= (- (/ 1 2)) y) (<= y 1.0) (or b .def_1)))) .def_2)))) (check-sat)`,
	} {
		t.Run(tool, func(t *testing.T) { readtest.WMI(t, text, "241/72") }) // 3 + (5/6)²/2
	}
}
