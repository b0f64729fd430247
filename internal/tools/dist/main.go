// Dist builds the release archives and wheels of xsdd, and their checksums. It runs in the
// root of a checkout, and needs the go command and a Python that has hatchling.
//
// Usage:
//
//	go run ./internal/tools/dist [-o DIR] [-go COMMAND] [-python COMMAND]
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

func main() {
	out := flag.String("o", "dist", "write the archives to `DIR`")
	goCommand := flag.String("go", "go", "build with this go `COMMAND`")
	python := flag.String("python", "python3", "build the wheels with this Python `COMMAND`")
	flag.Parse()
	if err := run(*goCommand, *python, *out); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

// run writes an archive and a wheel for each target into the folder out, and then checksums.txt.
func run(goCommand, python, out string) error {
	manual, err := readManual(os.DirFS("."))
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "xsdd-dist-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	b := builder{goCommand, python, scratch}
	scripts, err := b.completions()
	if err != nil {
		return err
	}
	legal, err := notices(goCommand)
	if err != nil {
		return err
	}
	legalPath := filepath.Join(scratch, noticesName)
	if err := errors.Join(os.WriteFile(legalPath, legal, 0o644), os.MkdirAll(out, 0o755)); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, t := range targets {
		program, err := b.program(t)
		if err != nil {
			return err
		}
		name, data, err := pack(t, slices.Concat([]file{program, {noticesName, 0o644, legal}}, manual, scripts))
		if err != nil {
			return err
		}
		wheel, err := b.wheel(t, legalPath)
		if err != nil {
			return err
		}
		for _, f := range []file{{name: name, data: data}, wheel} {
			if err := publish(out, f.name, f.data); err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(f.data), f.name)
		}
	}
	return publish(out, "checksums.txt", sums.Bytes())
}

// publish writes a file into the folder out, and prints its path.
func publish(out, name string, data []byte) error {
	path := filepath.Join(out, name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		return err
	}
	fmt.Println(path)
	return nil
}
