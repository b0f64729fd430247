package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// bytesPerDefinition estimates the memory of an extension, for the cache.
const bytesPerDefinition = 64 << 10

// extension is what a question adds to the model before it is compiled again.
type extension struct {
	definitions []problem.Definition
	factor      *problem.Weight
}

func (e extension) isEmpty() bool { return len(e.definitions) == 0 && e.factor.IsOne() }

// name identifies an extension.
func (e extension) name() string {
	w := wire.Writer{Buf: append([]byte(nil), e.factor.ID[:]...)}
	for _, d := range e.definitions {
		w.Uint(d.Var)
		w.Buf = append(w.Buf, d.Weight().ID[:]...)
	}
	id := w.ID()
	return string(id[:])
}

// missing returns the definitions that some weights need, and that the model lacks.
func (q *question) missing(weights ...*problem.Weight) []problem.Definition {
	var vars []int
	for _, w := range weights {
		vars = append(vars, w.Vars()...)
	}
	return q.lowerer.Needed(vars, q.product.Has)
}

// extend returns the extension by some definitions, and what is left of some factors. Those that
// tie reals together go into it, so that its order of integration suits them. So does
// the evidence, which is the first, if there are densities: they are far cheaper at known values.
func (q *question) extend(definitions []problem.Definition, factors ...*problem.Weight) (extension, []*problem.Weight) {
	e, rest := extension{definitions, problem.Int(1)}, make([]*problem.Weight, len(factors))
	hasDensities := slices.ContainsFunc(definitions, func(d problem.Definition) bool { return d.Density != nil })
	for i, w := range factors {
		if rest[i] = w; q.isLayered && w.Mask != 0 || i == 0 && hasDensities || len(definitions) > 0 && plan.Ties(q.lowerer.Vars, w) {
			e.factor, rest[i] = problem.Mul(e.factor, w), problem.Int(1)
		}
	}
	return e, rest
}

func (q *question) planned(r solver.Request, e extension) plan.Extension {
	return q.product.Extension(r.Job, q.lowerer.Vars, e.definitions, e.factor)
}

// solver returns the solver of the model with an extension. Questions that need the same one share it.
func (q *question) solver(r solver.Request, e extension) (*plan.Product, error) {
	if e.isEmpty() {
		return q.product, nil
	}
	name := e.name()
	return solver.Cached(r, q.of, "extension "+name, func() (product *plan.Product, bytes int, err error) {
		planned := q.planned(r, e)
		if data, stored := q.of.stored[name]; stored {
			product, err = q.of.decodeExtension(data)
		} else {
			product, err = planned.Compile(r)
		}
		if err != nil {
			return nil, 0, err
		}
		return planned.With(product), bytesPerDefinition * max(1, len(e.definitions)), nil
	})
}
