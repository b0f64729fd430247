package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/xsdd-go/xsdd/internal/format/store"
)

// Result is what a task found.
type Result struct {
	Split string `json:"split"` // the id of the manifest
	Part  int    `json:"part"`
	Exact bool   `json:"exact"`
	Data  []byte `json:"data"` // as its sharing writes it

	Probabilities []int    `json:"probabilities,omitempty"` // the queries that are Bool
	Warnings      []string `json:"warnings,omitempty"`      // the first line of each
	HasExp        bool     `json:"exp,omitempty"`

	SHA256 string `json:"sha256"` // of all the other fields
}

// defect says why a part has no result to use. It is empty if there is one.
type defect string

const (
	missing    defect = "missing"
	unreadable defect = "unreadable"
	damaged    defect = "damaged"
	foreign    defect = "from another split"
	misplaced  defect = "of another part"
	inexact    defect = "not exact"
)

func (r Result) checksum() string {
	r.SHA256 = ""
	return checksum(encode(r))
}

func (f *Folder) resultPath(k int) string {
	return filepath.Join(f.path, fmt.Sprintf("result-%d.json", k))
}

// result reads and checks the result of part k.
func (f *Folder) result(k int, exact bool) (r Result, d defect) {
	data, err := os.ReadFile(f.resultPath(k))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		d = missing
	case err != nil:
		d = unreadable
	case json.Unmarshal(data, &r) != nil || r.SHA256 != r.checksum():
		d = damaged
	case r.Split != f.ID:
		d = foreign
	case r.Part != k:
		d = misplaced
	case exact && !r.Exact:
		d = inexact
	}
	return r, d
}

// Done reports whether part k has a sound result, and an exact one if that is asked for.
func (f *Folder) Done(k int, exact bool) bool {
	_, d := f.result(k, exact)
	return d == ""
}

// Save writes r, whole or not at all, unless another run has meanwhile left an exact result.
func (f *Folder) Save(r Result) error {
	if f.Done(r.Part, true) {
		return nil
	}
	r.SHA256 = r.checksum()
	return store.WriteFile(f.resultPath(r.Part), func(w io.Writer) error {
		_, err := w.Write(encode(r))
		return err
	})
}
