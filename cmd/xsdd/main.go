// Xsdd computes weighted model integrals, probabilities and expectations.
//
// Usage:
//
//	xsdd compile MODEL -o FILE.xsdd
//	xsdd query FILE [QUERIES...]
//	xsdd solve MODEL [QUERIES...]
//	xsdd marginal FILE VAR [VAR]
//	xsdd sample FILE -n N
//	xsdd info FILE
//	xsdd convert MODEL -o FILE.smt2|json
//	xsdd split MODEL -n N -o DIR
//	xsdd task DIR K
//	xsdd merge DIR
//
// Run "xsdd help COMMAND" for the flags of a command.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/preview"
)

func main() {
	os.Exit(newApp(os.Stdin, os.Stdout, os.Stderr).run(untilSignal(), os.Args[1:]))
}

// app is the state of one run, which the commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	progress       *progress
	preview        preview.Preview
	trail          work.Trail

	options xsdd.Options
	json    bool
	limits  limits
	stop    context.CancelCauseFunc // ends the run

	started   bool            // the command line was understood
	stdinRead bool            // standard input has been taken
	warned    map[string]bool // the warnings printed so far
	saving    sync.Mutex      // held while a temporary file may exist
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, warned: map[string]bool{}}
	a.progress = newProgress(stderr, a.headline)
	a.options.Warn = func(w error) { a.warn([]error{w}) }
	return a
}

// run carries out a command line and returns the exit status. Once ctx is
// cancelled it waits only for the removal of a temporary file and briefly for an estimate, since the
// command may be blocked in a read. The process must then exit.
func (a *app) run(ctx context.Context, args []string) int {
	ctx, a.stop = context.WithCancelCause(a.trail.In(ctx))
	defer a.stop(nil)
	done := make(chan error, 1)
	go func() { done <- a.execute(ctx, args) }()
	var err error
	select {
	case err = <-done:
		if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
	case <-ctx.Done():
		a.saving.Lock()
		err = context.Cause(ctx)
	}
	a.progress.close()
	status := complain(a.stderr, err)
	if err != nil && ctx.Err() != nil {
		a.explainStop(a.stderr, err)
	} else {
		a.preview.End(0)
	}
	return status
}

func (a *app) execute(ctx context.Context, args []string) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%w: %v", xsdd.ErrFault, r)
		}
	}()
	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && (!a.started || isUsage(err)) {
		return usagef("%w\nRun '%s --help' for usage.", err, cmd.CommandPath())
	}
	return err
}
