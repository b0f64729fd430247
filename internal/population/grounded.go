package population

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// grounded solves the ground model that has a variable for each attribute of each individual.
type grounded struct {
	model    *model.Model
	sizes    []int64 // unless a request sets others
	planner  plan.Planner
	obstacle error          // why the model itself is not lifted, if that was tried
	compiled *ground.Solver // at sizes; nil if each request grounds the model for itself
}

func newGrounded(m *model.Model, sizes []int64, engine string) *grounded {
	return &grounded{model: m, sizes: sizes, planner: plan.New(strings.Replace(engine, Engine, plan.Auto, 1))}
}

func (g *grounded) compile(r solver.Request, sizes []int64) (*ground.Solver, []error, error) {
	m, err := groundModel(r, g.model, sizes, g.obstacle)
	if err != nil {
		return nil, nil, err
	}
	return ground.Compile(r, m, g.planner)
}

// groundModel returns that of m. The obstacle, unless it is nil, is why m is not lifted.
func groundModel(r solver.Request, m *model.Model, sizes []int64, obstacle error) (own *model.Model, err error) {
	err = r.Job.Attempt(func() error {
		own = lifted.NewGrounder(r.Job, m, sizes).Ground()
		return nil
	})
	switch tooLarge := errors.Is(err, lifted.TooLarge{}); {
	case tooLarge && obstacle != nil:
		return nil, solver.TooDear("%w\nand the model is too large to ground: %w", obstacle, err)
	case tooLarge:
		return nil, solver.TooDear("the model is too large to ground: %w", err)
	}
	return own, err
}

// grounding is the ground model of one request.
type grounding struct {
	*ground.Solver
	*translator
}

// translator grounds the terms of questions.
type translator struct {
	mu       sync.Mutex
	grounder *lifted.Grounder
}

func newTranslator(r solver.Request, m, ground *model.Model, sizes []int64) *translator {
	grounder := lifted.NewGrounder(r.Job, m, sizes)
	grounder.Reuse(ground)
	return &translator{grounder: grounder}
}

// terms returns the ground forms of some terms, of which any may be nil.
func (g *translator) terms(terms ...*model.Term) []*model.Term {
	g.mu.Lock()
	defer g.mu.Unlock()
	terms = slices.Clone(terms)
	for i, t := range terms {
		terms[i] = g.grounder.Term(t)
	}
	return terms
}

// with calls use with the grounding at the sizes of a request.
func with[T any](r solver.Request, g *grounded, use func(solver.Request, *grounding) (T, error)) (result T, err error) {
	sizes, err := sizesOf(g.model, r.Sizes, g.sizes)
	if err != nil {
		return result, plan.Final(err)
	}
	kept := g.compiled != nil && slices.Equal(sizes, g.sizes)
	if !kept {
		r = r.Uncached()
	}
	own, err := solver.Once(r, g, func() (own *grounding, err error) {
		if own = (&grounding{Solver: g.compiled}); !kept {
			if own.Solver, _, err = g.compile(r, sizes); err != nil {
				return nil, err
			}
		}
		own.translator = newTranslator(r, g.model, own.Model(), sizes)
		return own, nil
	})
	if err != nil {
		return result, err
	}
	return use(r, own)
}

func (g *grounded) Integrate(r solver.Request, given, query *model.Term) (solver.Result, error) {
	return with(r, g, func(r solver.Request, own *grounding) (solver.Result, error) {
		t := own.terms(given, query)
		return own.Integrate(r, t[0], t[1])
	})
}

func (g *grounded) Marginal(r solver.Request, given, term *model.Term) (solver.Distribution, error) {
	return with(r, g, func(r solver.Request, own *grounding) (solver.Distribution, error) {
		t := own.terms(given, term)
		return own.Marginal(r, t[0], t[1])
	})
}

func (g *grounded) Grid(r solver.Request, given *model.Term, terms [2]*model.Term, cuts [2][]axis.Cut) (solver.Cells, error) {
	return with(r, g, func(r solver.Request, own *grounding) (solver.Cells, error) {
		t := own.terms(given, terms[0], terms[1])
		return own.Grid(r, t[0], [2]*model.Term(t[1:]), cuts)
	})
}

func (g *grounded) Drawer(r solver.Request, given *model.Term) (solver.Drawer, error) {
	return with(r, g, func(r solver.Request, own *grounding) (solver.Drawer, error) {
		draw, err := own.Drawer(r, own.terms(given)[0])
		return lifted.Projected(draw, own.grounder.Columns(g.model)), err
	})
}

func (g *grounded) Dot(r solver.Request) ([]byte, error) {
	return with(r, g, func(r solver.Request, own *grounding) ([]byte, error) { return own.Dot(r) })
}

func (g *grounded) SecondOpinion(solver.Request) (solver.OfModel, error) {
	other := &grounded{model: g.model, sizes: g.sizes, obstacle: g.obstacle, planner: plan.Checking(checker)}
	if g.compiled != nil {
		other.planner = g.compiled.Checker()
	}
	return other, nil
}

// The reasons for grounding, as a file keeps them.
const (
	reasonPrefix = "grounded, since "
	wasAskedFor  = "a ground engine was asked for"
)

func (g *grounded) reason() string {
	if g.obstacle == nil {
		return reasonPrefix + wasAskedFor
	}
	return reasonPrefix + plan.FirstLine(g.obstacle)
}

func (g *grounded) Describe() solver.Info {
	info := g.compiled.Describe()
	for i := range info.Parts {
		info.Parts[i].Reason = fmt.Sprintf("%s; %s", g.reason(), info.Parts[i].Reason)
	}
	return info
}
