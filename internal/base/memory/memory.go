// Package memory stops a computation that needs more memory than it may have.
// Go cannot tell whose an allocation is, so what counts is the whole process.
package memory

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"time"
)

// ErrLimit is wrapped by the error of a computation that has passed its limit.
var ErrLimit = errors.New("out of memory")

// Units holds the initials of the powers of 1024.
const Units = "KMGT"

const (
	tick      = 10 * time.Millisecond
	unlimited = math.MaxInt64
	softShare = 0.85 // of the limit: with more than this live, the collector would never rest
)

// Watch calls stop if the process needs more than limit bytes before ctx ends.
// It changes no setting of the runtime, and collects the garbage before it gives up.
func Watch(ctx context.Context, limit int64, stop context.CancelCauseFunc) {
	go everyTick(ctx, func() {
		if used, live := measure(); check(limit, used, live) == nil {
			return
		}
		runtime.GC()
		used, live := measure()
		if err := check(limit, used, live); err != nil {
			stop(err)
		}
	})
}

// everyTick calls f until ctx ends. A run that ends within one tick measures nothing.
func everyTick(ctx context.Context, f func()) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			f()
		case <-ctx.Done():
			return
		}
	}
}

func soft(limit int64) int64 { return int64(softShare * float64(limit)) }

func check(limit, used, live int64) error {
	if used > limit || live > soft(limit) {
		return fmt.Errorf("%w: the limit is %s", ErrLimit, sizeText(limit))
	}
	return nil
}

// measure returns the bytes that the runtime has in use, and those of
// the heap that were live at the last collection.
func measure() (used, live int64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples)
	at := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return at(0) - at(1) - at(2), at(3)
}

// sizeText returns a number of bytes for a person to read.
func sizeText(bytes int64) string {
	n, unit := float64(bytes), "B"
	for _, initial := range Units {
		if n >= 1024 {
			n, unit = n/1024, string(initial)+"iB"
		}
	}
	return fmt.Sprintf("%.4g %s", n, unit)
}
