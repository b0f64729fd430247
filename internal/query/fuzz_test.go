package query_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/store"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// seedPayloads returns those of the sample files.
func seedPayloads(f *testing.F) (payloads [][]byte) {
	paths, _ := filepath.Glob("../../testdata/format-*/*.xsdd")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		payload, version, err := store.Unframe(data)
		if err != nil {
			f.Fatal(err)
		}
		c, err := query.Decode(payload, version)
		if err != nil {
			f.Fatal(err)
		}
		if payload, err = c.Encode(f.Context(), solver.Options{}); err != nil { // in the newest format
			f.Fatal(err)
		}
		payloads = append(payloads, payload)
	}
	if len(payloads) == 0 {
		f.Fatal("there are no sample files")
	}
	return payloads
}

// use opens a payload and asks its queries. Any answer will do, and any error but an internal fault.
func use(t *testing.T, payload []byte) {
	c, err := query.Decode(payload, 0)
	if err == nil {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		var result query.Result
		if result, err = c.Ask(ctx, solver.Options{Threads: 1}, c.Model().Queries(), nil); err == nil && result.WMI.String() == "" {
			t.Error("the integral prints as nothing")
		}
		c.Info()
	}
	if errors.Is(err, work.ErrFault) {
		t.Fatal(err)
	}
}

func FuzzFile(f *testing.F) {
	for _, payload := range seedPayloads(f) {
		f.Add(store.Frame(payload))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if payload, _, err := store.Unframe(data); err == nil {
			use(t, payload)
		}
	})
}

// FuzzPayload is FuzzFile behind a repaired checksum.
func FuzzPayload(f *testing.F) {
	for _, payload := range seedPayloads(f) {
		f.Add(payload)
	}
	f.Fuzz(use)
}
