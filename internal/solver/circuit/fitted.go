package circuit

import (
	"cmp"
	"errors"
	"math"
	"sort"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/algebra/fitted"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Fitted is the method whose messages are fitted curves. Its box need not be bounded.
type Fitted struct {
	// BesideExact makes it refuse what Exact takes.
	BesideExact bool
	// Second gives it other nodes and another depth, for a second opinion.
	Second bool
}

// Refuses implements solver.Method.
func (a Fitted) Refuses(p problem.Problem) string {
	if a.BesideExact && solver.NotPolynomial(p) == "" {
		return "a polynomial on a bounded box"
	}
	return ""
}

// Compile implements solver.Method. If the integral diverges, it compiles again
// with the sums in the weight kept whole, since their terms may cancel.
func (a Fitted) Compile(r solver.Request, p problem.Problem, observed []symbolic.Linear) (solver.OfProblem, error) {
	if r.Exact && solver.NotPolynomial(p) == "" {
		return nil, errors.New("the engine fitted computes in floating point, so its results cannot be exact")
	} else if err := a.admits(r.Precision); err != nil {
		return nil, err
	}
	c := newCircuit(a, p.Vars, compile.Compile(r.Job, p, nil), r.Precision, nil)
	var diverges error
	if err := attempt(r.Job, func() error { _, diverges = c.pass.Total(c.view(r).Evaluator).Number(); return nil }); err != nil {
		return nil, err
	}
	if diverges != nil {
		c = newCircuit(a, p.Vars, compile.Compile(r.Job, withWholeSums(r.Job, p), nil), r.Precision, nil)
	}
	c.tailored = len(observed) > 0
	return c, nil
}

func withWholeSums(job *work.Job, p problem.Problem) problem.Problem {
	scale, factors := p.Weight.Factors()
	for i, w := range factors {
		factors[i] = problem.Shannon(job, w, func(w *problem.Weight) *problem.Weight { return w }, problem.Choose)
	}
	p.Weight = problem.Mul(factors...).Times(scale)
	return p
}

// attempt calls f, and takes the failures of fitting to mean that another solver should be asked.
func attempt(job *work.Job, f func() error) error {
	err := job.Attempt(f)
	if fitted.IsBeyondReach(err) {
		return solver.TooDear("%v", err)
	}
	return err
}

// Decode implements solver.Method.
func (a Fitted) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	if d.Predates(2) { // it kept no such messages
		return decodeBare(a, d, p)
	}
	return decode(a, d, p)
}

func (Fitted) admits(p solver.Precision) error {
	if p.Exact {
		return solver.ErrNoFraction
	}
	return nil
}

func (a Fitted) space(r solver.Request, vars *variable.Table, box axis.Box) space[fitted.Function] {
	f := fitted.NewFitter(r.Job, r.Depth)
	if a.Second {
		f.Depth, f.Stride = 1.4*f.Depth, 0.71
	}
	return fittedSpace{fitted.NewSpace(f, box, vars)}
}

func (Fitted) precision(p solver.Precision) solver.Precision { return solver.Precision{Depth: p.Depth} }

// deeper asks for tails that are fitted further, while they may be what keeps a value from its aim.
func (Fitted) deeper(p solver.Precision, v, before value.Value) bool {
	err := v.ErrorOverSize()
	improves := before.IsZero() || err > 1e-3 || err < before.ErrorOverSize()/2
	return p.Depth < maxDepth && improves && err > max(min(cmp.Or(p.Tolerance, value.NumericAim), 1e-3), 1e-9)/2
}

func (Fitted) carries(w *problem.Weight) bool { return Exact{}.carries(w) }

func (Fitted) keeps(f fitted.Function) bool { return f.CanBeKept() }

func (Fitted) encoder() messageEncoder[fitted.Function] { return new(fitted.Encoder) }

func (Fitted) decoder(r *wire.Reader, box axis.Box) messageDecoder[fitted.Function] {
	d := fitted.NewDecoder(r)
	return func(_ *work.Job, r *wire.Reader) fitted.Function { return d.Decode(r, len(box)) }
}

type fittedSpace struct{ fitted.Space }

// named gives the error of a divergent integral the name of its variable.
func (s fittedSpace) named(err error) error {
	if d, diverges := errors.AsType[fitted.Diverges](err); diverges {
		if d.IsProven {
			return divergence(s.Vars, s.Box, d.Var, false)
		}
		return guessed{divergence(s.Vars, s.Box, d.Var, false), divergence(s.Vars, s.Box, d.Var, true)}
	}
	return err
}

// divergence returns the error of an integral that is infinite in v. For a derived one it blames an unbounded variable of the model.
func divergence(vars *variable.Table, box axis.Box, v int, isUnsure bool) error {
	isDeclared := func(v int) bool { return v < vars.Len() && vars.At(v).Origin == variable.Declared }
	if !isDeclared(v) && v < vars.Len() && vars.At(v).Origin != variable.Observed {
		for v = 0; v < vars.Len() && (!isDeclared(v) || box.At(v).Bounded()); {
			v++
		}
	}
	if !isDeclared(v) {
		return solver.Diverges{Unsure: isUnsure}
	}
	return vars.At(v).Pos.Errorf("%w", solver.Diverges{Name: vars.At(v).Name, Bounded: box.At(v).Bounded(), Unsure: isUnsure})
}

func (s fittedSpace) number(f fitted.Function) (value.Value, error) {
	v, err := f.Number()
	return v, s.named(err)
}

func (s fittedSpace) masses(f fitted.Function, v int) func(axis.Interval) (value.Value, error) {
	var m *fitted.Measure
	err := s.named(s.Job.Attempt(func() error { m = s.Measure(f, v); return nil }))
	return func(i axis.Interval) (value.Value, error) {
		if err != nil {
			return value.Value{}, err
		}
		return m.Of(s.Job, i), nil
	}
}

func (s fittedSpace) distribution(f fitted.Function, v int) (solver.Distribution, error) {
	d, isGuessed := &fittedDistribution{}, false
	err := s.Job.Attempt(func() error {
		f = s.Flattened(f, v)
		if d.measure = s.Measure(f, v); d.measure.Total.MayBeZero() && d.measure.Total.ErrorOverSize() > 1e-3 {
			return curve.ErrNoFit
		} else if d.measure.Total.MayBeZero() {
			return errors.New("the weight cancels to zero, so the term has no distribution")
		}
		d.mean, d.variance, isGuessed = s.Moments(f, v, d.measure)
		d.span = d.measure.Bulk()
		return nil
	})
	if err == nil && isGuessed {
		return d, guessed{}
	}
	return d, s.named(err)
}

// fittedDistribution is a solver.Distribution.
type fittedDistribution struct {
	measure        *fitted.Measure
	mean, variance value.Value
	span           axis.Interval
}

func (*fittedDistribution) Pieces() ([]xadd.Piece, bool) { return nil, false }

func (d *fittedDistribution) share(mass value.Value) value.Value {
	share, _ := mass.Quo(d.measure.Total)
	return share.AsProbability()
}

func (d *fittedDistribution) PointMasses() (points []solver.PointMass) {
	for _, p := range d.measure.Points {
		points = append(points, solver.PointMass{At: p.At, Mass: d.share(p.Mass)})
	}
	return points
}

func (d *fittedDistribution) Moments() (mean, variance value.Value) { return d.mean, d.variance }

func (d *fittedDistribution) Below(c axis.Cut) (share value.Value, err error) {
	err = work.Catch(func() { share = d.share(d.measure.Of(nil, axis.Below(c))) })
	return share, err
}

func (d *fittedDistribution) Range() axis.Interval { return d.span }

func (d *fittedDistribution) Density(x float64) float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return 0
	}
	return d.measure.Density(symbolic.FromFloat(x))
}

func (d *fittedDistribution) CDF(x float64) float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return max(0, math.Copysign(1, x))
	}
	at := symbolic.FromFloat(x)
	if n := sort.Search(len(d.measure.Points), func(i int) bool { return d.measure.Points[i].At.Float64() > x }); n > 0 && d.measure.Points[n-1].At.Float64() == x {
		at = d.measure.Points[n-1].At // a mass at 0.3 counts, though the float64 lies below it
	}
	return max(0, min(1, d.measure.CDF(at)))
}

func (d *fittedDistribution) Quantile(p float64) symbolic.Rat { return d.measure.Quantile(p) }
