package main

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
)

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestPanicIsAFaultWithoutAStackTrace(t *testing.T) {
	var stderr strings.Builder
	stdin := readerFunc(func([]byte) (int, error) { panic("broken") })
	status := newApp(stdin, io.Discard, &stderr).run(t.Context(), []string{"solve", "-"})
	if got := stderr.String(); status != 4 || !strings.Contains(got, "internal fault: broken") || strings.Contains(got, "goroutine") {
		t.Errorf("status %d, and %q", status, got)
	}
}

func TestInterruptEndsABlockedRead(t *testing.T) {
	var stderr strings.Builder
	ctx, cancel := context.WithCancelCause(t.Context())
	stdin := readerFunc(func([]byte) (int, error) {
		cancel(statusError{errors.New("interrupted"), 130})
		<-t.Context().Done()
		return 0, io.EOF
	})
	status := newApp(stdin, io.Discard, &stderr).run(ctx, []string{"solve", "-"})
	if got := stderr.String(); status != 130 || got != "xsdd: interrupted\n" {
		t.Errorf("status %d, and %q", status, got)
	}
}
