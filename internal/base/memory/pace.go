package memory

import (
	"context"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Most of what a run allocates stays live, so a small heap is collected
// seldom. A large one is collected often, to keep the peak near what is live.
const (
	firstCollection = 48 << 20
	startPercent    = 100 * firstCollection / (4 << 20) // the runtime first collects at this percentage of 4 MiB

	smallHeap, smallPercent = 64 << 20, 400
	largeHeap, largePercent = 300 << 20, 50
)

// gcPercent returns how far a heap with that many live bytes may grow before the next collection.
func gcPercent(live int64) int {
	switch {
	case live <= smallHeap:
		return int(min(max(100*firstCollection/max(live, 1)-100, smallPercent), startPercent))
	case live >= largeHeap:
		return largePercent
	}
	// The growth in bytes runs linearly from that of a small heap to that of a large one.
	const from, to = smallHeap * smallPercent, largeHeap * largePercent
	along := float64(live-smallHeap) / (largeHeap - smallHeap)
	return int((from + along*(to-from)) / float64(live))
}

// governed is the limit of Govern while it runs, or 0.
var governed atomic.Int64

// InForce returns the lower of a limit and that of Govern. 0 stands for none.
func InForce(limit int64) int64 {
	if whole := governed.Load(); limit == 0 || whole > 0 && whole < limit {
		return whole
	}
	return limit
}

// Govern is Watch for a program that owns its process: it also paces the garbage
// collector. A limit of 0 stands for three quarters of what is available.
func Govern(ctx context.Context, limit int64, stop context.CancelCauseFunc) {
	paced, percent := os.Getenv("GOGC") == "", startPercent
	if paced {
		debug.SetGCPercent(percent)
	}
	governed.Store(limit)
	context.AfterFunc(ctx, func() { governed.Store(0) })
	settle := sync.OnceFunc(func() {
		if limit == 0 {
			limit = available() / 4 * 3
			governed.Store(limit)
		}
		debug.SetMemoryLimit(min(soft(limit), debug.SetMemoryLimit(-1)))
	})
	go everyTick(ctx, func() {
		settle()
		used, live := measure()
		if err := check(limit, used, live); err != nil {
			stop(err)
		} else if next := gcPercent(live); paced && next != percent {
			percent = next
			debug.SetGCPercent(percent)
		}
	})
}
