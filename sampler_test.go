package xsdd_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
)

// tangledProject returns a project whose tasks each wait for two earlier ones at random, with the chance that it ends late.
func tangledProject(tasks int) string {
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	for i := 1; i <= tasks; i++ {
		start := "0"
		if i > 2 {
			start = fmt.Sprintf("(max f%d f%d)", 1+random.IntN(i-1), 1+random.IntN(i-1))
		}
		fmt.Fprintf(&text, "(declare-const d%d Real) (define-fun f%[1]d () Real (+ d%[1]d %s))\n", i, start)
	}
	return text.String() + "(weight (* " + numbered(tasks, "(triangular d%[1]d 1 3 8)") + "))\n(query (> (max " + numbered(tasks, "f%[1]d") + ") 70))"
}

func TestATangledProjectIsEstimatedUnderATolerance(t *testing.T) {
	r := answered(t, tangledProject(200), xsdd.Options{Tolerance: 0.05}, false)
	if _, isSampled := r.Answers[0].Value.StandardError(); !isSampled || len(r.Warnings) > 0 || r.WMI.String() != "1" {
		t.Errorf("got %+v", r)
	}
}

// BenchmarkEstimate times a project of 200 tasks to a relative standard error of 0.002, with the reading and the race.
func BenchmarkEstimate(b *testing.B) {
	text := tangledProject(200)
	for b.Loop() {
		b.ReportMetric(answered(b, text, xsdd.Options{Tolerance: 0.002}, false).Answers[0].Value.Float64(), "late")
	}
}
