package circuit

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// describing is the space of every circuit that is asked for marginals or draws.
type describing[V any] interface {
	space[V]
	factorize.Sampler[V]
	// masses returns the integral of f, whose only variable is v, over any interval.
	masses(f V, v int) func(axis.Interval) (value.Value, error)
	// distribution returns f, whose only variable is v, divided by its integral.
	distribution(f V, v int) (solver.Distribution, error)
}

// layer returns the pass times the factors of w that hold a variable of the circuit, and the other factors.
func (c view[V]) layer(w *problem.Weight) (*factorize.Pass[V], *problem.Weight) {
	scale, factors := c.factors(w)
	var inner, outer []*problem.Weight
	for _, factor := range factors {
		if vars := factor.Vars(); len(vars) > 0 && vars[0] < c.vars.Len() {
			inner = append(inner, factor)
		} else {
			outer = append(outer, factor)
		}
	}
	return c.base().Times(inner...), problem.Mul(outer...).Times(scale)
}

// untangled returns an error if a factor of one of the weights has many variables that do not
// meet in the circuit, and gates that are much shared. Its messages would have a term for each path.
func (c view[V]) untangled(weights ...*problem.Weight) error {
	const manyVars, sharing = 16, 4
	tangled := func(w *problem.Weight) bool {
		gates, unfolded := 0.0, 0.0
		(&problem.Walker{Gate: func(g *problem.Gate) {
			if g.Op != problem.Atom {
				gates, unfolded = gates+1, max(unfolded, g.Unfolded)
			}
		}}).WalkWeight(w)
		return unfolded > sharing*gates && len(w.Vars()) > manyVars && !c.fits(w)
	}
	for _, w := range weights {
		if _, factors := c.factors(w); slices.ContainsFunc(factors, tangled) {
			return solver.TooDear("a large formula ties distant variables together")
		}
	}
	return nil
}

// observe returns the integral under given as a function of the values of some terms, with a table that holds those.
func (c view[V]) observe(given *problem.Weight, terms []*problem.Weight) (f V, vars *variable.Table, observed []int, err error) {
	vars = c.vars.Extend()
	masses := make([]*problem.Weight, len(terms))
	for i, w := range terms {
		if form, linear := w.Linear(); linear && !c.tailored && !c.algebra.carries(problem.Dirac(form.Substitute(c.Basis))) {
			return f, nil, nil, solver.TooDear("the term ties distant variables together")
		}
		observed = append(observed, vars.Add(variable.NewReal(variable.Observed)))
		y := problem.FromPoly(symbolic.Variable(observed[i]).Poly())
		masses[i] = problem.DiracOf(c.Job, problem.Add(y, w.Times(symbolic.Int(-1))))
	}
	var parts []V
	for _, piece := range problem.Cases(c.Job, problem.Mul(masses...)) {
		for _, w := range given.Terms() {
			layered, rest := c.layer(problem.Mul(w, problem.Indicator(piece.Guard), piece.Piece))
			parts = append(parts, c.Mul(layered.Total(c.Evaluator), c.Weight(rest)))
		}
	}
	return c.Sum(parts...), vars, observed, nil
}

func (c *circuit[V]) Density(r solver.Request, given *problem.Weight, terms []*problem.Weight) (V, []int, error) {
	f, _, observed, err := c.view(r).observe(given, terms)
	return f, observed, err
}

func (c *circuit[V]) Marginal(r solver.Request, given, term *problem.Weight) (d solver.Distribution, err error) {
	if err := c.view(r).untangled(given, term); err != nil {
		return nil, err
	}
	err = c.deepening(r, func(v view[V]) (value.Value, error) {
		f, _, observed, err := v.observe(given, []*problem.Weight{term})
		if err != nil {
			return value.Value{}, err
		}
		own, err := v.space.(describing[V]).distribution(f, observed[0])
		if err == nil || errors.Is(err, guessed{}) {
			d = own
		}
		if err != nil {
			return value.Value{}, err
		}
		_, variance := d.Moments()
		if math.IsInf(variance.Float64(), 0) {
			return d.Below(axis.Line().Hi)
		}
		return variance, nil
	})
	return d, err
}

func (c *circuit[V]) Grid(r solver.Request, given *problem.Weight, terms [2]*problem.Weight, cuts [2][]axis.Cut) (cells solver.Cells, err error) {
	if err := c.view(r).untangled(given, terms[0], terms[1]); err != nil {
		return cells, err
	}
	err = c.deepening(r, func(v view[V]) (total value.Value, err error) {
		whole, _, _, _ := v.observe(given, nil) // only a term can be too dear
		if total, err = v.space.number(whole); err == nil && !total.MayBeZero() {
			cells, err = v.grid(given, terms, cuts, total)
		}
		return total, err
	})
	return cells, err
}

func (c view[V]) grid(given *problem.Weight, terms [2]*problem.Weight, cuts [2][]axis.Cut, total value.Value) (cells solver.Cells, err error) {
	joint, vars, observed, err := c.observe(given, terms[:])
	if err != nil {
		return cells, err
	}
	for i, y := range observed {
		vars.At(y).Range = axis.Interval{Lo: cuts[i][0], Hi: cuts[i][len(cuts[i])-1]}
	}
	s, rows := c.algebra.space(c.request, vars, vars.Box(c.Box)).(describing[V]), make([]row, len(cuts[0])-1)
	err = c.Job.Try(len(rows), func(i int) error {
		strip := s.Indicator(axis.Constraint{Axis: axis.OfVar(observed[0]), Interval: axis.Piece(cuts[0], i+1)})
		return rows[i].fill(s.masses(s.Integrate(s.Mul(joint, strip), observed[:1]), observed[1]), cuts[1], total)
	})
	for _, row := range rows {
		cells = solver.Cells{P: append(cells.P, row.p), Margin: max(cells.Margin, row.margin), Sampled: cells.Sampled || row.sampled}
	}
	return cells, err
}

// row is one row of solver.Cells.
type row struct {
	p       []float64
	margin  float64
	sampled bool
}

func (r *row) fill(mass func(axis.Interval) (value.Value, error), cuts []axis.Cut, total value.Value) error {
	const rounding = 0x1p-52 // of a fraction to float64
	for j := range len(cuts) - 1 {
		part, err := mass(axis.Piece(cuts, j+1))
		if err != nil {
			return err
		}
		share, _ := part.Quo(total)
		share = share.AsProbability()
		p := share.Float64()
		r.p, r.sampled = append(r.p, p), r.sampled || share.IsSampled()
		r.margin = max(r.margin, share.Margin().Float64(), rounding*math.Abs(p))
	}
	return nil
}

// Drawer takes given as one product, so a sum of likelihoods is the caller's to choose from.
func (c *circuit[V]) Drawer(r solver.Request, given *problem.Weight) (solver.Drawer, error) {
	if err := c.view(r).untangled(given); err != nil {
		return nil, err
	}
	var drawer *factorize.Drawer[V]
	err := c.deepening(r, func(v view[V]) (value.Value, error) {
		layered, _ := v.layer(given)
		drawer = factorize.NewDrawer(layered, v.Evaluator, v.space.(describing[V]))
		return v.space.number(layered.Total(v.Evaluator))
	})
	return func(uniform func() float64) map[int]symbolic.Rat { return c.Basis.Apply(drawer.Draw(uniform)) }, err
}
