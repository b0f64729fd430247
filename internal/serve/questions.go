package serve

import (
	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/preview"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/model"
)

// drawBytes is about the size of the parts in which draws are sent.
const drawBytes = 1 << 20

// question returns the terms of a call, and its evidence or nil.
func (c *call) question(m *keptModel) (terms []*model.Term, given *model.Term) {
	s := script{model: m.model, inherited: m.rows}
	s.read(c, nil)
	for _, row := range c.Terms {
		terms = append(terms, s.term(row))
	}
	if c.Given != nil {
		given = s.term(*c.Given)
	}
	return terms, given
}

// previewed compiles the model, and meanwhile has some queries estimated.
func (c *call) previewed(m *keptModel, queries []model.Query, given *model.Term) (*xsdd.Compiled, error) {
	c.preview.Start(preview.Call{
		Model: m.model, Queries: queries, Given: given, Options: c.Options.Options, Watched: c.Options.Progress, Timeout: c.timeout(),
	})
	return m.compile(c)
}

func sortOf(c *call, m *keptModel) (any, error) {
	terms, _ := c.question(m)
	return sortNames[terms[0].Sort()], m.model.Check(model.Query{Term: terms[0]})
}

func ask(c *call, m *keptModel) (any, error) {
	return m.recent.answer(c, func() (any, error) {
		terms, given := c.question(m)
		queries := make([]model.Query, len(terms))
		for i, t := range terms {
			queries[i].Term = t
		}
		return c.answer(m, queries, given)
	})
}

// answers is ask for the model's own queries.
func answers(c *call, m *keptModel) (any, error) {
	_, given := c.question(m)
	return c.answer(m, m.model.Queries(), given)
}

func (c *call) answer(m *keptModel, queries []model.Query, given *model.Term) (any, error) {
	compiled, err := c.previewed(m, queries, given)
	if err != nil {
		return nil, err
	}
	r, err := compiled.Ask(c.ctx, queries, given, c.Options.Options)
	if err != nil {
		return nil, err
	}
	c.warn(r.Warnings...)
	return report.NewResult(r), nil
}

// sample sends the draws row by row, in the bytes of one reply or more.
func sample(c *call, m *keptModel) (any, error) {
	_, given := c.question(m)
	compiled, err := m.compile(c)
	if err != nil {
		return nil, err
	}
	c.reach("sampling")
	return nil, compiled.Sample(c.ctx, c.Count, c.Options.Seed, given, c.Options.Options, func(row []float64) error {
		if c.output = appendFloats(c.output, row...); len(c.output) >= drawBytes {
			c.server.send(reply{ID: c.ID, More: true, data: c.output})
			c.output = c.output[:0]
		}
		return nil
	})
}

func joint(c *call, m *keptModel) (any, error) {
	terms, given := c.question(m)
	compiled, err := c.previewed(m, preview.Means(c.Names, terms), given)
	if err != nil {
		return nil, err
	}
	grid, err := compiled.Grid(c.ctx, terms[0], terms[1], given, c.Count, c.Options.Options)
	return report.NewJoint(c.Names[0], c.Names[1], grid), err
}
