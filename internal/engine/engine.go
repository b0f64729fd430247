// Package engine compiles a model and answers questions about it. It lowers
// the model, bounds it, gives its independent parts to the engines, and puts
// their results together.
package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Value is a result.
type Value = value.Value

// Options says how to compute. The zero value is the default.
type Options struct {
	Threads   int              // 0 for all cores
	Exact     bool             // compute fractions, however long that takes
	Engine    string           // one of Names, for compiling; empty for auto
	Verify    bool             // answer again with other engines, and fail if they differ
	Samples   int              // for each sampled integral; 0 for the default
	Sizes     map[string]int64 // by population; override the model's
	Tolerance float64          // the relative error to aim for where the weight has exp; 0 for the default
	Seed      uint64
}

// Compiled is a compiled model. It is safe for concurrent use.
type Compiled struct {
	model      *model.Model
	lowerer    *lower.Lowerer // to fork
	warnings   []error
	engine     string // as it was asked for; a query that is solved afresh keeps to it
	fromFile   bool
	integrals  int // the calls of integrators in compiling
	*product       // nil if the model has populations
	population *population
	cache      cache
}

// call is one call into the package.
type call struct {
	Options
	job      *work.Job
	memo     *memo
	engineOf func(v int) string // overrides the choice of engine; may be nil
}

func (c *Compiled) run(ctx context.Context, o Options, f func(call)) error {
	if o.Engine = c.engine; o.Exact && o.Engine == sampled {
		return errors.New("the engine " + sampled + " estimates by sampling, so it has no exact result")
	}
	if !(o.Tolerance >= 0) {
		return fmt.Errorf("the tolerance must not be negative, but is %g", o.Tolerance)
	}
	err := work.Run(ctx, o.Threads, func(job *work.Job) { f(call{Options: o, job: job, memo: newMemo(&c.cache)}) })
	if c.fromFile && errors.Is(err, work.ErrPanic) {
		// Decoding checks every index, but cannot check that the mathematics fits together.
		return fmt.Errorf("%w, or else this is a bug: %s", wire.ErrMalformed, err.Error())
	}
	return named(err, c.model)
}

// Compile compiles m, which must not change afterwards.
func Compile(ctx context.Context, m *model.Model, o Options) (*Compiled, error) {
	if m == nil {
		return nil, errors.New("there is no model to compile")
	}
	if err := m.Err(); err != nil {
		return nil, err
	}
	c := &Compiled{model: m, engine: cmp.Or(o.Engine, auto)}
	err := c.run(ctx, o, func(k call) {
		checkName(c.engine)
		if len(m.Populations()) > 0 {
			c.buildPopulation(k)
		} else if k.sizes(m, nil); c.engine == liftedName {
			work.Abandon(errors.New("the engine lifted needs a model with a population"))
		} else {
			l := lower.New(k.job, m)
			c.build(k, l)
			c.warnings = c.warn(k, l)
		}
		c.integrals = k.job.Integrals()
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Compiled) build(k call, l *lower.Lowerer) {
	p := l.Problem()
	if c.lowerer = l.Fork(nil); p.Weight.HasExp && k.Exact {
		refuseExact()
	}
	c.product = k.compile(k.bounded(p, c.model))
	c.total(k)
}

// warn returns a warning for each equality, lowered since the last call, that has no weight.
func (c *Compiled) warn(k call, l *lower.Lowerer) []error {
	var warnings []error
	for _, e := range l.MeasureZero() {
		if !slices.ContainsFunc(e.Formula.Vars(), l.Vars.HasPointMass) || c.integral(k, problem.Int(1), problem.Indicator(e.Formula)).IsZero() {
			warnings = append(warnings, e.Pos.Errorf("this equality holds only on a set of measure zero, so it counts as false"))
		}
	}
	return warnings
}

// accurately returns what f computes, exactly if floating point falls short.
func (c *Compiled) accurately(k call, f func(call) Value) Value {
	v := f(k)
	if !v.Accurate() && !k.Exact && !v.IsSampled() {
		k.Exact = true
		return f(k)
	}
	return v
}

// Model returns the model, with its names, functions and queries.
func (c *Compiled) Model() *model.Model { return c.model }

// Warnings returns what compiling found doubtful in the model.
func (c *Compiled) Warnings() []error { return c.warnings }
