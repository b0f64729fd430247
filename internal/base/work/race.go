package work

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
)

var errLost = errors.New("another computation finished first")

// Entrant is a computation in a race, with the steps that it may take in the first round.
type Entrant struct {
	Steps int64
	Run   func(*Job) error
}

// turn lets one entrant run until it is past its allowance.
type turn struct {
	steps, allowance atomic.Int64
	charged          int64         // to the job that holds the race
	paused           chan struct{} // tells the race that the allowance is used up
	done             chan error

	mu      sync.Mutex
	raised  sync.Cond
	waiting bool // the race has been told
	lost    bool
}

// Race lets computations take turns with doubling allowances, and returns the
// index of the first to finish, or -1 if all fail. Each goes on from where it
// paused, and one that fails leaves its error in its place and drops out. The
// winner depends only on the totals of their steps, not on time or threads.
// Their steps count as those of j, which may be in a race itself.
func (j *Job) Race(entrants ...Entrant) (winner int, failures []error) {
	if j == nil {
		Abandon(Run(context.Background(), 1, func(job *Job) { winner, failures = job.Race(entrants...) }))
		return winner, failures
	}
	turns, jobs := make([]*turn, len(entrants)), make([]*Job, len(entrants))
	failures = make([]error, len(entrants))
	defer func() {
		for _, t := range turns {
			t.stop()
		}
	}()
	for round := 0; slices.Contains(failures, nil); round++ {
		for i, e := range entrants {
			if round == 0 {
				turns[i], jobs[i] = j.enter(e)
			} else if failures[i] != nil || !turns[i].raise(e.Steps<<min(round, 40)) {
				continue
			}
			select {
			case <-turns[i].paused:
				j.Step(turns[i].spent())
			case err := <-turns[i].done:
				t := turns[i]
				turns[i] = nil
				j.Step(t.spent())
				if failures[i] = j.Attempt(func() error { return err }); err == nil {
					j.integrals.Add(jobs[i].integrals.Load())
					return i, failures
				}
			}
		}
	}
	return -1, failures
}

// Handicapped calls f with a job each of whose steps counts as several of j.
func (j *Job) Handicapped(factor int, f func(*Job)) {
	own := newJob(j.ctx, j.cancelled, j.threads)
	own.turn, own.handicap = j.turn, (j.handicap+1)*factor-1
	f(own)
	j.integrals.Add(own.integrals.Load())
}

// Within calls f, and abandons it once it has taken that many steps. It reports whether f has finished.
func (j *Job) Within(steps int64, f func(*Job)) bool {
	const rounds = 8 // in which it pauses, so that a race that holds j goes on
	winner, _ := j.Race(
		Entrant{max(steps>>rounds, 1), func(job *Job) error { f(job); return nil }},
		Entrant{1, func(job *Job) error { job.Step(1 << rounds); return nil }})
	return winner == 0
}

func (j *Job) enter(e Entrant) (*turn, *Job) {
	t := &turn{paused: make(chan struct{}, 1), done: make(chan error, 1)}
	t.raised.L = &t.mu
	t.allowance.Store(e.Steps)
	job := newJob(j.ctx, j.cancelled, j.threads)
	job.turn = t
	go func() { t.done <- Catch(func() { Abandon(e.Run(job)) }) }()
	return t, job
}

func (t *turn) step(n int) {
	if t.steps.Add(int64(n)) <= t.allowance.Load() {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.steps.Load() > t.allowance.Load() && !t.lost {
		if !t.waiting {
			t.waiting = true
			t.paused <- struct{}{}
		}
		t.raised.Wait()
	}
	if t.lost {
		Abandon(errLost)
	}
}

// spent returns the steps within its allowance that the entrant has taken since the last call.
func (t *turn) spent() int {
	before := t.charged
	t.charged = min(t.steps.Load(), t.allowance.Load())
	return int(t.charged - before)
}

// raise reports whether the entrant can go on with a new allowance.
func (t *turn) raise(allowance int64) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.steps.Load() > allowance {
		return false
	}
	t.allowance.Store(allowance)
	t.waiting = false
	t.raised.Broadcast()
	return true
}

// stop ends an entrant that is paused, and waits for it.
func (t *turn) stop() {
	if t == nil {
		return
	}
	t.mu.Lock()
	t.lost = true
	t.raised.Broadcast()
	t.mu.Unlock()
	<-t.done //nolint:errcheck // it has lost, whatever its own outcome
}
