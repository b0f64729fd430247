package xsdd_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
)

// unequalSum is a threshold on n uniforms of unequal widths, whose exact message has 2^n pieces.
func unequalSum(n int) string {
	var text, sum strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "(declare-const x%d Real) (assert (<= 0 x%[1]d (+ 1 (/ 1 %d))))", i, 3<<i)
		fmt.Fprintf(&sum, " x%d", i)
	}
	return fmt.Sprintf("%s (assert (< (+%s) %d))", &text, &sum, n/2)
}

var garbage []byte

func TestMemoryLimit(t *testing.T) {
	limited := func(n int) error {
		m, err := xsdd.Parse("sum", unequalSum(n))
		if err != nil {
			t.Fatal(err)
		}
		runtime.GC()
		var now runtime.MemStats
		runtime.ReadMemStats(&now)
		garbage = make([]byte, 256<<20) // past the limit, but it must not count
		garbage = nil
		_, err = xsdd.Compile(t.Context(), m, xsdd.Options{Engine: "fxsdd", Memory: int64(now.Sys-now.HeapIdle) + 48<<20})
		return err
	}
	if err := limited(10); err != nil {
		t.Errorf("a small model gives %v", err)
	}
	if err := limited(40); !errors.Is(err, xsdd.ErrMemory) {
		t.Errorf("got %v, want %v", err, xsdd.ErrMemory)
	}
}
