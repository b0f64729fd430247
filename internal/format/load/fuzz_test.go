package load

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/format/cdd"
	"github.com/xsdd-go/xsdd/internal/format/density"
	"github.com/xsdd-go/xsdd/internal/format/dimacs"
	"github.com/xsdd-go/xsdd/internal/format/minizinc"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

func FuzzSMTLIB(f *testing.F)   { fuzzReader(f, smtlib.Read, "../../../examples/*.smt2") }
func FuzzDensity(f *testing.F)  { fuzzReader(f, density.Read, "testdata/*.json") }
func FuzzMiniZinc(f *testing.F) { fuzzReader(f, minizinc.Read, "testdata/*.mzn") }
func FuzzDIMACS(f *testing.F)   { fuzzReader(f, dimacs.Read, "testdata/*.cnf") }
func FuzzCDD(f *testing.F)      { fuzzReader(f, cdd.Read, "testdata/*.[ie][nx][et]") }

// fuzzReader checks that read gives an error with a position, or a model that survives encoding.
// The seeds are the files that match pattern, and the texts of the tests that read accepts.
func fuzzReader(f *testing.F, read func(*source.File) (*model.Model, error), pattern string) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		f.Fatalf("no seeds match %s: %v", pattern, err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	for _, c := range slices.Concat(models, dialects) {
		if _, err := read(source.NewFile("m", []byte(c.text))); err == nil {
			f.Add([]byte(c.text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file := source.NewFile("m", data)
		for _, format := range formats {
			format.recognize(file)
		}
		m, err := read(file)
		var fault *source.Error
		if err == nil {
			if err := model.Decode(wire.NewReader(encode(m))).Err(); err != nil {
				t.Error(err)
			}
		} else if message := err.Error(); !errors.As(err, &fault) || !fault.Pos.IsValid() {
			t.Errorf("the error has no position: %s", message)
		}
	})
}
