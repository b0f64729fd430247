package xsdd

import (
	"context"
	"io"
)

// WriteDot writes the circuit of the model to w in Graphviz's DOT language, with
// its atoms as inequalities. The text is for people, and may change between versions.
func (c *Compiled) WriteDot(ctx context.Context, w io.Writer, opts Options) error {
	text, err := c.inner.Dot(ctx, opts.inner())
	if err != nil {
		return err
	}
	_, err = w.Write(text)
	return err
}
