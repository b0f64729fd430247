package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

const noticesName = "THIRD-PARTY.txt"

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)[^/]*(/[^/]+)?$`)

// notices returns the licences of all that is linked into the command for some target.
func notices(goCommand string) ([]byte, error) {
	root, err := exec.Command(goCommand, "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	modules := []string{"Go\t" + strings.TrimSpace(string(root))}
	for _, t := range targets {
		cmd := exec.Command(goCommand, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}\n{{end}}{{end}}", "./cmd/xsdd")
		cmd.Env, cmd.Stderr = t.environment(), os.Stderr
		list, err := cmd.Output()
		if err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		modules = slices.AppendSeq(modules, strings.FieldsFuncSeq(string(list), func(r rune) bool { return r == '\n' }))
	}
	slices.Sort(modules)
	text := []byte("The program xsdd holds the following works, each under its own licence.\n")
	for _, module := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(module, "\t")
		own, err := licences(name, os.DirFS(folder))
		if err != nil {
			return nil, err
		}
		text = append(text, own...)
	}
	return text, nil
}

// licences returns those at the top of a module, each under a heading.
func licences(name string, module fs.FS) ([]byte, error) {
	top, _ := fs.Glob(module, "*") // which fails only on a bad pattern
	inner, _ := fs.Glob(module, "*/*")
	var text bytes.Buffer
	for _, path := range slices.Concat(top, inner) {
		if info, err := fs.Stat(module, path); err != nil || info.IsDir() || !licenceName.MatchString(path) {
			continue
		}
		data, err := fs.ReadFile(module, path)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&text, "\n==== %s: %s\n\n%s", name, path, data)
	}
	return text.Bytes(), nil
}
