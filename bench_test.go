package xsdd_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/model"
)

// BenchmarkSolve times what the solve command does: parse, compile, and answer the model's own queries.
func BenchmarkSolve(b *testing.B) {
	for _, f := range slices.Concat(family.All(), family.Dense()) {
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

// BenchmarkQuery times the three steps of "compile once, ask often" on the same model: compiling with
// every stored message, opening the file and asking one query, and asking 1,000 queries at once.
func BenchmarkQuery(b *testing.B) {
	for _, f := range family.All() {
		n, ok := map[string]int{"path": 30, "snow": 100, "equalities": 8}[f.Name]
		if !ok {
			continue
		}
		text, name := f.Generate(n), fmt.Sprintf("%s/%d", f.Name, n)
		var file bytes.Buffer
		save := func(b *testing.B) {
			file.Reset()
			if err := compile(b, text).Write(b.Context(), &file, xsdd.Options{}); err != nil {
				b.Fatal(err)
			}
		}
		b.Run(name+"/compile", func(b *testing.B) {
			for b.Loop() {
				save(b)
			}
		})
		for _, count := range []int{1, 1000} {
			b.Run(fmt.Sprintf("%s/ask-%d", name, count), func(b *testing.B) {
				save(b)
				for b.Loop() {
					openAndAsk(b, file.Bytes(), count)
				}
			})
		}
	}
}

// openAndAsk asks for thresholds on the last variables in turn.
func openAndAsk(b *testing.B, file []byte, count int) {
	c, err := xsdd.ReadCompiled("model", bytes.NewReader(file))
	if err != nil {
		b.Fatal(err)
	}
	vars, queries := c.Model().Vars(), make([]model.Query, count)
	for i := range queries {
		threshold := model.Div(model.Int(int64(i%89+1)), model.Int(90))
		queries[i].Term = model.Le(vars[len(vars)-1-i%len(vars)].Term, threshold)
	}
	if _, err := c.Ask(b.Context(), queries, nil, xsdd.Options{}); err != nil {
		b.Fatal(err)
	}
}

// BenchmarkEngines times every engine on models of each kind. One that needs over five seconds is skipped.
func BenchmarkEngines(b *testing.B) {
	sizes := map[string]int{"xor": 8, "dual": 16, "click": 4, "path": 5, "sums": 3, "dense": 4, "degree": 32, "tree": 6}
	for _, f := range slices.Concat(family.All(), family.Dense()) {
		n, ok := sizes[f.Name]
		if !ok {
			continue
		}
		m, err := xsdd.Parse(f.Name, f.Generate(n))
		if err != nil {
			b.Fatal(err)
		}
		for _, name := range xsdd.Engines() {
			if name == "lifted" || name == "tables" || name == "forest" || name == "network" { // no family is of their kinds
				continue
			} else if name == "fitted" && f.Name == "dense" { // it ties more reals than a curve can hold
				continue
			}
			b.Run(fmt.Sprintf("%s/%d/%s", f.Name, n, name), func(b *testing.B) {
				for b.Loop() {
					solveWithin(b, m, xsdd.Options{Engine: name}, 5*time.Second)
				}
			})
		}
	}
}

func solveWithin(b *testing.B, m *model.Model, opts xsdd.Options, limit time.Duration) {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	c, err := xsdd.Compile(ctx, m, opts)
	if err == nil {
		_, err = c.Ask(ctx, m.Queries(), nil, opts)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		b.Skipf("over %v", limit)
	} else if err != nil {
		b.Fatal(err)
	}
}
