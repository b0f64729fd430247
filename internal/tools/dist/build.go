package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// A target is a system and a processor, as GOOS and GOARCH name them.
type target struct{ os, arch string }

var targets = []target{
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"linux", "amd64"}, {"linux", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

// folder returns the name of the one folder in the target's archive.
func (t target) folder() string { return "xsdd-" + t.os + "-" + t.arch }

// environment returns that of a go command for the target.
func (t target) environment() []string {
	return append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.os, "GOARCH="+t.arch)
}

// executable returns the file name of the command on the target.
func (t target) executable() string {
	if t.os == "windows" {
		return "xsdd.exe"
	}
	return "xsdd"
}

// A builder compiles the command into a scratch folder.
type builder struct{ goCommand, python, scratch string }

// build compiles the command without cgo or debug tables, and returns its path.
func (b builder) build(t target) (string, error) {
	path := filepath.Join(b.scratch, t.folder(), t.executable())
	cmd := exec.Command(b.goCommand, "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/xsdd")
	cmd.Env = t.environment()
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("building %s: %w", t.folder(), err)
	}
	return path, nil
}

// program returns the command for a target.
func (b builder) program(t target) (file, error) {
	path, err := b.build(t)
	if err != nil {
		return file{}, err
	}
	data, err := os.ReadFile(path)
	return file{t.executable(), 0o755, data}, err
}

// wheel returns the Python package for a target. Its own build step compiles the command, as it does under pip,
// and adds the file of notices.
func (b builder) wheel(t target, notices string) (file, error) {
	folder := filepath.Join(b.scratch, t.folder(), "wheel")
	cmd := exec.Command(b.python, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder)
	cmd.Env = append(t.environment(), "GO="+b.goCommand, "XSDD_NOTICES="+notices)
	if log, err := cmd.CombinedOutput(); err != nil {
		return file{}, fmt.Errorf("building the wheel of %s: %w\n%s", t.folder(), err, log)
	}
	made, err := os.ReadDir(folder)
	if err != nil || len(made) != 1 {
		return file{}, errors.Join(fmt.Errorf("expected one wheel of %s, but there are %d", t.folder(), len(made)), err)
	}
	data, err := os.ReadFile(filepath.Join(folder, made[0].Name()))
	return file{name: made[0].Name(), data: data}, err
}

// completions returns the script that the command prints for each shell.
func (b builder) completions() ([]file, error) {
	path, err := b.build(target{runtime.GOOS, runtime.GOARCH})
	if err != nil {
		return nil, err
	}
	var files []file
	for _, s := range []struct{ shell, name string }{
		{"bash", "xsdd.bash"}, {"fish", "xsdd.fish"}, {"powershell", "xsdd.ps1"}, {"zsh", "_xsdd"},
	} {
		data, err := exec.Command(path, "completion", s.shell).Output()
		if err != nil {
			return nil, fmt.Errorf("completions for %s: %w", s.shell, err)
		}
		files = append(files, file{"completions/" + s.name, 0o644, data})
	}
	return files, nil
}
