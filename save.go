package xsdd

import (
	"context"
	"io"

	"github.com/xsdd-go/xsdd/internal/format/store"
)

// Save writes c to a self-contained file for [Open]. It first computes the
// integrals that queries share, which may take as long as answering one.
//
// The same model and options give the same bytes on one kind of processor. The file is
// written under another name first: after an error or a cancellation an earlier one is as it was.
func (c *Compiled) Save(ctx context.Context, path string, opts Options) error {
	data, err := c.encode(ctx, opts)
	if err != nil {
		return err
	}
	return store.WriteFile(path, func(w io.Writer) error {
		if _, err := w.Write(data); err != nil {
			return err
		}
		return context.Cause(ctx)
	})
}

// Write writes to w the bytes that [Compiled.Save] puts in a file.
func (c *Compiled) Write(ctx context.Context, w io.Writer, opts Options) error {
	data, err := c.encode(ctx, opts)
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return err
}

func (c *Compiled) encode(ctx context.Context, opts Options) ([]byte, error) {
	payload, err := c.inner.Encode(ctx, opts.inner())
	if err != nil {
		return nil, err
	}
	return store.Frame(payload), nil
}
