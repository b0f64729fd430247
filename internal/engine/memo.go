package engine

import (
	"runtime"
	"sync"

	"github.com/dgraph-io/ristretto/v2"
)

// cacheBytes bounds what a compiled model keeps from one call to the next.
const cacheBytes = 256 << 20

// cache holds results across calls. It may drop any of them at any time.
type cache struct {
	once    sync.Once
	entries *ristretto.Cache[string, cached] // nil if it could not be made
}

// cached keeps the key too, since the cache knows only its hash.
type cached struct {
	key   string
	value any
}

func (c *cache) open() *ristretto.Cache[string, cached] {
	if c == nil {
		return nil
	}
	c.once.Do(func() {
		entries, err := ristretto.NewCache(&ristretto.Config[string, cached]{NumCounters: 1 << 13, MaxCost: cacheBytes, BufferItems: 64})
		if err == nil {
			c.entries = entries
			runtime.AddCleanup(c, (*ristretto.Cache[string, cached]).Close, entries)
		}
	})
	return c.entries
}

// memo holds the results of one call, all of them, so that queries in a batch
// share their work whatever the cache drops.
type memo struct {
	cache *cache // may be nil
	mu    sync.Mutex
	slots map[string]*slot
}

type slot struct {
	mu    sync.Mutex
	value any
}

func newMemo(c *cache) *memo { return &memo{cache: c, slots: map[string]*slot{}} }

// remember returns the result for key, which it computes at most once in a
// call. The result goes to the cache too if compute gives its size in bytes.
func remember[T any](m *memo, key string, compute func() (result T, bytes int)) T {
	m.mu.Lock()
	s := m.slots[key]
	if s == nil {
		s = &slot{}
		m.slots[key] = s
	}
	m.mu.Unlock()

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.value != nil {
		return s.value.(T)
	}
	if hit, found := m.cache.open().Get(key); found && hit.key == key {
		s.value = hit.value
		return s.value.(T)
	}
	result, bytes := compute()
	if s.value = result; bytes > 0 {
		m.cache.open().Set(key, cached{key, result}, int64(bytes))
	}
	return result
}
