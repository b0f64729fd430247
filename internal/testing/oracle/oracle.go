// Package oracle integrates small models by brute force, as a reference for
// tests. It shares no arithmetic, geometry or rewriting with the engines.
//
// It enumerates the Booleans and which reals are point masses, cuts the box of
// the other reals into simplices until no comparison changes inside one, and
// integrates the polynomial on each by Dirichlet's formula. Terms are evaluated
// as they were written. The cost is exponential in everything.
package oracle

import (
	"maps"
	"math/big"

	"github.com/xsdd-go/xsdd/model"
)

// MaxReals is the most reals that can be integrated at once.
const MaxReals = 4

// Integral returns the weighted model integral of m, with the weight multiplied
// by times, which is nil, a formula or a real term. A real ranges over
// [-bound, bound] wherever it is not defined or a point mass.
//
// The model must be valid. Integral panics on a cycle of equalities, and on
// more than MaxReals reals to integrate.
func Integral(m *model.Model, times *model.Term, bound int) *big.Rat {
	p := &problem{model: m, times: times, masses: massesOf(m), chosen: make([]bool, len(m.Vars()))}
	return p.enumerate(0, bound)
}

// problem is a model with one choice for each variable.
type problem struct {
	model  *model.Model
	times  *model.Term
	masses map[int][]mass
	chosen []bool      // the value of a Boolean; whether a real is a point mass
	free   map[int]int // the coordinate of each real that is integrated
}

// enumerate sums over the choices for the variables from v on.
func (p *problem) enumerate(v, bound int) *big.Rat {
	vars, sum := p.model.Vars(), new(big.Rat)
	if v < len(vars) {
		if p.chosen[v] = false; !defined(p.masses[v]) {
			sum.Add(sum, p.enumerate(v+1, bound))
		}
		if p.chosen[v] = true; vars[v].Sort == model.Bool || len(p.masses[v]) > 0 {
			sum.Add(sum, p.enumerate(v+1, bound))
		}
		return sum
	}
	p.free = map[int]int{}
	for i, x := range vars {
		if x.Sort == model.Real && !p.chosen[i] {
			p.free[i] = len(p.free)
		}
	}
	if len(p.free) > MaxReals {
		panic("oracle: too many reals")
	}
	for _, s := range triangulate(len(p.free), bound) {
		sum.Add(sum, p.over(s, map[*model.Term]bool{}))
	}
	return sum
}

// over integrates over s, where the formulas in known have those values. It adds to known.
func (p *problem) over(s simplex, known map[*model.Term]bool) *big.Rat {
	c := &cell{problem: p, simplex: s, truths: known, values: map[*model.Term]polynomial{}, active: map[int]bool{}}
	integrand := c.integrand()
	if c.halves != nil {
		sum := p.over(c.halves[0], maps.Clone(known))
		return sum.Add(sum, p.over(c.halves[1], known))
	}
	sum := integrand.integral(len(p.free))
	return sum.Mul(sum, s.jacobian)
}
