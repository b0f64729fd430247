package main

import (
	"os"
	"strings"
	"testing"
)

func TestClosedPipeIsQuiet(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = w.Close() }()
	_ = r.Close()
	for _, line := range []string{"solve -", "sample -", "info -", "marginal - a --csv", "compile - -o -", "convert - -o -"} {
		var stderr strings.Builder
		status := newApp(strings.NewReader("(declare-const a Bool)"), w, &stderr).run(t.Context(), strings.Fields(line))
		if status != 141 || stderr.Len() > 0 {
			t.Errorf("%s: status %d, and %q", line, status, &stderr)
		}
	}
}
