package query_test

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
)

// exactEngines returns those that take every polynomial model.
func exactEngines() []string {
	return slices.DeleteFunc(query.Engines(), func(name string) bool {
		return slices.Contains([]string{"xsdd-sample", "sampler", "lifted", "tables", "forest", "network", "fitted"}, name)
	})
}

func familyModel(t testing.TB, name string, n int) string {
	t.Helper()
	all := family.All()
	return all[slices.IndexFunc(all, func(f family.Family) bool { return f.Name == name })].Generate(n)
}

func solved(t testing.TB, text string, o solver.Options) query.Result {
	t.Helper()
	c := compiled(t, parse(t, text), o)
	result, err := c.Ask(t.Context(), o, c.Model().Queries(), nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return result
}

func TestEveryEngineAgreesWithBruteForce(t *testing.T) {
	for i, name := range exactEngines() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(8) {
				text := generate.Model(1000*uint64(i)+seed, generate.Config{Reals: 2, Bools: 2, Atoms: 4, Degree: 2, Signed: true, Equalities: true}).Text()
				checkAgainstOracle(t, text, solver.Options{Engine: name, Verify: true, Precision: solver.Precision{Exact: true}})
			}
		})
	}
}

func TestPartialAssignmentsSaveIntegrals(t *testing.T) {
	text := square + "(assert (or (< x 0.2) (< y 0.3) (< (+ x y) 0.9) (> (- x y) 0.4)))"
	pa, all := solved(t, text, solver.Options{Engine: "pa"}), solved(t, text, solver.Options{Engine: "allsmt"})
	if pa.Integrals >= all.Integrals || !pa.WMI.Agrees(all.WMI) {
		t.Errorf("pa gives %v with %d integrals, and allsmt %v with %d", pa.WMI, pa.Integrals, all.WMI, all.Integrals)
	}
}

// Without factorisation each region is integrated whole. On xor they double with
// each variable. On dual there is one for each pair, over all the pairs.
func TestFactorisationKeepsGrowthLinear(t *testing.T) {
	variablesIntegrated := func(name, engineName string, n int) int {
		result := solved(t, familyModel(t, name, n), solver.Options{Engine: engineName})
		if engineName == "xsdd" {
			return result.Integrals * len(parse(t, familyModel(t, name, n)).Vars())
		}
		return 2 * result.Integrals // it integrates at most a pair at a time
	}
	for name, least := range map[string]int{"dual": 4, "xor": 16} {
		if small, large := variablesIntegrated(name, "fxsdd", 4), variablesIntegrated(name, "fxsdd", 8); large > 2*small {
			t.Errorf("%s: fxsdd grows from %d to %d", name, small, large)
		}
		if small, large := variablesIntegrated(name, "xsdd", 4), variablesIntegrated(name, "xsdd", 8); large < least*small {
			t.Errorf("%s: xsdd grows only from %d to %d", name, small, large)
		}
	}
}

func TestQueriesIntegrateOnlyTheRegionsThatTheyCut(t *testing.T) {
	text := square + "(weight (ite (< x 0.25) 1 (ite (< x 0.5) 2 (ite (< x 0.75) 3 4))))"
	for _, name := range exactEngines()[2:] { // all but auto and fxsdd
		o := solver.Options{Engine: name}
		c := reopened(t, compiled(t, parse(t, text+"(query (< x 0.6))"), o), o)
		result, err := c.Ask(t.Context(), o, c.Model().Queries(), nil)
		if err != nil || result.Integrals != 1 || fraction(result.Answers[0]) != "21/50" {
			t.Errorf("%s: %+v, %v", name, result, err)
		}
	}
}

func TestSampledResultsLieWithinTheirErrors(t *testing.T) {
	for _, text := range smallModels(30) {
		if !hasMass(t, compiled(t, parse(t, text), solver.Options{})) {
			continue
		}
		got, want := solved(t, text, solver.Options{Engine: "xsdd-sample", Precision: solver.Precision{Samples: 2048}}), solved(t, text, solver.Options{})
		wanted := slices.Concat(want.Answers, []value.Value{want.WMI})
		for i, v := range append(got.Answers, got.WMI) {
			printed, _ := v.StandardError()
			sigma, _ := strconv.ParseFloat(printed, 64)
			if math.Abs(v.Float64()-wanted[i].Float64()) > 6*sigma+1e-12 {
				t.Errorf("result %d is %v ± %g, want %v\n%s", i, v, sigma, wanted[i], text)
			}
		}
	}
}

func TestFilesDoNotDependOnThreads(t *testing.T) {
	for _, name := range query.Engines()[:9] {
		var files [2][]byte
		for i, threads := range []int{1, 4} {
			o := solver.Options{Engine: name, Threads: threads}
			var err error
			if files[i], err = compiled(t, parse(t, familyModel(t, "snow", 4)), o).Encode(t.Context(), o); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(files[0], files[1]) {
			t.Errorf("%s: the files differ", name)
		}
	}
}

// Models on which the soak test once found the engines to disagree.
func TestSoakFindings(t *testing.T) {
	for text, want := range map[string]string{
		// The guard of the only label with y never holds, and y must still be integrated.
		`(declare-const x Real) (declare-const y Real) (assert (and (<= (- 1) x 2) (<= 0 y 3)))
		 (weight (ite (< x 0) (ite (xor (<= x 1) (< x 1)) (+ x y) 1) 2))`: "15",
	} {
		for _, name := range exactEngines() {
			if got := fraction(solved(t, text, solver.Options{Engine: name, Precision: solver.Precision{Exact: true}}).WMI); got != want {
				t.Errorf("%s gives %s, want %s\n%s", name, got, want, text)
			}
		}
	}
}
