package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/xsdd-go/xsdd"
)

// explainStop tells, after the error of a run that a limit or a signal has ended, where it was stuck, what it had, and what to try.
func (a *app) explainStop(w io.Writer, err error) {
	grace := previewGrace
	if statusOf(err) == statusLimit && !errors.Is(err, xsdd.ErrMemory) {
		grace = 0
	}
	if stuck := a.trail.Stuck(); stuck != "" {
		_, _ = fmt.Fprintln(w, "the work was on", stuck)
	}
	found := a.preview.end(grace)
	if len(found) == 0 {
		return
	}
	rows := [][]string{}
	for _, e := range found {
		rows = append(rows, []string{"  " + printable(e.name), roughText(e.value)})
	}
	_, _ = fmt.Fprintf(w, "the best estimate so far, by sampling:\n%s%s\n", tableText(rows), a.advice())
}

// advice names the change of flags that is most likely to give an answer.
func (a *app) advice() string {
	const usual = 1e-3
	wider := strconv.FormatFloat(max(usual, 10*a.options.Tolerance), 'g', 2, 64)
	switch o := a.options; {
	case o.Exact:
		return "try it without --exact, or with --tolerance " + wider + " in its place"
	case o.Engine != "" && o.Engine != autoEngine && o.Tolerance == 0:
		return "try it without --engine, or with --tolerance " + wider + " in its place"
	case o.Tolerance == 0:
		return "try --tolerance " + wider + ", which lets the sampler answer"
	}
	return "try a wider tolerance, such as --tolerance " + wider + ", or split"
}
