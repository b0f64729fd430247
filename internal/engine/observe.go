package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// observation is a question about the joint distribution of piecewise-linear terms of a ground model.
type observation struct {
	*Compiled
	call
	evidence []*problem.Weight // a sum
	terms    []*problem.Weight
}

// observe lowers terms and evidence, which may be nil, and calls use with them.
func (c *Compiled) observe(ctx context.Context, o Options, given *model.Term, terms []*model.Term, use func(observation)) error {
	for _, t := range terms {
		if err := c.check([]model.Query{{Term: t}}, given); err != nil {
			return err
		}
	}
	return c.run(ctx, o, func(k call) {
		ground, term := c, func(t *model.Term) *model.Term { return t }
		if c.population != nil {
			ground, term = c.groundTerms(k, nil)
			k = ground.within(k)
		}
		l := ground.lowerer.Fork(k.job)
		seen := observation{ground, k, ground.evidence(k, l, term(given)), nil}
		for _, t := range terms {
			w := problem.Within(k.job, ground.whole.Box).Weight(l.Weight(term(t)))
			if seen.terms = append(seen.terms, w); w.Degree > 1 || w.HasExp {
				work.Abandon(errors.New("only a Boolean or a piecewise-linear term has a marginal"))
			}
		}
		use(seen)
	})
}

// evidence returns given, which may be nil, as a sum of weights whose integral is not zero.
func (c *Compiled) evidence(k call, l *lower.Lowerer, given *model.Term) []*problem.Weight {
	c.requireMass(k, source.Pos{})
	terms, _ := c.reading(k, l.Evidence(given), source.Pos{})
	return terms
}

func (c *Compiled) joined() problem.Problem {
	problems := make([]problem.Problem, len(c.parts))
	for i, p := range c.parts {
		problems[i] = p.Problem
	}
	return problem.Join(problems...)
}

// circuit returns a circuit of the whole model in which the linear ones among terms are narrow, if a basis makes them so.
func (c *Compiled) circuit(k call, terms ...*problem.Weight) *circuit {
	if len(c.parts) == 0 { // the model has no variables, or no weight
		return newCircuit(&compile.Circuit{Box: c.whole.Box, Scale: c.scale}, nil)
	}
	var forms []symbolic.Linear
	for _, w := range terms {
		if form, ok := w.Linear(); ok {
			forms = append(forms, form)
		}
	}
	if own, ok := c.parts[0].solver.(*circuit); ok && len(c.parts) == 1 &&
		!slices.ContainsFunc(forms, func(l symbolic.Linear) bool { return len(l.Substitute(own.Basis).Terms) > maxCarried }) {
		return own
	}
	whole, basis := c.joined().Narrowed(k.job, forms...)
	return newCircuit(compile.Compile(k.job, whole, basis), nil)
}

// layer returns a pass times the factors of w that hold a variable of its circuit, and the other factors.
func layer[V any](k call, p *factorize.Pass[V], w *problem.Weight) (*factorize.Pass[V], *problem.Weight) {
	scale, factors := w.Conjoined()
	var inner, outer []*problem.Weight
	for _, factor := range inBasis(k, p.Basis, factors) {
		if vars := factor.Vars(); len(vars) > 0 && vars[0] < len(p.Box) {
			inner = append(inner, factor)
		} else {
			outer = append(outer, factor)
		}
	}
	return p.Times(inner...), problem.Mul(outer...).Times(scale)
}

// distribution returns the integral of a pass times a sum of weights, as a
// function of the values of some terms. They are the variables after the model's own.
func distribution[V any](k call, p *factorize.Pass[V], e factorize.Evaluator[V], weights, terms []*problem.Weight) V {
	masses := make([]*problem.Weight, len(terms))
	for i, w := range terms {
		y := problem.FromPoly(symbolic.Variable(len(p.Box) + i).Poly())
		masses[i] = problem.DiracOf(k.job, problem.Add(y, w.Times(symbolic.Int(-1))))
	}
	var parts []V
	for _, piece := range problem.Cases(k.job, problem.Mul(masses...)) {
		for _, w := range weights {
			layered, rest := layer(k, p, problem.Mul(w, problem.Indicator(piece.Guard), piece.Piece))
			if len(p.Nodes) == 0 {
				parts = append(parts, e.Weight(rest.Times(p.Scale)))
			} else {
				parts = append(parts, e.Mul(layered.Total(e), e.Weight(rest)))
			}
		}
	}
	return e.Sum(parts...)
}
