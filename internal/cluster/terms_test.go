package cluster

import (
	"math/big"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/polytopes"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

func TestPartsShareTheTermsOfOnePolytope(t *testing.T) {
	const parts = 3
	m, err := load.Bytes("m", []byte(polytopes.Birkhoff(5).Ine()))
	check(t, err)
	text, err := convert.SMTLIB(m)
	check(t, err)
	// Permuting rows and columns leaves the polytope as it is.
	m = parse(t, string(text)+"(query (or (> x1 x2) (> x1 x3))) (expect (+ x1 x2) :given (> x1 x2))")
	want := []value.Value{value.Of(symbolic.Frac(2, 3)), value.Of(symbolic.Frac(2, 5))}
	volume := value.Of(symbolic.FromBig(big.NewInt(4718075), new(big.Int).MulRange(1, 16)))
	p, err := Split(t.Context(), solver.Options{}, m, parts, t.TempDir())
	check(t, err)
	check(t, p.Write(t.Context(), "xsdd"))
	f, err := Open(p.Home)
	if check(t, err); len(f.Parts) != parts || !f.Options.Terms {
		t.Fatalf("%d parts, with the options %+v", len(f.Parts), f.Options)
	}
	for _, exact := range []bool{false, true} {
		for k := range parts {
			r, _, err := f.Solve(t.Context(), k, 0, exact)
			check(t, err)
			check(t, f.Save(r))
			if _, err := f.Merge(false); exact && k+1 < parts && err == nil {
				t.Error("exact and inexact shares were added up")
			}
		}
		r, err := f.Merge(exact)
		check(t, err)
		if _, isExact := r.WMI.Exact(); isExact != exact || !r.WMI.Agrees(volume) || !r.Answers[0].Agrees(want[0]) || !r.Answers[1].Agrees(want[1]) {
			t.Errorf("exact=%v: got %v and %v", exact, r.WMI, r.Answers)
		}
	}
}
