// Package work runs a computation on several cores, counts its steps and
// stops it on request.
//
// A computation is abandoned by unwinding its stack, so the recursive kernels
// need no error results. Attempt turns the unwinding back into an error at the
// edge of a solver, and Run does so for a cancellation. It never leaves the
// root package.
package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// ErrFault marks an error that is a defect of this program.
var ErrFault = errors.New("internal fault")

// ErrPanic marks a fault that was a panic. It wraps ErrFault.
var ErrPanic = fmt.Errorf("%w", ErrFault)

// Job is one computation. A nil Job runs on one core and never stops.
type Job struct {
	ctx       context.Context
	cancelled *atomic.Bool
	spare     *atomic.Int32 // idle cores; nil for a job on one thread
	threads   int
	turn      *turn // nil unless the job is in a race
	handicap  int   // the further steps that each counts as
	integrals atomic.Int64
}

type abandoned struct{ err error }

// Run calls f with a job that may use that many threads, or all cores for 0.
func Run(ctx context.Context, threads int, f func(*Job)) error {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	j := newJob(ctx, new(atomic.Bool), threads)
	defer context.AfterFunc(ctx, func() { j.cancelled.Store(true) })()
	return Catch(func() { f(j) })
}

// Catch calls f, and returns the error with which it was abandoned.
func Catch(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abandoned:
			err = r.err
		default:
			err = fmt.Errorf("%w: %v%s", ErrPanic, r, faultSite())
		}
	}()
	f()
	return nil
}

// Attempt calls f, and returns its error or the one with which it was
// abandoned, so that something else can be tried. A cancellation and a fault go on unwinding.
func (j *Job) Attempt(f func() error) error {
	err := Catch(func() { Abandon(f()) })
	if errors.Is(err, ErrFault) || errors.Is(err, errLost) {
		Abandon(err)
	}
	if err != nil {
		j.Step(0)
	}
	return err
}

// faultSite names the functions nearest to a panic, for the bug report.
func faultSite() string {
	callers, site := make([]uintptr, 5), ""
	frames := runtime.CallersFrames(callers[:runtime.Callers(4, callers)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		site += fmt.Sprintf(", in %s:%d", frame.Function, frame.Line)
	}
	return site
}

// Abandon stops the computation with err, unless err is nil.
func Abandon(err error) {
	if err != nil {
		panic(abandoned{err})
	}
}

func newJob(ctx context.Context, cancelled *atomic.Bool, threads int) *Job {
	j := &Job{ctx: ctx, cancelled: cancelled, threads: threads}
	if threads > 1 {
		j.spare = new(atomic.Int32)
		j.spare.Store(int32(min(threads, 1<<16) - 1))
	}
	return j
}

// Step counts n steps, each of roughly a microsecond, and abandons the
// computation if it has been cancelled. In a race it may pause.
func (j *Job) Step(n int) {
	if j == nil {
		return
	}
	if j.cancelled.Load() {
		Abandon(context.Cause(j.ctx))
	}
	if j.turn != nil {
		j.turn.step(n + n*j.handicap)
	}
}

// CountIntegral records one call of an integrator.
func (j *Job) CountIntegral() {
	if j != nil {
		j.integrals.Add(1)
	}
}

// Integrals returns the number of calls of integrators so far.
func (j *Job) Integrals() int { return int(j.integrals.Load()) }

// Each calls f(0) … f(n-1), on as many cores as are free, and waits for them.
// If some are abandoned, the computation stops with the error of the first.
func (j *Job) Each(n int, f func(i int)) {
	if j == nil || n < 2 || j.spare == nil {
		for i := range n {
			f(i)
		}
		return
	}
	b := &batch{job: j, n: int64(n), f: f, failedAt: int64(n)}
	b.drain()
	j.spare.Add(1) // while this goroutine waits, its core serves the helpers' inner loops
	b.done.Wait()
	j.spare.Add(-1)
	Abandon(b.err)
}

// Try is Each for a function that may fail. It returns the error of the first that does.
func (j *Job) Try(n int, f func(i int) error) error {
	return j.Attempt(func() error {
		j.Each(n, func(i int) { Abandon(f(i)) })
		return nil
	})
}

// batch is one call of Each.
type batch struct {
	job  *Job
	n    int64
	f    func(int)
	next atomic.Int64
	done sync.WaitGroup

	mu       sync.Mutex
	failedAt int64
	err      error
}

func (b *batch) drain() {
	for i := b.next.Add(1) - 1; i < b.n; i = b.next.Add(1) - 1 {
		if i+1 < b.n {
			b.recruit()
		}
		if err := Catch(func() { b.f(int(i)) }); err != nil {
			b.next.Store(b.n)
			b.mu.Lock()
			if i < b.failedAt {
				b.failedAt, b.err = i, err
			}
			b.mu.Unlock()
		}
	}
}

func (b *batch) recruit() {
	spare := b.job.spare
	if n := spare.Load(); n > 0 && spare.CompareAndSwap(n, n-1) {
		b.done.Go(func() {
			b.drain()
			spare.Add(1)
		})
	}
}
