package main

import (
	"io/fs"
	"strings"
)

// readManual returns the README, the docs and the examples of a checkout, without hidden files.
func readManual(checkout fs.FS) ([]file, error) {
	var files []file
	visit := func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		hidden := strings.HasPrefix(entry.Name(), ".")
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if hidden || entry.IsDir() {
			return nil
		}
		data, err := fs.ReadFile(checkout, path)
		files = append(files, file{path, 0o644, data})
		return err
	}
	for _, root := range []string{"README.md", "docs", "examples"} {
		if err := fs.WalkDir(checkout, root, visit); err != nil {
			return nil, err
		}
	}
	return files, nil
}
