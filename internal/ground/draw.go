package ground

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Drawer implements solver.Draws. A point has the value of each variable of the model, with 0 or 1 for a Boolean.
func (s *Solver) Drawer(r solver.Request, given *model.Term) (solver.Drawer, error) {
	draw, err := ask(s, r, posed{given: given, lasting: true}, func(r solver.Request, q *question) (solver.Drawer, error) { return q.mixture(r) })
	if err != nil {
		return nil, err
	}
	terms := make([]*model.Term, len(s.model.Vars()))
	for v, variable := range s.model.Vars() {
		terms[v] = variable.Term
	}
	l := s.lowerer.Fork(r.Job)
	latent, densities := l.Latent(terms...)
	l = l.Naming(r.Job, l.Survey(nil, false, append(densities, terms...)...))
	columns, quantiles := make([]*problem.Weight, len(terms)), map[int]lower.Quantile{}
	for v, t := range terms {
		columns[v] = l.Pieces(t)
	}
	for i, v := range latent {
		quantiles[v] = l.QuantileOf(densities[i])
	}
	order := ancestral(l, quantiles, columns)
	return func(uniform func() float64) map[int]symbolic.Rat {
		values, point := draw(uniform), make(map[int]symbolic.Rat, len(columns))
		for v, x := range values {
			if v >= len(terms) { // the solver's own, under numbers that mean something else here
				delete(values, v)
			} else if l.Vars.IsInteger(v) {
				values[v] = x.Add(symbolic.Frac(1, 2)).Floor()
			}
		}
		at := numeric.AtPoint(r.Job, func(v int) symbolic.Rat { return values[v] })
		for _, v := range order {
			if _, drawn := values[v]; v >= len(terms) {
				values[v] = at(l.Value(v))
			} else if !drawn {
				values[v] = quantiles[v].At(at, uniform())
			}
		}
		for v, w := range columns {
			point[v] = at(w)
		}
		return point
	}, nil
}

// ancestral returns the derived and the latent variables that some weights need, each after those on which it depends.
func ancestral(l *lower.Lowerer, quantiles map[int]lower.Quantile, weights []*problem.Weight) (order []int) {
	seen := map[int]bool{}
	var depth work.Depth
	var visit func(weights ...*problem.Weight) bool
	visit = func(weights ...*problem.Weight) bool {
		for _, w := range weights {
			for _, v := range w.Vars() {
				q, isLatent := quantiles[v]
				if seen[v] || !isLatent && !l.Vars.IsDerived(v) {
					continue
				} else if seen[v] = true; !isLatent {
					q.Parents = []*problem.Weight{l.Value(v)}
				}
				work.Descend(&depth, func() bool { return visit(q.Parents...) })
				order = append(order, v)
			}
		}
		return true
	}
	visit(weights...)
	return order
}

// mixture draws a term of the likelihood by its share of the mass, and then a point given that term.
func (q *question) mixture(r solver.Request) (solver.Drawer, error) {
	likelihood, err := q.likelihood(r)
	if err != nil {
		return nil, err
	}
	total, err := q.integral(r, likelihood, problem.Int(1))
	if err != nil {
		return nil, err
	}
	var terms []*problem.Weight
	var shares []float64
	for _, w := range likelihood.Terms() {
		switch mass, err := q.integral(r, w, problem.Int(1)); {
		case err != nil:
			return nil, err
		case mass.Sign() < 0:
			return nil, plan.Final(xadd.ErrNegative)
		case !mass.MayBeZero():
			share, _ := mass.Quo(total.Value)
			terms, shares = append(terms, w), append(shares, share.Float64())
		}
	}
	drawers := make([]solver.Drawer, len(terms))
	for i, w := range terms {
		e, rest := q.extend(q.missing(w), w)
		product, err := q.solver(r, e)
		if err == nil {
			err = plan.With(r, product, rest[0], nil, func(r solver.Request, d solver.Draws[*problem.Weight]) (err error) {
				drawers[i], err = d.Drawer(r, rest[0])
				return err
			})
		}
		if err != nil {
			return nil, err
		}
	}
	return func(uniform func() float64) map[int]symbolic.Rat {
		i := 0
		for u := uniform(); i+1 < len(shares) && u >= shares[i]; i++ {
			u -= shares[i]
		}
		return drawers[i](uniform)
	}, nil
}
