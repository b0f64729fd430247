package solver

import (
	"context"
	"fmt"
	"runtime/debug"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/memory"
)

func TestTheCacheKeepsWithinItsShareOfMemory(t *testing.T) {
	const results, size, limit = 16, 10 << 20, 200 << 20
	var cache Cache
	kept := func(o Options, add bool) (n int) {
		err := Serve(t.Context(), o, &cache, func(r Request) error {
			for i := range results {
				if add {
					cache.put(cacheKey{name: fmt.Sprint(i)}, i, size)
					cache.entries.Wait()
				}
			}
			for i := range results {
				if _, found := r.cache.get(cacheKey{name: fmt.Sprint(i)}); found {
					n++
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	if n := kept(Options{}, true); n != results {
		t.Errorf("with no limit it keeps %d of %d", n, results)
	}
	if n := kept(Options{Memory: limit}, false); n*size > limit/cacheShare {
		t.Errorf("it still holds %d from before the limit", n)
	}
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	memory.Govern(ctx, limit, stop)
	if n := kept(Options{}, true); n == 0 || n*size > limit/cacheShare {
		t.Errorf("under the limit of the process it keeps %d", n)
	}
}
