package search

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// booleanBias favours Booleans, which simplify formulas without cutting the geometry.
const booleanBias = 4

// Choose returns the atom to branch on: the one most likely to change the
// support or the piece of the weight, were all atoms fair coins.
func Choose(job *work.Job, p problem.Problem) problem.Formula {
	if p.Support.IsTrue() && p.Weight.Kind == problem.Choice && p.Weight.Cond.IsLiteral() {
		return p.Weight.Cond
	}
	e := estimate{chance: map[wire.ID]float64{}, influence: map[wire.ID]float64{}}
	var gates []*problem.Gate
	var weights []*problem.Weight
	p.Walk(&problem.Walker{
		Gate:   func(g *problem.Gate) { gates = append(gates, g); e.weigh(g) },
		Weight: func(w *problem.Weight) { weights = append(weights, w) },
		Enter:  func(w *problem.Weight) bool { return w.Piecewise },
	})
	job.Step((len(gates) + len(weights)) / 2)
	if !p.Support.IsTrue() {
		e.influence[p.Support.ID] = 1
	}
	reach := map[wire.ID]float64{p.Weight.ID: e.of(p.Support)}
	for _, w := range slices.Backward(weights) {
		for i, arg := range w.Args {
			share := reach[w.ID]
			if w.Kind == problem.Choice {
				e.influence[w.Cond.ID] += share / 2
				share *= e.of(w.Cond.NotIf(i == 1))
			}
			reach[arg.ID] += share
		}
	}
	best, most := problem.Formula{}, -1.0
	for _, g := range slices.Backward(gates) {
		influence := e.influence[g.ID]
		for _, arg := range g.Args {
			if g.Op == problem.Conjunction {
				e.influence[arg.ID] += influence * e.chance[g.ID] / e.of(arg)
			} else {
				e.influence[arg.ID] += influence
			}
		}
		if g.Op != problem.Atom {
			continue
		}
		if v, _ := g.Axis.Var(); p.Vars.IsBoolean(v) {
			influence *= booleanBias
		}
		if influence > most {
			best, most = problem.Formula{Gate: g}, influence
		}
	}
	return best
}

type estimate struct{ chance, influence map[wire.ID]float64 }

func (e estimate) of(f problem.Formula) float64 {
	switch {
	case f.IsTrue():
		return 1
	case f.Negated:
		return 1 - e.chance[f.ID]
	}
	return e.chance[f.ID]
}

func (e estimate) weigh(g *problem.Gate) {
	const least = 1e-12
	chance := 0.5
	if g.Op == problem.Conjunction {
		chance = 1
		for _, arg := range g.Args {
			chance *= e.of(arg)
		}
	}
	e.chance[g.ID] = max(least, min(1-least, chance))
}
