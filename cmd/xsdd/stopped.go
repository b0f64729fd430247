package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/preview"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/model"
)

// previewGrace is the wait for a first estimate, once the run has been stopped.
const previewGrace = 500 * time.Millisecond

// startPreview has queries estimated if the run turns out slow.
func (a *app) startPreview(m *model.Model, queries []model.Query, given *model.Term) {
	a.preview.Start(preview.Call{Model: m, Queries: queries, Given: given, Options: a.options, Watched: a.progress.isShown(), Timeout: a.limits.timeout})
}

// headline returns the best estimate for the progress line, or "".
func (a *app) headline() string {
	if e, found := a.preview.Headline(); found {
		return fmt.Sprintf(", %s ≈ %s", printable(e.Name), roughText(e.Value))
	}
	return ""
}

func roughText(v report.Value) string {
	if v.StandardError == "" {
		return v.Value
	}
	return v.Value + " ± " + v.StandardError
}

// explainStop tells, after the error of a run that a limit or a signal has ended, where it was stuck, what it had, and what to try.
func (a *app) explainStop(w io.Writer, err error) {
	grace := previewGrace
	if statusOf(err) == statusLimit && !errors.Is(err, xsdd.ErrMemory) {
		grace = 0
	}
	if stuck := a.trail.Stuck(); stuck != "" {
		_, _ = fmt.Fprintln(w, "the work was on", stuck)
	}
	found := a.preview.End(grace)
	if len(found) == 0 {
		return
	}
	rows := [][]string{}
	for _, e := range found {
		rows = append(rows, []string{"  " + printable(e.Name), roughText(e.Value)})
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
