package plan

import (
	"fmt"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// learnedBits is the length from which a coefficient comes from data, so that no change of basis cancels it.
const learnedBits = 24

// Shape is what the cost of a problem depends on.
type Shape struct {
	Reals    int
	Obliques int // the atoms in several variables

	widest     int  // the most variables in an atom
	learned    bool // an atom has long coefficients
	leaves     int  // of the weight, if it is one tree of conditions
	tiedDegree int  // of the weight, if one of its polynomials holds several variables
}

// ShapeOf measures p.
func ShapeOf(p problem.Problem) (s Shape) {
	for _, v := range p.Over {
		if !p.Vars.IsBoolean(v) {
			s.Reals++
		}
	}
	p.Walk(&problem.Walker{
		Gate: func(g *problem.Gate) {
			if g.Op != problem.Atom || len(g.Axis.Terms) < 2 {
				return
			}
			s.Obliques, s.widest = s.Obliques+1, max(s.widest, len(g.Axis.Terms))
			for _, t := range g.Axis.Terms {
				s.learned = s.learned || t.Coef.BitLen() > learnedBits
			}
		},
		Weight: func(w *problem.Weight) {
			if len(w.Poly.Vars()) > 1 {
				s.tiedDegree = p.Weight.Degree
			}
		},
	})
	if _, factors := p.Weight.Factors(); len(factors) == 1 && !factors[0].Shared() {
		walker := problem.Walker{Enter: func(w *problem.Weight) bool { return w.Kind == problem.Choice }, Weight: func(w *problem.Weight) {
			if !w.Piecewise {
				s.leaves++
			}
		}}
		walker.WalkWeight(factors[0])
	}
	return s
}

// knot names the variables of p, and what makes it dear to take them one by one.
func knot(p problem.Problem) string {
	names := p.Vars.Names(p.Over)
	switch s := ShapeOf(p); {
	case names == "" || len(p.Over) == 1:
		return names
	case s.Obliques == 1:
		return fmt.Sprintf("%s, with an inequality in %d numbers", names, s.widest)
	case s.Obliques > 1:
		return fmt.Sprintf("%s, which %d inequalities in up to %d numbers each tie together", names, s.Obliques, s.widest)
	}
	return names + ", which the constraints and the weight tie together"
}
