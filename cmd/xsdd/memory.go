package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	memoryTick = 10 * time.Millisecond
	unlimited  = math.MaxInt64
	softShare  = 0.85 // of the limit, from which the collector runs as often as it must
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

// governMemory paces the garbage collector until ctx ends, and calls stop if
// the process needs more than limit bytes, or the default for 0. A run that
// ends within one tick measures nothing.
func governMemory(ctx context.Context, limit int64, stop context.CancelCauseFunc) {
	paced, percent := os.Getenv("GOGC") == "", startPercent
	if paced {
		debug.SetGCPercent(percent)
	}
	go func() {
		ticker := time.NewTicker(memoryTick)
		defer ticker.Stop()
		tick := func() bool {
			select {
			case <-ticker.C:
				return true
			case <-ctx.Done():
				return false
			}
		}
		if !tick() {
			return
		}
		if limit == 0 {
			limit = availableMemory() / 4 * 3
		}
		soft := int64(softShare * float64(limit))
		debug.SetMemoryLimit(min(soft, debug.SetMemoryLimit(-1)))
		for running := true; running; running = tick() {
			used, live := measureMemory()
			if used > limit || live > soft { // past soft, the collector would never rest
				stop(statusError{fmt.Errorf("out of memory: the limit is %s (--memory)", sizeText(limit)), statusLimit})
				return
			}
			if next := gcPercent(live); paced && next != percent {
				percent = next
				debug.SetGCPercent(percent)
			}
		}
	}()
}

// measureMemory returns the bytes that the runtime has in use, and those of
// the heap that were live at the last collection.
func measureMemory() (used, live int64) {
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
