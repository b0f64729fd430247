//go:build unix

package store

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestKillKeepsEarlierFile(t *testing.T) {
	const variable = "STORE_TEST_PATH"
	if path := os.Getenv(variable); path != "" {
		must(t, WriteFile(path, func(w io.Writer) error {
			must(t, text(strings.Repeat("half", 5000))(w))
			must(t, syscall.Kill(os.Getpid(), syscall.SIGKILL))
			select {}
		}))
	}
	path := filepath.Join(t.TempDir(), "model")
	must(t, WriteFile(path, text("whole")))
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+path)
	if err := child.Run(); err == nil || !strings.Contains(err.Error(), "killed") {
		t.Fatalf("got %v, want a kill", err)
	}
	expect(t, path, "whole", 2) // nothing can remove the temporary file
}
