package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/xsdd-go/xsdd/internal/engine"
	"github.com/xsdd-go/xsdd/internal/format/load"
)

// Solve checks and solves part k, which must be an index of f.Parts. It returns
// the result to save, and the warnings about the part.
func (f *Folder) Solve(ctx context.Context, k, threads int, exact bool) (Result, []error, error) {
	path := filepath.Join(f.path, partName(k))
	text, err := os.ReadFile(path)
	if err != nil {
		return Result{}, nil, err
	}
	if checksum(text) != f.Parts[k].SHA256 {
		return Result{}, nil, fmt.Errorf("%s does not match its checksum in the manifest; split the model again", path)
	}
	m, err := load.Bytes(path, text)
	if err != nil {
		return Result{}, nil, err
	}
	o := engine.Options{
		Threads: threads, Exact: exact || f.Options.Exact, Engine: f.Options.Engine, Tolerance: f.Options.Tolerance,
		// Merging adds variances, which is right only if the parts draw different numbers.
		Seed: rand.NewPCG(f.Options.Seed, uint64(k)).Uint64(),
	}
	c, err := engine.Compile(ctx, m, o)
	if err != nil {
		return Result{}, nil, err
	}
	r := Result{Split: f.ID, Part: k}
	if r.Data, r.Exact, err = c.Partial(ctx, o); err == nil && exact && !r.Exact {
		err = fmt.Errorf("%s has no exact result with the engine %s", path, o.Engine)
	}
	return r, c.Warnings(), err
}
