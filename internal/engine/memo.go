package engine

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/dgraph-io/ristretto/v2"
	"github.com/xsdd-go/xsdd/internal/base/work"
)

const (
	// cacheBytes bounds what a compiled model keeps from one call to the next.
	cacheBytes = 256 << 20
	// minCachedBytes is the size under which a result is about as quick to compute again.
	minCachedBytes = 8 << 10
)

// cache holds results across calls. It may drop any of them at any time.
type cache struct {
	once    sync.Once
	entries atomic.Pointer[ristretto.Cache[string, cached]] // nil until the first result is put
}

// cached keeps the key too, since the cache knows only its hash.
type cached struct {
	key   string
	value any
}

func (c *cache) get(key string) (any, bool) {
	if c == nil {
		return nil, false
	}
	hit, found := c.entries.Load().Get(key)
	return hit.value, found && hit.key == key
}

func (c *cache) put(key string, value any, bytes int) {
	if c == nil || bytes < minCachedBytes {
		return
	}
	c.once.Do(func() {
		entries, err := ristretto.NewCache(&ristretto.Config[string, cached]{NumCounters: 1 << 13, MaxCost: cacheBytes, BufferItems: 64})
		if err == nil {
			c.entries.Store(entries)
			runtime.AddCleanup(c, (*ristretto.Cache[string, cached]).Close, entries)
		}
	})
	c.entries.Load().Set(key, cached{key, value}, int64(bytes))
}

// memo holds the results of one call, all of them, so that queries in a batch
// share their work whatever the cache drops.
type memo struct {
	cache   *cache // may be nil
	results work.Memo[string, any]
}

func newMemo(c *cache) *memo { return &memo{cache: c} }

// remember returns the result for key, which it computes at most once in a
// call. The result goes to the cache too, at the size in bytes that compute gives.
func remember[T any](m *memo, key string, compute func() (result T, bytes int)) T {
	return m.results.Get(key, func() any {
		if hit, found := m.cache.get(key); found {
			return hit
		}
		result, bytes := compute()
		m.cache.put(key, result, bytes)
		return result
	}).(T)
}
