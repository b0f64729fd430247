package engine

import (
	"context"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Result holds the answers to a batch of queries.
type Result struct {
	Engine    string
	WMI       Value
	Answers   []Value // in the order of the queries
	Warnings  []error
	Integrals int // the calls of integrators, those in compiling included unless the model was read from a file
}

const (
	noMass     = "the model's integral is zero, so it has no probabilities"
	noEvidence = "the evidence has weight zero, so nothing can be conditioned on it"
)

// question is a lowered query.
type question struct {
	term     *problem.Weight
	evidence lower.Evidence
	pos      source.Pos
}

// Ask answers queries, each with the further evidence given, which may be nil.
func (c *Compiled) Ask(ctx context.Context, o Options, queries []model.Query, given *model.Term) (Result, error) {
	if err := c.check(queries, given); err != nil {
		return Result{}, err
	}
	var result Result
	err := c.run(ctx, o, func(k call) {
		if c.population == nil {
			k.sizes(c.model, nil)
		}
		result = c.ask(k, queries, given)
		result.Warnings = append(result.Warnings, k.missed(result)...)
		if result.Integrals = c.integrals + k.job.Integrals(); k.Verify {
			c.verify(k, queries, given, result)
		}
	})
	return result, err
}

func (c *Compiled) ask(k call, queries []model.Query, given *model.Term) Result {
	if c.population != nil {
		return c.askPopulation(k, queries, given)
	}
	if k.Exact && slices.ContainsFunc(c.parts, func(p part) bool { return p.Weight.HasExp }) {
		refuseExact()
	}
	result := Result{Engine: c.engines(), WMI: c.total(k), Answers: make([]Value, len(queries))}
	if len(queries) == 0 {
		return result
	}
	c.requireMass(k, queries[0].Pos)
	l := c.lowerer.Fork(k.job)
	questions := make([]question, len(queries))
	for i, q := range queries {
		questions[i] = question{l.Weight(q.Term), l.Evidence(q.Given, given), q.Pos}
		if k.Exact && questions[i].term.HasExp {
			refuseExact()
		}
	}
	k.job.Each(len(questions), func(i int) {
		result.Answers[i] = c.accurately(k, func(k call) Value { return c.answer(k, questions[i]) })
	})
	result.Warnings = c.warn(k, l)
	return result
}

func (c *Compiled) check(queries []model.Query, given *model.Term) error {
	for _, q := range queries {
		if err := c.model.Check(q); err != nil {
			return err
		}
	}
	return c.model.Check(model.Query{Term: model.True(), Given: given})
}

// total returns the integral of the model.
func (c *Compiled) total(k call) Value {
	one := problem.Int(1)
	return c.accurately(k, func(k call) Value { return c.sum(k, []*problem.Weight{one}, one) })
}

func (c *Compiled) requireMass(k call, pos source.Pos) {
	if c.total(k).IsZero() {
		work.Abandon(pos.Errorf(noMass))
	}
}

// reading returns the evidence as a sum of weights, with its integral, which is not zero.
func (c *Compiled) reading(k call, evidence lower.Evidence, pos source.Pos) ([]*problem.Weight, Value) {
	for w := range evidence.Likelihoods(k.job) {
		terms := w.Terms()
		mass := c.accurately(k, func(k call) Value { return c.sum(k, terms, problem.Int(1)) })
		if !mass.IsZero() {
			return terms, mass
		}
	}
	work.Abandon(pos.Errorf(noEvidence))
	return nil, Value{}
}

func (c *Compiled) sum(k call, given []*problem.Weight, query *problem.Weight) Value {
	values := make([]Value, len(given))
	for i, w := range given {
		key := "integral " + string(w.ID[:]) + string(query.ID[:])
		if k.Exact {
			key += "exact"
		}
		values[i] = remember(k.memo, key, func() (Value, int) {
			v := c.integral(k, w, query)
			r, _ := v.Exact()
			return v, 256 + r.BitLen()/4
		})
	}
	return value.Sum(values).Settled()
}

func (c *Compiled) answer(k call, q question) Value {
	given, mass := c.reading(k, q.evidence, q.pos)
	if number, constant := q.term.Constant(); constant {
		return value.Of(number)
	}
	part := c.sum(k, given, q.term)
	ratio, _ := part.Quo(mass)
	if f, ok := q.term.Condition(); ok && (mass.IsSampled() || part.IsSampled() && ratio.Float64() > 1) {
		// Two estimates that are not negative give a share within [0, 1].
		return part.Share(c.sum(k, given, problem.Indicator(f.Not())))
	}
	return ratio
}
