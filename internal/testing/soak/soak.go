// Package soak compares the engines, the two lowerings, fitted messages with fractions and
// closed forms, sums and forests with enumeration, networks with regions, populations with their groundings, and the sampler with all those, on generated models. It shrinks a model on which they disagree.
package soak

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/xsdd-go/xsdd/internal/testing/generate"
)

// Check returns an error if the model in text shows a fault.
type Check func(ctx context.Context, text string) error

// Suite is the model of each seed, with its check.
type Suite struct {
	Name  string
	Model func(seed uint64) generate.Case
	Check Check
	Whole bool // a model means nothing once it is shrunk
}

// Suites returns all that the soak test runs.
func Suites() []Suite {
	return []Suite{
		{"engines", Model, Compare, false},
		{"lowerings", Computation, CompareLowerings, false},
		{"fitted", Rescaled, CompareFitted, false},
		{"closed", generate.ClosedForm, CompareClosedForm, true},
		{"integers", generate.Counting, CompareEnumeration, true},
		{"series", generate.Unbounded, CompareSeries, true},
		{"forests", generate.Forest, CompareForest, true},
		{"networks", generate.Network, CompareNetwork, true},
		{"populations", generate.Census, CompareGrounding, false},
		{"sampler", Any, CompareSampler, false},
	}
}

// Failure is a model that fails a check.
type Failure struct {
	Seed  uint64
	Model string // as small as shrinking could make it
	Err   error  // of that model
}

// String returns the failure for a person to read.
func (f Failure) String() string { return fmt.Sprintf("seed %d: %v\n%s", f.Seed, f.Err, f.Model) }

// Model returns the model of a seed. The more reals it has, the fewer atoms.
// It keeps one of its queries and expectations, since each costs as much as compiling.
func Model(seed uint64) generate.Case {
	shapes := [...]generate.Config{
		{Reals: 1, Bools: 2, Atoms: 3, Degree: 4},
		{Reals: 2, Bools: 2, Atoms: 3, Degree: 2},
		{Reals: 2, Bools: 1, Atoms: 2, Degree: 3},
		{Reals: 3, Bools: 1, Atoms: 2, Degree: 2},
		{Reals: 4, Bools: 1, Atoms: 2, Degree: 1},
	}
	config, variant := shapes[seed%uint64(len(shapes))], seed/uint64(len(shapes))
	config.Signed, config.Equalities = variant&1 != 0, variant&2 != 0
	c := generate.Model(seed, config)
	if i := int(variant / 4 % uint64(len(c.Queries)+len(c.Expectations))); i < len(c.Queries) {
		c.Queries, c.Expectations = c.Queries[i:i+1], nil
	} else {
		c.Queries = nil
	}
	return c
}

// Run checks the models of count seeds from first on, on all cores, until ctx
// ends. After each it calls done, with nil if the model passed. Those calls do not overlap.
func (s Suite) Run(ctx context.Context, first, count uint64, done func(*Failure)) {
	var (
		taken     atomic.Uint64
		reporting sync.Mutex
		workers   sync.WaitGroup
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := taken.Add(1); n <= count; n = taken.Add(1) {
				failure := s.try(ctx, first+n-1)
				reporting.Lock()
				stopped := ctx.Err() != nil
				if !stopped {
					done(failure)
				}
				reporting.Unlock()
				if stopped {
					return
				}
			}
		})
	}
	workers.Wait()
}

func (s Suite) try(ctx context.Context, seed uint64) *Failure {
	c := s.Model(seed)
	err := s.Check(ctx, c.Text())
	if err == nil {
		return nil
	}
	c = Shrink(c, func(smaller generate.Case) bool {
		if s.Whole || ctx.Err() != nil {
			return false
		}
		found := s.Check(ctx, smaller.Text())
		if found != nil {
			err = found
		}
		return found != nil
	})
	return &Failure{seed, c.Text(), err}
}
