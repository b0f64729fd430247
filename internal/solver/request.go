package solver

import (
	"context"
	"fmt"

	"github.com/xsdd-go/xsdd/internal/base/memory"
	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Options says how to compute. The zero value is the default.
type Options struct {
	Precision
	Threads int              // 0 for all cores
	Memory  int64            // the most bytes that the process may use meanwhile; 0 for no limit
	Engine  string           // for compiling; empty for auto
	Verify  bool             // answer again with other engines, and fail if they differ
	Sizes   map[string]int64 // by population; override the model's

	// Warn, unless it is nil, hears what is doubtful in draws, before the first of them.
	Warn func(error)
	// Patience is the steps after which a solver gives up on what is plainly out of its reach, or 0 if it never does.
	Patience int64

	Lowering Lowering // 0 for the way that suits each model and question
}

// Lowering forces one treatment of intermediate values, so that tests can compare the two.
type Lowering uint8

// The lowerings.
const (
	Naming       Lowering = iota + 1 // they get derived variables
	Substituting                     // they are written out
)

// Precision holds the options on which the value of an integral may depend.
type Precision struct {
	Exact     bool    // compute fractions, however long that takes
	Tolerance float64 // the relative error to aim for; 0 for the defaults of package value
	Samples   int     // for each sampled integral, or in the sampler the most; 0 for the default
	Seed      uint64
	Depth     int // how often fitted tails have been taken further; only a solver raises it
}

// Request is one call of the library: its options, its threads, and what it has computed so far.
type Request struct {
	Options
	Job *work.Job

	memo  *work.Memo[memoKey, any]
	cache *Cache // may be nil
}

// Serve calls f with a request, and stops it when ctx ends or memory runs out. The cache may be nil.
func Serve(ctx context.Context, o Options, cache *Cache, f func(Request) error) error {
	switch {
	case !(o.Tolerance >= 0):
		return fmt.Errorf("the tolerance must not be negative, but is %g", o.Tolerance)
	case o.Memory < 0:
		return fmt.Errorf("the memory limit must not be negative, but is %d", o.Memory)
	case cache != nil:
		cache.admit(memory.InForce(o.Memory))
	}
	if o.Memory > 0 {
		var stop context.CancelCauseFunc
		ctx, stop = context.WithCancelCause(ctx)
		defer stop(nil)
		memory.Watch(ctx, o.Memory, stop)
	}
	return work.Run(ctx, o.Threads, func(job *work.Job) {
		work.Abandon(f(Request{Options: o, Job: job, memo: new(work.Memo[memoKey, any]), cache: cache}))
	})
}

// Uncached returns r for a solver that ends with the request, and so must leave nothing in the cache.
func (r Request) Uncached() Request {
	r.cache = nil
	return r
}

// Scratch returns r for a solver that ends before the request does, and so must leave nothing in its memo either.
func (r Request) Scratch() Request {
	r.memo = new(work.Memo[memoKey, any])
	return r.Uncached()
}

// Accurately returns what f computes, with fractions if floating point falls short of a tolerance.
func (r Request) Accurately(tolerance float64, f func(Request) (Result, error)) (Result, error) {
	result, err := f(r)
	if err == nil && !r.Exact && result.NeedsFractions(tolerance) {
		r.Exact = true
		return f(r)
	}
	return result, err
}
