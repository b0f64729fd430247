// Run is the soak test. It runs the suites of package soak on generated
// models, prints each disagreement as a small model, and fails if there is one.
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
	models := flag.Uint64("models", 100000, "the number of models in each suite")
	first := flag.Uint64("first", 0, "the seed of the first model")
	only := flag.String("suite", "", "the name of one suite, such as engines or fitted; all if empty")
	flag.Parse()
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(heapLimit)
	ran := false
	for _, suite := range soak.Suites() {
		if *only == "" || *only == suite.Name {
			if ran = true; !run(suite, *first, *models) {
				os.Exit(1)
			}
		}
	}
	if !ran {
		fmt.Fprintf(os.Stderr, "there is no suite %q\n", *only)
		os.Exit(2)
	}
}

// run reports whether all the models were checked and passed.
func run(suite soak.Suite, first, models uint64) bool {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var checked, failed uint64
	start := time.Now()
	report := func() {
		fmt.Printf("%s: %d models, %d disagreements, %v\n", suite.Name, checked, failed, time.Since(start).Round(time.Second/10))
	}
	suite.Run(ctx, first, models, func(f *soak.Failure) {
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
