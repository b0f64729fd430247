package work_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/xsdd-go/xsdd/internal/work"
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

func TestWithinDependsOnlyOnTheTotal(t *testing.T) {
	for _, threads := range []int{1, 4} {
		for allowance, want := range map[int64]int{99: 0, 100: 50} {
			err := work.Run(t.Context(), threads, func(j *work.Job) {
				finished := j.Within(allowance, func(j *work.Job) { j.Each(50, func(int) { j.CountIntegral(); j.Step(2) }) })
				if finished != (want > 0) || j.Integrals() != want {
					t.Errorf("100 steps within %d: %v, with %d integrals", allowance, finished, j.Integrals())
				}
			})
			if err != nil {
				t.Error(err)
			}
		}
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
