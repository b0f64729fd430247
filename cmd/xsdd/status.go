package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/xsdd-go/xsdd"
)

// The exit statuses.
const (
	statusDone     = 0
	statusBadInput = 1
	statusUsage    = 2
	statusLimit    = 3 // out of time or memory
	statusFault    = 4
	statusSignal   = 128 // plus the signal's number, as shells have it

	statusClosedPipe = statusSignal + 13 // as if by SIGPIPE
)

// statusError is an error that is not about the input, with its exit status.
type statusError struct {
	error
	status int
}

func (e statusError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), statusUsage}
}

func isUsage(err error) bool { return statusOf(err) == statusUsage }

func statusOf(err error) int {
	if e, ok := errors.AsType[statusError](err); ok {
		return e.status
	}
	switch {
	case err == nil:
		return statusDone
	case isClosedPipe(err):
		return statusClosedPipe
	case errors.Is(err, xsdd.ErrFault):
		return statusFault
	}
	return statusBadInput
}

// complain prints err, if there is one, and returns its exit status. An input
// error gets no prefix, so that editors find its file:line:column.
func complain(w io.Writer, err error) int {
	status := statusOf(err)
	switch status {
	case statusDone, statusClosedPipe:
	case statusBadInput:
		_, _ = fmt.Fprintln(w, err)
	case statusFault:
		_, _ = fmt.Fprintf(w, "xsdd: %v\nThis is a bug in xsdd %s. Please report it, with the input.\n", err, version())
	default:
		_, _ = fmt.Fprintf(w, "xsdd: %v\n", err)
	}
	return status
}
