package xsdd

import "github.com/xsdd-go/xsdd/internal/engine"

// Options adjusts one computation. The zero value is the default. Fields may be
// added, so set them by name.
type Options struct {
	// Threads is the most cores to use, or 0 for all. Results do not depend on it.
	Threads int

	// Exact asks for exact fractions however long they take. Without it a value
	// may be computed in floating point, to a relative error of 1e-12.
	Exact bool
}

func (o Options) forEngine() engine.Options {
	return engine.Options{Threads: o.Threads, Exact: o.Exact}
}
