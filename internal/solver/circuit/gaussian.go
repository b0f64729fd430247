package circuit

import (
	"cmp"
	"errors"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/algebra/gauss"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Gaussian is the method for exponentials of quadratics on reals that are tied too closely for Fitted. It samples them.
type Gaussian struct{}

// Refuses implements solver.Method.
func (Gaussian) Refuses(p problem.Problem) string {
	if p.Weight.Applies || len(p.Combs()) > 0 {
		return "integers, or functions other than exp"
	}
	return Fitted{BesideExact: true}.Refuses(p)
}

// Compile implements solver.Method, as that of Fitted does.
func (a Gaussian) Compile(r solver.Request, p problem.Problem, _ []symbolic.Linear) (solver.OfProblem, error) {
	if err := a.admits(r.Precision); err != nil {
		return nil, err
	}
	c := newCircuit(a, p.Vars, compile.Compile(r.Job, p, nil), r.Precision, nil)
	if _, err := c.pass.Total(c.view(r).Evaluator).Number(); err == nil {
		return c, nil
	}
	return newCircuit(a, p.Vars, compile.Compile(r.Job, withWholeSums(r.Job, p), nil), r.Precision, nil), nil
}

// Decode implements solver.Method.
func (a Gaussian) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	return decodeBare(a, d, p)
}

func (Gaussian) admits(p solver.Precision) error { return Fitted{}.admits(p) }

func (Gaussian) space(r solver.Request, vars *variable.Table, box axis.Box) space[gauss.Function] {
	return gaussianSpace{gauss.Space{Job: r.Job, Box: box, Tolerance: r.Tolerance, Seed: r.Seed}, vars}
}

func (Gaussian) precision(p solver.Precision) solver.Precision {
	return solver.Precision{Tolerance: p.Tolerance, Seed: p.Seed}
}

func (Gaussian) deeper(solver.Precision, value.Value, value.Value) bool { return false }

// carries allows more than Exact does, since the terms of a message keep their variables apart by themselves.
func (Gaussian) carries(w *problem.Weight) bool { return indivisible(w) || len(w.Vars()) <= 8 }

type gaussianSpace struct {
	gauss.Space
	vars *variable.Table
}

// named gives the error of a divergent integral the name of its variable.
func (s gaussianSpace) named(err error) error {
	if d, diverges := errors.AsType[gauss.Diverges](err); diverges {
		return divergence(s.vars, s.Box, d.Var)
	}
	return err
}

func (s gaussianSpace) number(f gauss.Function) (value.Value, error) {
	v, err := f.Number()
	return v, s.named(err)
}

func (s gaussianSpace) masses(f gauss.Function, v int) func(axis.Interval) (value.Value, error) {
	return func(i axis.Interval) (value.Value, error) {
		return s.number(s.Integrate(s.Mul(f, s.Indicator(axis.Constraint{Axis: axis.OfVar(v), Interval: i})), []int{v}))
	}
}

func (s gaussianSpace) distribution(f gauss.Function, v int) (solver.Distribution, error) {
	d, err := s.Distribution(f, v)
	if err != nil {
		return nil, s.named(err)
	} else if d == nil {
		return nil, errors.New("the weight cancels to zero, so the term has no distribution")
	}
	interpolant := solver.Piecewise(s.Job, d.Approximation(s.Job, v), v)
	s.Job = nil // the distribution outlives the request
	return approximate{interpolant, d, s.masses(f, v)}, nil
}

// approximate is a solver.Distribution whose tables and pictures come from an interpolant.
type approximate struct {
	solver.Distribution
	of   *gauss.Distribution
	mass func(axis.Interval) (value.Value, error)
}

func (approximate) Pieces() ([]xadd.Piece, bool) { return nil, false }

func (d approximate) PointMasses() (points []solver.PointMass) {
	for _, p := range d.of.Points {
		points = append(points, solver.PointMass{At: p.At, Mass: p.Mass.AsProbability()})
	}
	return points
}

func (d approximate) Moments() (mean, variance value.Value) { return d.of.Mean, d.of.Variance }

func (d approximate) Below(c axis.Cut) (share value.Value, err error) {
	caught := work.Catch(func() { share, err = d.mass(axis.Below(c)) })
	share, _ = share.Quo(d.of.Total)
	return share, cmp.Or(caught, err)
}
