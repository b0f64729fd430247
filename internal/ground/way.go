package ground

import (
	"fmt"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// lightTangle is the number of cases up to which substitution is quick enough to need no rival.
const lightTangle = 256

// hopelessTangle is the number of cases from which substitution is out of reach, unless the inputs are few.
const hopelessTangle = 1 << 20

// The steps of the first turn in a race between the two ways of lowering.
const (
	favourite = 50_000
	rival     = favourite / 4
	outsider  = favourite / 32
)

// longOdds is how many times its own steps a hopeless integral leaves to the sampler, if the two race.
const longOdds = 8

// verdict gives the steps of the first turn to each way of lowering. One that gets none does not run.
type verdict struct {
	named, substituted int64
	knot               string // what makes both dear, if anything does
	isHopeless         bool   // both are plainly out of reach
}

var (
	name       = verdict{named: 1}
	substitute = verdict{substituted: 1}
)

// mayName reports whether derived variables are allowed.
func mayName(r solver.Request, planner plan.Planner) bool {
	return planner.Derives() && r.Lowering != solver.Substituting
}

// judge compares the elimination that derived variables allow with the number of cases that they save.
// With few inputs, as in a small neural network, most cases are empty, and substitution wins all the same.
func judge(r solver.Request, e plan.Elimination, tangle float64) verdict {
	knot := fmt.Sprintf("%s, which so many maxima, sums or conditions tie together that %d values or more have to be integrated at once", e.Names, e.Width+1)
	isHopeless := !e.Few() && tangle > hopelessTangle
	switch {
	case e.Narrow() && tangle > 0, r.Lowering == solver.Naming:
		return name
	case tangle <= lightTangle:
		return substitute
	case !e.Thin():
		return verdict{outsider, favourite, knot, isHopeless}
	case e.Few():
		return verdict{named: rival, substituted: favourite}
	}
	return verdict{favourite, rival, knot, isHopeless}
}

func (v verdict) isRace() bool { return v.named > 0 && v.substituted > 0 }

// decided returns the verdict for the favourite alone.
func (v verdict) decided() verdict {
	if v.named > v.substituted {
		return name
	}
	return substitute
}

// patiently calls f, which is plainly out of reach, for as long as the request allows. It reports whether f has finished.
func patiently(r solver.Request, f func(*work.Job)) (isFinished bool) {
	if r.Patience == 0 {
		f(r.Job)
		return true
	}
	r.Job.Handicapped(longOdds, func(job *work.Job) { isFinished = job.Within(r.Patience, f) })
	return isFinished
}

// run returns the result of the way that finishes first. If both fail, the error is that of substitution, which speaks of the model alone.
func run[T any](r solver.Request, v verdict, named, substituted func(solver.Request) (T, error)) (T, error) {
	switch v {
	case name:
		return named(r)
	case substitute:
		return substituted(r)
	}
	var results [2]T
	entrant := func(i int, steps int64, way func(solver.Request) (T, error)) work.Entrant {
		return work.Entrant{Steps: steps, Run: func(job *work.Job) (err error) {
			own := r.Scratch()
			own.Job = job
			results[i], err = way(own)
			return err
		}}
	}
	var winner int
	var failures []error
	race := func(job *work.Job) {
		winner, failures = job.Race(entrant(0, v.substituted, substituted), entrant(1, v.named, named))
	}
	if v.knot != "" {
		defer r.Job.Doing(func() string { return v.knot })()
	}
	if !v.isHopeless {
		race(r.Job)
	} else if !patiently(r, race) {
		var none T
		return none, solver.TooDear("no other engine reaches %s", v.knot)
	}
	if winner < 0 {
		return results[0], failures[0]
	}
	return results[winner], nil
}
