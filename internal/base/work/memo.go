package work

import "sync"

// Memo computes the value of each key once, however many goroutines ask.
// A computation that is abandoned leaves nothing behind. The zero value is ready to use.
type Memo[K comparable, V any] struct {
	mu    sync.Mutex
	slots map[K]*slot[V]
}

type slot[V any] struct {
	mu    sync.Mutex
	done  bool
	value V
}

// Get returns the value of key. The computation must not need the same key.
func (m *Memo[K, V]) Get(key K, compute func() V) V { return m.Await(nil, key, compute) }

// Await is Get for a long computation. While another goroutine is at it, this one's core serves the job.
func (m *Memo[K, V]) Await(j *Job, key K, compute func() V) V {
	m.mu.Lock()
	s := m.slots[key]
	if s == nil {
		if m.slots == nil {
			m.slots = map[K]*slot[V]{}
		}
		s = &slot[V]{}
		m.slots[key] = s
	}
	m.mu.Unlock()

	if j == nil || j.pool == nil {
		s.mu.Lock()
	} else if !s.mu.TryLock() {
		j.pool.lending(s.mu.Lock)
	}
	defer s.mu.Unlock()
	if !s.done {
		s.value = compute()
		s.done = true
	}
	return s.value
}
