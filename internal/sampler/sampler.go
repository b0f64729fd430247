// Package sampler is the solver that estimates: of any model with no population, with a standard error that holds.
// Where too few draws count for that, it gives a bound or fails.
//
// Package recipe writes each integral as one over the unit cube, package tape runs it, and package draw chooses the points.
package sampler

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/sampler/draw"
	"github.com/xsdd-go/xsdd/internal/sampler/recipe"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// Engine is its name.
const Engine = "sampler"

// Solver is a solver.OfModel with Expectations, Marginals and Draws. It has nothing to compile.
type Solver struct {
	model *model.Model

	mu   sync.Mutex
	read *recipe.Model // nil until it is needed
}

// New returns that of a model.
func New(m *model.Model) *Solver { return &Solver{model: m} }

// Describe implements solver.Solver.
func (s *Solver) Describe() solver.Info {
	return solver.Info{Parts: []solver.Part{{Engine: Engine, Variables: len(s.model.Vars())}}}.Counting(s.model)
}

// Encode implements solver.Solver.
func (*Solver) Encode(solver.Request, *problem.Encoder) error { return nil }

// ErrNotExact is the error of an exact request.
var ErrNotExact = errors.New("the engine " + Engine + " estimates, so its results cannot be exact")

// session is the work on one value.
type session struct {
	solver.Request
	*recipe.Model
	aim  float64
	keys uint64 // that it has used
}

// attempt calls f with a session, and returns its error or the one with which it was abandoned.
func (s *Solver) attempt(r solver.Request, f func(*session) error) error {
	if r.Exact {
		return ErrNotExact
	}
	err := r.Job.Attempt(func() error {
		own := &session{Request: r, Model: s.recipe(), aim: r.Tolerance}
		if own.aim == 0 {
			own.aim = value.SampledAim
		}
		return f(own)
	})
	if e, endless := errors.AsType[draw.Endless](err); endless {
		v := s.model.Vars()[e.Label]
		return v.Pos.Errorf("%w", solver.Diverges{Name: v.Name})
	} else if errors.Is(err, draw.ErrOverflow) {
		return unsure(err.Error())
	}
	return err
}

// recipe counts no steps, since they would depend on earlier requests.
func (s *Solver) recipe() *recipe.Model {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.read == nil {
		s.read = recipe.New(nil, s.model)
	}
	return s.read
}

// Integrate implements solver.Solver.
func (s *Solver) Integrate(r solver.Request, given, query *model.Term) (result solver.Result, err error) {
	err = s.attempt(r, func(own *session) error {
		q := recipe.Question{Times: query}
		if query != nil && query.Sort() == model.Bool {
			q = recipe.Question{Holds: []*model.Term{query}}
		}
		_, masses, err := own.weighed(given, q)
		if result.Notes = solver.By(Engine); len(masses) > 0 {
			result.Value, err = own.refined(&estimate{parts: masses})
		}
		return err
	})
	return result, err
}

// weighed returns the cases that evidence stands for, with the first draws of a question in each that has weight. There are none if it surely has none.
func (s *session) weighed(given *model.Term, q recipe.Question) (cases []recipe.Case, addends []*addend, err error) {
	for _, sum := range s.Cases(s.Job, given) {
		if len(sum) > 1 {
			q.About = nil
		}
		for _, c := range sum {
			switch a := s.start(c, q, true); {
			case a.hasWeight():
				cases, addends = append(cases, c), append(addends, a)
			case !a.isZero() && given == nil:
				err = unsure("no draw has found a point with weight, so the model may have none")
			case !a.isZero():
				err = unsure("no draw has met the evidence, so it may have weight zero")
			}
		}
		if len(cases) > 0 {
			return cases, addends, nil
		}
	}
	return nil, nil, err
}

// The steps that one value may take.
const (
	usualSteps  = 6e6  // with no tolerance, or one that is out of reach
	mostSteps   = 60e6 // with one
	searchSteps = 30e6 // to find a way of drawing
)

// start returns the first draws of a question. Unless it is thorough, they are direct.
func (s *session) start(c recipe.Case, q recipe.Question, thorough bool) *addend {
	a := &addend{Integrand: s.Integrand(s.Job, c, q), isAbout: q.About != nil}
	if s.keys++; a.Scale.IsZero() || math.IsInf(a.Level, -1) {
		return a
	}
	task := draw.Task{Program: a.Program, Guided: a.Guided, Key: draw.Key(s.Seed).And(0).And(s.keys), Aim: s.aim}
	if task.Budget = searchSteps; !thorough {
		task.Budget = 0
	} else if s.Samples > 0 {
		task.Budget = min(searchSteps, 4*float64(s.Samples)*float64(a.Cost+100)/1000)
	}
	a.run = task.Start(s.Job)
	if s.Job.CountIntegral(); thorough && a.Truncates && !a.run.Sums().IsSound() && s.Samples == 0 {
		// The probability of an interval may underflow, and then it leads nowhere.
		q.Loose = true
		if other := s.start(c, q, true); other.run != nil && other.run.Sums().IsSound() {
			return other
		}
	}
	return a
}

// ErrUnsure is wrapped by the error of a value for which the draws are not enough.
var ErrUnsure = solver.TooDear("the sampler cannot reach a value")

func unsure(why string) error { return fmt.Errorf("%w: %s", ErrUnsure, why) }

var errUnsound = unsure("too few draws count to tell its error, as the weight lies in a region that is narrow, far out or in many pieces")

// refined draws on until an estimate meets the aim, or has had its share of steps.
func (s *session) refined(e *estimate) (value.Value, error) {
	for {
		a := e.assess()
		if a.next == nil || a.isSound && a.meets(s.aim) {
			return a.value, a.err()
		}
		spent, points := 0.0, 0
		for _, own := range slices.Concat(e.masses, e.parts) {
			if own.run != nil && !own.isConstant() {
				spent, points = spent+own.run.Steps(), points+own.run.Points()
			}
		}
		after := spent + a.next.Steps()
		isSpent := after > usualSteps && (s.Tolerance == 0 || after > mostSteps || a.isSound && spent*a.excess(s.aim) > 8*mostSteps)
		if s.Samples > 0 {
			isSpent = points+a.next.Points() > s.Samples
		}
		if isSpent {
			return a.value, a.err()
		}
		if a.isSound && !a.isBound {
			a.next.Grow(s.Job, a.excess(s.aim))
		} else {
			a.next.Double(s.Job)
		}
	}
}
