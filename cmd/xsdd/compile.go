package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
)

func (a *app) compileCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "compile MODEL -o FILE.xsdd",
		Short: "Compile a model to a file, for many queries",
		Long: `Compile does the work that queries share, and saves it in a self-contained file.
If it fails or is interrupted, an earlier file of that name stays as it was.

It prints nothing, or with --json what info prints.`,
		Example: "  xsdd compile model.smt2 -o model.xsdd",
		Args:    oneFile("MODEL"),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.compile(cmd.Context(), args[0], output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the compiled model to `FILE`, or to standard output for -")
	a.addEngineFlag(cmd)
	a.addSolvingFlags(cmd)
	return cmd
}

func (a *app) compile(ctx context.Context, path, output string) error {
	if err := a.checkCompileOutput(output, path); err != nil {
		return err
	}
	in, err := a.read(path)
	if err != nil {
		return err
	}
	a.startPreview(in.model, nil, nil)
	c, err := a.compiled(ctx, input{model: in.model})
	if err != nil {
		return err
	}
	if a.options.Verify {
		a.progress.show("verifying")
		if _, err := c.Ask(ctx, nil, nil, a.options); err != nil {
			return err
		}
	}
	a.progress.show("integrating")
	if err := a.save(ctx, c, output); err != nil || !a.json {
		return err
	}
	return a.printInfo(c.Info())
}

func (a *app) checkCompileOutput(output, path string) error {
	switch {
	case output == "":
		return usagef("compile needs -o FILE")
	case output != standardStream:
		return a.checkOutput("-o", output, path)
	case a.json:
		return usagef("--json and -o - cannot share standard output")
	case isTerminal(a.stdout):
		return usagef("a compiled model is binary, and standard output is a terminal")
	}
	return nil
}

func (a *app) save(ctx context.Context, c *xsdd.Compiled, output string) error {
	if output == standardStream {
		return c.Write(ctx, a.stdout, a.options)
	}
	return a.writeFile(ctx, output, func(w io.Writer) error { return c.Write(ctx, w, a.options) })
}
