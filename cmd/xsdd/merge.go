package main

import (
	"github.com/spf13/cobra"
	"github.com/xsdd-go/xsdd/internal/report"
)

func (a *app) mergeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "merge DIR",
		Short: "Add up the results of a split model",
		Long: `Merge prints what solve prints for the model that was split into DIR.

If a result is missing, damaged, from another split or not precise enough, it
prints no answer. It names those parts, and gives the sbatch line that runs them.`,
		Example: "  xsdd merge parts --json",
		Args:    oneFile("DIR"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.merge(args[0]) },
	}
}

func (a *app) merge(dir string) error {
	folder, err := a.openSplit(dir)
	if err != nil {
		return err
	}
	r, err := folder.Merge(a.options.Exact)
	if err != nil {
		return err
	}
	a.warn(r.Warnings)
	a.options.Exact = a.options.Exact || folder.Options.Exact
	return a.printResult(report.NewMerged(r, folder.Queries))
}
