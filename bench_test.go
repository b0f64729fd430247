package xsdd_test

import (
	"fmt"
	"testing"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/family"
)

// BenchmarkSolve times what the solve command does: parse, compile, and answer the model's own queries.
func BenchmarkSolve(b *testing.B) {
	for _, f := range family.All() {
		for _, n := range f.Sizes {
			b.Run(fmt.Sprintf("%s/%d", f.Name, n), func(b *testing.B) {
				text := f.Generate(n)
				b.ReportAllocs()
				for b.Loop() {
					c := compile(b, text)
					if _, err := c.Ask(b.Context(), c.Model().Queries(), nil, xsdd.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
