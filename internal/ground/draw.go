package ground

import (
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Drawer implements solver.Draws. A point has the value of each variable of the model, with 0 or 1 for a Boolean.
func (s *Solver) Drawer(r solver.Request, given *model.Term) (solver.Drawer, error) {
	e, err := s.evidence(r, given)
	if err != nil {
		return nil, err
	}
	draw, err := s.mixture(r, e)
	l, columns := s.lowerer.Fork(r.Job), make([]*problem.Weight, len(s.model.Vars()))
	for v, variable := range s.model.Vars() {
		columns[v] = l.Weight(variable.Term)
	}
	return func(uniform func() float64) map[int]symbolic.Rat {
		integrated, point := draw(uniform), make(map[int]symbolic.Rat, len(columns))
		at := problem.AtPoint(r.Job, func(v int) symbolic.Rat { return integrated[v] })
		for v, w := range columns {
			point[v] = at(w)
		}
		return point
	}, err
}

// mixture draws a term of the likelihood by its share of the mass, and then a point given that term.
func (s *Solver) mixture(r solver.Request, e evidence) (solver.Drawer, error) {
	var terms []*problem.Weight
	var shares []float64
	for _, w := range e.likelihood.Terms() {
		switch mass, err := s.integral(r, w, problem.Int(1)); {
		case err != nil:
			return nil, err
		case mass.Float().Sign() < 0:
			return nil, plan.Final(xadd.ErrNegative)
		case !mass.MayBeZero():
			share, _ := mass.Quo(e.mass.Value)
			terms, shares = append(terms, w), append(shares, share.Float64())
		}
	}
	drawers := make([]solver.Drawer, len(terms))
	err := plan.With(r, s.product, nil, func(r solver.Request, d solver.Draws[*problem.Weight]) (err error) {
		for i := 0; i < len(terms) && err == nil; i++ {
			drawers[i], err = d.Drawer(r, terms[i])
		}
		return err
	})
	return func(uniform func() float64) map[int]symbolic.Rat {
		i := 0
		for u := uniform(); i+1 < len(shares) && u >= shares[i]; i++ {
			u -= shares[i]
		}
		return drawers[i](uniform)
	}, err
}
