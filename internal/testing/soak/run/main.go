// Run is the soak test. It compares all exact engines on generated models,
// prints each disagreement as a small model, and fails if there is one.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"time"

	"github.com/xsdd-go/xsdd/internal/testing/soak"
)

const (
	reportEvery = 5000 // models
	maxFailures = 10
	heapLimit   = 192 << 20 // little stays live from one model to the next, so only this starts the collector
)

func main() {
	models := flag.Uint64("models", 100000, "the number of models")
	first := flag.Uint64("first", 0, "the seed of the first model")
	flag.Parse()
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(heapLimit)
	if !run(*first, *models) {
		os.Exit(1)
	}
}

// run reports whether all the models were checked and passed.
func run(first, models uint64) bool {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var checked, failed uint64
	start := time.Now()
	report := func() {
		fmt.Printf("%d models, %d disagreements, %v\n", checked, failed, time.Since(start).Round(time.Second/10))
	}
	soak.Run(ctx, first, models, soak.Compare, func(f *soak.Failure) {
		if f != nil {
			fmt.Println(f)
			if failed++; failed == maxFailures {
				stop()
			}
		}
		if checked++; checked%reportEvery == 0 && checked < models {
			report()
		}
	})
	report()
	return checked == models && failed == 0
}
