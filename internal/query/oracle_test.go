package query_test

import (
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

var exactly = solver.Options{Precision: solver.Precision{Exact: true}}

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := load.Bytes("model.smt2", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return m
}

func compiled(t testing.TB, m *model.Model, o solver.Options) *query.Compiled {
	t.Helper()
	c, err := query.Compile(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func reopened(t testing.TB, c *query.Compiled, o solver.Options) *query.Compiled {
	t.Helper()
	payload, err := c.Encode(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if c, err = query.Decode(payload, 0); err != nil {
		t.Fatal(err)
	}
	return c
}

func fraction(v value.Value) string {
	if r, ok := v.Exact(); ok {
		return r.String()
	}
	return "about " + v.String()
}

// checkAgainstOracle compares the integral and every answer, before and after saving, with brute force.
func checkAgainstOracle(t *testing.T, text string, o solver.Options) {
	t.Helper()
	defer func() {
		if t.Failed() {
			t.Log(text)
		}
	}()
	m := parse(t, text)
	total := oracle.Integral(m, nil, generate.Bound)
	var want []string
	for _, q := range m.Queries() {
		if total.Sign() != 0 {
			part := oracle.Integral(m, q.Term, generate.Bound)
			want = append(want, part.Quo(part, total).RatString())
		}
	}
	fresh := compiled(t, m, o)
	for _, c := range []*query.Compiled{fresh, reopened(t, fresh, o)} {
		result, err := c.Ask(t.Context(), o, c.Model().Queries()[:len(want)], nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := fraction(result.WMI); got != total.RatString() {
			t.Fatalf("the integral is %s, want %s", got, total.RatString())
		}
		for i, answer := range result.Answers {
			if got := fraction(answer); got != want[i] {
				t.Fatalf("answer %d is %s, want %s", i+1, got, want[i])
			}
		}
	}
}

func TestGeneratedModelsAgreeWithBruteForce(t *testing.T) {
	for name, run := range map[string]struct {
		seeds  uint64
		config generate.Config
	}{
		"two reals":   {120, generate.Config{Reals: 2, Bools: 3, Atoms: 5, Degree: 3, Signed: true}},
		"equalities":  {120, generate.Config{Reals: 2, Bools: 2, Atoms: 4, Degree: 2, Signed: true, Equalities: true}},
		"three reals": {15, generate.Config{Reals: 3, Bools: 2, Atoms: 3, Degree: 2, Equalities: true}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range run.seeds {
				checkAgainstOracle(t, generate.Model(seed, run.config).Text(), exactly)
			}
		})
	}
}
