package xsdd

import "github.com/xsdd-go/xsdd/internal/engine"

// Options adjusts one computation. The zero value is the default. Fields may be
// added, so set them by name.
type Options struct {
	// Threads is the most cores to use, or 0 for all. Results do not depend on it.
	Threads int

	// Exact asks for exact fractions however long they take. Without it a value
	// may be computed in floating point, to a relative error of 1e-12. It is
	// an error if the weight has exp.
	Exact bool

	// Engine is the one of [Engines] that [Compile] uses. The default, "" or
	// "auto", chooses for each independent part. A compiled model keeps its engines.
	Engine string

	// Verify makes [Compiled.Ask] solve again with an engine that shares neither region
	// source nor integrator. If the two differ, the error wraps [ErrFault].
	Verify bool

	// Samples is the number of points that the engine xsdd-sample draws, or 0 for the default.
	Samples int

	// Tolerance is the relative error to aim for where the weight has exp. The default, 0,
	// stands for 1e-8, or for a standard error of 1e-4 if the value is sampled.
	// [Compiled.Ask] warns of each value that misses it.
	Tolerance float64

	// Seed starts the random numbers of sampled integrals. Equal seeds give equal results.
	Seed uint64

	// Sizes overrides the sizes of populations, by name, in [Compile] or in one
	// later call. It is an error if the model has no such population, or has
	// named more of its members than the size.
	Sizes map[string]int64
}

// Engines returns the names that [Options.Engine] accepts, with "auto" first.
func Engines() []string { return engine.Names() }

func (o Options) forEngine() engine.Options {
	return engine.Options{
		Threads: o.Threads, Exact: o.Exact, Engine: o.Engine, Verify: o.Verify, Samples: o.Samples, Seed: o.Seed,
		Sizes: o.Sizes, Tolerance: o.Tolerance,
	}
}
