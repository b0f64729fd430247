package convert_test

import (
	"math"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/convert"
)

func TestExponentialsAreKept(t *testing.T) {
	const (
		x       = "(declare-const x Real)"
		mixture = "(+ (normal x 1 2) (exponential x 3) (uniform x 0 4))" // three densities
	)
	for _, c := range []struct {
		write writer
		text  string
		want  float64
	}{
		{convert.SMTLIB, x + "(weight " + mixture + ")", 3},
		{convert.SMTLIB, x + "(define-fun w () Real " + mixture + ") (declare-const exp Bool) (declare-const normal Bool) (weight w)", 3 * 4},
		{convert.Density, x + "(weight (+ (exp (- (* x x))) (exponential x 3)))", math.Sqrt(math.Pi) + 1},
	} {
		text := written(t, c.write, parse(t, written(t, c.write, parse(t, c.text))))
		compiled, err := xsdd.Compile(t.Context(), parse(t, text), xsdd.Options{})
		if err != nil {
			t.Fatalf("%v\nin %s", err, text)
		}
		r, err := compiled.Ask(t.Context(), nil, nil, xsdd.Options{})
		if err != nil || math.Abs(r.WMI.Float64()-c.want) > 1e-10 {
			t.Errorf("got %v, %v, want %v from\n%s", r.WMI, err, c.want, text)
		}
	}
}

func TestDensityJSONRefusesNormal(t *testing.T) {
	_, err := convert.Density(parse(t, "(declare-const x Real) (weight (normal x 0 1))"))
	if err == nil || !strings.Contains(err.Error(), "cannot express normal") {
		t.Errorf("got %v", err)
	}
}
