package regions

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/region/sample"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Integrator is a way to integrate over one region.
type Integrator interface {
	// precision returns the part of p on which the integrals depend, or why p cannot be had.
	precision(p solver.Precision) (solver.Precision, error)
	of(r solver.Request) search.Integrator
}

// Kernel integrates by the faces of a polytope, in floating point unless fractions are asked for.
type Kernel struct{}

func (Kernel) precision(p solver.Precision) (solver.Precision, error) {
	return solver.Precision{Exact: p.Exact}, nil
}

func (Kernel) of(r solver.Request) search.Integrator {
	return (&polytope.Kernel{Job: r.Job, Exact: r.Exact}).Integrate
}

// Resolution integrates exactly, by bound resolution.
type Resolution struct{}

func (Resolution) precision(solver.Precision) (solver.Precision, error) {
	return solver.Precision{}, nil
}

func (Resolution) of(r solver.Request) search.Integrator {
	return func(region *polytope.Region, w *problem.Weight, over []int) value.Value {
		r.Job.CountIntegral()
		box, obliques := region.Tightened()
		return value.Of(polytope.Resolve(r.Job, box, polytope.Block{Over: over, Obliques: obliques, Weight: w}))
	}
}

// Sampling integrates by randomised quasi-Monte Carlo.
type Sampling struct{}

func (Sampling) precision(p solver.Precision) (solver.Precision, error) {
	if p.Exact {
		return p, errors.New("this engine estimates by sampling, so it has no exact result")
	}
	return solver.Precision{Samples: p.Samples, Seed: p.Seed}, nil
}

func (Sampling) of(r solver.Request) search.Integrator {
	return sample.Sampler{Job: r.Job, Samples: r.Samples, Seed: r.Seed}.Integrate
}
