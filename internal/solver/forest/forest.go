// Package forest is the solver of sums of decision trees over independent inputs.
//
// The thresholds part each input into cells, whose masses come from a solver of that input alone.
// A search splits the box of all cells until the bounds of a sum decide its comparisons, or until the
// trees that are left fall into small groups with no input in common. A mean is the sum of the trees' means.
package forest

import (
	"slices"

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

// task is a problem as a search takes it. It is immutable.
type task struct {
	goal    *goal
	ballots map[*goal]*ballot // of the tests
	nodes   []node            // of all those
	whole   []span
	all     []int32         // the inputs
	masses  [][]value.Value // by input and cell
	massive [][]int32       // by input, how many of the cells before each have any mass
}

func (m Method) integrate(r solver.Request, p problem.Problem) (value.Value, error) {
	s, obstacle := surveyed(r.Job, p)
	if obstacle != "" {
		return value.Value{}, solver.TooDear("a forest cannot hold %s", obstacle)
	}
	t := &task{goal: s.read(r.Job), ballots: map[*goal]*ballot{}, whole: s.whole(), masses: make([][]value.Value, len(s.inputs))}
	for _, g := range t.goal.all() {
		if g.kind == test {
			t.ballots[g] = ballotOf(r.Job, g, &t.nodes)
			t.ballots[g].mayMeet = g.isLast() && !m.Second
		}
	}
	if err := r.Job.Try(len(s.inputs), func(i int) (err error) {
		t.masses[i], err = s.inputs[i].masses(r)
		return err
	}); err != nil {
		return value.Value{}, err
	}
	for i, masses := range t.masses {
		counts := make([]int32, len(masses)+1)
		for k, mass := range masses {
			if counts[k+1] = counts[k]; !mass.IsZero() {
				counts[k+1]++
			}
		}
		t.all, t.massive = append(t.all, int32(i)), append(t.massive, counts)
	}
	r.Job.CountIntegral()
	if !r.Exact {
		if v, err := t.approximately(r); err != nil || !v.NeedsFractions(r.Tolerance) {
			return v, err
		}
	}
	return t.exactly(r)
}

func (t *task) isExact() bool {
	return !slices.ContainsFunc(slices.Concat(t.masses...), func(m value.Value) bool { _, exact := m.Exact(); return !exact })
}

// Suits implements solver.Specialist.
func (Method) Suits(job *work.Job, p problem.Problem) (fit solver.Fit) {
	s, obstacle := surveyed(job, p)
	if obstacle != "" {
		return fit
	}
	_ = job.Attempt(func() error { // a problem that cannot be read does not suit
		for _, g := range s.read(job).all() {
			if own := g.fit(); own.Sole || fit.Reason == "" {
				fit = own
			}
		}
		return nil
	})
	return fit
}
