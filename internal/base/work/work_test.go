package work_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

func TestNestedEachVisitsEveryIndexOnce(t *testing.T) {
	for _, threads := range []int{0, 1, 2, 8} {
		var visits [20][30]atomic.Int32
		var integrals int
		err := work.Run(t.Context(), threads, func(j *work.Job) {
			j.Each(len(visits), func(i int) {
				j.Each(len(visits[i]), func(k int) { visits[i][k].Add(1); j.CountIntegral() })
			})
			integrals = j.Integrals()
		})
		if err != nil || integrals != 600 {
			t.Fatalf("%d threads: %d integrals, %v", threads, integrals, err)
		}
		for i := range 600 {
			if n := visits[i/30][i%30].Load(); n != 1 {
				t.Fatalf("%d threads: index %d is visited %d times", threads, i, n)
			}
		}
	}
}

func TestEachReportsTheFirstError(t *testing.T) {
	for threads := range 50 {
		err := work.Run(t.Context(), threads, func(j *work.Job) {
			j.Each(100, func(i int) {
				if runtime.Gosched(); i >= 17 {
					work.Abandon(fmt.Errorf("item %d", i))
				}
			})
		})
		if err == nil || err.Error() != "item 17" {
			t.Fatalf("%d threads: got %v, want item 17", threads, err)
		}
	}
}

func TestPanicIsAFaultThatNamesItsSite(t *testing.T) {
	err := work.Run(t.Context(), 4, func(j *work.Job) { j.Each(8, func(int) { panic("broken") }) })
	if !errors.Is(err, work.ErrFault) || !strings.Contains(err.Error(), "broken") || !strings.Contains(err.Error(), t.Name()) {
		t.Errorf("got %v", err)
	}
}

func TestCancellationStopsWithItsCause(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	err := work.Run(ctx, 2, func(j *work.Job) {
		cancel(cause)
		for {
			j.Step(1)
			runtime.Gosched()
		}
	})
	late := work.Run(ctx, 2, func(*work.Job) { t.Error("a cancelled computation starts") })
	if !errors.Is(err, cause) || !errors.Is(late, cause) {
		t.Errorf("got %v and %v, want %v", err, late, cause)
	}
}

func TestRaceDependsOnlyOnTheTotals(t *testing.T) {
	entrant := func(first int64, steps int) work.Entrant {
		return work.Entrant{Steps: first, Run: func(j *work.Job) error {
			j.Each(steps, func(int) { j.CountIntegral(); j.Step(1) })
			return nil
		}}
	}
	// The allowances are 40, 80, 160 … against 10, 20, 40 …
	for _, test := range []struct{ a, b, winner int }{{40, 1, 0}, {41, 10, 1}, {80, 11, 0}, {161, 40, 1}, {320, 41, 0}} {
		for threads := 1; threads <= 4; threads++ {
			err := work.Run(t.Context(), threads, func(j *work.Job) {
				winner, _ := j.Race(entrant(40, test.a), entrant(10, test.b))
				if want := []int{test.a, test.b}[test.winner]; winner != test.winner || j.Integrals() != want {
					t.Errorf("%+v: %d won with %d integrals", test, winner, j.Integrals())
				}
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestRaceGoesOnWithoutThoseThatFail(t *testing.T) {
	returned, abandoned := errors.New("returned"), errors.New("abandoned")
	failing := work.Entrant{Steps: 100, Run: func(j *work.Job) error { j.Step(150); return returned }}
	unwinding := work.Entrant{Steps: 100, Run: func(*work.Job) error { work.Abandon(abandoned); return nil }}
	slow := work.Entrant{Steps: 1, Run: func(j *work.Job) error { j.Step(1000); return nil }}
	err := work.Run(t.Context(), 2, func(j *work.Job) {
		if winner, failures := j.Race(failing, unwinding, slow); winner != 2 || !slices.Equal(failures, []error{returned, abandoned, nil}) {
			t.Errorf("%d won, after %v", winner, failures)
		}
		if winner, failures := j.Race(unwinding, failing); winner != -1 || !slices.Equal(failures, []error{abandoned, returned}) {
			t.Errorf("%d won, after %v", winner, failures)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAttemptStopsNeitherAFaultNorACancellation(t *testing.T) {
	attempted := func(ctx context.Context, f func(*work.Job)) error {
		return work.Run(ctx, 1, func(j *work.Job) {
			err := j.Attempt(func() error { f(j); return nil })
			t.Errorf("the attempt returned %v", err)
		})
	}
	if err := attempted(t.Context(), func(*work.Job) { panic("broken") }); !errors.Is(err, work.ErrFault) {
		t.Errorf("got %v, want a fault", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	err := attempted(ctx, func(j *work.Job) {
		for cancel(); ; runtime.Gosched() {
			j.Step(1)
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

func TestNilJobRunsInOrder(t *testing.T) {
	var j *work.Job
	order := ""
	j.Each(3, func(i int) { j.Step(1); j.CountIntegral(); order += fmt.Sprint(i) })
	if order != "012" {
		t.Errorf("got %s, want 012", order)
	}
}

func TestDescendCarriesResultsAndErrorsAcrossStacks(t *testing.T) {
	const levels = 35_000
	for _, want := range []error{nil, errors.New("at the bottom")} {
		var depth work.Depth
		var count func(n int) int
		count = func(n int) int {
			if n == 0 {
				work.Abandon(want)
				return 0
			}
			return 1 + work.Descend(&depth, func() int { return count(n - 1) })
		}
		var got int
		if err := work.Catch(func() { got = count(levels) }); !errors.Is(err, want) || err == nil && got != levels {
			t.Errorf("got %d, %v; want %d or %v", got, err, levels, want)
		}
	}
}

// The last call starts only if the core that has fallen idle takes it up, since the first waits for it.
func TestAnIdleCoreTakesUpWaitingCalls(t *testing.T) {
	offered, reached := make(chan struct{}), make(chan struct{})
	err := work.Run(t.Context(), 2, func(job *work.Job) {
		job.Each(2, func(outer int) {
			if outer == 1 {
				<-offered
				return
			}
			job.Each(2, func(inner int) {
				if inner == 1 {
					close(reached)
					return
				}
				close(offered)
				<-reached
			})
		})
	})
	if err != nil {
		t.Error(err)
	}
}
