package circuit

import (
	"github.com/xsdd-go/xsdd/compile"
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

// Exact is the method whose messages are piecewise polynomials with rational
// coefficients. Where those grow with the circuit, it rounds them unless fractions are asked for.
type Exact struct{}

// Refuses implements solver.Method.
func (Exact) Refuses(p problem.Problem) string { return solver.NotPolynomial(p) }

// Compile implements solver.Method. It changes the basis if that narrows the atoms and the observed forms.
func (a Exact) Compile(r solver.Request, p problem.Problem, observed []symbolic.Linear) (solver.OfProblem, error) {
	p, basis := p.Narrowed(r.Job, observed...)
	c := newCircuit(a, p.Vars, compile.Compile(r.Job, p, basis), r.Precision, nil)
	if c.tailored = len(observed) > 0; r.Exact || c.tailored || len(p.Combs()) > 0 {
		return &polynomial{circuit: c}, nil
	}
	return withRounding(r, c), nil
}

// Decode implements solver.Method.
func (a Exact) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	if d.Predates(3) || !d.Bool() {
		return &polynomial{circuit: decode(a, d, p)}
	}
	c := decode(rounding{}, d, p)
	return &polynomial{newCircuit(a, p.Vars, c.Circuit, solver.Precision{}, nil), c}
}

func (Exact) admits(solver.Precision) error { return nil }

func (Exact) space(r solver.Request, _ *variable.Table, box axis.Box) space[xadd.Function] {
	return exactSpace{xadd.NewSpace(r.Job, box), r.Job, box}
}

func (Exact) precision(solver.Precision) solver.Precision { return solver.Precision{} }

func (Exact) deeper(solver.Precision, value.Value, value.Value) bool { return false }

// carries allows two variables that cannot be parted, since each adds a dimension to the messages between them.
func (Exact) carries(w *problem.Weight) bool {
	return w.IsZero() || indivisible(w) && len(w.Vars()) <= 2
}

func (Exact) keeps(xadd.Function) bool { return true }

func (Exact) encoder() messageEncoder[xadd.Function] { return new(xadd.Encoder) }

func (Exact) decoder(r *wire.Reader, box axis.Box) messageDecoder[xadd.Function] {
	d := xadd.NewDecoder(r)
	return func(job *work.Job, r *wire.Reader) xadd.Function { return d.Decode(xadd.NewSpace(job, box), r) }
}

type exactSpace struct {
	xadd.Space
	job *work.Job
	box axis.Box
}

// Comb implements factorize.Discrete.
func (s exactSpace) Comb(v int) xadd.Function {
	var masses []xadd.Function
	for _, k := range problem.EachWhole(s.box[v]) {
		masses = append(masses, s.Delta(symbolic.Variable(v).Sub(symbolic.Linear{Const: k})))
	}
	return s.Sum(masses...)
}

func (exactSpace) number(f xadd.Function) (value.Value, error) { return value.Of(f.Number()), nil }

type exactMeasure struct{ *xadd.Measure }

func (m exactMeasure) Of(i axis.Interval) value.Value { return value.Of(m.Measure.Of(i)) }

func (s exactSpace) measure(f xadd.Function, v int) measure { return exactMeasure{s.Measure(f, v)} }

func (exactSpace) decodeMeasure(r *wire.Reader) measure { return exactMeasure{xadd.DecodeMeasure(r)} }

func (s exactSpace) masses(f xadd.Function, v int) func(axis.Interval) (value.Value, error) {
	m := s.measure(f, v)
	return func(i axis.Interval) (value.Value, error) { return m.Of(i), nil }
}

func (s exactSpace) distribution(f xadd.Function, v int) (solver.Distribution, error) {
	return solver.Piecewise(s.job, f, v), nil
}
