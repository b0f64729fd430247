package xsdd

import (
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// Options adjusts one computation. The zero value is the default. Fields may be
// added, so set them by name.
type Options struct {
	// Threads is the most cores to use, or 0 for all. Results do not depend on it.
	Threads int

	// Exact asks for exact fractions however long they take. Without it a value
	// may be computed in floating point. It is an error if the weight has exp.
	Exact bool

	// Engine is the one of [Engines] that [Compile] uses. The default, "" or
	// "auto", chooses for each independent part. A compiled model keeps its engines.
	Engine string

	// Verify makes [Compiled.Ask] solve again with an engine that finds other regions
	// and, up to 13 tied reals, has another integrator. If the two differ, the error wraps [ErrFault].
	Verify bool

	// Samples is the number of points that the engine xsdd-sample draws, and about the
	// most that the sampler draws for one value. It is 0 for the default.
	Samples int

	// Tolerance is the relative error to aim for. The default, 0, stands for 1e-12
	// if the weight is a polynomial, 1e-8 if it is not, and a standard error of
	// 1e-4 if the value is sampled. Each value that misses it gets a warning.
	// If it is set, "auto" gives the first answer that meets it, which may be sampled.
	Tolerance float64

	// Seed starts the random numbers of sampled integrals. Equal seeds give equal results.
	Seed uint64

	// Warn, unless it is nil, hears the warnings of [Compiled.Sample] and [Compiled.Grid], such as that draws are approximate.
	Warn func(error)

	// Sizes overrides the sizes of populations, by name, in [Compile] or in one
	// later call. It is an error if the model has no such population, or has
	// named more of its members than the size.
	Sizes map[string]int64

	// Memory is the most bytes that the Go runtime may hold during the call, or 0
	// for no limit. Past it, the call stops with an error that wraps [ErrMemory].
	// It counts the whole process, since Go cannot tell whose an allocation is, and
	// it is measured every 10 ms. No setting of the garbage collector is changed.
	Memory int64
}

// Engines returns the names that [Options.Engine] accepts, with "auto" first.
func Engines() []string { return query.Engines() }

func (o Options) inner() solver.Options {
	return solver.Options{
		Threads: o.Threads, Memory: o.Memory, Engine: o.Engine, Verify: o.Verify, Sizes: o.Sizes, Warn: o.Warn,
		Precision: solver.Precision{Exact: o.Exact, Tolerance: o.Tolerance, Samples: o.Samples, Seed: o.Seed},
	}
}
