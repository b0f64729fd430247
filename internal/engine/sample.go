package engine

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// rowsPerBatch is how many rows are drawn in parallel before they are handed over.
const rowsPerBatch = 256

// Sample calls row with n independent draws, given evidence that may be nil.
// A row has a value for each variable of the model, with 0 or 1 for a Boolean.
// Row i depends only on the seed and on i.
func (c *Compiled) Sample(ctx context.Context, o Options, n int, seed uint64, given *model.Term, row func([]float64) error) error {
	if c.population != nil {
		return errors.New("a model with a population cannot be sampled, since its attributes are no fixed set of columns")
	}
	if err := c.check(nil, given); err != nil {
		return err
	}
	return c.run(ctx, o, func(k call) {
		l := c.lowerer.Fork(k.job)
		draw := c.drawer(k, c.evidence(k, l, given))
		columns := make([]*problem.Weight, len(c.model.Vars()))
		for i, v := range c.model.Vars() {
			columns[i] = l.Weight(v.Term)
		}
		for start := 0; start < n; start += rowsPerBatch {
			rows := make([][]float64, min(rowsPerBatch, n-start))
			k.job.Each(len(rows), func(i int) {
				point := draw(stream(seed, start+i).Float64)
				at := problem.AtPoint(k.job, func(v int) symbolic.Rat { return point[v] })
				for _, w := range columns {
					rows[i] = append(rows[i], at(w).Float64())
				}
			})
			for _, r := range rows {
				work.Abandon(row(r))
			}
		}
	})
}

// stream returns the i-th of the independent random streams of a seed.
func stream(seed uint64, i int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(i))
	return rand.New(rand.NewChaCha8(key))
}

// drawer returns a function that draws the variables of integration, given a sum of weights.
func (c *Compiled) drawer(k call, evidence []*problem.Weight) func(uniform func() float64) map[int]symbolic.Rat {
	shares := make([]float64, len(evidence))
	total := c.sum(k, evidence, problem.Int(1))
	for i := range evidence {
		mass := c.sum(k, evidence[i:i+1], problem.Int(1))
		if mass.Float().Sign() < 0 {
			work.Abandon(xadd.ErrNegative)
		}
		share, _ := mass.Quo(total)
		shares[i] = share.Float64()
	}
	if s := c.smoothWhole(k); s != nil {
		return mixture(k, s.pass, s.evaluator(k), s.space(k), evidence, shares)
	}
	circuit := c.circuit(k)
	return mixture(k, circuit.pass, circuit.evaluator(k), circuit.space(k), evidence, shares)
}

// mixture draws a term of the evidence by its share, and then a point given that term.
func mixture[V any](k call, p *factorize.Pass[V], e factorize.Evaluator[V], s factorize.Sampler[V], evidence []*problem.Weight, shares []float64) func(func() float64) map[int]symbolic.Rat {
	var drawers []*factorize.Drawer[V]
	for i, w := range evidence {
		if shares[i] > 0 {
			layered, _ := layer(k, p, w)
			drawers = append(drawers, factorize.NewDrawer(layered, e, s))
		}
	}
	shares = slices.DeleteFunc(shares, func(share float64) bool { return share <= 0 })
	return func(uniform func() float64) map[int]symbolic.Rat {
		i := 0
		for u := uniform(); i+1 < len(shares) && u >= shares[i]; i++ {
			u -= shares[i]
		}
		return p.Basis.Apply(drawers[i].Draw(uniform))
	}
}

// Dot returns the circuit of the whole model in Graphviz's language.
func (c *Compiled) Dot(ctx context.Context, o Options) (text []byte, err error) {
	err = c.run(ctx, o, func(k call) {
		if c.population != nil {
			c, _ = c.groundTerms(k, nil)
			k = c.within(k)
		}
		boolean := make([]bool, c.whole.Vars.Len())
		for v := range boolean {
			boolean[v] = c.whole.Vars.IsBoolean(v)
		}
		text = c.circuit(k).Dot(func(v int) string { return c.whole.Vars.At(v).Name }, boolean)
	})
	return text, err
}
