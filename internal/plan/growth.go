package plan

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxExactWork is the exactWork up to which fractions take under about half a second.
const maxExactWork = 6e6

// spline is the size of the exact density of one variable.
type spline struct {
	knots, degree float64
	grid          symbolic.Rat // divides the distance between any two knots
}

// exactWork estimates the operations on integers that the exact messages of a computation take. A sum
// has a knot for each pair of its terms' knots, as far as their grid has room, and the degrees add up.
func exactWork(job *work.Job, p problem.Problem) (total float64) {
	splines := map[int]*spline{}
	for _, v := range p.Over {
		if splines[v] = (&spline{}); !p.Vars.IsDerived(v) {
			*splines[v] = spline{2, 1, p.Box[v].Length()}
		}
	}
	_, factors := p.Weight.Factors()
	for _, w := range factors {
		if vars := w.Vars(); len(vars) == 1 && !w.Singular {
			splines[vars[0]].degree += float64(w.Degree)
		}
	}
	for _, f := range p.Atoms() {
		if v, single := f.Axis.Var(); single {
			splines[v].knots, splines[v].grid = splines[v].knots+1, splines[v].grid.GCD(f.Cut.At.Sub(p.Box[v].Lo.At))
		}
	}
	for _, d := range p.Definitions(job) {
		own, knots := splines[d.Var], 1.0
		sum, isSum := d.Value.Linear()
		for _, v := range d.Value.Vars() {
			term := splines[v]
			if own.degree += term.degree; isSum {
				knots, own.grid = knots*term.knots, own.grid.GCD(term.grid.Mul(sum.Coef(v)))
			} else {
				knots, own.grid = knots+term.knots, own.grid.GCD(term.grid).GCD(p.Box[v].Lo.At.Sub(p.Box[d.Var].Lo.At))
			}
		}
		room := 1.0
		if !own.grid.IsZero() {
			room += p.Box[d.Var].Length().Quo(own.grid).Float64()
		}
		if own.knots = min(own.knots+knots, room); !p.Vars.At(d.Var).Finite && len(d.Value.Vars()) > 1 {
			total += own.knots * own.degree * max(own.degree, 8) * max(1, float64(own.grid.BitLen())/16)
		}
	}
	return total
}
