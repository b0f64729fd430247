package query

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// secondOpinions returns the solvers that check a result. That of the sampler is itself, with another seed.
func (c *Compiled) secondOpinions(r *solver.Request, first Result) (others []solver.OfModel, err error) {
	if slices.Contains(first.Engines, sampler.Engine) {
		r.Seed = ^r.Seed
		return []solver.OfModel{c.sampler}, nil
	}
	solvers, err := c.computing(*r)
	for _, s := range solvers {
		if s, able := s.(solver.SecondOpinions[*model.Term]); able {
			other, err := s.SecondOpinion(*r)
			if err != nil {
				return nil, err
			}
			others = append(others, other)
		}
	}
	return others, err
}

// verify answers the queries again by the second opinions of the solvers, and returns a fault if a result differs.
func (c *Compiled) verify(r solver.Request, queries []model.Query, first Result) error {
	r = r.Scratch()
	r.Patience = 0
	others, err := c.secondOpinions(&r, first)
	if err != nil {
		return err
	}
	second, err := ask(r, others, queries)
	compare := func(what string, a, b value.Value) error {
		if a.Agrees(b) {
			return nil
		}
		return fmt.Errorf("%w: verification failed: %s is %v by %s, and %v by %s", work.ErrFault, what, a, first.Engine(), b, second.Engine())
	}
	if err == nil {
		err = compare("the integral", first.WMI, second.WMI)
	}
	for i := 0; i < len(queries) && err == nil; i++ {
		err = compare(fmt.Sprint("answer ", i+1), first.Answers[i], second.Answers[i])
	}
	return err
}
