package forest

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/long"
)

// task is a problem as a search takes it. No search changes it.
type task struct {
	goal       *goal
	ballots    map[*goal]*ballot // of the tests
	nodes      []node            // of all those
	whole      []span
	all        []int32 // the inputs
	expedition solver.Expedition

	masses  [][]value.Value // by input and cell
	massive [][]int32       // by input, how many of the cells before each have any mass; nil until they are weighed
}

// task returns that of a survey, unless it is too dear. Groups of trees meet only if it is allowed.
func (s *survey) task(r solver.Request, mayMeet bool) (t *task, err error) {
	t = &task{goal: s.read(r.Job), ballots: map[*goal]*ballot{}, whole: s.whole()}
	for _, g := range t.goal.all() {
		if g.kind == test {
			t.ballots[g] = ballotOf(r.Job, g, &t.nodes)
			t.ballots[g].mayMeet = mayMeet && g.isLast()
		}
	}
	blank := arithmetic[long.Float]{convert: long.Of, slowness: 1}
	for i, in := range s.inputs {
		t.all, blank.measures = append(t.all, int32(i)), append(blank.measures, measureOf(make([]long.Float, len(in.cuts)+1)))
	}
	if t.expedition, err = solver.Scout(r, "boxes of the trees", func(pace *solver.Pace) { blank.integral(t, pace) }); err != nil {
		return nil, err
	}
	return t, t.weigh(r, s.inputs)
}

// weigh finds the masses of the cells.
func (t *task) weigh(r solver.Request, inputs []input) error {
	t.masses, t.massive = make([][]value.Value, len(inputs)), make([][]int32, len(inputs))
	return r.Job.Try(len(inputs), func(i int) (err error) {
		t.masses[i], err = inputs[i].masses(r)
		counts := make([]int32, len(t.masses[i])+1)
		for k, mass := range t.masses[i] {
			if counts[k+1] = counts[k]; !mass.IsZero() {
				counts[k+1]++
			}
		}
		t.massive[i] = counts
		return err
	})
}

// isExact reports whether all the masses are fractions.
func (t *task) isExact() bool {
	return !slices.ContainsFunc(slices.Concat(t.masses...), func(m value.Value) bool { _, exact := m.Exact(); return !exact })
}
