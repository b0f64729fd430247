package main

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/xsdd-go/xsdd"
)

func TestAStoppedRunLeavesTheEstimatesThatItHas(t *testing.T) {
	m, err := xsdd.Parse("m.smt2", `(declare-const x Real) (declare-const y Real) (weight (* (uniform x 0 1) (uniform y 0 1)))
		(query (<= (* x y) 0.5) :named low) (query (< x 0.5) :given (= x 2) :named never) (expect (* x y))`)
	if err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	a := newApp(nil, nil, &stderr)
	a.limits.timeout = time.Nanosecond
	a.startPreview(m, m.Queries(), nil)
	for a.headline() == "" {
		time.Sleep(time.Millisecond)
	}
	a.explainStop(&stderr, statusError{errors.New("out of time"), statusLimit})
	if want := `\Athe best estimate so far, by sampling:\n  WMI +1\n  low +0\.8[45]\d* ± \S+\n  q3 +0\.2[45]\d* ± \S+\ntry --tolerance 0.001, `; !regexp.MustCompile(want).MatchString(stderr.String()) {
		t.Errorf("got\n%s", &stderr)
	}
}
