package xsdd

import (
	"context"
	"slices"
	"strconv"

	"github.com/xsdd-go/xsdd/model"
)

// Result holds the answers to one call of [Compiled.Ask].
type Result struct {
	Engine   string   // the engines that computed the integral and the answers, joined with "+"
	WMI      Value    // the integral of the whole model, whatever the evidence
	Answers  []Answer // one for each query, in order
	Warnings []error  // about the queries and the evidence, and each value that misses its tolerance

	// Integrals counts the calls of the integrator, a measure of cost that does not depend on the machine.
	// It includes those of compiling, unless the model was read from a file.
	Integrals int
}

// Answer is a probability or an expectation.
type Answer struct {
	Name  string // that of the query, or q1, q2, … by its place if it has none
	Value Value
}

// Ask computes the model's integral and answers the queries: a probability for
// each Bool term and an expectation for each Real one. The model's own queries
// are c.Model().Queries(); they are answered only if they are passed.
//
// The formula given, unless it is nil, is evidence for every query, in addition
// to the query's own. It is an error if an integral diverges, or if the
// evidence of a query has weight zero. The values depend on opts, and on no earlier call.
func (c *Compiled) Ask(ctx context.Context, queries []model.Query, given *model.Term, opts Options) (Result, error) {
	queries = named(queries)
	r, err := c.inner.Ask(ctx, opts.inner(), queries, given)
	if err != nil {
		return Result{}, err
	}
	answers := make([]Answer, len(queries))
	for i, q := range queries {
		answers[i] = Answer{Name: q.Name, Value: Value{r.Answers[i]}}
	}
	return Result{Engine: r.Engine(), WMI: Value{r.WMI}, Answers: answers, Warnings: r.Warnings, Integrals: r.Integrals}, nil
}

// named returns a copy of queries in which each has a name.
func named(queries []model.Query) []model.Query {
	queries = slices.Clone(queries)
	for i := range queries {
		if queries[i].Name == "" {
			queries[i].Name = "q" + strconv.Itoa(i+1)
		}
	}
	return queries
}
