//go:build unix

package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect checks the content of a file, and the number of entries in its folder.
func expect(t *testing.T, path, content string, entries int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	list, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != content || len(list) != entries {
		t.Errorf("got %q among %v, want %q among %d entries", got, list, content, entries)
	}
}

func modeOf(t *testing.T, path string) fs.FileMode {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	return info.Mode()
}

func TestPermissions(t *testing.T) {
	path, usual := filepath.Join(t.TempDir(), "model"), filepath.Join(t.TempDir(), "usual")
	must(t, os.WriteFile(usual, nil, 0o666))
	must(t, WriteFile(path, text("one")))
	if got, want := modeOf(t, path), modeOf(t, usual); got != want {
		t.Errorf("a new file has mode %v, want %v", got, want)
	}
	must(t, os.Chmod(path, 0o660))
	must(t, WriteFile(path, text("two")))
	if got := modeOf(t, path); got != 0o660 {
		t.Errorf("a replaced file has mode %v", got)
	}
	expect(t, path, "two", 1)
}

func TestFailureKeepsEarlierFile(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "model"), errors.New("failure")
	must(t, WriteFile(path, text("whole")))
	err := WriteFile(path, func(w io.Writer) error {
		must(t, text(strings.Repeat("half", 5000))(w))
		return failure
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "whole", 1)

	defer func() {
		_ = recover()
		expect(t, path, "whole", 1)
	}()
	must(t, WriteFile(path, func(io.Writer) error { panic(failure) }))
}

func TestErrorsNameThePath(t *testing.T) {
	folder := t.TempDir()
	loop := filepath.Join(folder, "loop")
	must(t, os.Symlink("loop", loop))
	for _, path := range []string{folder, loop, filepath.Join(folder, "missing", "model")} {
		if err := WriteFile(path, text("")); err == nil || !strings.HasPrefix(err.Error(), "write "+path+": ") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestFollowsLink(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "link")
	must(t, os.Symlink("model", link))
	for _, content := range []string{"created", "replaced"} {
		must(t, WriteFile(link, text(content)))
		expect(t, filepath.Join(folder, "model"), content, 2)
	}
}

func TestWritesThroughPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	done := make(chan error)
	go func() { done <- WriteFile(path, text("streamed")) }()
	expect(t, path, "streamed", 1)
	must(t, <-done)
	if modeOf(t, path)&fs.ModeNamedPipe == 0 {
		t.Error("the pipe was replaced")
	}
}
