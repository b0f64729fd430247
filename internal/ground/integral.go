package ground

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

// elimination measures the model with some weights and their definitions.
func (q *question) elimination(r solver.Request, weights ...*problem.Weight) plan.Elimination {
	return plan.EliminationOf(r.Job, q.planned(r, extension{q.missing(weights...), problem.Mul(weights...)}).Problem)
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

// products returns pairs of evidence and a query whose products add up to a likelihood times a query.
func (q *question) products(r solver.Request, likelihood, query *problem.Weight) (pairs [][2]*problem.Weight) {
	queries := []*problem.Weight{query}
	if !q.isLayered && len(q.missing(query)) > 0 {
		queries, _ = q.summands(r, q.given.Weights(), query)
	}
	for _, given := range likelihood.Terms() {
		for _, query := range queries {
			pairs = append(pairs, [2]*problem.Weight{given, query})
		}
	}
	return pairs
}

// integral returns the integral times a likelihood, which is a sum, times a query.
func (q *question) integral(r solver.Request, likelihood, query *problem.Weight) (solver.Result, error) {
	if q.lowerer.Rounded && r.Exact {
		return solver.Result{}, solver.ErrNoFraction
	}
	sum, err := q.sum(r, q.products(r, likelihood, query))
	if q.lowerer.Rounded {
		sum.Value, sum.HasExp = blurred(sum.Value), true
	}
	return sum, err
}

func (q *question) sum(r solver.Request, pairs [][2]*problem.Weight) (solver.Result, error) {
	return r.Accurately(r.Tolerance, func(r solver.Request) (sum solver.Result, err error) {
		terms, values := make([]solver.Result, len(pairs)), []value.Value(nil)
		err = r.Job.Try(len(terms), func(i int) (err error) {
			terms[i], err = q.term(r, pairs[i][0], pairs[i][1])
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
	e, rest := q.extend(q.missing(given, query), given, query)
	return solver.Cached(r, q.of, string(given.ID[:])+string(query.ID[:])+e.name(), func() (solver.Result, int, error) {
		product, err := q.solver(r, e)
		if err != nil {
			return solver.Result{}, 0, err
		}
		result, err := product.Integrate(r, rest[0], rest[1])
		result.HasExp = result.HasExp || len(e.definitions) > 0 && product.HasExp()
		exact, _ := result.Exact()
		return result, 256 + exact.BitLen()/4, err
	})
}

// warnings returns one for each of some equalities that has no weight.
func (q *question) warnings(r solver.Request, equalities []lower.Equality) (warnings []error, err error) {
	for _, e := range equalities {
		var mass solver.Result
		if !e.Void {
			if mass, err = r.Accurately(1, func(r solver.Request) (solver.Result, error) {
				return q.term(r, problem.Int(1), problem.Indicator(e.Formula))
			}); err != nil {
				return nil, err
			}
		}
		if hint := ""; mass.IsZero() {
			if e.Asserted {
				hint = "; to define a variable, put it alone on one side, as in (assert (= c (- 1 a b))); " +
					"to condition on the equality, make it evidence, as in (expect a :given (= (+ a b c) 1))"
			}
			warnings = append(warnings, e.Pos.Errorf("this equality holds only on a set of measure zero, so it counts as false%s", hint))
		}
	}
	return warnings, nil
}
