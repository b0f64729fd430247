package main

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/convert"
)

func (a *app) convertCommand() *cobra.Command {
	var output, format string
	cmd := &cobra.Command{
		Use:   "convert MODEL -o FILE.smt2|json",
		Short: "Write a model as SMT-LIB or density JSON",
		Long: `Convert writes MODEL, in any input format or compiled, as SMT-LIB or as the
density JSON of pywmi, or with --to wmpy as that of wmpy. What the format
cannot express is an error.

The format is that of --to, or else of the extension. Standard output gets
SMT-LIB, or JSON under --json.`,
		Example: "  xsdd convert density.json -o model.smt2\n  xsdd convert model.smt2 --to json -o -",
		Args:    oneFile("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.convert(cmd.Context(), args[0], output, format)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the model to `FILE`, or to standard output for -")
	cmd.Flags().StringVar(&format, "to", "", "write the `FORMAT` smt2, json or wmpy, whatever the extension")
	// It fails only if there is no such flag.
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(convert.Formats(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (a *app) convert(ctx context.Context, path, output, to string) error {
	if output == "" {
		return usagef("convert needs -o FILE, or -o - for standard output")
	}
	if output != standardStream {
		if err := a.checkOutput("-o", output, path); err != nil {
			return err
		}
	}
	format, err := a.textFormat(output, to)
	if err != nil {
		return err
	}
	in, err := a.read(path)
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return xsdd.WriteModel(w, in.model, format) }
	if output == standardStream {
		a.progress.hide()
		err = write(a.stdout)
	} else {
		a.progress.show("writing")
		err = a.writeFile(ctx, output, write)
	}
	if err == nil {
		a.warn(convert.Caveats(ctx, in.model, format))
	}
	return err
}

// textFormat returns the format that the command line asks for.
func (a *app) textFormat(output, to string) (string, error) {
	switch {
	case to != "" && !slices.Contains(convert.Formats(), to):
		return "", usagef("there is no format %q; the formats are %s", to, strings.Join(convert.Formats(), ", "))
	case output == standardStream && a.json && to == "smt2":
		return "", usagef("--json and --to smt2 cannot share standard output")
	case output == standardStream && a.json:
		return cmp.Or(to, "json"), nil
	case output == standardStream || to != "":
		return cmp.Or(to, "smt2"), nil
	case convert.FormatOf(output) != "":
		return convert.FormatOf(output), nil
	}
	return "", usagef("%s ends in neither .smt2 nor .json; name a format with --to", output)
}
