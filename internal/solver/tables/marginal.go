package tables

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// observe sums over all but the nodes that some terms read, and calls visit for each row of those whose
// sum is not zero. It passes the terms as polynomials in their real, and the density of that on its interval, which
// the sum leaves out. With no real, the density is 1 on [0, 1].
func (s *tables) observe(r solver.Request, given *problem.Weight, terms []*problem.Weight, maxReals int,
	visit func(sum value.Value, terms []symbolic.Dense, density xadd.Piece)) {
	t := s.translate(r, []*problem.Weight{given}, terms...)
	if t.scale.IsZero() {
		return
	}
	readings, open := make([]reading, len(terms)), none
	var kept, reals []int
	for i, w := range terms {
		reading, own, ok := t.readWeight(w)
		if reals = union(reals, own); !ok || len(reals) > maxReals {
			work.Abandon(solver.TooDear("the term holds too many variables for tables"))
		}
		readings[i] = t.open(reading)
		kept = union(kept, readings[i].scope)
	}
	if len(reals) > 0 {
		open = t.nodeOf(reals[0])
	}
	if t.finish(open); open != none {
		kept = union(kept, t.domains[open].scope)
	}
	if t.kept = kept; t.rows(kept) > maxObservedRows {
		work.Abandon(solver.TooDear("the term holds too many variables for tables"))
	}
	sums := s.sum(r, t.network)
	t.each(kept, t.states, func() {
		sum := sums[t.row(kept, t.states)]
		if sum.IsZero() {
			return
		}
		forms, density := make([]symbolic.Dense, len(terms)), xadd.Piece{To: symbolic.Int(1), Density: constant(symbolic.Int(1))}
		for i, w := range terms {
			forms[i] = t.polynomial(readings[i], w)
		}
		if open != none {
			density.Density, density.From, density.To = t.domains[open].at(t.network, open, t.states)
		}
		visit(sum, forms, density)
	})
}

// Marginal implements solver.Marginals, for a term that holds at most one real outside its conditions.
func (s *tables) Marginal(r solver.Request, given, term *problem.Weight) (d solver.Distribution, err error) {
	err = r.Job.Attempt(func() error {
		m := s.mixture(r, given, term)
		if !r.Exact && m.misses(r.Tolerance) {
			r.Exact = true
			if r.Job.Attempt(func() error { m = s.mixture(r, given, term); return nil }) != nil && m.total.MayBeZero() {
				return errTooWide
			}
		}
		d = m.distribution(r.Job)
		return nil
	})
	return d, err
}

func (s *tables) mixture(r solver.Request, given, term *problem.Weight) *mixture {
	m := new(mixture)
	s.observe(r, given, []*problem.Weight{term}, 1, func(sum value.Value, terms []symbolic.Dense, x xadd.Piece) {
		r.Job.Step(8)
		shift, slope, mass := terms[0].Coef(0), terms[0].Coef(1), sum.Mul(value.Of(integral(x.Density, x.From, x.To)))
		if m.total = m.total.Add(mass); slope.IsZero() {
			m.points = append(m.points, solver.PointMass{At: shift, Mass: mass})
			return
		}
		image := axis.Closed(x.From, x.To).Map(slope, shift)
		density := x.Density.Compose(slope.Inv(), shift.Quo(slope).Neg()).Scale(slope.Abs().Inv())
		m.pieces = append(m.pieces, weighted{xadd.Piece{From: image.Lo.At, To: image.Hi.At, Density: density}, sum})
	})
	slices.SortStableFunc(m.points, func(p, q solver.PointMass) int { return p.At.Cmp(q.At) })
	merged := m.points[:0]
	for _, p := range m.points {
		if last := len(merged) - 1; last >= 0 && merged[last].At.Equal(p.At) {
			merged[last].Mass = merged[last].Mass.Add(p.Mass)
		} else {
			merged = append(merged, p)
		}
	}
	m.points = slices.DeleteFunc(merged, func(p solver.PointMass) bool { return p.Mass.IsZero() })
	return m
}

// Grid implements solver.Marginals, for terms that take finitely many values.
func (s *tables) Grid(r solver.Request, given *problem.Weight, terms [2]*problem.Weight, cuts [2][]axis.Cut) (cells solver.Cells, err error) {
	const rounding = 0x1p-52 // of a fraction to float64
	masses := map[[2]int]value.Value{}
	var total value.Value
	err = r.Job.Attempt(func() error {
		s.observe(r, given, terms[:], 0, func(sum value.Value, terms []symbolic.Dense, _ xadd.Piece) {
			var cell [2]int
			for i, term := range terms {
				cell[i], _ = slices.BinarySearchFunc(cuts[i], axis.Cut{At: term.Coef(0), Side: axis.After}, axis.Cut.Cmp)
			}
			masses[cell], total = masses[cell].Add(sum), total.Add(sum)
		})
		if total.MayBeZero() {
			return errSigned
		}
		for i := 1; i < len(cuts[0]); i++ {
			r.Job.Step(len(cuts[1]))
			row := make([]float64, len(cuts[1])-1)
			for j := range row {
				share, _ := masses[[2]int{i, j + 1}].Quo(total)
				share = share.AsProbability()
				row[j] = share.Float64()
				cells.Margin = max(cells.Margin, share.Margin().Float64(), rounding*math.Abs(row[j]))
			}
			cells.P = append(cells.P, row)
		}
		return nil
	})
	return cells, err
}
