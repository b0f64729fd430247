package solver

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Specialist is a Method that is made for one kind of computation, lowered as it was written.
type Specialist interface {
	Method
	// Suits says whether c is of that kind, though the method may still refuse it or find it too dear.
	Suits(job *work.Job, c problem.Computation) Fit
}

// Fit is how well a specialist suits a problem. The zero value is not at all.
type Fit struct {
	Reason string
	// Sole is whether the problem is so closely knit that it is out of the reach of other methods, if it is out of this one's.
	Sole bool
}

// Totals returns the solver of a method whose questions share nothing but the total.
// It finds that at once, and integrates the whole again for each question.
func Totals(r Request, p problem.Problem, integrate func(Request, problem.Problem) (value.Value, error)) (OfProblem, error) {
	s := &totals{problem: p, integrate: integrate, exact: r.Exact, tolerance: r.Tolerance}
	err := r.Job.Attempt(func() (err error) {
		s.total, err = integrate(r, p)
		return err
	})
	return s, err
}

// DecodeTotals reads what a solver from Totals encoded.
func DecodeTotals(d *problem.Decoder, p problem.Problem, integrate func(Request, problem.Problem) (value.Value, error)) OfProblem {
	s := &totals{problem: p, integrate: integrate, exact: d.Bool(), tolerance: math.Float64frombits(uint64(d.Int())), total: value.Decode(d.Reader)}
	if _, exact := s.total.Exact(); s.exact && !exact {
		d.Fail("an exact total is no fraction")
	}
	return s
}

type totals struct {
	problem   problem.Problem
	integrate func(Request, problem.Problem) (value.Value, error)

	total     value.Value
	exact     bool // was the request for total
	tolerance float64
}

func (s *totals) Integrate(r Request, given, query *problem.Weight) (result Result, err error) {
	if given.IsOne() && query.IsOne() && r.Exact == s.exact && r.Tolerance == s.tolerance {
		return Result{Value: s.total}, nil
	}
	err = r.Job.Attempt(func() (err error) {
		if p := s.problem.Times(problem.Mul(given, query)); !p.Empty() {
			result.Value, err = s.integrate(r, p)
		}
		return err
	})
	return result, err
}

func (s *totals) Describe() Info { return Info{Parts: []Part{{}}} }

func (s *totals) Encode(_ Request, e *problem.Encoder) error {
	e.Bool(s.exact)
	e.Int(int64(math.Float64bits(s.tolerance)))
	s.total.Encode(e.Writer)
	return nil
}
