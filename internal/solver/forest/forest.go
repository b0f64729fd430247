// Package forest is the solver of sums of decision trees over independent inputs.
//
// The thresholds part each input into cells, whose masses come from a solver of that input alone.
// A search splits the box of all cells until the bounds of a sum decide its comparisons, or until the
// trees that are left fall into small groups with no input in common. A mean is the sum of the trees' means.
package forest

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Method is the solver.Specialist.
type Method struct {
	// Second makes it split until the bounds decide, with no groups, for a second opinion.
	Second bool
}

var errTangled = solver.TooDear("the trees are too large, or too many conditions tie their sums together")

// Refuses implements solver.Method.
func (Method) Refuses(p problem.Problem) string {
	_, obstacle := surveyed(nil, p)
	return obstacle
}

// Compile implements solver.Method.
func (m Method) Compile(r solver.Request, p problem.Problem, _ []symbolic.Linear) (solver.OfProblem, error) {
	return solver.Totals(r, p, m.integrate)
}

// Decode implements solver.Method.
func (m Method) Decode(d *problem.Decoder, p problem.Problem) solver.OfProblem {
	return solver.DecodeTotals(d, p, m.integrate)
}

func (m Method) integrate(r solver.Request, p problem.Problem) (value.Value, error) {
	s, obstacle := surveyed(r.Job, p)
	if obstacle != "" {
		return value.Value{}, solver.TooDear("the engine forest cannot integrate %s", obstacle)
	}
	t, err := s.task(r, !m.Second)
	if err != nil {
		return value.Value{}, err
	}
	if r.Job.CountIntegral(); !r.Exact && (!t.expedition.IsShort() || !t.isExact()) {
		if v, err := t.approximately(); err != nil || !v.NeedsFractions(r.Tolerance) {
			return v, err
		}
	}
	return t.exactly()
}

// Suits implements solver.Specialist.
func (Method) Suits(job *work.Job, c problem.Computation) (fit solver.Fit) {
	s, obstacle := surveyOf(job, c)
	if obstacle != "" {
		return fit
	}
	_ = job.Attempt(func() error { // a problem that cannot be read does not suit
		for _, g := range s.read(job).all() {
			if own := g.fit(s.whole()); own.Sole || fit.Reason == "" {
				fit = own
			}
		}
		return nil
	})
	return fit
}
