package xsdd_test

import (
	"bytes"
	"fmt"
	"math"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/model"
)

type spelt struct {
	name  string
	model *model.Model
}

// spellings returns a model as it is, and then in every spelling that must not matter.
func spellings(tb testing.TB, text string) []spelt {
	tb.Helper()
	m, err := xsdd.Parse("model", text)
	if err != nil {
		tb.Fatal(err)
	}
	all := []spelt{{"plain", m}}
	for _, s := range family.Spellings() {
		all = append(all, spelt{s.Name, s.Apply(m)})
	}
	var density bytes.Buffer
	if err = xsdd.WriteModel(&density, m, "json"); err == nil {
		m, err = xsdd.ReadModel("density", &density)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return append(all, spelt{"json", m})
}

func fractions(tb testing.TB, m *model.Model) string {
	tb.Helper()
	opts := xsdd.Options{Exact: true}
	c, err := xsdd.Compile(tb.Context(), m, opts)
	if err != nil {
		tb.Fatal(err)
	}
	r, err := c.Ask(tb.Context(), m.Queries(), nil, opts)
	if err != nil {
		tb.Fatal(err)
	}
	text := ""
	for _, answer := range append(r.Answers, xsdd.Answer{Value: r.WMI}) {
		exact, _ := answer.Value.Exact()
		text += exact.RatString() + " "
	}
	return text
}

func TestSpellingChangesNoValue(t *testing.T) {
	for _, f := range slices.Concat(family.All(), family.Dense()) {
		all := spellings(t, f.Generate(min(f.Sizes[0], 5)))
		want := fractions(t, all[0].model)
		for _, s := range all[1:] {
			if got := fractions(t, s.model); got != want {
				t.Errorf("%s, %s: got %s, want %s", f.Name, s.name, got, want)
			}
		}
	}
}

// BenchmarkCliffs times the largest model of each family in each spelling, without the reading.
func BenchmarkCliffs(b *testing.B) {
	for _, f := range slices.Concat(family.All(), family.Dense()) {
		b.Run(f.Name, func(b *testing.B) {
			for _, s := range spellings(b, f.Generate(f.Sizes[len(f.Sizes)-1])) {
				b.Run(s.name, func(b *testing.B) {
					for b.Loop() {
						solveWithin(b, s.model, xsdd.Options{}, 10*time.Second)
					}
				})
			}
		})
	}
}

// BenchmarkGrowth solves each structured family at ten times its largest size. It reports
// the exponent of the time between the two, and the memory that the runtime has mapped.
// That never shrinks, so run one family at a time to read it.
func BenchmarkGrowth(b *testing.B) {
	for _, f := range family.All() {
		n := f.Sizes[len(f.Sizes)-1]
		b.Run(fmt.Sprintf("%s/%d", f.Name, 10*n), func(b *testing.B) {
			seconds := func(n int) float64 {
				text, start := f.Generate(n), time.Now()
				m, err := xsdd.Parse(f.Name, text)
				if err != nil {
					b.Skip(err)
				}
				solveWithin(b, m, xsdd.Options{}, time.Minute)
				return time.Since(start).Seconds()
			}
			small, large := seconds(n), seconds(10*n)
			mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
			metrics.Read(mapped)
			b.ReportMetric(large*1e9, "ns/op")
			b.ReportMetric(math.Log10(large/small), "exponent")
			b.ReportMetric(float64(mapped[0].Value.Uint64()>>20), "MiB")
		})
	}
}

// BenchmarkThreads times the largest dense models on one thread and on two.
func BenchmarkThreads(b *testing.B) {
	for _, f := range family.Dense() {
		m, err := xsdd.Parse(f.Name, f.Generate(f.Sizes[len(f.Sizes)-1]))
		if err != nil {
			b.Fatal(err)
		}
		for threads := 1; threads <= 2; threads++ {
			b.Run(fmt.Sprintf("%s/%d", f.Name, threads), func(b *testing.B) {
				for b.Loop() {
					solveWithin(b, m, xsdd.Options{Threads: threads}, time.Minute)
				}
			})
		}
	}
}
