package main

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/xsdd-go/xsdd/internal/format/plot"
)

// plotWriter returns the writer of the format that path ends in, or nil.
func plotWriter(path string) func(io.Writer, plot.Figure) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return plot.WritePNG
	case ".svg":
		return plot.WriteSVG
	}
	return nil
}

// savePlot replaces the file at path, as writeFile does.
func (a *app) savePlot(ctx context.Context, path string, f plot.Figure) error {
	a.progress.show("drawing")
	return a.writeFile(ctx, path, func(w io.Writer) error { return plotWriter(path)(w, f) })
}
