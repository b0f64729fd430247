package work

import (
	"context"
	"slices"
	"sync"
)

// Trail records what the jobs of a context are at, so that whoever stops them can say where they were stuck.
type Trail struct {
	mu   sync.Mutex
	open []*func() string // oldest first
}

type trailKey struct{}

// In returns a context whose jobs leave t.
func (t *Trail) In(ctx context.Context) context.Context { return context.WithValue(ctx, trailKey{}, t) }

// Stuck describes the oldest work that is unfinished, or returns "".
func (t *Trail) Stuck() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.open) == 0 {
		return ""
	}
	return (*t.open[0])()
}

// Doing puts some work on the job's trail until done is called. Work that is cancelled stays.
// Describe may be called from any goroutine.
func (j *Job) Doing(describe func() string) (done func()) {
	if j == nil {
		return func() {}
	}
	t, isWatched := j.ctx.Value(trailKey{}).(*Trail)
	if !isWatched {
		return func() {}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open = append(t.open, &describe)
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		if j.ctx.Err() == nil {
			t.open = slices.DeleteFunc(t.open, func(own *func() string) bool { return own == &describe })
		}
	}
}
