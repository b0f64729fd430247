package main

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/format/store"
)

// writeFile replaces the file at path with what produce writes, once that is whole. It
// makes the content first, so that a run that is stopped waits for no computation.
func (a *app) writeFile(ctx context.Context, path string, produce func(io.Writer) error) error {
	var content bytes.Buffer
	if err := produce(&content); err != nil {
		return err
	}
	a.saving.Lock()
	defer a.saving.Unlock()
	return store.WriteFile(path, func(w io.Writer) error {
		if _, err := content.WriteTo(w); err != nil {
			return err
		}
		return context.Cause(ctx)
	})
}

// checkOutput refuses, before any long work, an output file that would replace
// a file of the model at path or that has no folder to stand in.
func (a *app) checkOutput(flag, output, path string) error {
	if _, err := os.Stat(filepath.Dir(output)); err != nil {
		return err
	}
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	if slices.ContainsFunc(a.inputFiles(path), func(f fs.FileInfo) bool { return os.SameFile(f, target) }) {
		return usagef("%s %s would overwrite the input", flag, output)
	}
	return nil
}

// inputFiles returns the files that the model at path may be read from.
func (a *app) inputFiles(path string) (files []fs.FileInfo) {
	add := func(info fs.FileInfo, err error) {
		if err == nil {
			files = append(files, info)
		}
	}
	if path == standardStream {
		if f, ok := a.stdin.(*os.File); ok {
			add(f.Stat())
		}
		return files
	}
	info, err := os.Stat(path)
	add(info, err)
	if err == nil && info.IsDir() {
		entries, _ := os.ReadDir(path) // reading the model reports a failure
		for _, entry := range entries {
			if name := entry.Name(); name == "domain.json" || filepath.Ext(name) == ".smt2" {
				add(os.Stat(filepath.Join(path, name)))
			}
		}
	}
	stem := strings.TrimSuffix(strings.TrimSuffix(path, ".support"), ".weights")
	for _, ext := range []string{".support", ".weights", ".query"} {
		add(os.Stat(stem + ext))
	}
	return files
}
