package oracle

import (
	"math/big"

	"github.com/xsdd-go/xsdd/model"
)

// OverGrid is Integral for a model of reals that are defined or lie from 0 to a bound, in any number. Its integrand
// must be linear in each on every unit cube with whole corners, so that its value at the centre is its integral there.
func OverGrid(m *model.Model, times *model.Term, bound int) *big.Rat {
	p := &problem{model: m, times: times, masses: massesOf(m), chosen: make([]bool, len(m.Vars())), free: map[int]int{}}
	cubes := 1
	for v := range m.Vars() {
		if p.chosen[v] = defined(p.masses[v]); !p.chosen[v] {
			p.free[v], cubes = len(p.free), cubes*bound
		}
	}
	sum := new(big.Rat)
	for cube := range cubes {
		centre := make([]*big.Rat, len(p.free))
		for i := range centre {
			centre[i], cube = big.NewRat(int64(2*(cube%bound)+1), 2), cube/bound
		}
		c := &cell{problem: p, simplex: simplex{corners: [][]*big.Rat{centre}}, truths: map[*model.Term]bool{}, values: map[*model.Term]polynomial{}, active: map[int]bool{}}
		sum.Add(sum, c.integrand().atCorner(0))
	}
	return sum
}
