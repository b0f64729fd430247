package engine

import (
	"runtime"
	"sync"

	"github.com/dgraph-io/ristretto/v2"
	"github.com/xsdd-go/xsdd/internal/work"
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
	cache   *cache // may be nil
	results work.Memo[string, any]
}

func newMemo(c *cache) *memo { return &memo{cache: c} }

// remember returns the result for key, which it computes at most once in a
// call. The result goes to the cache too if compute gives its size in bytes.
func remember[T any](m *memo, key string, compute func() (result T, bytes int)) T {
	return m.results.Get(key, func() any {
		if hit, found := m.cache.open().Get(key); found && hit.key == key {
			return hit.value
		}
		result, bytes := compute()
		if bytes > 0 {
			m.cache.open().Set(key, cached{key, result}, int64(bytes))
		}
		return result
	}).(T)
}
