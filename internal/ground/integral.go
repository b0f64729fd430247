package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

// bytesPerDefinition estimates the memory of an extension, for the cache.
const bytesPerDefinition = 64 << 10

// missing returns the definitions that some weights need, and that the model lacks.
func (q *question) missing(weights ...*problem.Weight) []problem.Definition {
	if q.lowerer.Vars.Len() == len(q.of.model.Vars()) {
		return nil
	}
	var vars []int
	for _, w := range weights {
		vars = append(vars, w.Vars()...)
	}
	return q.lowerer.Needed(vars, q.product.Has)
}

// nameOf identifies some definitions.
func nameOf(definitions []problem.Definition) string {
	if len(definitions) == 0 {
		return ""
	}
	var w wire.Writer
	for _, d := range definitions {
		w.Uint(d.Var)
		w.Buf = append(w.Buf, d.Value.ID[:]...)
	}
	id := w.ID()
	return string(id[:])
}

// extended returns the solver of the model with further definitions. Questions that need the same ones share it.
//
// A weight that ties reals together goes into that solver too, so that its order of integration suits it, and is set to 1.
func (q *question) extended(r solver.Request, definitions []problem.Definition, weights ...**problem.Weight) (*plan.Product, error) {
	if len(definitions) == 0 {
		return q.product, nil
	}
	factor := problem.Int(1)
	for _, w := range weights {
		if plan.Ties(q.lowerer.Vars, *w) {
			factor, *w = problem.Mul(factor, *w), problem.Int(1)
		}
	}
	return solver.Cached(r, q.of, "extension "+nameOf(definitions)+string(factor.ID[:]), func() (*plan.Product, int, error) {
		product, err := q.product.Extension(r.Job, q.lowerer.Vars, definitions, factor).Compile(r)
		return product, bytesPerDefinition * len(definitions), err
	})
}

// elimination measures the model with some weights and their definitions.
func (q *question) elimination(r solver.Request, weights ...*problem.Weight) plan.Elimination {
	extension := q.product.Extension(r.Job, q.lowerer.Vars, q.missing(weights...), problem.Mul(weights...))
	return plan.EliminationOf(r.Job, extension.Problem)
}

// summands returns weights whose sum is w, and the widest of their eliminations. It parts
// terms that are narrow each and wide together, such as the greatest and the least of a sample.
func (q *question) summands(r solver.Request, given []*problem.Weight, w *problem.Weight) ([]*problem.Weight, plan.Elimination) {
	whole := q.elimination(r, append(slices.Clip(given), w)...)
	terms := termsOf(w)
	if whole.Narrow() || len(terms) < 2 {
		return []*problem.Weight{w}, whole
	}
	var list []*problem.Weight
	var widest plan.Elimination
	for half := range slices.Chunk(terms, (len(terms)+1)/2) {
		own, e := q.summands(r, given, problem.Add(half...))
		if e.Width >= whole.Width {
			return []*problem.Weight{w}, whole
		}
		if list = append(list, own...); e.Width >= widest.Width {
			widest = e
		}
	}
	return list, widest
}

// termsOf returns weights whose sum is w, with a polynomial as its monomials.
func termsOf(w *problem.Weight) (terms []*problem.Weight) {
	scale, w := w.Unscaled()
	for _, term := range w.Terms() {
		if term.Kind != problem.Polynomial {
			terms = append(terms, term.Times(scale))
			continue
		}
		for m, c := range term.Poly.Terms() {
			terms = append(terms, problem.FromPoly(m.Times(c.Mul(scale))))
		}
	}
	return terms
}

// integral returns the integral times a likelihood, which is a sum, times a query.
func (q *question) integral(r solver.Request, likelihood, query *problem.Weight) (solver.Result, error) {
	queries := []*problem.Weight{query}
	if len(q.missing(query)) > 0 {
		queries, _ = q.summands(r, q.given.Weights(), query)
	}
	givens := likelihood.Terms()
	return r.Accurately(r.Tolerance, func(r solver.Request) (sum solver.Result, err error) {
		terms, values := make([]solver.Result, len(givens)*len(queries)), []value.Value(nil)
		err = r.Job.Try(len(terms), func(i int) (err error) {
			terms[i], err = q.term(r, givens[i/len(queries)], queries[i%len(queries)])
			return err
		})
		if err != nil {
			return sum, err
		}
		for _, term := range terms {
			values, sum.Notes = append(values, term.Value), sum.With(term.Notes)
		}
		if sum.Value = value.Sum(values).Settled(); len(sum.Engines) == 0 { // it is plain without any
			sum.Notes = sum.With(q.product.Engines())
		}
		return sum, nil
	})
}

// term returns the integral times two weights.
func (q *question) term(r solver.Request, given, query *problem.Weight) (solver.Result, error) {
	definitions := q.missing(given, query)
	return solver.Cached(r, q.of, string(given.ID[:])+string(query.ID[:])+nameOf(definitions), func() (solver.Result, int, error) {
		product, err := q.extended(r, definitions, &given, &query)
		if err != nil {
			return solver.Result{}, 0, err
		}
		result, err := product.Integrate(r, given, query)
		exact, _ := result.Exact()
		return result, 256 + exact.BitLen()/4, err
	})
}

// warnings returns one for each of some equalities that has no weight.
func (q *question) warnings(r solver.Request, equalities []lower.Equality) (warnings []error, err error) {
	for _, e := range equalities {
		var mass solver.Result
		if !e.Void {
			if mass, err = q.term(r, problem.Int(1), problem.Indicator(e.Formula)); err != nil {
				return nil, err
			}
		}
		if mass.IsZero() {
			warnings = append(warnings, e.Pos.Errorf("this equality holds only on a set of measure zero, so it counts as false"))
		}
	}
	return warnings, nil
}
