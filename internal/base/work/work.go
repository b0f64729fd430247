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
	pool      *pool // nil for a job on one thread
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
		j.pool = &pool{spare: threads - 1}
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
