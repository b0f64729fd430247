// Package serve answers the Python package, which starts the command as a child and holds both ends of its pipes.
// The two are built together, so the protocol is private and has no version.
//
// A frame is one line of JSON, and then as many bytes as its key "size" says. Calls run side by side, and each
// ends with one reply that lacks "more". The parent names the models and marginals that are to be kept. It can
// make any of them again, and does so when a call fails as "missing"; that is all it takes to replace a child.
package serve

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/report"
)

// request is a frame from the parent. Names and paths are bytes, since they need not be UTF-8.
type request struct {
	ID   int64
	Do   string // a key of verbs; or "cancel" or "forget", which get no reply
	On   int64  // the kept thing that it is about
	Keep int64  // the key under which to keep what it makes

	Rows   []string       // see script
	Labels map[int]string // what messages call some of the rows
	Terms  []int          // rows
	Given  *int           // a row
	Names  []string       // of the terms, for estimates
	Path   []byte
	Count  int // of draws or cells
	At     float64

	Options struct {
		xsdd.Options
		Timeout  float64 // in seconds
		Progress bool
	}
	Size int
	data []byte
}

func (r *request) timeout() time.Duration {
	return time.Duration(math.Ceil(min(r.Options.Timeout*float64(time.Second), math.MaxInt64/2)))
}

// reply is a frame for the parent.
type reply struct {
	ID       int64          `json:"id"`
	More     bool           `json:"more,omitempty"`
	Stage    string         `json:"stage,omitempty"`
	Estimate *report.Answer `json:"estimate,omitempty"`
	Result   any            `json:"result,omitempty"`
	Failure  *failure       `json:"failure,omitempty"`
	Warnings []string       `json:"warnings,omitempty"`
	Size     int            `json:"size,omitempty"`
	data     []byte
}

func readRequest(in *bufio.Reader) (*request, error) {
	line, err := in.ReadBytes('\n')
	if err != nil {
		return nil, err
	}
	r := new(request)
	if err := json.Unmarshal(line, r); err != nil {
		return nil, err
	}
	r.data, err = io.ReadAll(io.LimitReader(in, int64(r.Size)))
	if err == nil && len(r.data) < r.Size {
		err = io.EOF
	}
	return r, err
}

func (r reply) frame() []byte {
	r.Size = len(r.data)
	line, err := json.Marshal(r)
	if err != nil {
		return reply{ID: r.ID, Failure: &failure{Kind: fault, Message: err.Error()}}.frame()
	}
	return append(append(line, '\n'), r.data...)
}

// appendFloats adds numbers to the bytes of a frame.
func appendFloats(data []byte, xs ...float64) []byte {
	for _, x := range xs {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data
}
