package population

import (
	"maps"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// sampled gives the grounding of a model to the sampler.
type sampled struct {
	model *model.Model
	sizes map[string]int64 // unless a request sets others
}

// Sampler returns the solver that estimates, at some sizes in the place of those of m.
func Sampler(m *model.Model, sizes map[string]int64) solver.OfModel { return &sampled{m, sizes} }

// estimator is the sampler of a grounding.
type estimator struct {
	*sampler.Solver
	*translator
}

// sample calls use with the sampler at the sizes of a request, and the ground forms of some terms.
func sample[T any](r solver.Request, s *sampled, use func(estimator, []*model.Term) (T, error), terms ...*model.Term) (result T, err error) {
	own, err := solver.Once(r, s, func() (own estimator, err error) {
		set := maps.Collect(maps.All(s.sizes))
		maps.Copy(set, r.Sizes)
		sizes, err := sizesOf(s.model, set, nil)
		if err != nil {
			return own, err
		}
		m, err := groundModel(r, s.model, sizes, nil)
		if err != nil {
			return own, err
		}
		return estimator{sampler.New(m), newTranslator(r, s.model, m, sizes)}, nil
	})
	if err == nil {
		err = r.Job.Attempt(func() (err error) {
			result, err = use(own, own.terms(terms...))
			return err
		})
	}
	return result, err
}

func (s *sampled) Integrate(r solver.Request, given, query *model.Term) (solver.Result, error) {
	return sample(r, s, func(own estimator, t []*model.Term) (solver.Result, error) { return own.Integrate(r, t[0], t[1]) }, given, query)
}

func (s *sampled) Expectation(r solver.Request, given, term *model.Term) (solver.Result, error) {
	return sample(r, s, func(own estimator, t []*model.Term) (solver.Result, error) {
		return own.Expectation(r, t[0], t[1])
	}, given, term)
}

func (s *sampled) Marginal(r solver.Request, given, term *model.Term) (solver.Distribution, error) {
	return sample(r, s, func(own estimator, t []*model.Term) (solver.Distribution, error) {
		return own.Marginal(r, t[0], t[1])
	}, given, term)
}

func (s *sampled) Grid(r solver.Request, given *model.Term, terms [2]*model.Term, cuts [2][]axis.Cut) (solver.Cells, error) {
	return sample(r, s, func(own estimator, t []*model.Term) (solver.Cells, error) {
		return own.Grid(r, t[0], [2]*model.Term(t[1:]), cuts)
	}, given, terms[0], terms[1])
}

func (s *sampled) Drawer(r solver.Request, given *model.Term) (solver.Drawer, error) {
	return sample(r, s, func(own estimator, t []*model.Term) (solver.Drawer, error) {
		draw, err := own.Drawer(r, t[0])
		return lifted.Projected(draw, own.grounder.Columns(s.model)), err
	}, given)
}

func (s *sampled) Describe() solver.Info { return sampler.New(s.model).Describe() }

func (*sampled) Encode(solver.Request, *problem.Encoder) error { return nil }
