// Package query compiles a model, and answers questions about it from whichever
// of its solvers can: probabilities, expectations, marginals and draws.
package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// kind is a kind of model, with the solvers that it gets.
type kind struct {
	takes func(m *model.Model, engine string) bool
	// compile returns the solvers in the order in which to try them. The first is the one that a file keeps.
	compile func(r solver.Request, m *model.Model, engine string) (solvers []solver.OfModel, warnings []error, err error)
	decode  func(r *wire.Reader, m *model.Model, engine string) []solver.OfModel
	// sampler returns the one that estimates, at these sizes unless a request sets others.
	sampler func(m *model.Model, sizes map[string]int64) solver.OfModel
}

// kindOf returns the first kind that takes m. A new solver of whole models is one more line.
func kindOf(m *model.Model, engine string) (kind, error) {
	kinds := []kind{
		{population.Takes, population.Compile, population.Decode, population.Sampler},
		{func(*model.Model, string) bool { return true }, compileGround, decodeGround, func(m *model.Model, _ map[string]int64) solver.OfModel { return sampler.New(m) }},
	}
	if !slices.Contains(Engines(), engine) {
		return kind{}, fmt.Errorf("there is no engine %q: the engines are %s", engine, strings.Join(Engines(), ", "))
	}
	return kinds[slices.IndexFunc(kinds, func(k kind) bool { return k.takes(m, engine) })], nil
}

func compileGround(r solver.Request, m *model.Model, engine string) ([]solver.OfModel, []error, error) {
	s, warnings, err := ground.Compile(r, m, plan.New(engine))
	return []solver.OfModel{s}, warnings, err
}

func decodeGround(r *wire.Reader, m *model.Model, engine string) []solver.OfModel {
	return []solver.OfModel{ground.Decode(r, m, plan.New(engine))}
}

// Engines returns the names that solver.Options.Engine takes.
func Engines() []string { return append(plan.Names(), population.Engine, sampler.Engine) }

// Compiled is a compiled model. It is safe for concurrent use.
type Compiled struct {
	model     *model.Model
	engine    string // as it was asked for
	kind      kind
	sizes     map[string]int64 // as they were asked for
	solvers   []solver.OfModel // nil if compiling gave way to the sampler
	sampler   solver.OfModel   // nil if the engine rules it out
	reason    string           // why there are no solvers
	outrun    bool             // the reason is only that the sampler was quicker
	warnings  []error
	integrals int // the calls of integrators in compiling
	fromFile  bool
	cache     solver.Cache
}

// Compile compiles m, which must not change afterwards.
func Compile(ctx context.Context, m *model.Model, o solver.Options) (*Compiled, error) {
	if m == nil {
		return nil, errors.New("there is no model to compile")
	}
	c := &Compiled{model: m, engine: cmp.Or(o.Engine, plan.Auto), sizes: maps.Clone(o.Sizes)}
	err := c.equip()
	if err := cmp.Or(m.Err(), err, population.CheckNames(m, o.Sizes)); err != nil {
		return nil, err
	}
	err = c.serve(ctx, o, func(r solver.Request) (err error) {
		err = c.compile(r)
		c.integrals = r.Job.Integrals()
		return err
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Compiled) serve(ctx context.Context, o solver.Options, f func(solver.Request) error) error {
	if c.engine == plan.Auto && !o.Exact {
		o.Patience = cmp.Or(o.Patience, patience)
	}
	err := solver.Serve(ctx, o, &c.cache, f)
	if c.fromFile && errors.Is(err, work.ErrPanic) {
		// Decoding checks every index, but cannot check that the mathematics fits together.
		return fmt.Errorf("%w, or else this is a bug: %s", wire.ErrMalformed, err.Error())
	}
	return err
}

// check returns why the queries cannot be asked with the further evidence given, or nil.
func (c *Compiled) check(given *model.Term, queries ...model.Query) error {
	for _, q := range queries {
		if err := c.model.Check(q); err != nil {
			return err
		}
	}
	return c.model.Check(model.Query{Term: model.True(), Given: given})
}

// Model returns the model, with its names, functions and queries.
func (c *Compiled) Model() *model.Model { return c.model }

// Warnings returns what compiling found doubtful in the model.
func (c *Compiled) Warnings() []error { return c.warnings }

// Info describes the first of the model's solvers.
func (c *Compiled) Info() solver.Info {
	if c.solvers != nil {
		return c.solvers[0].Describe()
	}
	info := c.sampler.Describe()
	info.Parts[0].Reason = c.reason
	return info
}

// Dot returns the circuit of the whole model in Graphviz's language.
func (c *Compiled) Dot(ctx context.Context, o solver.Options) (text []byte, err error) {
	err = c.serve(ctx, o, func(r solver.Request) error {
		solvers, err := c.computing(r)
		if err != nil {
			return err
		}
		return plan.First(r.Job, solvers, func(_ solver.OfModel, g solver.Graphs) (err error) {
			text, err = g.Dot(r)
			return err
		})
	})
	return text, err
}
