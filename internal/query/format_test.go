package query_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/store"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
)

var addSamples = flag.Bool("add-samples", false, "write the sample files that are missing; one that was released must never change")

// A sample NAME.ENGINE.xsdd must open, and answer as the model NAME.smt2 beside it does today, also once it is saved again.
func TestSamplesOfEveryFormatOpen(t *testing.T) {
	for _, sample := range []string{
		"format-1/stop.fxsdd", "format-1/stop.sae", "format-1/slope.sae", "format-1/score.auto", "format-1/fleet.lifted",
		"format-2/stock.auto", "format-2/faults.tables", "format-2/fleet.lifted", "format-2/drift.auto", "format-2/spares.auto", "format-2/dice.auto", "format-2/disc.auto",
		"format-2/votes.forest", "format-2/layers.network",
		"format-3/stock.auto", "format-3/posts.auto",
	} {
		stem, name, _ := strings.Cut(sample, ".")
		text, err := os.ReadFile(filepath.Join("../../testdata", stem+".smt2"))
		if err != nil {
			t.Fatal(err)
		}
		path := filepath.Join("../../testdata", sample+".xsdd")
		data, err := os.ReadFile(path)
		if err != nil && *addSamples {
			o := solver.Options{Engine: name}
			payload, _ := compiled(t, parse(t, string(text)), o).Encode(t.Context(), o)
			data = store.Frame(payload)
			err = os.WriteFile(path, data, 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
		payload, version, err := store.Unframe(data)
		if err != nil {
			t.Fatal(err)
		}
		c, err := query.Decode(payload, version)
		if err != nil {
			t.Fatal(err)
		}
		want := solved(t, string(text), solver.Options{})
		for _, c := range []*query.Compiled{c, reopened(t, c, solver.Options{})} {
			got, err := c.Ask(t.Context(), solver.Options{}, c.Model().Queries(), nil)
			if err != nil || len(got.Answers) != len(want.Answers) || !got.WMI.Agrees(want.WMI) {
				t.Fatalf("%s: got %v, %v; want %v", sample, got, err, want)
			}
			for i, answer := range got.Answers {
				if !answer.Agrees(want.Answers[i]) {
					t.Errorf("%s: answer %d is %v, want %v", sample, i+1, answer, want.Answers[i])
				}
			}
		}
	}
}
