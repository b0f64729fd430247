package solver

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/dgraph-io/ristretto/v2"
)

const (
	// cacheBytes bounds what a compiled model keeps from one request to the next.
	cacheBytes = 256 << 20
	// Under a limit on memory it keeps at most one part in cacheShare of that.
	cacheShare = 4
	// A result under minCachedBytes is quick to compute again. It is kept, and counts as that
	// size, only by a model that has served more than fewRequests, as no run of the command does.
	minCachedBytes = 8 << 10
	fewRequests    = 4
)

// memoKey names a result. It holds the precision, so that no request is served with what another asked for.
type memoKey struct {
	what      any
	precision Precision
}

// Once returns the result for a comparable key, which it computes at most once
// in a request. Keys of a type of the caller's own cannot clash with another's.
func Once[T any](r Request, key any, compute func() (T, error)) (T, error) {
	type outcome struct {
		result T
		err    error
	}
	o := r.memo.Await(r.Job, memoKey{key, r.Precision}, func() any {
		result, err := compute()
		return outcome{result, err}
	}).(outcome)
	return o.result, o.err
}

// Cached is Once for a result that later requests may share too. The owner is a
// pointer, and compute also estimates the size of its result.
func Cached[T any](r Request, owner any, name string, compute func() (result T, bytes int, err error)) (T, error) {
	key := cacheKey{owner, name, r.Precision}
	return Once(r, key, func() (T, error) {
		if hit, found := r.cache.get(key); found {
			return hit.(T), nil
		}
		result, bytes, err := compute()
		if err == nil {
			r.cache.put(key, result, bytes)
		}
		return result, err
	})
}

// Cache holds results across requests, and may drop any of them at any time. The zero value is ready to use.
type Cache struct {
	requests atomic.Int64

	mu      sync.RWMutex // guards what follows
	room    int64
	entries *ristretto.Cache[string, entry] // nil until the first result is put
}

// admit counts a request, and fits the cache to its limit on memory, which is 0 for none.
func (c *Cache) admit(memory int64) {
	c.requests.Add(1)
	room := int64(cacheBytes)
	if memory > 0 {
		room = max(1, min(room, memory/cacheShare))
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries != nil && room != c.room {
		if held := c.room - c.entries.RemainingCost(); held > room {
			c.entries.Clear()
		}
		c.entries.UpdateMaxCost(room)
	}
	c.room = room
}

type cacheKey struct {
	owner     any
	name      string
	precision Precision
}

func (k cacheKey) String() string { return fmt.Sprintf("%p %v %s", k.owner, k.precision, k.name) }

// entry keeps the key too, since the cache knows only its hash.
type entry struct {
	key   cacheKey
	value any
}

func (c *Cache) get(key cacheKey) (any, bool) {
	if c == nil {
		return nil, false
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	if c.entries == nil {
		return nil, false
	}
	hit, found := c.entries.Get(key.String())
	return hit.value, found && hit.key == key
}

func (c *Cache) put(key cacheKey, value any, bytes int) {
	if c == nil || bytes < minCachedBytes && c.requests.Load() <= fewRequests {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		entries, err := ristretto.NewCache(&ristretto.Config[string, entry]{NumCounters: 1 << 13, MaxCost: c.room, BufferItems: 64})
		if err != nil {
			return
		}
		c.entries = entries
		runtime.AddCleanup(c, (*ristretto.Cache[string, entry]).Close, entries)
	}
	c.entries.Set(key.String(), entry{key, value}, int64(max(bytes, minCachedBytes)))
}
