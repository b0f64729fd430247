package main

import (
	"bufio"
	"context"
	"io"
	"os"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

const (
	standardStream = "-"
	stdinName      = "<stdin>"
	headBytes      = 8 // what xsdd.IsCompiled needs
)

// input is the content of a FILE argument.
type input struct {
	model    *model.Model
	compiled *xsdd.Compiled // nil if the file was text
}

// open returns the stream that an argument names, and what messages call it.
func (a *app) open(path string) (r io.ReadCloser, name string, err error) {
	if path != standardStream {
		r, err = os.Open(path)
		return r, path, err
	}
	if a.stdinRead {
		return nil, "", usagef("standard input can be read only once")
	}
	a.stdinRead = true
	if isTerminal(a.stdin) {
		a.progress.hide()
	}
	return io.NopCloser(a.stdin), stdinName, nil
}

// read reads a model or a compiled one, whichever path holds, and prints what is doubtful in its text.
func (a *app) read(path string) (input, error) {
	a.progress.show("reading")
	in, err := a.readEither(path)
	if err == nil {
		a.warn(*source.DoubtsOf(in.model))
	}
	return in, err
}

func (a *app) readEither(path string) (input, error) {
	regular := false
	if path != standardStream {
		info, err := os.Stat(path)
		if err != nil || info.IsDir() { // a folder, or perhaps the stem of a triple
			return fromModel(xsdd.Load(path))
		}
		regular = info.Mode().IsRegular()
	}
	stream, name, err := a.open(path)
	if err != nil {
		return input{}, err
	}
	defer func() { _ = stream.Close() }()
	r := bufio.NewReader(stream)
	head, _ := r.Peek(headBytes) // an error recurs in the reading proper
	switch compiled := xsdd.IsCompiled(head); {
	case compiled && regular:
		return fromCompiled(xsdd.Open(path))
	case compiled:
		return fromCompiled(xsdd.ReadCompiled(name, r))
	case regular: // it may be one file of a triple
		return fromModel(xsdd.Load(path))
	}
	return fromModel(xsdd.ReadModel(name, r))
}

func fromModel(m *model.Model, err error) (input, error) { return input{model: m}, err }

func fromCompiled(c *xsdd.Compiled, err error) (input, error) {
	if err != nil {
		return input{}, err
	}
	return input{c.Model(), c}, nil
}

// compiled compiles in, unless it came compiled, and prints the model's warnings.
func (a *app) compiled(ctx context.Context, in input) (c *xsdd.Compiled, err error) {
	if c = in.compiled; c == nil {
		a.progress.show("compiling")
		if c, err = xsdd.Compile(ctx, in.model, a.options); err != nil {
			return nil, err
		}
	}
	a.warn(c.Warnings())
	return c, nil
}
