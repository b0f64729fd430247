// Package tables is the solver of problems in which only Booleans and thresholds
// are left. It is variable elimination on dense tables (Zhang and Poole 1994).
//
// A real becomes a node whose states are the intervals between its thresholds,
// with its polynomials integrated over each. A Boolean is such a real. An integer or a derived
// variable has a state for each of its values, and each gate of a formula has two.
// The cost is exponential in the width of that network, and linear in its size.
package tables

import (
	"math"
	"slices"
	"time"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Method is the solver.Method.
type Method struct{}

// Refuses implements solver.Method.
func (Method) Refuses(p problem.Problem) string {
	_, obstacle := admitted(nil, p)
	return obstacle
}

// admitted is surveyed for a problem by itself. A polynomial in several reals costs a node for each
// of its terms, which is worth it for a query, and not for a model that other engines are made for.
func admitted(job *work.Job, p problem.Problem) (*survey, string) {
	s, obstacle := surveyed(job, p, nil, nil)
	if obstacle == "" && s.ties {
		return nil, "a polynomial in several reals"
	}
	return s, obstacle
}

// Shape is the size of the network of a problem.
type Shape struct {
	Gates   int // the nodes that stand for no variable
	Derived int // the variables that have definitions
	Width   int // the base 2 logarithm of the rows of the largest message, rounded up
}

// ShapeOf measures p, unless the method refuses it, finds it too dear, or would have to list many polynomials in one real.
// The width is that of the whole network, which a question may need, and is past any that fits if only the total is in reach.
func ShapeOf(job *work.Job, p problem.Problem) (shape Shape, ok bool) {
	s, obstacle := admitted(job, p)
	ok = obstacle == "" && job.Attempt(func() error {
		t := translated(job, s)
		t.densityRows = cheapDensityRows
		if t.finish(none); t.scale.IsZero() {
			return nil
		}
		shape = Shape{Gates: len(t.sizes) - len(p.Over), Derived: len(s.values), Width: tooWide}
		if plan := t.schedule(quickly); plan != nil {
			shape.Width = plan.width()
		} else {
			planned(t.network)
		}
		return nil
	}) == nil
	return shape, ok
}

func (s *schedule) width() int { return int(math.Ceil(math.Log2(s.largest))) }

// tables is the solver. It makes a network for each question, since most need only a part of the whole.
type tables struct {
	problem problem.Problem
	large   chan struct{} // holds a token while a large sum runs

	total     value.Value // the integral of the problem alone
	precision precision   // with which total was asked for
}

// precision is the part of solver.Precision on which a sum depends.
type precision struct {
	exact     bool
	tolerance float64
}

func precisionOf(r solver.Request) precision { return precision{r.Exact, r.Tolerance} }

// Compile implements solver.Method.
func (Method) Compile(r solver.Request, p problem.Problem, _ []symbolic.Linear) (solver.OfProblem, error) {
	s := &tables{problem: p, large: make(chan struct{}, 1), precision: precisionOf(r)}
	err := r.Job.Attempt(func() error {
		t := s.translate(r, nil)
		t.finish(none)
		s.total = s.sum(r, t.network)[0]
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// translate begins the network of the problem times some weights. It abandons the job if there is none.
func (s *tables) translate(r solver.Request, times []*problem.Weight, terms ...*problem.Weight) *translation {
	survey, obstacle := surveyed(r.Job, s.problem, times, terms)
	if obstacle != "" {
		work.Abandon(solver.TooDear("tables cannot hold %s", obstacle))
	}
	return translated(r.Job, survey)
}

// Integrate implements solver.Solver.
func (s *tables) Integrate(r solver.Request, given, query *problem.Weight) (result solver.Result, err error) {
	if given.IsOne() && query.IsOne() && precisionOf(r) == s.precision {
		return solver.Result{Value: s.total}, nil
	}
	err = r.Job.Attempt(func() error {
		t := s.translate(r, []*problem.Weight{given, query})
		t.finish(none)
		result.Value = s.sum(r, t.network)[0]
		return nil
	})
	return result, err
}

// planned simplifies n and returns its schedule, or nil if its value is plainly zero.
// It abandons the job if n is too wide.
func planned(n *network) *schedule {
	if n.simplify(); n.scale.IsZero() {
		return nil
	}
	plan := n.schedule(thoroughly)
	if plan == nil {
		work.Abandon(errTooWide)
	}
	return plan
}

// sum returns the value of n for each row of its kept nodes. They are fractions if
// those are asked for or cheap, or if floating point misses the tolerance.
func (s *tables) sum(r solver.Request, n *network) []value.Value {
	r.Job.CountIntegral()
	plan := planned(n)
	if plan == nil {
		return make([]value.Value, int(n.rows(n.kept)))
	}
	w := plan.whole()
	exact := r.Exact || w.steps <= cheapSteps && w.bytes <= maxMessageBytes
	if w.bytes > maxSharedBytes {
		defer s.alone(r.Job)()
	}
	if !exact {
		sums, err := plan.approximately()
		if err == nil && !slices.ContainsFunc(sums, func(v value.Value) bool { return v.NeedsFractions(r.Tolerance) }) {
			return sums
		}
	}
	sums, err := w.exactly()
	if plan.peak(false, func(int) float64 { return bytesPerFloat }) > maxMessageBytes {
		err = errTooWide
	}
	work.Abandon(err)
	return sums
}

// alone waits until no other large sum runs, so that memory does not grow with the threads.
func (s *tables) alone(job *work.Job) (release func()) {
	for {
		select {
		case s.large <- struct{}{}:
			return func() { <-s.large }
		case <-time.After(20 * time.Millisecond):
			job.Step(0)
		}
	}
}

// Describe implements solver.Solver. It gives no width if the whole network is too wide.
func (s *tables) Describe() solver.Info {
	shape, ok := ShapeOf(nil, s.problem)
	var sizes []solver.Size
	if ok {
		sizes = append(sizes, solver.Size{Name: "gates", Count: shape.Gates})
	}
	if ok && shape.Width < tooWide {
		sizes = append(sizes, solver.Size{Name: "width", Count: shape.Width})
	}
	return solver.Info{Parts: []solver.Part{{Sizes: sizes}}}
}

// Encode implements solver.Solver. Questions share only the total, and the problem is in the file already.
func (s *tables) Encode(_ solver.Request, e *problem.Encoder) error {
	e.Bool(s.precision.exact)
	e.Int(int64(math.Float64bits(s.precision.tolerance)))
	s.total.Encode(e.Writer)
	return nil
}

// Decode implements solver.Method.
func (Method) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	s := &tables{problem: p, large: make(chan struct{}, 1)}
	s.precision = precision{d.Bool(), math.Float64frombits(uint64(d.Int()))}
	s.total = value.Decode(d.Reader)
	if _, exact := s.total.Exact(); s.precision.exact && !exact {
		d.Fail("an exact total is no fraction")
	}
	return s
}
