package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/report"
)

// listedParts bounds the parts that text describes; a model may have thousands.
const listedParts = 10

func (a *app) infoCommand() *cobra.Command {
	var dot bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Show the sizes of a model and the engines that solve it",
		Long: `Info counts the variables and atoms of FILE, a model or a compiled one. For each
independent part it gives the engine, why that was chosen, and its sizes.`,
		Example: "  xsdd info model.xsdd\n  xsdd info model.xsdd --dot | dot -Tsvg > circuit.svg",
		Args:    oneFile("FILE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.info(cmd.Context(), args[0], dot) },
	}
	cmd.Flags().BoolVar(&dot, "dot", false, "print the circuit for Graphviz instead")
	return cmd
}

func (a *app) info(ctx context.Context, path string, dot bool) error {
	if dot && a.json {
		return usagef("--dot and --json cannot share standard output")
	}
	in, err := a.read(path)
	if err != nil {
		return err
	}
	c, err := a.compiled(ctx, in)
	if err != nil {
		return err
	}
	if dot {
		a.progress.hide()
		return c.WriteDot(ctx, a.stdout, a.options)
	}
	return a.printInfo(c.Info())
}

func (a *app) printInfo(info xsdd.Info) error {
	if a.json {
		return a.printJSON(report.NewInfo(info))
	}
	return a.printTable(infoRows(info))
}

func infoRows(info xsdd.Info) [][]string {
	rows := [][]string{
		{"reals", strconv.Itoa(info.Reals)},
		{"Booleans", strconv.Itoa(info.Booleans)},
		{"defined reals", strconv.Itoa(info.Defined)},
		{"atoms", strconv.Itoa(info.Atoms)},
		{"independent parts", strconv.Itoa(len(info.Parts))},
	}
	if info.Integers > 0 {
		rows = slices.Insert(rows, 1, []string{"integers", strconv.Itoa(info.Integers)})
	}
	for i, p := range info.Parts {
		if i == listedParts {
			return append(rows, nil, []string{fmt.Sprintf("and %d more; --json lists all", len(info.Parts)-i)})
		}
		rows = append(rows, nil, []string{fmt.Sprintf("part %d", i+1)}, []string{"  engine", p.Engine})
		if p.Reason != "" {
			rows = append(rows, []string{"  reason", p.Reason})
		}
		rows = append(rows, []string{"  variables", strconv.Itoa(p.Variables)})
		for _, s := range p.Sizes {
			rows = append(rows, []string{"  " + s.Name, strconv.Itoa(s.Count)})
		}
	}
	return rows
}
