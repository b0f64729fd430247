package cluster

import (
	"context"
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/region/convex"
	"github.com/xsdd-go/xsdd/internal/region/dpll"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// terms is the sharing of a model that is one large polytope. A plane would leave each half as dear
// as the whole, so every part is the whole model, and adds up some of the terms of its decomposition.
type terms struct {
	parts int
	seed  uint64
}

// onePolytope is a model as that, with the factors of its queries.
type onePolytope struct {
	problem.Problem
	givens, queries []*problem.Weight
}

// asPolytope returns m as one large polytope, if it is that, and if its queries are piecewise polynomials there.
func asPolytope(job *work.Job, m *model.Model) (p onePolytope, ok bool) {
	if len(m.Populations()) > 0 {
		return p, false
	}
	l := lower.New(job, m)
	all := append(l.Integrand(), m.Weight())
	for _, q := range m.Queries() {
		if all = append(all, q.Term); q.Given != nil {
			all = append(all, q.Given)
		}
	}
	if latent, _ := l.Latent(all...); len(latent) > 0 || l.MayFail(all...) {
		return p, false
	} else if l.Tangle(false, all...) > 0 && !l.Fork(job).Survey(nil, false, all...).HasOnlyLongSums() {
		return p, false
	}
	if p.Problem, ok = plan.OnePolytope(job, l.Problem()); !ok {
		return p, false
	}
	for _, q := range m.Queries() {
		given := problem.Int(1)
		if q.Given != nil {
			if given = l.Weight(q.Given); l.Observes(q.Given) {
				return p, false
			}
		}
		p.givens, p.queries = append(p.givens, given), append(p.queries, l.Weight(q.Term))
	}
	isOdd := func(w *problem.Weight) bool {
		return w.Singular || w.HasExp || len(axis.Union(p.Over, w.Vars())) > len(p.Over)
	}
	return p, len(l.MeasureZero()) == 0 && !l.Rounded && !slices.ContainsFunc(slices.Concat(p.givens, p.queries), isOdd)
}

// integral returns a share of that of p times a factor.
func (p onePolytope) integral(job *work.Job, factor *problem.Weight, o convex.Options) value.Value {
	var values []value.Value
	cells := p.Problem
	cells.Support, cells.Weight = problem.Truth(true), factor
	dpll.PA(job, cells, func(cell []axis.Constraint, w *problem.Weight) {
		job.CountIntegral()
		constraints := axis.Merge(slices.Concat(p.Support.Units(), cell))
		values = append(values, convex.Integrate(job, p.Over, p.Box, constraints, problem.Expand(job, problem.Mul(p.Weight, w)), o))
	})
	return value.Sum(values)
}

func (terms) divide(_ context.Context, o solver.Options, m *model.Model, n int) (parts []*model.Model, advice string, err error) {
	if o.Exact {
		advice = "exact parts of one polytope repeat much of each other's work; without --exact they may not"
	}
	return slices.Repeat([]*model.Model{m}, n), advice, nil
}

func (t terms) solve(ctx context.Context, o solver.Options, m *model.Model, res *Result) ([]error, error) {
	return nil, work.Run(ctx, o.Threads, func(job *work.Job) {
		p, ok := asPolytope(job, m)
		if !ok {
			work.Abandon(errors.New("the part is not one polytope, as the manifest says; split the model again"))
		}
		share := convex.Options{Exact: o.Exact, Share: convex.Share{Index: res.Part, Of: t.parts, Seed: t.seed}}
		var known work.Memo[wire.ID, value.Value]
		var w wire.Writer
		write := func(factor *problem.Weight) {
			known.Get(factor.ID, func() value.Value { return p.integral(job, factor, share) }).Encode(&w)
		}
		write(problem.Int(1))
		w.Uint(len(p.queries))
		for i, given := range p.givens {
			w.Uint(1)
			write(problem.Mul(given, p.queries[i]))
			write(given)
		}
		w.String(plan.Searching)
		w.Uint(job.Integrals())
		res.Data, res.Exact = w.Buf, o.Exact
	})
}

// merge takes results that are all exact or none, since the two kinds come from different decompositions.
func (terms) merge(results []Result, tolerance float64) (sum query.Result, err error) {
	var again imprecise
	for i, r := range results {
		if !r.Exact {
			again.parts = append(again.parts, i)
		}
	}
	if len(again.parts) > 0 && len(again.parts) < len(results) {
		return sum, again
	}
	sum, err = pieces{}.merge(results, tolerance)
	if _, is := errors.AsType[imprecise](err); is {
		return sum, again
	}
	return sum, err
}
