package soak_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/testing/soak"
)

func TestEnginesAndLoweringsAgree(t *testing.T) {
	for _, suite := range soak.Suites() {
		models, checked := uint64(200), uint64(0)
		if suite.Name == "series" || suite.Name == "forests" || suite.Name == "populations" { // their references are slow
			models = 30
		}
		suite.Run(t.Context(), 0, models, func(f *soak.Failure) {
			if checked++; f != nil {
				t.Error(f)
			}
		})
		if checked != models {
			t.Errorf("%s: %d models were checked, want %d", suite.Name, checked, models)
		}
	}
}

func TestMostOfACensusIsLifted(t *testing.T) {
	sum := 0.0
	for seed := range uint64(10) {
		share, err := soak.Lifted(t.Context(), generate.Census(100+seed).Text())
		if sum += share; err != nil {
			t.Error(err)
		}
	}
	if sum < 5 {
		t.Errorf("only %.0f%% of the questions were lifted", 10*sum)
	}
}

func integral(ctx context.Context, text string) string {
	m, err := xsdd.Parse("model.smt2", text)
	if err != nil {
		return ""
	}
	c, err := xsdd.Compile(ctx, m, xsdd.Options{Exact: true})
	if err != nil {
		return ""
	}
	result, _ := c.Ask(ctx, nil, nil, xsdd.Options{Exact: true})
	return result.WMI.String()
}

func TestAPlantedFaultShrinksToASmallModel(t *testing.T) {
	planted := errors.New("an engine that takes or for and disagrees")
	check := func(ctx context.Context, text string) error {
		if integral(ctx, text) != integral(ctx, strings.ReplaceAll(text, "(or ", "(and ")) {
			return planted
		}
		return nil
	}
	found := 0
	soak.Suite{Model: soak.Model, Check: check}.Run(t.Context(), 0, 30, func(f *soak.Failure) {
		if f == nil {
			return
		}
		found++
		if !errors.Is(f.Err, planted) || check(t.Context(), f.Model) == nil {
			t.Errorf("the fault is lost in %v", f)
		}
		if strings.Count(f.Model, "(or ") > 2 || 2*len(f.Model) > len(soak.Model(f.Seed).Text()) {
			t.Errorf("the model is not small in %v", f)
		}
	})
	if found == 0 {
		t.Error("the fault was not found")
	}
}

func TestFittedErrorsHoldFarFromTheOrigin(t *testing.T) {
	for name, text := range map[string]string{
		"a floor under a power": `(declare-const y Real) (declare-const z Real) (define-fun x () Real (- y 1.7e15))
			(assert (or (and (<= -2 (+ x z) 1) (<= -2 (- x z) 2)) (and (<= 0 (+ x z) 1) (<= -3 (- x z) 0))))
			(weight (max x 1))`,
		"a double zero": `(declare-const y Real) (declare-const b Bool) (define-fun x () Real (/ y 1.7e-12))
			(assert (and (<= -2 x 4) (=> b (<= x 0))))
			(weight (* (+ 3 (ite b (+ (* 3 x) 1) x)) (- x 1))) (expect (* x x))`,
		"a hump beyond a zero": `(declare-const a Real) (declare-const b Real)
			(define-fun x () Real (/ (- a 17) 1e-15)) (define-fun y () Real (/ b 1.7e-15))
			(assert (and (<= 0 (+ x y) 2) (< -1 (- x y)) (< x 3)))
			(weight (pow x 2)) (expect (* x y))`,
		"a long logarithm": `(declare-const y Real) (declare-const z Real) (define-fun x () Real (/ y 1e-15))
			(assert (and (<= -4 x 2) (< 0 z) (<= z 1))) (weight (pow (min (* 3 x) x) 3))`,
		"a slope that seems level": `(declare-const x Real) (declare-const y Real) (declare-const w Real) (declare-const z Real) (declare-const b Bool)
			(assert (<= -1 x)) (assert (<= 0 y 3)) (assert (<= -1 (/ w 3e15))) (assert (<= (- 3 (* 2 z)) 1))
			(assert (=> b (= y x))) (assert (=> b (= (- z) (- (/ w 3e15) y)))) (assert (< (+ x (/ w 3e15)) (- z)))`,
		"a kink in a wide box": `(declare-const x Real) (declare-const y Real) (declare-const z Real)
			(assert (and (<= 0 x 3) (<= -2 (+ (- y 1e15) z) 2) (<= -1 (- y 1e15 z) 1)))
			(weight (pow (+ (* 3 x) z) 2))`,
	} {
		if err := soak.CompareFitted(t.Context(), text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for name, text := range map[string]string{
		"a flat tail": `(declare-const a Real) (declare-const b Real) (declare-const c Real)
			(weight (* (exponential (- a 3) 1.7e-16) (exponential b 6.8e14) (exponential (+ c 1e3) 10/17)))
			(query (< (+ (/ (- a 3) 10) (/ b 2.5)) (/ (+ c 1e3) 1.7)))
			(expect (* (/ 1.7e-15 (+ 1.7e-15 1)) (/ 1.7e15 (+ 1.7e15 1))))`,
		"a square beside a far larger constant": `(declare-const a Real) (declare-const b Real) (declare-const c Real)
			(declare-const d Real) (declare-const e Real) (declare-const f Real)
			(weight (* (normal a 1e-4 1.7e-3) (uniform b -74.99 75.01) (uniform c -8999999999999999.99 9000000000000000.01)
				(normal d 0 6.25e-14) (uniform e -1.699999999999997 1.700000000000003) (normal f 0 1e15)))
			(expect (pow (+ (/ (- a 1e-4) 1.7e-3) (/ (- b 0.01) 30) (/ (- c 0.01) 3) (/ d 2.5) (/ (- e 3e-15) 1.7) f) 2))
			(expect (+ 4e30 41/12 6.25e-28))`,
		"a sharp edge": `(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const d Real)
			(weight (* (normal a -1.7e-3 2.5) (uniform b -1700000000000000.025 1699999999999999.975) (normal c 1.7e12 1e15) (uniform d -4.2 -0.8)))
			(define-fun other () Real (+ (/ (- c 1.7e12) 1e15) (/ (+ d 2.5) 1e-15)))
			(query (> (+ (/ (+ a 1.7e-3) 2.5) b 0.025) (max other other)))
			(expect 1/2)`,
	} {
		if err := soak.CompareClosedForm(t.Context(), text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestEnginesAgreeWhereASubstitutionLeavesNothing(t *testing.T) {
	const text = `(declare-const x Real) (declare-const y Real)
		(assert (and (< 0 x) (=> (< (- y) 1) (< x 1))))
		(assert (or (>= y 1) (not (=> (>= y 0.5) (> x 0.5)))))
		(assert (ite (> -4 0) (< 0 y) (= y (- x 2))))
		(weight y)`
	if err := soak.Compare(t.Context(), text); err != nil {
		t.Error(err)
	}
}

// The mass at t = 1 lies on a jump of each member's weight.
func TestLiftingKeepsTheValueAtAJump(t *testing.T) {
	const text = `(declare-sort P) (domain-size P 3) (declare-fun h (P) Real) (declare-const t Real) (declare-const fixed Bool)
		(assert (=> fixed (= t 1)))
		(weight (* (triangular t 0 1 2) (product ((p P)) (* t (normal (h p) 2 1))) (exp (sum ((p P)) (ite (< (h p) t) 1 -1)))))
		(query (exists ((p P)) (< (h p) t)) :given (forall ((p P)) (= (h p) 1)))`
	if share, err := soak.Lifted(t.Context(), text); err != nil || share < 1 {
		t.Errorf("%.0f%% was lifted: %v", 100*share, err)
	}
}

func TestLiftingASharedEventWithNoMass(t *testing.T) {
	const text = `(declare-sort P) (domain-size P 3) (declare-const ann P) (declare-fun h (P) Real) (declare-const t Real)
		(assert (<= 0 t 2)) (weight (product ((p P)) (gamma (h p) 2.5 2)))
		(expect (max 1 (sum ((p P)) (ite (<= (h p) 1) 1 -1))) :given (> 1/2 (sum ((p P)) (ite (< (h p) t) 1 0))))`
	if _, err := soak.Lifted(t.Context(), text); err != nil {
		t.Error(err)
	}
}

func TestTheSamplerKeepsASliverAtTheEndOfARay(t *testing.T) {
	const text = `(declare-const x Real) (declare-const y Real) (define-fun z () Real (/ (- y 1.7) 2.5e-15))
		(assert (< z 6)) (assert (or (> x 1) (= z 1)))
		(weight (* (ite (< x 4) 1 0) (ite (< (abs z) 2) 1 0)))`
	if err := soak.CompareSampler(t.Context(), text); err != nil {
		t.Error(err)
	}
}

func TestTheSamplerDoesNotMeasureTheMarginOfATie(t *testing.T) {
	for name, text := range map[string]string{
		"an impossible event": `(declare-const x Real) (declare-const y Real) (declare-const z Real)
			(assert (and (< 0 x 3) (<= 1 y 2) (< z 2) (not (and (<= (min x y) 2) (> (- (* 2 y) (* 2 z)) -1)))))
			(query (> (- (* 2 y) (* 2 z)) -1))`,
		"a boundary": `(declare-const x Real) (declare-const y Real) (declare-const z Real)
			(assert (and (<= x 2) (< (abs y) 1) (<= -4 z 3) (<= (+ (* 2 y) (* -2 x)) 0)))
			(query (xor true (> (+ (* -6 y) (* 6 x)) 0)))`,
		"a thinner region": `(declare-const b Bool) (declare-const y Real) (declare-const z Real) (define-fun x () Real (/ (- y 1) 1e-15))
			(assert (and (<= (+ x (max 0 (- x))) 1) (<= 2 z) (<= (- z (* (ite b 0.5 2) x)) 0.5)))`,
	} {
		if err := soak.CompareSampler(t.Context(), text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAnInfiniteSumGoesOnPastARoot(t *testing.T) {
	const text = `(declare-const k0 Int) (declare-const k1 Int) (declare-const x Real)
		(assert (<= 0 x 1)) (assert (< (+ k1 x) 11))
		(weight (* (geometric k0 9/10) (pow k0 3) (geometric k1 9/10)))
		(expect (to_int (- k0 2 (* 6 k1) x)))`
	if err := soak.CompareSeries(t.Context(), text); err != nil {
		t.Error(err)
	}
}

func TestLiftingAsksOfACellThatIsEmpty(t *testing.T) {
	const text = `(declare-sort P) (domain-size P 2) (declare-const ann P) (declare-const bob P)
		(declare-fun a (P) Bool) (declare-fun b (P) Bool)
		(assert (= (> (sum ((p P)) (ite (a p) 1 -1)) (sum ((p P)) (ite (a p) 1 -1))) (= (not (a ann)) (a ann))))
		(expect (sum ((p P)) (ite (b p) 1/2 2)) :given (a bob))`
	if _, err := soak.Lifted(t.Context(), text); err != nil {
		t.Error(err)
	}
}
