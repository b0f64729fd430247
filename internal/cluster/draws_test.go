package cluster

import (
	"math"
	"strconv"
	"testing"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

func TestSharedDrawsMeetTheToleranceAndKeepABound(t *testing.T) {
	const parts, tolerance = 40, 1e-3
	m := parse(t, `(declare-const x Real) (declare-const y Real) (weight (* 3 (normal x 0 1) (normal y 0 1)))
		(define-fun r () Real (+ (* x x) (* y y)))
		(query (> r 2)) (expect r :given (> r 2)) (query (< r (* x y)))`)
	p, err := Split(t.Context(), solver.Options{Precision: solver.Precision{Tolerance: tolerance, Samples: 1 << 16}}, m, parts, t.TempDir())
	check(t, err)
	check(t, p.Write(t.Context(), "xsdd"))
	f, err := Open(p.Home)
	check(t, err)
	for k := range parts {
		r, _, err := f.Solve(t.Context(), k, 0, false)
		check(t, err)
		check(t, f.Save(r))
	}
	r, err := f.Merge(false)
	check(t, err)
	for i, want := range []float64{math.Exp(-1), 4, 0} {
		text, _ := r.Answers[i].StandardError()
		spread, _ := strconv.ParseFloat(text, 64)
		if got := r.Answers[i].Float64(); math.Abs(got-want) > value.Sigmas*spread || want > 0 && spread > tolerance*want {
			t.Errorf("answer %d is %v ± %s, want %v", i+1, got, text, want)
		}
	}
	if math.Abs(r.WMI.Float64()-3) > 1e-9 {
		t.Errorf("the integral is %v", r.WMI)
	}
}
