package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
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
	o := solver.Options{Threads: threads, Engine: f.Options.Engine, Precision: solver.Precision{
		Exact: exact || f.Options.Exact, Tolerance: f.Options.Tolerance, Samples: f.Options.Samples,
		// Merging adds variances, which is right only if the parts draw different numbers.
		Seed: rand.NewPCG(f.Options.Seed, uint64(k)).Uint64(),
	}}
	result := Result{Split: f.ID, Part: k}
	for i, q := range m.Queries() {
		if q.Term.Sort() == model.Bool {
			result.Probabilities = append(result.Probabilities, i)
		}
	}
	warnings, err := f.sharing().solve(ctx, o, m, &result)
	return result, warnings, err
}
