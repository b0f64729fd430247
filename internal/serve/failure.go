package serve

import (
	"errors"
	"io/fs"
	"syscall"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/internal/solver"
)

var (
	errMissing = errors.New("nothing is kept under this key")
	errTime    = errors.New("out of time")
)

const fault = "fault"

// kinds names the errors that the parent tells apart. Any other is of the kind "input".
var kinds = []struct {
	name string
	err  error
}{{"missing", errMissing}, {"time", errTime}, {"memory", xsdd.ErrMemory}, {fault, xsdd.ErrFault}, {"diverges", solver.ErrDiverges}}

// failure is an error as the parent gets it.
type failure struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`

	// Of the kind "file". On Windows the number is that of the system, not of C.
	Errno int    `json:"errno,omitempty"`
	Path  []byte `json:"path,omitempty"`

	// Of the kinds "time" and "memory".
	Stuck    string         `json:"stuck,omitempty"`
	Estimate *report.Answer `json:"estimate,omitempty"`
}

func (c *call) failure(err error) *failure {
	f := &failure{Kind: "input", Message: err.Error()}
	for _, kind := range kinds {
		if errors.Is(err, kind.err) {
			f.Kind = kind.name
			break
		}
	}
	if blame, ok := errors.AsType[*fs.PathError](err); ok {
		if number, ok := errors.AsType[syscall.Errno](err); ok {
			f.Kind, f.Errno, f.Path = "file", int(number), []byte(blame.Path)
		}
	}
	if errors.Is(err, errTime) || errors.Is(err, xsdd.ErrMemory) {
		f.Stuck, f.Estimate = c.trail.Stuck(), c.progress().Estimate
	}
	return f
}
