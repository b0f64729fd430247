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
	once     sync.Once
	requests atomic.Int64
	entries  atomic.Pointer[ristretto.Cache[string, entry]] // nil until the first result is put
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
	if c == nil || c.entries.Load() == nil {
		return nil, false
	}
	hit, found := c.entries.Load().Get(key.String())
	return hit.value, found && hit.key == key
}

func (c *Cache) put(key cacheKey, value any, bytes int) {
	if c == nil || bytes < minCachedBytes && c.requests.Load() <= fewRequests {
		return
	}
	c.once.Do(func() {
		entries, err := ristretto.NewCache(&ristretto.Config[string, entry]{NumCounters: 1 << 13, MaxCost: cacheBytes, BufferItems: 64})
		if err == nil {
			c.entries.Store(entries)
			runtime.AddCleanup(c, (*ristretto.Cache[string, entry]).Close, entries)
		}
	})
	c.entries.Load().Set(key.String(), entry{key, value}, int64(max(bytes, minCachedBytes)))
}
