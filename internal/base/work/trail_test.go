package work

import (
	"context"
	"testing"
)

func TestATrailKeepsTheOldestWorkThatWasCancelled(t *testing.T) {
	var trail Trail
	ctx, cancel := context.WithCancel(trail.In(t.Context()))
	_ = Run(ctx, 1, func(j *Job) {
		j.Doing(func() string { return "finished" })()
		defer j.Doing(func() string { return "outer" })()
		defer j.Doing(func() string { return "inner" })()
		cancel()
	})
	if got := trail.Stuck(); got != "outer" {
		t.Errorf("got %q", got)
	}
}

func TestALimitedComputationLetsAnOuterRaceGoOn(t *testing.T) {
	steps := 0
	_ = Run(t.Context(), 1, func(j *Job) {
		j.Race(Entrant{100, func(j *Job) error {
			j.Handicapped(8, func(j *Job) {
				j.Within(1<<16, func(j *Job) {
					for ; ; steps++ {
						j.Step(1)
					}
				})
			})
			return nil
		}}, Entrant{100, func(j *Job) error { j.Step(8000); return nil }})
	})
	if steps < 1000 || steps > 4000 {
		t.Errorf("it took %d steps beside the other's 8000", steps)
	}
}
