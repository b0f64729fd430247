package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Partial returns what Merge needs of one part of a split model, and whether all of it is exact.
//
// That is the integral, and for each of the model's own queries a numerator and
// a denominator under every reading of its evidence. Whether the evidence lies
// on a point mass is known only once all the parts are in.
func (c *Compiled) Partial(ctx context.Context, o Options) (data []byte, exact bool, err error) {
	if c.population != nil {
		return nil, false, errors.New("a model with a population is no part of a split")
	}
	var w wire.Writer
	exact = true
	err = c.run(ctx, o, func(k call) {
		write := func(given []*problem.Weight, term *problem.Weight) {
			v := c.accurately(k, func(k call) Value { return c.sum(k, given, term) })
			_, isExact := v.Exact()
			exact = exact && isExact
			v.Encode(&w)
		}
		l, one := c.lowerer.Fork(k.job), problem.Int(1)
		write([]*problem.Weight{one}, one)
		w.Uint(len(c.model.Queries()))
		for _, q := range c.model.Queries() {
			readings := slices.Collect(l.Evidence(q.Given).Likelihoods(k.job))
			w.Uint(len(readings))
			for _, given := range readings {
				write(given.Terms(), l.Weight(q.Term))
				write(given.Terms(), one)
			}
		}
		w.String(c.engines())
		w.Uint(c.integrals + k.job.Integrals())
	})
	return w.Buf, exact, err
}

// Imprecise is the error of parts that cancel too far for floating point.
type Imprecise struct {
	Parts []int // those to run again exactly
}

func (Imprecise) Error() string {
	return "the parts cancel too far for their floating-point results to give 12 digits"
}

// Merge adds up the results of all the parts of a split model.
func Merge(partials [][]byte) (result Result, err error) {
	readers := make([]*wire.Reader, len(partials))
	for i, data := range partials {
		readers[i] = wire.NewReader(data)
	}
	m := merger{readers}
	err = work.Catch(func() {
		result.WMI = m.sum().accurate()
		for i := range m.count() {
			if result.WMI.IsZero() {
				work.Abandon(errors.New(noMass))
			}
			result.Answers = append(result.Answers, m.answer(i))
		}
		var engines []string
		for _, r := range readers {
			engines, result.Integrals = append(engines, strings.Split(r.String(), "+")...), result.Integrals+r.Below(math.MaxInt32)
			work.Abandon(r.End())
		}
		slices.Sort(engines)
		result.Engine = strings.Join(slices.Compact(engines), "+")
	})
	return result, err
}

// merger reads the results of all the parts in step.
type merger struct{ readers []*wire.Reader }

func (m merger) count() (n int) {
	for i, r := range m.readers {
		own := r.Count()
		if work.Abandon(r.Err()); i > 0 && own != n {
			work.Abandon(errors.New("the results are not of one model"))
		}
		n = own
	}
	return n
}

// partSum is a sum over the parts, with those that are not exact.
type partSum struct {
	Value
	inexact []int
}

func (m merger) sum() (s partSum) {
	values := make([]Value, len(m.readers))
	for i, r := range m.readers {
		values[i] = value.Decode(r)
		if _, exact := values[i].Exact(); !exact {
			s.inexact = append(s.inexact, i)
		}
		work.Abandon(r.Err())
	}
	s.Value = value.Sum(values).Settled()
	return s
}

func (s partSum) accurate() Value {
	if !s.Accurate() && !s.IsSampled() {
		work.Abandon(Imprecise{s.inexact})
	}
	return s.Value
}

func (m merger) answer(query int) (answer Value) {
	found := false
	for range m.count() {
		if part, mass := m.sum(), m.sum(); !found && !mass.accurate().IsZero() {
			part.Value, found = part.Quo(mass.Value)
			part.inexact = axis.Union(part.inexact, mass.inexact)
			answer = part.accurate()
		}
	}
	if !found {
		work.Abandon(fmt.Errorf("query %d: %s", query+1, noEvidence))
	}
	return answer
}
