package sampler

import (
	"errors"
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/draw"
	"github.com/xsdd-go/xsdd/internal/sampler/recipe"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

var errApproximate = errors.New("the draws are approximate: each is chosen by weight among many that are not from the model itself")

// observed returns the draws of the evidence with some terms as the outputs after the first, to a relative error of their mass.
func (s *session) observed(given *model.Term, q recipe.Question, aim float64) ([]share, error) {
	s.aim, q.Outputs = aim, append([]*model.Term{model.Int(0)}, q.Outputs...)
	_, masses, err := s.weighed(given, q)
	if err != nil {
		return nil, err
	} else if len(masses) == 0 {
		return nil, solver.ErrNoEvidence
	}
	e := &estimate{parts: masses}
	_, err = s.refined(e)
	shares, _, _, _ := e.shares()
	return shares, err
}

// Drawer implements solver.Draws. Its draws are exact if the weight is constant where it is not zero.
func (s *Solver) Drawer(r solver.Request, given *model.Term) (drawer solver.Drawer, err error) {
	var q recipe.Question
	for _, v := range s.model.Vars() {
		q.Outputs = append(q.Outputs, v.Term)
	}
	err = s.attempt(r, func(own *session) error {
		shares, err := own.observed(given, q, 0.01)
		if err != nil {
			return err
		}
		total := 0.0
		for _, a := range shares {
			if total += a.part * mean(&a.Mass); a.part < 0 {
				return xadd.ErrNegative
			}
		}
		if a := shares[0]; r.Warn != nil && (len(shares) > 1 || !a.IsBinary || !a.run.IsDirect()) {
			r.Warn(errApproximate)
		}
		drawer = func(uniform func() float64) map[int]symbolic.Rat {
			i := 0
			for u := total * uniform(); i+1 < len(shares) && u >= shares[i].part*mean(&shares[i].Mass); i++ {
				u -= shares[i].part * mean(&shares[i].Mass)
			}
			return shares[i].point(r.Job, uniform)
		}
		return nil
	})
	return drawer, err
}

// point chooses one by weight among fresh draws, of which some hundreds count.
func (s *share) point(job *work.Job, uniform func() float64) (point map[int]symbolic.Rat) {
	const rivals = 200
	for point == nil {
		var chosen []float64
		best := math.Inf(-1)
		visit := func(b draw.Batch) {
			for i, log := range b.Log {
				if math.IsInf(log, -1) {
					continue
				} else if b.Negative[i] {
					work.Abandon(xadd.ErrNegative)
				}
				if own := log - math.Log(-math.Log(uniform())); own > best { // the greatest of such sums is a draw by weight
					best, chosen = own, chosen[:0]
					for _, column := range b.Outputs[1:] {
						chosen = append(chosen, column[i])
					}
				}
			}
		}
		if job.Step(1); s.IsBinary && s.run.IsDirect() && s.Mass.Count*8 > float64(s.run.Points()) {
			visit(draw.One(s.Program, uniform))
		} else if s.IsBinary && s.run.IsDirect() {
			s.run.Fresh(job, draw.Key(uniform()*0x1p64), 0, visit)
		} else {
			s.run.Fresh(job, draw.Key(uniform()*0x1p64), rivals*float64(s.run.Points())/s.Mass.Count, visit)
		}
		if !math.IsInf(best, -1) {
			point = make(map[int]symbolic.Rat, len(chosen))
		}
		for v, x := range chosen {
			point[v] = s.Offsets[1+v].Add(symbolic.FromFloat(x))
		}
	}
	return point
}
