package xsdd_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/model"
)

// triangle is uniform on 0 ≤ x ≤ y ≤ 8, so P(y ≤ k) is k²/64.
const triangle = "(declare-const x Real) (declare-const y Real) (assert (<= 0 x y 8))"

func compile(t testing.TB, text string) *xsdd.Compiled {
	t.Helper()
	m, err := xsdd.Parse("model", text)
	if err != nil {
		t.Fatal(err)
	}
	c, err := xsdd.Compile(t.Context(), m, xsdd.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func encoded(t *testing.T, c *xsdd.Compiled) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := c.Write(t.Context(), &file, xsdd.Options{}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestConcurrentQueries(t *testing.T) {
	reopened, err := xsdd.ReadCompiled("file", bytes.NewReader(encoded(t, compile(t, triangle))))
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for _, c := range []*xsdd.Compiled{compile(t, triangle), reopened} {
		for k := range int64(9) {
			group.Go(func() {
				queries := []model.Query{{Term: model.Le(c.Model().Lookup("y"), model.Int(k))}}
				r, err := c.Ask(t.Context(), queries, nil, xsdd.Options{})
				if err != nil {
					t.Error(err)
				} else if got, want := r.Answers[0].Value.Float64(), float64(k*k)/64; math.Abs(got-want) > 1e-12*want {
					t.Errorf("P(y ≤ %d) = %v, want %v", k, got, want)
				}
				if queries[0].Name != "" {
					t.Error("Ask changed the caller's query")
				}
			})
		}
	}
	group.Wait()
}

func TestDamagedFilesAreRefused(t *testing.T) {
	file := encoded(t, compile(t, triangle))
	for i := range file {
		if _, err := xsdd.ReadCompiled("file", bytes.NewReader(file[:i])); err == nil || errors.Is(err, xsdd.ErrFault) {
			t.Fatalf("cut at byte %d: error %v", i, err)
		}
		changed := bytes.Clone(file)
		changed[i] ^= 0x10
		if _, err := xsdd.ReadCompiled("file", bytes.NewReader(changed)); err == nil || errors.Is(err, xsdd.ErrFault) {
			t.Fatalf("byte %d changed: error %v", i, err)
		}
	}
}

func TestCancellationReturnsItsCause(t *testing.T) {
	c, folder, cause := compile(t, triangle), t.TempDir(), errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	_, compileErr := xsdd.Compile(ctx, c.Model(), xsdd.Options{})
	_, askErr := c.Ask(ctx, nil, nil, xsdd.Options{})
	saveErr := c.Save(ctx, filepath.Join(folder, "m.xsdd"), xsdd.Options{})
	for name, err := range map[string]error{"Compile": compileErr, "Ask": askErr, "Save": saveErr} {
		if !errors.Is(err, cause) {
			t.Errorf("%s: error %v, want %v", name, err, cause)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("Save left %v", left)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	c, path := compile(t, triangle), filepath.Join(t.TempDir(), "m.xsdd")
	if err := c.Save(t.Context(), path, xsdd.Options{}); err != nil {
		t.Fatal(err)
	}
	faulty := model.New()
	faulty.Assert(faulty.Real("x"))
	ask := func(term, given *model.Term) error {
		return errorOf(c.Ask(t.Context(), []model.Query{{Term: term}}, given, xsdd.Options{}))
	}
	for _, test := range []struct {
		name string
		err  error
		want string
	}{
		{"no model", errorOf(xsdd.Compile(t.Context(), nil, xsdd.Options{})), "nil"},
		{"a faulty model", errorOf(xsdd.Compile(t.Context(), faulty, xsdd.Options{})), "must be Bool"},
		{"a term over no model", errorOf(xsdd.ParseTerm(nil, "term", "true")), "nil"},
		{"a foreign variable", ask(model.New().Bool("b"), nil), "another model"},
		{"real evidence", ask(model.True(), model.Int(1)), "must be Bool"},
		{"Load of a compiled file", errorOf(xsdd.Load(path)), "this is a compiled model"},
		{"Open of a model", errorOf(xsdd.Open("examples/commute.smt2")), "not a compiled model"},
	} {
		if test.err == nil || errors.Is(test.err, xsdd.ErrFault) || !strings.Contains(test.err.Error(), test.want) {
			t.Errorf("%s: error %v, want one that says %q", test.name, test.err, test.want)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }
