package work

import (
	"errors"
	"sync"
	"sync/atomic"
)

var errLost = errors.New("another computation finished first")

// Entrant is a computation in a race, with the steps that it may take in the first round.
type Entrant struct {
	Steps int64
	Run   func(*Job)
}

// turn lets one entrant run until it is past its allowance.
type turn struct {
	steps, allowance atomic.Int64
	paused           chan struct{} // tells the race that the allowance is used up
	done             chan error

	mu      sync.Mutex
	raised  sync.Cond
	waiting bool // the race has been told
	lost    bool
}

// Race lets computations take turns with doubling allowances, and returns the
// index of the first to finish. Each goes on from where it paused. The winner
// depends only on the totals of their steps, not on time or threads.
func (j *Job) Race(entrants ...Entrant) int {
	turns, jobs := make([]*turn, len(entrants)), make([]*Job, len(entrants))
	defer func() {
		for _, t := range turns {
			t.stop()
		}
	}()
	for round := 0; ; round++ {
		for i, e := range entrants {
			allowance := e.Steps << min(round, 40)
			if round == 0 {
				turns[i], jobs[i] = j.enter(e)
			} else if !turns[i].raise(allowance) {
				continue
			}
			select {
			case <-turns[i].paused:
			case err := <-turns[i].done:
				turns[i] = nil
				Abandon(err)
				j.integrals.Add(jobs[i].integrals.Load())
				return i
			}
		}
	}
}

func (j *Job) enter(e Entrant) (*turn, *Job) {
	t := &turn{paused: make(chan struct{}, 1), done: make(chan error, 1)}
	t.raised.L = &t.mu
	t.allowance.Store(e.Steps)
	job := newJob(j.ctx, j.cancelled, j.threads)
	job.turn = t
	go func() { t.done <- Catch(func() { e.Run(job) }) }()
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
