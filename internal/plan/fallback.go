package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// ErrUnable is the error of First when no solver has the ability that is asked for.
var ErrUnable = errors.New("no engine of this model can do that")

// Final marks an error, which may be nil, as one that no other solver is to be asked about.
func Final(err error) error {
	if err == nil {
		return nil
	}
	return final{err}
}

type final struct{ error }

func (e final) Unwrap() error { return e.error }

// First calls use with each solver that has the ability A, until it succeeds or
// its error is Final, which comes back unmarked. If none succeeds, the error tells what stopped each.
func First[A, S any](job *work.Job, solvers []S, use func(S, A) error) error {
	var failures []error
	for _, s := range solvers {
		ability, able := any(s).(A)
		if !able {
			continue
		}
		err := job.Attempt(func() error { return use(s, ability) })
		if last, isFinal := errors.AsType[final](err); err == nil || isFinal {
			return last.error
		}
		failures = append(failures, err)
	}
	return together(failures)
}

// together returns the errors of several solvers as one, with each text once.
func together(failures []error) error {
	if len(failures) == 0 {
		return ErrUnable
	}
	err := failures[0]
	for i, next := range failures {
		if i > 0 && !slices.ContainsFunc(failures[:i], func(e error) bool { return FirstLine(e) == FirstLine(next) }) {
			err = fmt.Errorf("%w\nand %w", err, next)
		}
	}
	return err
}

// FirstLine returns the text of an error without the line and caret that may follow it.
func FirstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
